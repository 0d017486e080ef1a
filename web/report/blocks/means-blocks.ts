// A table of means.

import type { Mean, MeansTable, TermName } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { figure, say, sentences, term } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import { distinctTexts } from "../../language/text.ts";
import { headingOf } from "../../project/project.ts";
import type { AnalysisContext } from "../analysis.ts";
import { confidenceLevel, precisionFor } from "../compose.ts";
import type { TableBlock } from "../section.ts";
import { CHECKS, CONTROL, controlFor, PERCENT_OF } from "./comparison-options.ts";
import { type Lettering, letteringOf, lettersInWords, standInNote } from "./letters.ts";
import { conversionNote, originalsNote } from "./units.ts";

/** How many pairs of means there are, and how many of them have a standard error of their difference. */
function pairCounts({ means, seds }: MeansTable) {
  const covered = seds.find(({ is_average }) => is_average)?.count;
  return {
    all: (means.length * (means.length - 1)) / 2,
    covered: covered ?? seds.reduce((sum, { count }) => sum + count, 0),
  };
}

/** Of a few hundred means or more, only `all_pairs` gives letters. Fewer are set `against_checks` only on request. */
export function meansOf(
  context: AnalysisContext,
  name?: TermName,
  within?: TermName,
  more: { all_pairs?: boolean; against_checks?: boolean } = {},
) {
  const { call, fit, confidence, get, overview, asked, insisted, procedure, alternative, unitFactor } = context;
  const isShown = asked.term ? asked.term.id === name?.id : overview.terms.length === 1;
  const control = procedure === "dunnett" ? get(controlFor(name, isShown, get(CONTROL), insisted)) : "";
  return call("means", {
    ...fit,
    term: name?.id,
    within: within?.id,
    confidence,
    procedure,
    control,
    alternative,
    percent_of: get(PERCENT_OF),
    unit_factor: unitFactor,
    checks: [...get(CHECKS)],
    ...more,
  });
}

/** Two digits of the standard error; with none, three of the spread of the means. */
export function meansPrecision({ means }: MeansTable): Precision {
  if (means.some(({ se }) => se)) return precisionFor(means.map(({ se }) => se));
  const values = means.flatMap(({ mean }) => mean ?? []);
  return precisionFor([Math.max(...values) - Math.min(...values)], 3);
}

/** The precision of means carried back to the response's own units. */
export const originalPrecision = ({ means }: MeansTable) =>
  precisionFor(
    means.map(({ original_lower: lower, original_upper: upper }) =>
      lower !== null && upper !== null ? (upper - lower) / 4 : null,
    ),
  );

export const levelLabel = ({ levels }: Mean) => levels.join(", ");

/** A factor's name on an axis or over a column. */
export const factorHeading = ({ project }: AnalysisContext, name: string) => headingOf(project.stages, name);

export const PERCENTAGES = { decimals: 1 };

const MOST_PROBLEMS = 6;
const MOST_ROWS_LINKED = 20_000;

/** For each mean, the rows of the data that are at its levels. */
export function rowsOfMeans(
  { table, model }: AnalysisContext,
  { factors, means }: MeansTable,
): (number[] | undefined)[] {
  const columns = factors.map((factor) => table.columns.find(({ name }) => name === factor)?.cells ?? []);
  const count = columns[0]?.length ?? 0;
  if (count > MOST_ROWS_LINKED) return [];
  // The engine takes 1 and 1.0 for one level.
  const keyOf = (levels: string[]) =>
    JSON.stringify(levels.map((level) => (level && Number.isFinite(Number(level)) ? Number(level) : level)));
  const rows = new Map(means.map(({ levels }) => [keyOf(levels), [] as number[]]));
  const aside = new Set(model.excluded);
  for (let row = 0; row < count; row++) {
    if (!aside.has(row)) rows.get(keyOf(columns.map((cells) => cells[row] ?? "")))?.push(row);
  }
  return [...rows.values()];
}

/** The least significant difference stands just above, so this says when the letters do not go by it. */
function gapNote(table: MeansTable, { capital }: Lettering): Text {
  const { allowance, pair_count, procedure } = table.comparisons;
  if (procedure === "lsd" || pair_count < 2 || capital || table.seds.length === 0) return "";
  if (["games_howell", "dunn", "scott_knott"].includes(procedure))
    return say("It does not go by the least significant difference.");
  return allowance === null
    ? say("It can ask for a wider gap than the least significant difference.")
    : say("It asks for a gap of {gap}.", { gap: figure(allowance, meansPrecision(table), "allowance") });
}

export function sedNotes(table: MeansTable): Text[] {
  const { seds } = table;
  const precision = meansPrecision(table);
  const { all, covered } = pairCounts(table);
  const isPartial = covered > 0 && covered < all;
  return seds.map(({ pairs, sed, df, lsd }) => {
    const about = { about: { term: table.term, pairs: plainText(pairs) } };
    const given = {
      sed: figure(sed, precision, "sed", about),
      df: figure(df, "df", "df"),
      lsd: figure(lsd, precision, "lsd", about),
    };
    return seds.length === 1 && !isPartial && !table.are_many
      ? say("<sed>SE of a difference</sed> {sed} on {df} df; <lsd>least significant difference</lsd> {lsd}.", given)
      : say(
          "<sed>SE of a difference</sed> ({pairs}) {sed} on {df} df; <lsd>least significant difference</lsd> {lsd}.",
          { ...given, pairs },
        );
  });
}

function notesOf(context: AnalysisContext, table: MeansTable, lettering: Lettering): Text[] {
  const { means, comparisons } = table;
  const { all, covered } = pairCounts(table);
  const isPartial = covered > 0 && covered < all;
  const problems = distinctTexts(means.map(({ problem }) => problem)).filter(Boolean);

  return [
    comparisons.sets.length
      ? say("No chain of blocks joins one set to another, so means are compared only within a set.")
      : "",
    isPartial
      ? say(
          "Only {covered, number} of the {all, number} pairs of means can be compared; the other differences have no standard error.",
          { covered, all },
        )
      : "",
    ...sedNotes(table),
    ...problems.slice(0, MOST_PROBLEMS),
    lettering.areTooMany
      ? say(`There are too many groups for letters to help. Compare the means by the standard error of a difference.`)
      : lettering.letters
        ? sentences(lettersInWords(table, lettering), gapNote(table, lettering))
        : "",
    standInNote(context, table),
    context.model.scale.kind === "identity" ? conversionNote(context) : originalsNote(context),
    ...table.notes,
  ].filter(Boolean);
}

/** `within` is what the table was asked for with. */
export function meansTable(context: AnalysisContext, table: MeansTable, within?: TermName): TableBlock {
  const { means, factors } = table;
  const { sets } = table.comparisons;
  const precision = meansPrecision(table);
  const original = originalPrecision(table);
  const rows = rowsOfMeans(context, table);
  const percent = plainText(confidenceLevel(table.confidence));
  const adjusted = means.some(
    ({ raw, mean }) => raw !== null && plainText(figure(raw, precision)) !== plainText(figure(mean, precision)),
  );
  const has = (key: keyof Mean) => means.some((mean) => mean[key] !== null && mean[key] !== "");
  const columns = (
    [
      ["runs", say("n"), "df", "runs", true],
      ["raw", say("Plain average"), precision, "raw_mean", adjusted],
      ["mean", adjusted ? say("Adjusted mean") : say("Mean"), precision, "mean", true],
      [
        "effect",
        say("Effect"),
        precision,
        "level_effect",
        context.overview.block_terms.some(({ id }) => id === table.term.id),
      ],
      ["se", say("SE"), precision, "se", true],
      ["lower", say("from"), precision, "interval", true],
      ["upper", say("to"), precision, "interval", true],
      ["original", say("Mean"), original, "original_mean", true],
      ["original_lower", say("from"), original, "interval", true],
      ["original_upper", say("to"), original, "interval", true],
    ] as const
  ).filter(([key, , , , wanted]) => wanted && (key === "mean" || has(key)));
  const lettering = letteringOf(context, table, within);
  const { letters } = lettering;
  const shares = (["percent", "lower", "upper"] as const).filter((key) =>
    means.some(({ share }) => share?.[key] != null),
  );
  const ofControl = say("% of {control}", { control: context.get(PERCENT_OF) });
  const lettered = letters !== undefined;
  const count = (...keys: string[]) => columns.filter(([key]) => keys.includes(key)).length;
  const spans = [
    { heading: "", columns: factors.length + Math.sign(sets.length) + count("runs") },
    { heading: has("original") ? context.overview.response : "", columns: count("raw", "mean", "effect", "se") },
    { heading: term(say("{percent} interval", { percent }), "interval"), columns: count("lower", "upper") },
    { heading: say("In original units"), columns: count("original", "original_lower", "original_upper") },
    { heading: ofControl, columns: shares.length },
    { heading: "", columns: lettered ? 1 : 0 },
  ].filter((span) => span.columns > 0);

  const rowOf = (mean: Mean, i: number) => {
    const more = { about: { term: table.term, level: levelLabel(mean) }, rows: rows[i] };
    const figures = columns.map(
      ([key, , digits, explain]): Text =>
        key === "mean" && mean.mean === null ? say("not estimable") : figure(mean[key], digits, explain, more),
    );
    const set = sets.length ? [String(sets[i])] : [];
    const percents = shares.map((key) =>
      figure(mean.share?.[key], PERCENTAGES, key === "percent" ? "of_control" : "interval"),
    );
    return {
      cells: [...mean.levels, ...set, ...figures, ...percents, ...(letters ? [letters[i] ?? ""] : [])],
      rows: rows[i],
    };
  };
  return {
    kind: "table",
    headings: [
      ...factors.map((factor) => factorHeading(context, factor)),
      ...(sets.length ? [say("Set")] : []),
      ...columns.map(([, heading, , explain]) => term(heading, explain)),
      ...shares.map((key) =>
        key === "percent" ? term("%", "of_control") : term(key === "lower" ? say("from") : say("to"), "interval"),
      ),
      ...(lettered ? [term(say("Group"), "letters")] : []),
    ],
    spans: spans.some(({ heading }) => heading) ? spans : undefined,
    rows: means.map(rowOf),
    notes: notesOf(context, table, lettering),
  };
}

/** From the highest to the lowest, and then those that cannot be estimated. */
export const highestFirst = <Item>(items: readonly Item[], sizeOf: (item: Item) => number | null) =>
  items.toSorted((a, b) => (sizeOf(b) ?? -Number.MAX_VALUE) - (sizeOf(a) ?? -Number.MAX_VALUE));

/** Highest first, within each set where there are sets. */
export function ranked(table: MeansTable): MeansTable {
  const { sets } = table.comparisons;
  const order = highestFirst([...table.means.entries()], ([, { original, mean }]) => original ?? mean).sort(
    ([a], [b]) => (sets[a] ?? 0) - (sets[b] ?? 0),
  );
  const comparisons = { ...table.comparisons, sets: order.flatMap(([at]) => sets[at] ?? []) };
  return { ...table, means: order.map(([, mean]) => mean), comparisons };
}
