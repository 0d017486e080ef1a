// Not prose: its strings are R. Its comments are messages.
// Curves of response on dose, with their parameters and effective doses.

import type { CurveForm, CurveStudy } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { formOf, soundCurvesOf } from "../../report/blocks/curves.ts";
import { countOf, isNested } from "./classes.ts";
import { comment, type Helper, type Line, quoted, vector } from "./code.ts";
import type { Design } from "./design.ts";

/** The share of the change at x, which is the dose over the curve's position; and the x that gives a share. */
const SHAPES: Readonly<Record<CurveForm, readonly [string, string]>> = {
  log_logistic: ["plogis(slope * log(x))", "exp(qlogis(share) / slope)"],
  probit: ["pnorm(slope * log(x))", "exp(qnorm(share) / slope)"],
  linear_plateau: ["pmin(x, 1)", "share"],
  quadratic_plateau: ["1 - (1 - pmin(x, 1))^2", "1 - sqrt(1 - share)"],
  mitscherlich: ["1 - exp(-x)", "-log(1 - share)"],
};

const FIT_CURVES: Helper = {
  about: say("Fits curves by the least deviance, and gives a function that finds limits by the delta method."),
  code: `
fit_curves <- function(y, dose, curve, weights, family, others, known, slots, is_estimated) {
  adjust <- cbind(rep(1, length(y)), others)
  adjust <- adjust[, with(qr(adjust), pivot[seq_len(rank)])[-1], drop = FALSE]
  own <- seq_len(max(slots))
  curves_at <- function(p) replace(known, slots > 0, p[slots[slots > 0]])
  mean_at <- function(p) {
    at <- curves_at(p)[curve, , drop = FALSE]
    mean <- at[, 1] + (at[, 2] - at[, 1]) * share_at(dose / exp(at[, 3]), exp(at[, 4]))
    if (family$family != "gaussian") mean <- pmin(pmax(mean, 1e-14), if (family$family == "binomial") 1 - 1e-14 else Inf)
    family$linkinv(family$linkfun(mean) + drop(adjust %*% p[-own]))
  }
  start <- c(known[match(own, slots)], rep(0, ncol(adjust)))
  size <- c(pmax(abs(start[own]), 0.01), rep(sd(family$linkfun(mean_at(start))), ncol(adjust)))
  deviance <- function(p) sum(family$dev.resids(y, mean_at(p), weights))
  best <- optim(start, deviance, method = "BFGS",
    control = list(parscale = size, ndeps = rep(1e-6, length(size)), reltol = 1e-14, maxit = 2000))$par
  slopes <- function(f) sapply(seq_along(best), function(i) {
    step <- replace(0 * best, i, 1e-6 * size[i])
    (f(best + step) - f(best - step)) / (2 * step[i])
  })
  precision <- weights / family$variance(mean_at(best))
  idle <- family$family != "gaussian" & dose == 0 & slots[curve, 1] == 0 &
    known[curve, 1] %in% c(0, if (family$family == "binomial") 1)
  df <- if (is_estimated) sum(!idle) - length(best) else Inf
  dispersion <- if (is_estimated) sum(precision * (y - mean_at(best))^2) / df else 1
  covariance <- dispersion * solve(crossprod(sqrt(precision) * slopes(mean_at)))
  function(f, back = identity) {
    gradient <- slopes(function(p) f(curves_at(p)))
    reach <- qt((1 + confidence) / 2, df) * sqrt(drop(gradient %*% covariance %*% gradient))
    back(f(curves_at(best)) + c(estimate = 0, lower = -reach, upper = reach))
  }
}`,
};

function othersOf({ blocks, slopes }: Design): string[] {
  const finest = blocks.filter(
    ({ classes }) =>
      !blocks.some((other) => countOf(other.classes) > countOf(classes) && isNested(other.classes, classes)),
  );
  return [
    ...finest.map(({ variables }) => `model.matrix(~ interaction(${variables.join(", ")}, drop = TRUE))[, -1]`),
    ...slopes.flatMap(({ name, isCovariate }) => (isCovariate ? [`scale(${name})`] : [])),
  ];
}

function startLines({ values }: CurveStudy): Line[] {
  const matrix = (cells: readonly number[]) => `matrix(${vector(cells.map(String))}, ncol = 4, byrow = TRUE)`;
  const starts = values.flatMap((curve) =>
    curve.values.map((value, i) => (curve.slots[i] === -1 ? value : Number(value.toPrecision(3)))),
  );
  return [
    comment(
      say(`Where the search starts, with a row for each curve: its response at dose 0, its limit, and the logarithms of
        its position and its slope. The slots number those that are estimated.`),
    ),
    `curve.starts <- ${matrix(starts)}`,
    `curve.slots <- ${matrix(values.flatMap(({ slots }) => slots.map((slot) => slot + 1)))}`,
  ];
}

export async function curveLines(context: AnalysisContext, design: Design): Promise<Line[]> {
  const study = await soundCurvesOf(context);
  if (!study) return [];
  const { distribution } = context.overview;
  if (study.is_of_means || design.spreads || context.model.error || distribution?.theta)
    return [comment(say("Left out here: a curve with these errors."))];
  const form = formOf(context);
  const link = distribution?.kind === "binomial" ? (form === "probit" ? "probit" : "logit") : distribution?.link;
  const kind = distribution?.kind === "binomial" ? "binomial" : distribution?.kind === "gamma" ? "Gamma" : "poisson";
  const family = link ? `${kind}(${quoted(link)})` : "gaussian()";
  const weights = [design.weights, distribution ? design.response.size : ""].filter(Boolean).join(" * ") || "1";
  const percents = [...new Set(study.effective_doses.map(({ percent }) => String(percent)))];
  return [
    `share_at <- function(x, slope) ${SHAPES[form][0]}`,
    `x_at <- function(share, slope) ${SHAPES[form][1]}`,
    FIT_CURVES,
    ...startLines(study),
    `curve.names <- ${vector(study.curves.map(({ level }) => quoted(level)))}`,
    `curve.of <- ${study.curves.length > 1 ? vector(study.runs.map(({ curve }) => `${curve + 1}`)) : "rep(1, nrow(runs))"}`,
    `curve.limits <- with(runs, fit_curves(analysed, as.numeric(paste(${design.column(study.dose)})), curve.of, ${weights}, ${family},`,
    `  cbind(${othersOf(design).join(", ")}), curve.starts, curve.slots, ${Number.isFinite(study.df) ? "TRUE" : "FALSE"}))`,
    `curve.percents <- ${vector(percents)}`,
    "for (i in seq_along(curve.names)) {",
    '  cat(curve.names[i], "\\n")',
    "  print(c(start = curve.limits(function(at) at[i, 1])[[1]], limit = curve.limits(function(at) at[i, 2])[[1]]))",
    '  print(t(sapply(setNames(curve.percents, paste0("ED", curve.percents)), function(percent)',
    "    curve.limits(function(at) at[i, 3] + log(x_at(percent / 100, exp(at[i, 4]))), exp))))",
    "}",
  ];
}
