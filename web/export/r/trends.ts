// Not prose: its strings are R. Its comments are messages.
// Polynomials through the means of a factor whose levels are numbers.

import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { DEGREE, trendsOf } from "../../report/blocks/trends.ts";
import { chosenTrend } from "../../report/topics/means/trends.ts";
import { comment, type Helper, type Line, quoted, strings } from "./code.ts";
import type { Design } from "./design.ts";
import { FAMILIES, WEIGHTS } from "./families.ts";
import type { FitLines } from "./fits/fit.ts";
import { avoidsBounds, conversionOf, gridOf } from "./means.ts";

/** Of a test's figures, only the sum of squares has units. */
const inUnits = (times: number) => (times === 1 ? "" : ` *\n    c(1, ${times}^2, 1, 1, 1)`);

interface Fitting {
  /** Defines `test(degrees)`. */
  test: string;
  /** The heights that the polynomial of the chosen degree is put through. */
  heights: string;
  r2: string;
}

const bySquares = (times: number): Fitting => ({
  test: `test <- function(degrees) test_jointly(contrasts[degrees, , drop = FALSE] %*% weights_of(means))${inUnits(times)}`,
  heights: "predict(means)",
  r2: "1 - sum(curve$residuals^2) / sum((y - mean(y))^2)",
});

const BY_LIKELIHOOD: Fitting = {
  test: `${comment(say("The likeliest polynomial of each degree. A part is what it adds to the one before."))}
  up_to <- function(degree) if (degree == most) best else held_at(contrasts[(degree + 1):most, ] %*% weights_of(means))
  gain <- function(from, to) up_to(from)$deviance - up_to(to)$deviance
  test <- function(degrees) test_of(gain(min(degrees) - 1, max(degrees)), length(degrees))`,
  heights: "c(weights_of(means) %*% qr.coef(qr(columns), up_to(degree)$linear.predictors))",
  r2: "gain(0, degree) / gain(0, most)",
};

/** `sign` is -1 where the scale turns the order of the results round. */
const trend = (sign: number, { test, heights, r2 }: Fitting): Helper => ({
  about: say(`A polynomial through the means, with its parts tested against the analysis's error. Unless a degree is
    given, it has the highest that is significant, up to a cubic.`),
  code: `
trend_through <- function(means, factor, degree = NULL) {
  x <- as.numeric(paste(means@grid[[factor]]))
  most <- length(x) - 1
  contrasts <- t(qr.Q(qr(cbind(1, poly(x, min(most, 6)))), complete = TRUE)[, -1])
  ${test}
  parts <- t(sapply(seq_len(min(max(3, degree), most)), test))
  is_clear <- parts[seq_len(min(max(2, most - 1), 3)), "p"] < 1 - confidence
  if (is.null(degree)) degree <- if (is.na(is_clear[1])) 1 else max(0, which(is_clear))
  degree <- min(degree, most)
  y <- ${heights}
  curve <- lm.fit(outer(x, 0:degree, "^"), y, tol = 1e-14)
  b <- unname(curve$coefficients)
  level <- if (degree > 1) polyroot(b[-1] * 1:degree) else complex()
  level <- Re(level[abs(Im(level)) < 1e-8 * max(abs(x)) & (degree == 2 | Re(level) >= min(x) & Re(level) <= max(x))])
  height <- function(at) ${sign < 0 ? "-" : ""}c(outer(at, 0:degree, "^") %*% b)
  is_peak <- height(level) > height(level + diff(range(x)) / 1000)
  list(parts = parts, lack_of_fit = if (degree < most) test((degree + 1):most), coefficients = b,
    r2 = ${r2},
    turning_point = level[order(!is_peak, ifelse(is_peak, -1, 1) * height(level))][1])
}`,
});

export async function trendsIn(context: AnalysisContext) {
  const { factor, shown } = chosenTrend(context);
  const found = !shown || (await avoidsBounds(context, shown)) ? undefined : await trendsOf(context, factor, shown);
  return found?.trends.length ? found : undefined;
}

export async function trendLines(context: AnalysisContext, { column }: Design, fit: FitLines): Promise<Line[]> {
  const found = await trendsIn(context);
  if (!found) return [];
  const within = found.within.map(column);
  const [conversion, grid] = gridOf(context, [column(found.factor), ...within]);
  const isReversed = context.model.scale.kind === "reciprocal" || context.overview.distribution?.link === "inverse";
  const degree = context.get(DEGREE);
  return [
    ...conversion,
    FAMILIES,
    WEIGHTS,
    trend(isReversed ? -1 : 1, fit.likelihood ? BY_LIKELIHOOD : bySquares(conversionOf(context))),
    `curves <- families_of(${grid}, within = ${strings(within)})`,
    "curves <- Filter(function(means) sum(!is.na(predict(means))) > 2, curves)",
    `trends <- lapply(curves, trend_through, ${quoted(column(found.factor))}${degree ? `, degree = ${degree}` : ""})`,
    "print(trends)",
  ];
}
