// Entries from the best down, each set against the checks.

import type { Mean, MeansTable, RandomPredictions } from "../../engine/engine.ts";
import { tableForSpreadsheet } from "../../files/csv.ts";
import { plainText } from "../../language/plain.ts";
import { listed, say, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { NumberOption, SwitchOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor, testLevel } from "../compose.ts";
import type { Block } from "../section.ts";
import { CHECKS } from "./comparison-options.ts";
import { figures, figureTable, markedIf, words } from "./figure-table.ts";
import { highestFirst, levelLabel, meansPrecision, PERCENTAGES, sedNotes } from "./means-blocks.ts";
import { originalsNote, scaleNote, unitsNote } from "./units.ts";

/** More entries than these are typed, not ticked. */
const MOST_TICKED = 12;

export const LISTED: NumberOption<number> = {
  kind: "number",
  key: "best",
  label: say("Entries listed"),
  help: say("How many of the best entries to list."),
  default: 20,
  min: 1,
  whole: true,
};

export const LOWEST_FIRST: SwitchOption = {
  kind: "switch",
  key: "lowest-first",
  label: say("Lower is better"),
  help: say("Rank the entries from the lowest up."),
  default: false,
};

export interface RankedEntry extends Mean {
  rank: number | null;
  predicted?: number | null;
}

/** In the table's order. A mean that cannot be estimated has none. */
export function ranksOf({ get }: AnalysisContext, { means }: MeansTable): (number | null)[] {
  const sign = get(LOWEST_FIRST) ? -1 : 1;
  const sizeOf = ({ original, mean }: Mean) => (mean === null ? null : sign * (original ?? mean));
  const ranks = new Map(highestFirst(means, sizeOf).map((mean, i) => [mean, i + 1]));
  return means.map((mean) => (mean.mean === null ? null : (ranks.get(mean) ?? null)));
}

/** In the table's order. */
export function rankedEntries(
  context: AnalysisContext,
  table: MeansTable,
  predictions?: RandomPredictions,
): RankedEntry[] {
  const ranks = ranksOf(context, table);
  const predicted = new Map(predictions?.levels.map(({ levels, mean }) => [levels.join(", "), mean]));
  return table.means.map((mean, i) => ({
    ...mean,
    rank: ranks[i] ?? null,
    predicted: predicted.get(levelLabel(mean)),
  }));
}

/** With a link the engine's difference is on that, and the means beside it are not. */
const gapOf = ({ has }: AnalysisContext, { against_checks }: Mean) => (has("distribution") ? null : against_checks);

function asCsv(context: AnalysisContext, { term }: MeansTable, entries: readonly RankedEntry[]): string {
  const column = (heading: Text, of: (entry: RankedEntry) => number | string | null | undefined) => ({
    name: plainText(heading),
    cells: entries.map((entry) => `${of(entry) ?? ""}`),
  });
  const columns = [
    column(say("Rank"), ({ rank }) => rank),
    column(termLabel(term), levelLabel),
    column(say("n"), ({ runs }) => runs),
    column(scaleNote(context) ? say("Mean {y}", { y: context.overview.response }) : say("Mean"), ({ mean }) => mean),
    column(say("SE"), ({ se }) => se),
    column(say("In original units"), ({ original }) => original),
    column(say("Predicted"), ({ predicted }) => predicted),
    column(say("Difference"), (entry) => gapOf(context, entry)?.difference),
    column(say("SED"), (entry) => gapOf(context, entry)?.sed),
    column(say("P"), ({ against_checks }) => against_checks?.p),
  ];
  return tableForSpreadsheet({ columns: columns.filter(({ cells }) => cells.some(Boolean)) });
}

/** The best few, with every check at its rank, and the whole list as a file. */
export function rankingBlocks(context: AnalysisContext, table: MeansTable, predictions?: RandomPredictions): Block[] {
  const { checks, term } = table;
  const all = rankedEntries(context, table, predictions).sort(
    (a, b) => (a.rank ?? Infinity) - (b.rank ?? Infinity) || 0,
  );
  const isCheck = (entry: Mean) => checks.includes(levelLabel(entry));
  const shown = all.filter((entry, i) => i < context.get(LISTED) || isCheck(entry));
  const precision = meansPrecision(table);
  const isCarried = shown.some(({ original }) => original !== null);
  const isShare = all.every(({ against_checks }) => (against_checks?.percent ?? 1) > 0);
  const against = checks.length
    ? say("Each is set against the average of the checks, {checks}, which are marked.", { checks: listed(checks, 8) })
    : say("No entry is known as a check, so each is set against the average of all.");
  const ranking = figureTable(
    shown,
    [
      words(say("Rank"), ({ rank }) => `${rank ?? ""}`),
      words(termLabel(term), levelLabel),
      figures(say("n"), ({ runs }) => runs, "df", "runs"),
      figures(say("Mean"), ({ mean }) => mean, precision, "mean"),
      figures(say("SE"), ({ se }) => se, precision, "se"),
      figures(
        say("In original units"),
        ({ original }) => original,
        precisionFor(
          shown.map(({ original }) => original),
          3,
        ),
        "original_mean",
      ),
      figures(say("Predicted"), ({ predicted }) => predicted, precision, "blup"),
      figures(say("Difference"), (entry) => gapOf(context, entry)?.difference, precision, "against_checks"),
      figures("%", ({ against_checks }) => (isShare ? against_checks?.percent : null), PERCENTAGES, "against_checks"),
      figures(say("P"), ({ against_checks }) => against_checks?.p, "p", "p"),
    ],
    {
      row: (entry) => markedIf(isCheck(entry)),
      notes: [
        ...(shown.length < all.length
          ? [say("These are {shown} of the {count, number} entries.", { shown: shown.length, count: all.length })]
          : []),
        against,
        say("Each P is for that entry alone, so {level} of entries that do not differ would pass by chance.", {
          level: testLevel(context.confidence),
        }),
        ...sedNotes(table),
        ...[unitsNote(context), isCarried ? originalsNote(context) : ""].filter(Boolean),
        ...table.notes,
      ],
    },
  );
  const choices = table.means.map((mean) => ({ value: levelLabel(mean), label: levelLabel(mean) }));
  const file = { name: "ranking.csv", type: "text/csv", content: asCsv(context, table, all) } as const;
  return [
    {
      kind: "controls",
      controls: [
        context.control(CHECKS, { value: checks, ...(choices.length <= MOST_TICKED && { choices }) }),
        context.control(LISTED),
        context.control(LOWEST_FIRST),
      ],
    },
    { ...ranking, labels: 2 },
    { kind: "actions", actions: [{ label: say("Save the whole list as CSV"), file }] },
  ];
}
