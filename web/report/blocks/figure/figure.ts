// The figure of a term's means, fit to publish.

import type { FigureData, FigurePoint } from "../../../charts/figure/data.ts";
import type { TermName } from "../../../engine/engine.ts";
import { plainText } from "../../../language/plain.ts";
import { commaList, listed, pValue, say } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { headingOf } from "../../../project/project.ts";
import type { AnalysisContext } from "../../analysis.ts";
import type { ChartBlock } from "../../section.ts";
import { PERCENT_OF } from "../comparison-options.ts";
import { factorHeading, meansPrecision, originalPrecision, PERCENTAGES, rowsOfMeans } from "../means-blocks.ts";
import { equationOf, fitOf } from "../trends.ts";
import { convertedTitle } from "../units.ts";
import { type FigureChoices, figureChoices, levelsAt } from "./choices.ts";
import { legendOf, meansInWords, showsPlainMeans } from "./legend.ts";
import { COLOURS, HEIGHT, HIGH, INKS, inksIn, LOW, TYPE_SIZE, WIDTH, X_TITLE, xTitleOf, Y_TITLE } from "./options.ts";

/** The widths of one column of a journal, of a thesis's text, and of a journal's page, in millimetres. */
const WIDTHS = { column: 85, text: 130, page: 170 };

function pointsOf(
  context: AnalysisContext,
  choices: FigureChoices,
  panelOf: (levels: readonly string[]) => string,
): FigurePoint[] {
  const { table, groups, across, by, errors, isRelative, lettering } = choices;
  const rows = rowsOfMeans(context, table);
  const { sets } = table.comparisons;
  return table.means.map((own, i): FigurePoint => {
    const { of_units: plain, units = [] } = groups.groups[i] ?? {};
    const scale = isRelative && own.share ? 100 / own.share.control_mean : 1;
    const scaled = (value: number | null | undefined) => (value == null ? null : scale * value);
    const isCarried = context.model.scale.kind !== "identity";
    const mean = showsPlainMeans(choices) ? plain?.mean : isCarried ? own.original : own.mean;
    const about = (spread: number | null | undefined) =>
      mean == null || spread == null ? [] : [mean - spread, mean + spread];
    const [lower, upper] = {
      interval: isCarried ? [own.original_lower, own.original_upper] : [own.lower, own.upper],
      se: isCarried ? [own.original_below, own.original_above] : about(own.se),
      sem: about(plain?.sem),
      sd: about(plain?.sd),
      lsd: [],
      none: [],
    }[errors];
    const box = choices.style === "boxes" ? plain?.box : null;
    const isOutlying = (value: number) => !!box && (value < box.low_whisker || value > box.high_whisker);
    const level = own.levels[across] ?? "";
    return {
      level: sets.length ? `${level} (${sets[i]})` : level,
      ...(by >= 0 && { series: own.levels[by] }),
      ...(choices.panels.length > 0 && { panel: panelOf(own.levels) }),
      mean: scaled(mean),
      lower: scaled(lower),
      upper: scaled(upper),
      ...(choices.hasLetters && { letters: lettering.letters?.[i] }),
      rows: rows[i],
      box: box
        ? [box.low_whisker, box.lower_quartile, box.median, box.upper_quartile, box.high_whisker].map(
            (value) => scale * value,
          )
        : [],
      units: units
        .filter(({ value }) => choices.hasData || isOutlying(value))
        .map((unit) => ({ ...unit, value: scale * unit.value, repeats: unit.repeats.map((value) => scale * value) })),
    };
  });
}

/** By the level's average height, which only places it. */
function inOrder(points: readonly FigurePoint[], order: FigureChoices["order"]): string[] {
  const heights = new Map<string, number[]>();
  for (const { level, mean } of points)
    heights.set(level, [...(heights.get(level) ?? []), ...(mean === null ? [] : [mean])]);
  const sign = { levels: 0, highest: -1, lowest: 1 }[order];
  const key = (own: number[]) =>
    own.length ? (sign * own.reduce((sum, each) => sum + each)) / own.length : sign && Number.MAX_VALUE;
  return [...heights].sort(([, a], [, b]) => key(a) - key(b)).map(([level]) => level);
}

function curvesOf(context: AnalysisContext, choices: FigureChoices, panelOf: (levels: readonly string[]) => string) {
  const { table, trends, by, panels } = choices;
  return (trends?.trends ?? []).map((trend) => {
    const levels = table.factors.map((factor) => trend.at[trends?.within.indexOf(factor) ?? -1] ?? "");
    const label = panels.length ? "" : commaList([equationOf(context, table, trend), fitOf(trend)]);
    return { series: levels[by], panel: panels.length ? panelOf(levels) : undefined, points: trend.curve, label };
  });
}

function printedSize({ get }: AnalysisContext, { points, levels, series, panels, curves }: FigureData) {
  const longest = Math.max(...levels.map((level) => level.length));
  const isNarrow = points.length <= 6 && levels.length * longest <= 36 && series.length <= 3 && curves.length === 0;
  const usual = isNarrow ? WIDTHS.column : points.length <= 20 && panels.length <= 1 ? WIDTHS.text : WIDTHS.page;
  const width = get(WIDTH) ?? usual;
  const rows = Math.ceil(Math.max(1, panels.length) / (panels.length === 4 ? 2 : 3));
  const keyed = 4 * curves.filter(({ label }) => label).length;
  return {
    width,
    height: get(HEIGHT) ?? Math.min(230, Math.round(Math.min(90, 40 + 0.35 * width) + 50 * (rows - 1) + keyed)),
  };
}

function responseTitle(context: AnalysisContext, { isRelative }: FigureChoices): Text {
  const { project, model, overview, get } = context;
  const y = headingOf(project.stages, overview.measured);
  if (isRelative) return say("{y}, % of {control}", { y: overview.measured, control: get(PERCENT_OF) });
  return convertedTitle(context, model.totals ? say("{response} per plot", { response: y }) : y);
}

export const acrossOf = ({ table, across }: FigureChoices) => table.factors[across] ?? "";

/** With no term, it is of all the runs together. With `along`, it shows the trend along that factor. */
export async function figureOf(
  context: AnalysisContext,
  term: TermName | undefined,
  along?: string,
): Promise<ChartBlock> {
  const { get, model } = context;
  const choices = await figureChoices(context, term, along);
  const { table, by, style, errors } = choices;
  const panelOf = (levels: readonly string[]) =>
    plainText(commaList(choices.panels.map((place) => `${table.factors[place]}: ${plainText(levels[place] ?? "")}`)));
  const points = pointsOf(context, choices, panelOf);
  const distinct = (labels: (string | undefined)[]) => [...new Set(labels.flatMap((label) => label ?? []))];
  const factor = acrossOf(choices);
  const y = responseTitle(context, choices);
  const [low, high] = (get(LOW) ?? -Infinity) < (get(HIGH) ?? Infinity) ? [get(LOW), get(HIGH)] : [null, null];
  const seds = table.seds.some(({ is_average }) => is_average)
    ? table.seds.filter(({ is_average }) => is_average)
    : table.seds;
  const blocksOf = ({ units }: FigurePoint) => units.map(({ block }) => block);
  const inks = inksIn(get(INKS));
  const data: FigureData = {
    x: get(xTitleOf(factor, get(X_TITLE))) || factorHeading(context, factor),
    y: get(Y_TITLE) || y,
    by: by < 0 ? "" : factorHeading(context, table.factors[by] ?? ""),
    levels: inOrder(points, choices.order),
    isSpaced: choices.isSpaced,
    series: by < 0 ? [] : levelsAt(table, by),
    panels: distinct(points.map(({ panel }) => panel)),
    style: style === "trend" ? "points" : style,
    points,
    arePaired:
      points.length === 2 &&
      points.map(blocksOf).every((own) => own.length > 0 && !own.includes(-1) && new Set(own).size === own.length),
    curves: curvesOf(context, choices, panelOf),
    brackets: choices.brackets.map(({ pair, means: [from, to] }) => ({ from, to, label: pValue(pair.p) })),
    lsds: errors === "lsd" ? seds.map(({ lsd }) => lsd) : [],
    isLog:
      model.scale.kind === "log" &&
      model.scale.shift === 0 &&
      style !== "bars" &&
      !showsPlainMeans(choices) &&
      (low ?? 1) > 0,
    look: { low, high, typeSize: get(TYPE_SIZE), inks: get(COLOURS) === "grey" ? "grey" : inks },
  };
  const printed = printedSize(context, data);
  const isSized = get(WIDTH) !== null || get(HEIGHT) !== null;
  return {
    kind: "chart",
    chart: { type: "figure", data: isSized ? { ...data, look: { ...data.look, size: printed } } : data },
    title: term ? say("Mean {y} by {factors}", { y, factors: listed(term.factors) }) : say("Mean {y}", { y }),
    description: meansInWords(
      table,
      points,
      choices.isRelative
        ? PERCENTAGES
        : model.scale.kind === "identity"
          ? meansPrecision(table)
          : originalPrecision(table),
    ),
    caption: legendOf(context, choices, data),
    printed,
  };
}
