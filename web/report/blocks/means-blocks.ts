// A table of means, and its chart.

import type { Mean, MeansTable, TermName } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { figure, term, termLabel } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import { headingOf } from "../../project/project.ts";
import type { AnalysisContext } from "../analysis.ts";
import { capitalized, counted, precisionFor, text } from "../compose.ts";
import type { ChartBlock, TableBlock } from "../section.ts";
import { CONTROL, ofTerm, PROCEDURE, PROCEDURES, UNIT_FACTOR } from "./comparison-options.ts";

/** How many pairs of means there are, and how many of them have a standard error of their difference. */
function pairCounts({ means, seds }: MeansTable) {
  const covered = seds.find(({ pairs }) => pairs === "average")?.count;
  return {
    all: (means.length * (means.length - 1)) / 2,
    covered: covered ?? seds.reduce((sum, { count }) => sum + count, 0),
  };
}

/** A control that names no term is a level of the term asked for, or of the only factor. */
export function meansOf(
  { call, fit, confidence, get, overview, asked, insisted }: AnalysisContext,
  name?: TermName,
  within?: TermName,
) {
  const isShown = asked.term ? asked.term.id === name?.id : overview.terms.length === 1;
  const option = isShown && CONTROL.key in insisted ? CONTROL : ofTerm(CONTROL, name, isShown ? get(CONTROL) : "");
  const control = get(PROCEDURE) === "dunnett" ? get(option) : "";
  const unit_factor = fit.model.scale.kind === "identity" ? get(UNIT_FACTOR) : 1;
  return call("means", {
    ...fit,
    term: name?.id,
    within: within?.id,
    confidence,
    procedure: get(PROCEDURE),
    control,
    unit_factor,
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

/** Longer strings of letters help no reader. */
const MOST_LETTERS = 30;
const MOST_ROWS_LINKED = 20_000;

/** For each mean, the rows of the data that are at its levels. */
function rowsOfMeans({ table, model }: AnalysisContext, { factors, means }: MeansTable): (number[] | undefined)[] {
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
function lettersNote(table: MeansTable, within?: TermName): Text {
  const { procedure, allowance, pair_count } = table.comparisons;
  const basis = `Means that share a letter do not differ by ${PROCEDURES[procedure][0]}`;
  if (within) return `${basis}, within each level of ${termLabel(within)}.`;
  if (procedure === "lsd" || pair_count < 2) return `${basis}.`;
  return allowance === null
    ? `${basis}, which can ask for a wider gap than the least significant difference.`
    : text`${basis}, which asks for a gap of ${figure(allowance, meansPrecision(table), "allowance")}.`;
}

export function meansTable(context: AnalysisContext, table: MeansTable): TableBlock {
  const { means, factors, seds } = table;
  const precision = meansPrecision(table);
  const original = originalPrecision(table);
  const rows = rowsOfMeans(context, table);
  const percent = plainText(figure(table.confidence, "percent"));
  const adjusted = means.some(
    ({ raw, mean }) => raw !== null && plainText(figure(raw, precision)) !== plainText(figure(mean, precision)),
  );
  const has = (key: keyof Mean) => means.some((mean) => mean[key] !== null && mean[key] !== "");
  const columns = (
    [
      ["runs", "Runs", "df", "runs", true],
      ["raw", "Plain average", precision, "raw_mean", adjusted],
      ["mean", adjusted ? "Adjusted mean" : "Mean", precision, "mean", true],
      [
        "effect",
        "Effect",
        precision,
        "level_effect",
        context.overview.block_terms.some(({ id }) => id === table.term.id),
      ],
      ["se", "SE", precision, "se", true],
      ["lower", "from", precision, "interval", true],
      ["upper", "to", precision, "interval", true],
      ["original", "Mean", original, "original_mean", true],
      ["original_lower", "from", original, "interval", true],
      ["original_upper", "to", original, "interval", true],
    ] as const
  ).filter(([key, , , , wanted]) => wanted && (key === "mean" || has(key)));
  const lettered = has("letters") && means.every(({ letters }) => letters.length <= MOST_LETTERS);
  const count = (...keys: string[]) => columns.filter(([key]) => keys.includes(key)).length;
  const spans = [
    { heading: "", columns: factors.length + count("runs") },
    { heading: has("original") ? context.overview.response : "", columns: count("raw", "mean", "effect", "se") },
    { heading: term(`${percent} interval`, "interval"), columns: count("lower", "upper") },
    { heading: "In original units", columns: count("original", "original_lower", "original_upper") },
    { heading: "", columns: lettered ? 1 : 0 },
  ].filter((span) => span.columns > 0);

  const rowOf = (mean: Mean, i: number) => {
    const more = { about: { term: table.term, level: levelLabel(mean) }, rows: rows[i] };
    const figures = columns.map(
      ([key, , digits, explain]): Text =>
        key === "mean" && mean.mean === null ? "not estimable" : figure(mean[key], digits, explain, more),
    );
    return { cells: [...mean.levels, ...figures, ...(lettered ? [mean.letters] : [])], rows: rows[i] };
  };
  const { all, covered } = pairCounts(table);
  const isPartial = covered > 0 && covered < all;
  const partial = `Only ${covered.toLocaleString("en")} of the ${counted(all, "pair")} of means can be compared; the other differences have no standard error.`;
  const sedNotes = seds.map(({ pairs, sed, df, lsd }) => {
    const about = { about: { term: table.term, pairs } };
    const which = seds.length === 1 && !isPartial ? "" : `${capitalized(pairs)}: `;
    return text`${which}${term("SE of a difference", "sed")} ${figure(sed, precision, "sed", about)} on ${figure(df, "df", "df")} df; ${term("least significant difference", "lsd")} ${figure(lsd, precision, "lsd", about)}.`;
  });
  const factor = context.model.scale.kind === "identity" ? context.get(UNIT_FACTOR) : 1;
  const within = table.comparisons.pairs[0]?.within ? context.asked.within : undefined;
  return {
    kind: "table",
    headings: [
      ...factors.map((factor) => factorHeading(context, factor)),
      ...columns.map(([, heading, , explain]) => term(heading, explain)),
      ...(lettered ? [term("Group", "letters")] : []),
    ],
    spans: spans.some(({ heading }) => heading) ? spans : undefined,
    rows: means.map(rowOf),
    notes: [
      ...(isPartial ? [partial] : []),
      ...sedNotes,
      ...new Set(means.map(({ problem }) => problem).filter(Boolean)),
    ]
      .slice(0, 12)
      .concat(
        lettered ? [lettersNote(table, within)] : [],
        factor === 1 ? [] : [`All are multiplied by ${factor}.`],
        table.notes,
      ),
  };
}

/** From the highest to the lowest, and then those that cannot be estimated. */
export const highestFirst = <Item>(items: readonly Item[], sizeOf: (item: Item) => number | null) =>
  items.toSorted((a, b) => (sizeOf(b) ?? -Number.MAX_VALUE) - (sizeOf(a) ?? -Number.MAX_VALUE));

/** The lowest and the highest of the means that can be estimated. */
export function extremesOf({ means }: MeansTable): [Mean, Mean] | undefined {
  const sorted = means.filter(({ mean }) => mean !== null).sort((a, b) => (a.mean ?? 0) - (b.mean ?? 0));
  const [lowest, highest] = [sorted[0], sorted.at(-1)];
  return lowest && highest && lowest !== highest ? [lowest, highest] : undefined;
}

/** Two factors get a line for each level of the one with fewer; anything else, the means with their intervals. */
export function meansChart(context: AnalysisContext, table: MeansTable): ChartBlock {
  const { means, factors } = table;
  const y = context.overview.response + (context.model.totals ? " per plot" : "");
  const rows = rowsOfMeans(context, table);
  const at = (mean: Mean) => `${plainText(figure(mean.mean, meansPrecision(table)))} at ${levelLabel(mean)}`;
  const [lowest, highest] = extremesOf(table) ?? [];
  const description =
    lowest && highest
      ? `The ${means.length} means run from ${at(lowest)} to ${at(highest)}.`
      : "Too few means can be estimated to compare.";
  const title = `Mean ${y} by ${factors.join(" and ")}`;
  const levels = factors.map((_, i) => [...new Set(means.map((mean) => mean.levels[i] ?? ""))]);
  if (factors.length === 2) {
    const [across, by] = (levels[0]?.length ?? 0) >= (levels[1]?.length ?? 0) ? [0, 1] : [1, 0];
    const data = {
      x: factorHeading(context, factors[across] ?? ""),
      y,
      by: factors[by] ?? "",
      levels: levels[across] ?? [],
      series: levels[by] ?? [],
      points: means.map(({ levels: own, mean }, i) => ({
        level: own[across] ?? "",
        series: own[by] ?? "",
        mean,
        rows: rows[i],
      })),
    };
    return { kind: "chart", chart: { type: "interaction", data }, title, description };
  }
  const points = means.map((own, i) => {
    const { mean, lower, upper, letters } = own;
    return { level: levelLabel(own), mean, lower, upper, letters, rows: rows[i] };
  });
  const x = factors.length === 1 ? factorHeading(context, factors[0] ?? "") : termLabel(table.term);
  const caption = means.some(({ lower }) => lower !== null)
    ? text`Bars are ${figure(table.confidence, "percent", "confidence")} intervals for each mean.`
    : undefined;
  return { kind: "chart", chart: { type: "means", data: { x, y, points } }, title, description, caption };
}
