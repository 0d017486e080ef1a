import { figure, say, sentences } from "../../../language/say.ts";
import { ownName } from "../../../project/own-names.ts";
import { factOf } from "../../blocks/surface.ts";
import { paragraph } from "../../compose.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

const fractionsOf = ({ plan, call }: PlanContext) =>
  call("variance_fractions", {
    model: plan.model,
    constraints: factOf(plan, "constraints"),
    forbidden: factOf(plan, "forbidden"),
  });

export const predictionVarianceTopic: PlanTopic = {
  id: "prediction-variance",
  title: say("How well it will predict"),
  placement: "first",
  slow: true,
  applies: ({ plan }) => ["composite", "box-behnken", "optimal"].includes(plan.kind),
  json: async (context) => ({ variance_fractions: await fractionsOf(context) }),
  async build(context) {
    const y = await fractionsOf(context);
    if (y.length === 0) return [];
    const x = y.map((_, i) => i / (y.length - 1));
    const at = (fraction: number) =>
      figure(y[Math.round(fraction * (y.length - 1))], { digits: 2 }, "prediction_variance");
    const apart = ["whole_plot", ownName("whole_plot")].includes(context.plan.model.blocks)
      ? say("Variation between whole plots adds to that.")
      : "";
    const blocks: Block[] = [
      paragraph(
        sentences(
          say(
            `The variance of a prediction is at most {half} times that of one run over half of the region, and at most
            {most} times over nine tenths.`,
            { half: at(0.5), most: at(0.9) },
          ),
          apart,
        ),
      ),
      {
        kind: "chart",
        title: say("Fraction of design space"),
        description: say(
          "The relative variance of prediction, against the fraction of the region in which it is no higher.",
        ),
        caption: say("Lower and flatter is better. The region is all that is allowed between the corners of the plan."),
        chart: {
          type: "curves",
          data: {
            x: say("Fraction of the region"),
            y: say("Relative variance"),
            curves: [{ label: "", x, y }],
            yDomain: [0, y.at(-1) ?? 1],
          },
        },
      },
    ];
    return [{ id: "prediction-variance", title: say("How well it will predict"), blocks }];
  },
};
