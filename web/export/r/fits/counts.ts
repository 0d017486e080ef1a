// Not prose: its strings are R. Its comments are messages.
// Counts, proportions and skewed measurements, by glm.

import type { FittedDistribution } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import { comment, type Helper, type Line, quoted, when } from "../code.ts";
import type { Design } from "../design.ts";
import { boundLines, PRECISELY, priorLine, quasiFamily } from "./distribution.ts";

/** With the others, a step of glm's can leave the values that are possible. */
export const isSafeLink = ({ kind, link }: FittedDistribution) =>
  link !== "identity" && link !== "inverse" && !(link === "log" && kind === "binomial");

export function refitByGlm(found: FittedDistribution): Helper {
  const start = "\n    start = qr.coef(qr(columns), distribution$linkfun(mean(runs$analysed)) - offset),";
  return {
    about: say("Fits some independent columns by maximum likelihood."),
    code: `
refit <- function(columns, offset = rep(0, nrow(runs)), ...) {
  suppressWarnings(glm.fit(columns, runs$analysed, prior, offset = offset, family = distribution,${isSafeLink(found) ? "" : start}
    ${PRECISELY}, ...))
}`,
  };
}

export const poissonNote = ({ kind, theta }: FittedDistribution) =>
  when(
    kind === "negative_binomial" && !theta,
    comment(say("These counts vary no more than Poisson's, so the negative binomial is that distribution.")),
  );

export const thetaByMass = (formula: string, { link }: FittedDistribution): Line[] => [
  comment(say("Theta is estimated once, and held fixed in the tests.")),
  `theta <- MASS::glm.nb(${formula}, data = runs, link = ${link},\n  control = glm.control(1e-11, 200))$theta`,
];

const clumped = (found: FittedDistribution, { response: { size } }: Design): Helper => ({
  about: say("The negative binomial, for a count that is divided by its exposure or its plots."),
  code: `
negative_binomial <- function(theta) {
  k <- theta${size ? ` / runs$${size}` : ""}
  modifyList(quasipoisson(${quoted(found.link)}), list(variance = function(mu) mu + mu^2 / k,
    dev.resids = function(y, mu, wt) 2 * wt * (ifelse(y > 0, y * log(y / mu), 0) - (y + k) * log((y + k) / (mu + k)))))
}`,
});

function thetaLines(found: FittedDistribution, design: Design): Line[] {
  const { size } = design.response;
  if (!design.weights && found.link === "log" && found.bound_rows.length === 0) {
    const formula = size
      ? `round(analysed * ${size}) ~ 0 + .columns + offset(log(${size}))`
      : "analysed ~ 0 + .columns";
    return [".columns <- columns", ...thetaByMass(formula, found)];
  }
  return [
    comment(say("Theta is estimated once, and held fixed in the tests.")),
    "theta <- exp(optimize(function(log_theta) {",
    "  distribution <<- negative_binomial(exp(log_theta))",
    `  sum(dnbinom(round(prior * runs$analysed), ${design.weights ? `runs$${design.weights} * ` : ""}exp(log_theta),`,
    "    mu = prior * refit(columns)$fitted.values, log = TRUE))",
    "}, c(-5, 12), maximum = TRUE, tol = 1e-9)$maximum)",
  ];
}

/** Fits `columns`. Defines `refit`, `best`, the `dispersion` with its `error_df`, and the `covariance`. */
export function glmLines(found: FittedDistribution, design: Design): Line[] {
  const hasBound = found.bound_rows.length > 0;
  return [
    priorLine(found, design),
    ...poissonNote(found),
    `distribution <- ${quasiFamily(found)}`,
    refitByGlm(found),
    ...(found.theta
      ? [clumped(found, design), ...thetaLines(found, design), "distribution <- negative_binomial(theta)"]
      : []),
    "best <- refit(columns)",
    ...when(hasBound, ...boundLines("best$fitted.values")),
    "information <- with(best, prior * distribution$mu.eta(linear.predictors)^2 / distribution$variance(fitted.values))",
    ...when(hasBound, "information[at_bound] <- 0"),
    ...(found.is_estimated
      ? [
          comment(say("The dispersion is Pearson's.")),
          "error_df <- sum(information > 0) - qr(columns[information > 0, , drop = FALSE])$rank",
          `dispersion <- ${found.dispersion === null ? "NA" : "sum(information * best$residuals^2) / error_df"}`,
        ]
      : ["error_df <- Inf", "dispersion <- 1"]),
    "covariance <- dispersion * tcrossprod(MASS::ginv(sqrt(information) * columns))",
  ];
}
