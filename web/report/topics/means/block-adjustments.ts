import type { BlockAdjustment, BlockAdjustments } from "../../../engine/engine.ts";
import { say, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { paragraph, precisionFor } from "../../compose.ts";

const adjustmentsOf = ({ call, model }: AnalysisContext) => call("block_adjustments", { model });

function adjustmentsTable({ term: { factors }, within, blocks }: BlockAdjustments) {
  const largest = blocks.reduce((most, { adjustment }) => Math.max(most, Math.abs(adjustment ?? 0)), 0);
  return figureTable(
    blocks,
    [
      ...factors.map((factor, i) => words(factor, ({ levels }: BlockAdjustment) => levels[i] ?? "")),
      figures(say("Add to each plot"), ({ adjustment }) => adjustment, precisionFor([largest], 3), "difference"),
      words("", ({ adjustment }) => (adjustment === null ? say("confounded with treatments") : null)),
    ],
    {
      row: ({ rows }) => ({ rows }),
      notes: within.id ? [say("They add up to 0 in each {group}.", { group: termLabel(within) })] : [],
    },
  );
}

export const blockAdjustmentsTopic: AnalysisTopic = {
  id: "block-adjustments",
  title: say("Adjustments for blocks"),
  summary: say("What turns plain averages into adjusted means"),
  placement: "demand",
  needs: ["strata"],
  applies: ({ overview }) => overview.incomplete,
  json: async (context) => ({
    block_adjustments: (await adjustmentsOf(context)).flatMap(({ term, blocks }) =>
      blocks.map(({ levels, adjustment }) => ({ term, level: levels.join(":"), adjustment })),
    ),
  }),
  async build(context) {
    const blocks = [
      paragraph(
        say(`The treatments did not all meet the same blocks. These amounts bring every block to a common level: add
          them to the plots, and the treatments' plain averages then differ as their adjusted means do.`),
      ),
      ...(await adjustmentsOf(context)).map(adjustmentsTable),
    ];
    return [{ id: "block-adjustments", title: this.title, blocks }];
  },
};
