import { listed, name, say } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { whyNoRunsAdded } from "../../blocks/adding-runs.ts";
import { rowCount, settableAxes, surfaceOf, surfaceRequest } from "../../blocks/surface.ts";
import { continuing, isFirstOrder, orWhyNot, seedOf } from "../../blocks/surface-stages.ts";
import { note, paragraph } from "../../compose.ts";

const MOST_AUGMENTED = 8;

export const augmentTopic: AnalysisTopic = {
  id: "augment",
  title: say("Add runs for curvature"),
  summary: say("Axial or optimal runs that make this plan a second-order one"),
  placement: "demand",
  needs: [],
  applies: async (context) =>
    !context.model.blocks &&
    !context.columns.some((column) => column.name === "stage") &&
    (await isFirstOrder(context)),
  async build(context) {
    const { table, model, overview, project, treated } = context;
    const obstacle = whyNoRunsAdded(context);
    if (obstacle) return [{ id: "augment", title: say("Add runs for curvature"), blocks: [obstacle] }];
    if (treated.length > MOST_AUGMENTED) {
      const why = say(
        `Runs for curvature are added for at most {most} factors, and the model has {count}. Take out those that do
        not matter.`,
        { most: MOST_AUGMENTED, count: treated.length },
      );
      return [{ id: "augment", title: say("Add runs for curvature"), blocks: [note(why)] }];
    }
    const axes = settableAxes(await surfaceOf(context));
    const factors = axes.map(({ name: factor, levels, low, high }) => ({
      name: factor,
      levels: levels.length ? levels : [low, high].map((end) => String(Number(end.toPrecision(13)))),
    }));
    const columns = axes.map((axis) => table.columns.find((column) => column.name === axis.name)?.cells ?? []);
    const rows = project.sheet.runs.flatMap((_, row) =>
      model.excluded.includes(row) || overview.missing.includes(row) ? [] : [row],
    );
    const made = rows.map((row) => columns.map((cells) => cells[row]).join("\t")).join("\n");
    const { constraints, forbidden: forbid } = surfaceRequest(context);
    const coefficients = ((axes.length + 1) * (axes.length + 2)) / 2;
    const runs = String(Math.max(2 * axes.length + 2, coefficients + 6 - rows.length));
    const offer = (kind: "composite" | "optimal", options: Record<string, string>) =>
      orWhyNot(async () => {
        const request = { kind, options: { made, constraints, ...options }, seed: seedOf(context) };
        const whole = await context.call("plan", {
          ...request,
          factors: { [kind === "optimal" ? "levels" : "factors"]: factors },
        });
        const plan = continuing(context, whole, rows.length);
        const changes: Change[] = [
          { type: "add_column", name: "stage", cells: project.sheet.runs.map(() => "1") },
          { type: "add_stage", plan },
        ];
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
    const blocks = [
      paragraph(
        say(
          `The new runs go below the others as a block, and the model becomes a full quadratic. Axial runs lie beyond
          the present ranges; optimal runs stay within them.`,
        ),
      ),
      ...(worded.length
        ? [
            note(
              say("Axial runs need numbers, and the levels of {factors} are words. Optimal runs can take them.", {
                factors: listed(worded),
              }),
            ),
          ]
        : await offer("composite", { axial: "blocked" })),
      ...(await offer("optimal", { runs, forbid })),
    ];
    return [{ id: "augment", title: say("Add runs for curvature"), blocks }];
  },
};
