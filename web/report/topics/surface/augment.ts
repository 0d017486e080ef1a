import { listed, name, say } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { rowCount, whyNoRunsAdded } from "../../blocks/adding-runs.ts";
import { twoLevelOf } from "../../blocks/screening.ts";
import { hasSurface, settableAxes, surfaceRequest } from "../../blocks/surface.ts";
import { continuing, isFirstOrder, MOST_ADDED, orWhyNot, seedOf } from "../../blocks/surface-stages.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const MOST_AUGMENTED = 8;

/** Centre runs may show curvature, and cannot say which factor bends. */
const hasOnlyCentreRuns = async (context: AnalysisContext) =>
  context.model.numeric.length > 1 && (await twoLevelOf(context)).centre_runs > 0 && hasSurface(context);

export const augmentTopic: AnalysisTopic = {
  id: "augment",
  title: say("Add runs for curvature"),
  summary: say("Axial or optimal runs that make this plan a second-order one"),
  placement: "demand",
  needs: [],
  options: [MOST_ADDED],
  applies: async (context) =>
    !context.model.mixture.length && ((await hasOnlyCentreRuns(context)) || (await isFirstOrder(context))),
  async build(context) {
    const { model, project } = context;
    const obstacle = whyNoRunsAdded(context);
    if (obstacle) return [{ id: "augment", title: say("Add runs for curvature"), blocks: [obstacle] }];
    // Factors that this response's formula leaves out get no more runs.
    const axes = settableAxes(await context.call("surface", { ...surfaceRequest(context), candidates: "" }));
    if (axes.length > MOST_AUGMENTED) {
      const why = say(
        `Runs for curvature are added for at most {most} factors, and the model has {count}. Take out those that do
        not matter.`,
        { most: MOST_AUGMENTED, count: axes.length },
      );
      return [{ id: "augment", title: say("Add runs for curvature"), blocks: [note(why)] }];
    }
    const factors = axes.map(({ name: factor, levels, low, high }) => ({
      name: factor,
      levels: levels.length ? levels : [low, high].map((end) => String(Number(end.toPrecision(13)))),
    }));
    const { constraints, forbidden } = surfaceRequest(context);
    const request = {
      model,
      factors,
      constraints,
      forbidden,
      budget: context.get(MOST_ADDED) ?? 0,
      seed: seedOf(context),
    };
    const offer = (kind: "composite" | "optimal") =>
      orWhyNot(async () => {
        const found = await context.call("curvature_runs", { ...request, axial: kind === "composite" });
        const plan = continuing(context, found.plan, 0);
        const first: Change = {
          type: "add_column",
          name: found.stage_column,
          cells: project.sheet.runs.map(() => "1"),
        };
        const changes: Change[] = [...(found.has_stage_column ? [] : [first]), { type: "add_stage", plan }];
        const count = rowCount(plan.runs);
        const label =
          kind === "optimal"
            ? say("Add {count, number} optimal runs", { count })
            : say("Add {count, number} axial and centre runs", { count });
        return [
          paragraph(say("{plan}: {count, plural, one {# new run} other {# new runs}}.", { plan: plan.name, count })),
          { kind: "actions", actions: [{ label, change: { type: "several", changes }, step: "data" }] },
        ];
      });
    const worded = axes
      .filter(({ levels }) => levels.some((level) => Number.isNaN(Number(level))))
      .map((axis) => name(axis.name));
    const blocks: Block[] = [
      paragraph(
        say(
          `The new runs go below the others as a block, and the model becomes a full quadratic. Axial runs lie beyond
          the present ranges; optimal runs stay within them.`,
        ),
      ),
      { kind: "controls", controls: [context.control(MOST_ADDED)] },
      ...(worded.length
        ? [
            note(
              say("Axial runs need numbers, and the levels of {factors} are words. Optimal runs can take them.", {
                factors: listed(worded),
              }),
            ),
          ]
        : await offer("composite")),
      ...(await offer("optimal")),
    ];
    return [{ id: "augment", title: say("Add runs for curvature"), blocks }];
  },
};
