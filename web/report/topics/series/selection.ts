import { Refusal, type TermName } from "../../../engine/engine.ts";
import { figure, say, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { CHECKS } from "../../blocks/comparison-options.ts";
import { levelCount } from "../../blocks/level-count.ts";
import { levelLabel, meansOf } from "../../blocks/means-blocks.ts";
import { LISTED, LOWEST_FIRST, rankedEntries, rankingBlocks } from "../../blocks/ranking.ts";
import { paragraph } from "../../compose.ts";
import { unlessRefused } from "../../topic.ts";

/** Among fewer, the table of means is list enough. */
const FEWEST_ENTRIES = 8;

/** The fixed factor of labels that has the most levels. */
function entriesIn(context: AnalysisContext): TermName | undefined {
  const { overview, get } = context;
  const count = ({ factors }: TermName) => levelCount(context, factors[0] ?? "");
  const [term] = overview.terms
    .filter(({ name, numeric, random, derived }) => name.factors.length === 1 && !numeric && !random && !derived)
    .filter(({ name }) => get(CHECKS).length > 0 || count(name) >= FEWEST_ENTRIES)
    .filter(({ name }) => !overview.block_terms.some(({ factors }) => factors.includes(name.factors[0] ?? "")))
    .map(({ name }) => name)
    .sort((a, b) => count(b) - count(a));
  return term;
}

const MAY_BE_MIXED = ["strata", "sums_of_squares", "variances", "distribution", "covariance"] as const;

/** The predictions take the entries as random, and so do not exist for all data. */
async function selectionOf(context: AnalysisContext) {
  const { call, model, unitFactor } = context;
  const term = entriesIn(context);
  const table = await meansOf(context, term, undefined, { against_checks: true });
  if (!MAY_BE_MIXED.some(context.has)) return { table };
  const random = [...model.random, ...(term?.factors ?? [])];
  const found = await unlessRefused(call("random_predictions", { model: { ...model, random }, term: term?.id }));
  if (found instanceof Refusal) return { table };
  const factor = model.scale.kind === "identity" ? unitFactor : 1;
  const levels = found.levels.map((level) => ({ ...level, mean: level.mean === null ? null : factor * level.mean }));
  return { table, predictions: { ...found, levels } };
}

export const selectionTopic: AnalysisTopic = {
  id: "selection",
  title: say("Entries to select"),
  summary: say("Ranked against the checks, with predictions and heritability"),
  placement: "demand",
  needs: [],
  options: [CHECKS, LISTED, LOWEST_FIRST],
  applies: (context) => !context.model.repeated && entriesIn(context) !== undefined,
  async json(context) {
    const { table, predictions } = await selectionOf(context);
    const entries = rankedEntries(context, table, predictions).map((entry) => {
      const { rank, mean, se, predicted = null, against_checks } = entry;
      return { level: levelLabel(entry), rank, mean, se, predicted, ...against_checks };
    });
    return {
      selection: { term: table.term, checks: table.checks, heritability: predictions?.heritability ?? null, entries },
    };
  },
  async build(context) {
    const { table, predictions } = await selectionOf(context);
    const inherited = say(
      `The <heritability>heritability</heritability> of the means of {term} is {heritability}. The best of many entries owe
      some of their lead to luck, so the predicted values are the better guide to how they will do next time.`,
      { term: termLabel(table.term), heritability: figure(predictions?.heritability, { decimals: 2 }, "heritability") },
    );
    const blocks = [
      ...(predictions?.heritability == null ? [] : [paragraph(inherited)]),
      ...rankingBlocks(context, table, predictions),
    ];
    return [{ id: "selection", title: this.title, blocks }];
  },
};
