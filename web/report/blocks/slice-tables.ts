// An interaction taken apart: its means with letters both ways, and each factor's test within the others.

import type { SimpleEffect, TermName } from "../../engine/engine.ts";
import { commaList, figure, say, termLabel } from "../../language/say.ts";
import type { AnalysisContext } from "../analysis.ts";
import { shownResults } from "../analysis.ts";
import { precisionFor, testLevel } from "../compose.ts";
import type { TableBlock } from "../section.ts";
import { lettersWithin } from "./chosen-term.ts";
import { PROCEDURES } from "./comparison-options.ts";
import { figures, figureTable, markedIf, words } from "./figure-table.ts";
import { letteringOf, lettersInWords, standInNote } from "./letters.ts";
import { factorHeading, meansOf, meansPrecision, originalPrecision, rowsOfMeans } from "./means-blocks.ts";
import { conversionNote } from "./units.ts";

/** Small letters run along the rows, and capitals down the columns. */
export async function twoWayTable(context: AnalysisContext, term: TermName): Promise<TableBlock> {
  const within = lettersWithin(context, term);
  const table = await meansOf(context, term, within);
  const { means, factors } = table;
  const lettering = letteringOf(context, table, within);
  const split = within?.factors.length ?? factors.length - 1;
  const keysOf = (part: (levels: string[]) => string[]) => [
    ...new Map(means.map(({ levels }) => [JSON.stringify(part(levels)), part(levels)])).values(),
  ];
  const [down, across] = [keysOf((levels) => levels.slice(0, split)), keysOf((levels) => levels.slice(split))];
  const places = new Map(means.map(({ levels }, i) => [JSON.stringify(levels), i]));
  const isCarried = means.some(({ original }) => original !== null);
  const precision = isCarried ? originalPrecision(table) : meansPrecision(table);
  const rows = rowsOfMeans(context, table);
  const cellsAt = (levels: string[]) => {
    const at = places.get(JSON.stringify(levels)) ?? -1;
    const mean = isCarried ? means[at]?.original : means[at]?.mean;
    const shown = figure(mean, precision, isCarried ? "original_mean" : "mean", { rows: rows[at] });
    return lettering.letters ? [shown, lettering.letters[at] ?? ""] : [shown];
  };
  const headings = across.flatMap((levels) => (lettering.letters ? [commaList(levels), ""] : [commaList(levels)]));
  const judged = {
    procedure: PROCEDURES[table.comparisons.procedure].name,
    level: testLevel(table.confidence),
  };
  return {
    kind: "table",
    caption: say("Mean {y} by {term}", { y: context.overview.measured, term: termLabel(term) }),
    spans: [
      { heading: "", columns: split },
      {
        heading: commaList(factors.slice(split).map((each) => factorHeading(context, each))),
        columns: headings.length,
      },
    ],
    headings: [...factors.slice(0, split).map((each) => factorHeading(context, each)), ...headings],
    rows: down.map((first) => ({ cells: [...first, ...across.flatMap((rest) => cellsAt([...first, ...rest]))] })),
    notes: [
      lettering.small && lettering.capital
        ? say(
            `Means that share a small letter along a row, or a capital down a column, do not differ by {procedure} at
            the {level} level.`,
            judged,
          )
        : lettersInWords(table, lettering),
      standInNote(context, table),
      isCarried ? say("The means are carried back from {scale}.", { scale: context.overview.response }) : "",
      conversionNote(context),
      means.some(({ mean }) => mean === null) ? say("An empty cell has no mean that can be estimated.") : "",
    ].filter(Boolean),
  };
}

export const slicesOf = ({ call, fit }: AnalysisContext, term: TermName) =>
  call("simple_effects", { ...fit, term: term.id });

export async function sliceTestsTable(context: AnalysisContext, term: TermName): Promise<TableBlock> {
  const slices = await slicesOf(context, term);
  const squares = precisionFor(
    slices.map(({ error_ms }) => error_ms),
    4,
  );
  const isCombined = slices.some(
    ({ error_df }) => error_df !== null && !Number.isInteger(error_df) && Number.isFinite(error_df),
  );
  const [first] = slices;
  const errorOf = ({ error_ms, error_df }: SimpleEffect) => `${error_ms?.toPrecision(9)} ${error_df?.toPrecision(9)}`;
  const shared = first?.error_ms && slices.every((each) => errorOf(each) === errorOf(first)) ? first : undefined;
  return figureTable(
    slices,
    [
      words(say("Source"), ({ within }) => within),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures(say("Sum of squares"), ({ ss }) => ss, squares, "ss"),
      figures(say("Mean square"), ({ ms }) => ms, squares, "ms"),
      figures(say("Error mean square"), ({ error_ms }) => (shared ? null : error_ms), squares, "error"),
      figures(say("Error df"), ({ error_df }) => (shared ? null : error_df), "df", "error_df"),
      figures(say("F"), ({ f }) => f, { decimals: 2 }, "f"),
      figures(say("P"), ({ p }) => p, "p", "p"),
    ],
    {
      caption: say("Each factor of {term} within the levels of the other, for {y}", {
        term: termLabel(term),
        y: shownResults(context.overview),
      }),
      row: ({ p }) => markedIf((p ?? 1) < 1 - context.confidence),
      group: ({ term: factor, by }) => say("{factor} within {by}", { factor, by: termLabel(by) }),
      notes: [
        ...(shared
          ? [
              say("Each is tested against a mean square of {ms}, on {df} df.", {
                ms: figure(shared.error_ms, squares, "error"),
                df: figure(shared.error_df, "df", "error_df"),
              }),
            ]
          : []),
        ...(isCombined && context.has("sums_of_squares")
          ? [say("Where a test draws on the errors of several strata, they are combined, with Satterthwaite's df.")]
          : []),
        say("The P values do not allow for the number of tests."),
      ],
    },
  );
}
