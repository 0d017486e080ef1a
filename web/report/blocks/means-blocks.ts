// A table of means, and its chart.

import type { Mean, MeansTable, TermName } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { figure, listed, rounded, say, sentences, term, termLabel } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import { headingOf } from "../../project/project.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor } from "../compose.ts";
import type { ChartBlock, TableBlock } from "../section.ts";
import { CONTROL, controlFor, PROCEDURES } from "./comparison-options.ts";

/** How many pairs of means there are, and how many of them have a standard error of their difference. */
function pairCounts({ means, seds }: MeansTable) {
  const covered = seds.find(({ is_average }) => is_average)?.count;
  return {
    all: (means.length * (means.length - 1)) / 2,
    covered: covered ?? seds.reduce((sum, { count }) => sum + count, 0),
  };
}

export function meansOf(context: AnalysisContext, name?: TermName, within?: TermName) {
  const { call, fit, confidence, get, overview, asked, insisted, procedure, unitFactor } = context;
  const isShown = asked.term ? asked.term.id === name?.id : overview.terms.length === 1;
  const control = procedure === "dunnett" ? get(controlFor(name, isShown, get(CONTROL), insisted)) : "";
  return call("means", {
    ...fit,
    term: name?.id,
    within: within?.id,
    confidence,
    procedure,
    control,
    unit_factor: unitFactor,
  });
}

export const summaryOf = ({ overview }: AnalysisContext, term?: TermName) =>
  overview.terms.find(
    ({ name }) =>
      name.factors.length === term?.factors.length && name.factors.every((factor) => term.factors.includes(factor)),
  );

/** The factors within whose levels a term's means get their letters, unless the user says otherwise. */
export function slicesFor(context: AnalysisContext, term?: TermName): TermName | undefined {
  const slices = summaryOf(context, term)?.slices;
  return slices?.id ? slices : undefined;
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

const MOST_PROBLEMS = 6;
const MOST_SERIES = 8;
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

/** Runs of four letters or more are written by their ends: bcdefg as b–g. */
const shortLetters = (letters: string) =>
  letters.replace(/[a-z]{4,}/g, (some) => {
    const runs: string[] = [];
    for (const letter of some) {
      const follows = runs.at(-1)?.at(-1) === String.fromCharCode(letter.charCodeAt(0) - 1);
      runs.push((follows ? runs.pop() : "") + letter);
    }
    return runs.map((run) => (run.length >= 4 ? `${run[0]}–${run.at(-1)}` : run)).join("");
  });

/** Each mean's letters as they are shown; undefined where they would run past z or be too long to help a reader. */
export function readableLetters({ means }: MeansTable): string[] | undefined {
  const letters = means.map((mean) => shortLetters(mean.letters));
  return letters.every((own) => /^[a-z–]{0,6}$/.test(own)) ? letters : undefined;
}

/** The least significant difference stands just above, so this says when the letters do not go by it. */
function lettersNote(table: MeansTable, within?: TermName): Text {
  const { allowance, pair_count, sets } = table.comparisons;
  const procedure = PROCEDURES[table.comparisons.procedure].name;
  if (within) {
    return say("Within each level of {factor}, means that share a letter do not differ by {procedure}.", {
      factor: termLabel(within),
      procedure,
    });
  }
  if (sets.length)
    return say("Within each set, means that share a letter do not differ by {procedure}.", { procedure });
  if (table.comparisons.procedure === "lsd" || pair_count < 2) {
    return say("Means that share a letter do not differ by {procedure}.", { procedure });
  }
  return allowance === null
    ? say(
        "Means that share a letter do not differ by {procedure}, which can ask for a wider gap than the least significant difference.",
        { procedure },
      )
    : say("Means that share a letter do not differ by {procedure}, which asks for a gap of {gap}.", {
        procedure,
        gap: figure(allowance, meansPrecision(table), "allowance"),
      });
}

function notesOf(context: AnalysisContext, table: MeansTable, within?: TermName): Text[] {
  const { means, seds, comparisons } = table;
  const precision = meansPrecision(table);
  const { all, covered } = pairCounts(table);
  const isPartial = covered > 0 && covered < all;
  const errors = seds.map(({ pairs, sed, df, lsd }) => {
    const about = { about: { term: table.term, pairs: plainText(pairs) } };
    const given = {
      sed: figure(sed, precision, "sed", about),
      df: figure(df, "df", "df"),
      lsd: figure(lsd, precision, "lsd", about),
    };
    return seds.length === 1 && !isPartial
      ? say("<sed>SE of a difference</sed> {sed} on {df} df; <lsd>least significant difference</lsd> {lsd}.", given)
      : say(
          "<sed>SE of a difference</sed> ({pairs}) {sed} on {df} df; <lsd>least significant difference</lsd> {lsd}.",
          { ...given, pairs },
        );
  });
  const problems = [...new Map(means.map(({ problem }) => [JSON.stringify(problem), problem])).values()].filter(
    Boolean,
  );
  const letters = readableLetters(table);
  const factor = context.unitFactor;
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
    ...errors,
    ...problems.slice(0, MOST_PROBLEMS),
    !letters
      ? say(
          "There are too many groups for letters to help. Compare the means by the standard error of a difference, or under “Comparisons”.",
        )
      : letters.some(Boolean)
        ? sentences(
            lettersNote(table, within),
            letters.some((own) => own.includes("–")) ? say("b–e stands for bcde.") : "",
          )
        : "",
    factor === 1
      ? ""
      : context.model.scale.kind === "identity"
        ? say("All are multiplied by {factor}.", { factor })
        : say("Those in original units are multiplied by {factor}.", { factor }),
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
  const percent = plainText(figure(table.confidence, "percent"));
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
  const letters = has("letters") ? readableLetters(table) : undefined;
  const lettered = letters !== undefined;
  const count = (...keys: string[]) => columns.filter(([key]) => keys.includes(key)).length;
  const spans = [
    { heading: "", columns: factors.length + Math.sign(sets.length) + count("runs") },
    { heading: has("original") ? context.overview.response : "", columns: count("raw", "mean", "effect", "se") },
    { heading: term(say("{percent} interval", { percent }), "interval"), columns: count("lower", "upper") },
    { heading: say("In original units"), columns: count("original", "original_lower", "original_upper") },
    { heading: "", columns: lettered ? 1 : 0 },
  ].filter((span) => span.columns > 0);

  const rowOf = (mean: Mean, i: number) => {
    const more = { about: { term: table.term, level: levelLabel(mean) }, rows: rows[i] };
    const figures = columns.map(
      ([key, , digits, explain]): Text =>
        key === "mean" && mean.mean === null ? say("not estimable") : figure(mean[key], digits, explain, more),
    );
    const set = sets.length ? [String(sets[i])] : [];
    return { cells: [...mean.levels, ...set, ...figures, ...(letters ? [letters[i] ?? ""] : [])], rows: rows[i] };
  };
  return {
    kind: "table",
    headings: [
      ...factors.map((factor) => factorHeading(context, factor)),
      ...(sets.length ? [say("Set")] : []),
      ...columns.map(([, heading, , explain]) => term(heading, explain)),
      ...(lettered ? [term(say("Group"), "letters")] : []),
    ],
    spans: spans.some(({ heading }) => heading) ? spans : undefined,
    rows: means.map(rowOf),
    notes: notesOf(context, table, within),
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

/** The lowest and the highest of the means that can be estimated. */
function extremesOf({ means }: MeansTable): [Mean, Mean] | undefined {
  const sorted = means.filter(({ mean }) => mean !== null).sort((a, b) => (a.mean ?? 0) - (b.mean ?? 0));
  const [lowest, highest] = [sorted[0], sorted.at(-1)];
  return lowest && highest && lowest !== highest ? [lowest, highest] : undefined;
}

function chartDescription(table: MeansTable): Text {
  const at = (mean: Mean) =>
    say("{size} at {place}", { size: rounded(mean.mean ?? 0, meansPrecision(table)), place: levelLabel(mean) });
  const [lowest, highest] = extremesOf(table) ?? [];
  const count = table.means.length;
  if (table.comparisons.sets.length)
    return say("The {count, number} means fall into sets that cannot be compared.", { count });
  return lowest && highest
    ? say("The {count, number} means run from {lowest} to {highest}.", {
        count,
        lowest: at(lowest),
        highest: at(highest),
      })
    : say("Too few means can be estimated to compare.");
}

/** An interaction runs across its factor with most levels, with a line for each combination of the others. Anything
 * else is the means with their intervals. */
export function meansChart(context: AnalysisContext, table: MeansTable, shown = table.term): ChartBlock {
  const { means, factors } = table;
  const { response } = context.overview;
  const y = context.model.totals ? say("{response} per plot", { response }) : response;
  const rows = rowsOfMeans(context, table);
  const description = chartDescription(table);
  const title = say("Mean {y} by {factors}", { y, factors: listed(shown.factors) });
  const levelsOf = (factor: string) => [...new Set(means.map(({ levels }) => levels[factors.indexOf(factor)] ?? ""))];
  const [across = "", ...others] = shown.factors.toSorted((a, b) => levelsOf(b).length - levelsOf(a).length);
  const seriesOf = ({ levels }: Mean) => others.map((factor) => levels[factors.indexOf(factor)]).join(", ");
  const series = [...new Set(means.map(seriesOf))];
  if (others.length === 1 || (others.length === 2 && series.length <= MOST_SERIES)) {
    const points = means.map((own, i) => ({
      level: own.levels[factors.indexOf(across)] ?? "",
      series: seriesOf(own),
      mean: own.mean,
      rows: rows[i],
    }));
    const data = {
      x: factorHeading(context, across),
      y,
      by: others.join(", "),
      levels: levelsOf(across),
      series,
      points,
    };
    return { kind: "chart", chart: { type: "interaction", data }, title, description };
  }
  const { sets } = table.comparisons;
  const letters = sets.length ? [] : readableLetters(table);
  const points = means.map((own, i) => {
    const { mean, lower, upper } = own;
    const level = sets.length ? `${levelLabel(own)} (${sets[i]})` : levelLabel(own);
    return { level, mean, lower, upper, letters: letters?.[i] ?? "", rows: rows[i] };
  });
  const x = factors.length === 1 ? factorHeading(context, factors[0] ?? "") : termLabel(table.term);
  const caption = sentences(
    means.some(({ lower }) => lower !== null)
      ? say("Bars are {level} intervals for each mean.", { level: figure(table.confidence, "percent", "confidence") })
      : "",
    sets.length ? say("Each level's set is in brackets. Compare only within a set.") : "",
  );
  return {
    kind: "chart",
    chart: { type: "means", data: { x, y, points } },
    title,
    description,
    caption: caption || undefined,
  };
}
