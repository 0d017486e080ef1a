// The words that go under a figure, so that it can be read alone.

import { areLettersStacked, type FigureData } from "../../../charts/figure/data.ts";
import type { Mean, MeansTable } from "../../../engine/engine.ts";
import { commaList, listed, rounded, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { type AnalysisContext, fittedCovariates, unitName } from "../../analysis.ts";
import { confidenceLevel, testLevel } from "../../compose.ts";
import { PERCENT_OF } from "../comparison-options.ts";
import { lettersInWords, procedureName } from "../letters.ts";
import { levelLabel, meansPrecision } from "../means-blocks.ts";
import { areByLikelihood, equationOf, fitOf, lacksFit } from "../trends.ts";
import type { FigureChoices } from "./choices.ts";

/** For those who cannot see the chart. `drawn` has the height at which it shows each of the table's means. */
export function meansInWords(
  table: MeansTable,
  drawn: readonly Pick<Mean, "mean">[] = table.means,
  precision = meansPrecision(table),
): Text {
  const size = ({ mean }: Mean) => rounded(mean ?? 0, precision);
  const at = (mean: Mean) => say("{size} at {place}", { size: size(mean), place: levelLabel(mean) });
  const sorted = table.means
    .map((own, i) => ({ ...own, mean: drawn[i]?.mean ?? null }))
    .filter(({ mean }) => mean !== null)
    .sort((a, b) => (a.mean ?? 0) - (b.mean ?? 0));
  const [lowest, highest, count] = [sorted[0], sorted.at(-1), table.means.length];
  if (table.comparisons.sets.length)
    return say("The {count, number} means fall into sets that cannot be compared.", { count });
  if (lowest && count === 1) return say("The mean is {size}.", { size: size(lowest) });
  return lowest && highest && lowest !== highest
    ? say("The {count, number} means run from {lowest} to {highest}.", {
        count,
        lowest: at(lowest),
        highest: at(highest),
      })
    : say("Too few means can be estimated to compare.");
}

/** The bars of a group's own spread stand about its plain mean. */
export const showsPlainMeans = ({ errors, style }: FigureChoices) =>
  errors === "sd" || errors === "sem" || style === "boxes";

function replication(context: AnalysisContext, { groups: { groups, unit } }: FigureChoices): Text {
  const counts = groups.map(({ of_units }) => of_units.count).filter(Boolean);
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  const n = least === most ? say("n = {least}", { least }) : say("n = {least} to {most}", { least, most });
  return unit.id ? say("{n}, counting each {unit} once", { n, unit: unitName(context, unit) }) : n;
}

function whatIsDrawn(context: AnalysisContext, choices: FigureChoices): Text {
  const { model, overview, treated, get } = context;
  const { table, style, isRelative } = choices;
  const n = replication(context, choices);
  const isPlain = showsPlainMeans(choices);
  const gap = ({ raw, mean, se }: Mean) => raw !== null && mean !== null && Math.abs(raw - mean) > 1e-6 * (se ?? 1);
  const covariates = fittedCovariates(overview);
  const others = treated.filter((factor) => !table.factors.includes(factor) && !model.covariates.includes(factor));
  const kind = isPlain ? "plain" : table.means.some(gap) ? "adjusted" : "plain";
  return sentences(
    style === "boxes"
      ? say(
          `Boxes show the median and the quartiles ({n}), and whiskers reach the last values within 1.5 times a box's
          length of it. The symbol is the mean.`,
          { n },
        )
      : say(
          `{style, select, bars {Bars} other {Symbols}} are {kind, select, adjusted {adjusted means} other
          {means}} ({n}){isOver, select, true {, over the levels of {others}} other {}}.`,
          { style, kind, n, isOver: others.length > 0, others: listed(others, 4) },
        ),
    !isPlain && covariates.length
      ? say("The means are adjusted for {covariates}.", { covariates: listed(covariates) })
      : "",
    overview.measure === "difference"
      ? ""
      : isPlain
        ? say("Any tests are of {scale}.", { scale: overview.response })
        : say("The means are carried back from {scale}.", { scale: overview.response }),
    isRelative ? say("All are percentages of the mean of {control}.", { control: get(PERCENT_OF) }) : "",
    table.comparisons.sets.length ? say("Each level's set is in brackets. Compare only within a set.") : "",
  );
}

function errorBars({ confidence }: AnalysisContext, { errors, table }: FigureChoices, data: FigureData): Text {
  const level = testLevel(confidence);
  if (errors === "lsd") {
    const kinds = commaList(table.seds.map(({ pairs }, i) => [`${i + 1}: `, pairs]));
    return data.lsds.length > 1
      ? say("The bars marked LSD are least significant differences at the {level} level ({kinds}).", { level, kinds })
      : say(
          "The bar marked LSD is the {isAverage, select, true {average } other {}}least significant difference at the {level} level.",
          {
            level,
            isAverage: table.seds.length > 1,
          },
        );
  }
  if (!data.points.some(({ lower, upper }) => lower !== null || upper !== null)) return "";
  return {
    interval: say("Error bars are {level} confidence intervals, from the analysis's error.", {
      level: confidenceLevel(confidence),
    }),
    se: say("Error bars are ± 1 SE of the mean, from the analysis's error."),
    sem: say("Error bars are ± 1 SEM of each group."),
    sd: say("Error bars are ± 1 SD of each group."),
    none: "",
  }[errors];
}

function rawData(
  context: AnalysisContext,
  { hasData, groups: { unit } }: FigureChoices,
  { arePaired }: FigureData,
): Text {
  if (!hasData) return "";
  return sentences(
    unit.id
      ? say("Small circles are the means of each {unit}, and dots are the single results within it.", {
          unit: unitName(context, unit),
        })
      : say("Small circles are the single results."),
    arePaired ? say("Thin lines join each pair.") : "",
  );
}

function comparing(
  context: AnalysisContext,
  { table, lettering, hasLetters, brackets }: FigureChoices,
  data: FigureData,
): Text {
  const { pair_count, control } = table.comparisons;
  if (hasLetters)
    return sentences(
      lettersInWords(table, lettering),
      areLettersStacked(data) ? say("The letters over a level stand in the order of its means.") : "",
    );
  if (brackets.length === 0) return "";
  return sentences(
    say("P values are {isOneSided, select, true {one-sided} other {two-sided}}, by {procedure}.", {
      isOneSided: control !== "" && context.alternative !== "two_sided",
      procedure: procedureName(table),
    }),
    brackets.length < pair_count ? say("Pairs with no bracket do not clearly differ.") : "",
  );
}

function curves(context: AnalysisContext, { table, trends, panels }: FigureChoices): Text {
  if (!trends) return "";
  const equations = trends.trends.map((trend) => [
    commaList(trend.at),
    ": ",
    commaList([equationOf(context, table, trend), fitOf(trend)]),
  ]);
  return sentences(
    areByLikelihood(context)
      ? say("Curves are the likeliest polynomials in {scale}, and R² is the share of the deviance among the means.", {
          scale: context.overview.response,
        })
      : say("Curves are polynomials fitted to the means, and R² is on the means."),
    trends.trends.some(({ degree }) => degree === 0) ? say("A level line has no clear trend.") : "",
    trends.trends.some((trend) => lacksFit(context, trend)) ? say("The lack of fit of a curve is significant.") : "",
    ...(panels.length ? equations.map((equation) => say("{equation}.", { equation })) : []),
  );
}

function outside({ points, look: { low, high } }: FigureData): Text {
  const isOut = (value: number | null) => value !== null && (value < (low ?? -Infinity) || value > (high ?? Infinity));
  const count = points
    .flatMap(({ mean, units }) => [mean, ...units.flatMap(({ repeats }) => repeats)])
    .filter(isOut).length;
  const isCut = points.some(({ lower, upper }) => isOut(lower) || isOut(upper));
  return sentences(
    count ? say("{count, plural, one {# value lies} other {# values lie}} beyond the axis.", { count }) : "",
    isCut ? say("An error bar with no cap runs beyond the axis.") : "",
  );
}

export const legendOf = (context: AnalysisContext, choices: FigureChoices, data: FigureData): Text =>
  sentences(
    whatIsDrawn(context, choices),
    errorBars(context, choices, data),
    rawData(context, choices, data),
    curves(context, choices),
    comparing(context, choices, data),
    outside(data),
  );
