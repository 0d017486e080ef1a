// Polynomials through the means of a factor whose levels are numbers.

import type { MeansTable, MeanTrend, MeanTrends, TermName, TrendPart } from "../../engine/engine.ts";
import { commaList, figure, name, pValue, rounded, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { NumberOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor } from "../compose.ts";
import type { TableBlock, TableRow } from "../section.ts";
import { figures, figureTable, markedIf, testColumns, words } from "./figure-table.ts";
import { meansPrecision, originalPrecision } from "./means-blocks.ts";
import { convertedTitle } from "./units.ts";

export const DEGREE: NumberOption<null> = {
  kind: "number",
  key: "degree",
  label: say("Degree"),
  help: say("Of the trend: 1 for a line, 2 for a parabola. Without it, the highest that is significant."),
  default: null,
  min: 1,
  max: 6,
  whole: true,
};

/** Along `factor`, at each level of the other factors of `term` and `within`. */
export const trendsOf = (context: AnalysisContext, factor: string, term: TermName, within?: TermName) =>
  context.call("mean_trends", {
    ...context.fit,
    term: term.id,
    within: within?.id,
    factor,
    degree: context.get(DEGREE),
    confidence: context.confidence,
    unit_factor: context.unitFactor,
  });

export const areByLikelihood = ({ overview }: AnalysisContext) =>
  overview.anova.rows.some(({ deviance }) => deviance !== null);

export const lacksFit = ({ confidence }: AnalysisContext, { lack_of_fit }: MeanTrend) =>
  (lack_of_fit?.test?.p ?? 1) < 1 - confidence;

const POWERS = ["", "x", "x²", "x³", "x⁴", "x⁵", "x⁶"];

/** With the digits that reproduce the curve to well within the error of a mean. `table` has the means. */
export function equationOf({ overview }: AnalysisContext, table: MeansTable, { coefficients, curve }: MeanTrend): Text {
  const precision = overview.distribution ? { decimals: 2 } : meansPrecision(table);
  const grain = typeof precision === "object" && "decimals" in precision ? 10 ** -precision.decimals : 0;
  const reach = Math.max(...curve.map(({ x }) => Math.abs(x)));
  const parts = coefficients.map((value, power): Text => {
    const size = rounded(Math.abs(value), precisionFor([grain / reach ** power, value / 100], 1));
    const sign = power === 0 ? (value < 0 ? "−" : "") : value < 0 ? " − " : " + ";
    return [sign, size, POWERS[power] ?? ""];
  });
  return [overview.measure === "difference" ? "y" : overview.response, " = ", ...parts];
}

export const fitOf = ({ degree, r2 }: MeanTrend): Text =>
  degree ? ["R²\u00a0=\u00a0", rounded(r2, { decimals: 3 })] : "";

const placeOf = ({ within }: MeanTrends, { at }: MeanTrend) =>
  commaList(at.map((level, i) => [name(within[i] ?? ""), " ", name(level)]));

export function trendInWords(context: AnalysisContext, table: MeansTable, all: MeanTrends, trend: MeanTrend): Text {
  const { degree, turning_point: point, turning_value: value, lack_of_fit, curve } = trend;
  const given = {
    y: convertedTitle(context, name(context.overview.measured)),
    factor: name(all.factor),
    where: placeOf(all, trend),
    isAll: !trend.at.length,
  };
  const span = (curve.at(-1)?.x ?? 0) - (curve[0]?.x ?? 0);
  const isCarried = context.model.scale.kind !== "identity";
  const test = trend.parts[degree - 1]?.test;
  return sentences(
    degree === 0
      ? say("{isAll, select, true {There} other {At {where}, there}} is no clear trend of {y} with {factor}.", given)
      : say("{isAll, select, true {The} other {At {where}, the}} trend of {y} with {factor} is {equation} ({fit}).", {
          ...given,
          equation: equationOf(context, table, trend),
          fit: fitOf(trend),
        }),
    test && test.p >= 1 - context.confidence
      ? say("Its highest power is not clearly needed ({p}).", { p: pValue(test.p) })
      : "",
    point !== null && trend.is_inside
      ? say("It is {isPeak, select, true {highest} other {lowest}} ({value}) at {factor} {point}.", {
          isPeak: trend.is_peak,
          value: figure(value, isCarried ? originalPrecision(table) : meansPrecision(table), "fitted"),
          factor: given.factor,
          point: figure(point, precisionFor([span], 3), "turning_point"),
        })
      : "",
    lack_of_fit?.test && lacksFit(context, trend)
      ? say(
          "The means depart from {isFlat, select, true {a level line} other {this curve}} ({p}), so rely on the means themselves.",
          {
            isFlat: degree === 0,
            p: pValue(lack_of_fit.test.p),
          },
        )
      : "",
  );
}

const partName = ({ degree }: TrendPart, fitted: number) =>
  degree
    ? say("{degree, plural, =1 {Linear} =2 {Quadratic} =3 {Cubic} other {Degree #}}", { degree })
    : say("Lack of fit of {fitted, plural, =1 {the line} =2 {the quadratic} =3 {the cubic} other {degree #}}", {
        fitted,
      });

export function trendTestsTable(context: AnalysisContext, all: MeanTrends): TableBlock {
  const lines = all.trends.flatMap((trend) =>
    [...trend.parts, ...(trend.lack_of_fit && trend.degree ? [trend.lack_of_fit] : [])].map((part, i) => ({
      part,
      fitted: trend.degree,
      place: i ? "" : commaList(trend.at),
    })),
  );
  const squares = precisionFor([context.overview.anova.strata.at(-1)?.error_ms], 4);
  const isClear = ({ test }: TrendPart): Omit<TableRow, "cells"> => markedIf((test?.p ?? 1) < 1 - context.confidence);
  const factor = context.unitFactor;
  return figureTable(
    lines,
    [
      words(commaList(all.within), ({ place }) => place),
      words(say("Part"), ({ part, fitted }) => partName(part, fitted)),
      figures(say("Sum of squares"), ({ part }) => (factor === 1 ? part.ss : null), squares, "ss"),
      ...testColumns<(typeof lines)[0]>(({ part }) => part.test),
      figures("R²", ({ part }) => part.r2, { decimals: 3 }, "trend_r_squared"),
    ],
    {
      caption: say("Parts of the trend with {factor}", { factor: all.factor }),
      row: ({ part }) => isClear(part),
      notes: [
        sentences(
          ...(areByLikelihood(context)
            ? [
                say(`Each part is tested by its deviance, after those above it. R² is the share of the deviance among the
                  means that the polynomial of that degree explains. The lack of fit is all that the curve leaves.`),
              ]
            : [
                say(`Each part is tested against the analysis's own error. R² is for the polynomial of that degree, on the
            means. The lack of fit is all that the curve as drawn leaves.`),
                context.overview.orthogonal ? "" : say("The means have equal weights, so the parts need not add up."),
              ]),
        ),
      ],
    },
  );
}
