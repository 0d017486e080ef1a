import { figure } from "../../../language/say.ts";
import { factOf } from "../../blocks/surface.ts";
import { paragraph, text } from "../../compose.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

const fractionsOf = ({ plan, call }: PlanContext) =>
  call("variance_fractions", {
    model: plan.model,
    constraints: factOf(plan, "Constraints"),
    forbidden: factOf(plan, "Forbidden"),
  });

export const predictionVarianceTopic: PlanTopic = {
  id: "prediction-variance",
  title: "How well it will predict",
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
    const apart = context.plan.model.blocks === "whole_plot" ? " Variation between whole plots adds to that." : "";
    const blocks: Block[] = [
      paragraph(
        text`The variance of a prediction is at most ${at(0.5)} times that of one run over half of the region, and at most ${at(0.9)} times over nine tenths.${apart}`,
      ),
      {
        kind: "chart",
        title: "Fraction of design space",
        description:
          "The relative variance of prediction, against the fraction of the region in which it is no higher.",
        caption: "Lower and flatter is better. The region is all that is allowed between the corners of the plan.",
        chart: {
          type: "curves",
          data: {
            x: "Fraction of the region",
            y: "Relative variance",
            curves: [{ label: "", x, y }],
            yDomain: [0, y.at(-1) ?? 1],
          },
        },
      },
    ];
    return [{ id: "prediction-variance", title: "How well it will predict", blocks }];
  },
};
