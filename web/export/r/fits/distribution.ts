// Not prose: its strings are R. Its comments are messages.
// What the fits with a link have in common: R's family, the weights, and means in the response's own units.

import type { FittedDistribution } from "../../../engine/engine.ts";
import { say, sentences } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { comment, type Helper, type Line, quoted, when } from "../code.ts";
import type { Design } from "../design.ts";

export const distributionOf = ({ overview }: AnalysisContext) => overview.distribution as FittedDistribution;

export const quasiFamily = ({ kind, link }: FittedDistribution) =>
  `${kind === "binomial" ? "quasibinomial" : kind === "gamma" ? "Gamma" : "quasipoisson"}(${quoted(link)})`;

/** R's code, within `runs`, for the weight of a proportion or a rate; "" for 1. */
export const priorWeight = ({ kind }: FittedDistribution, { response, weights }: Design) =>
  [kind === "gamma" ? "" : response.size, weights].filter(Boolean).join(" * ");

export function priorLine(found: FittedDistribution, design: Design): Line {
  const weight = priorWeight(found, design);
  return `prior <- ${weight ? `with(runs, ${weight})` : "rep(1, nrow(runs))"}`;
}

export const PRECISELY = "control = list(epsilon = 1e-13, maxit = 200)";

/** Defines `at_bound` and `way`, given the fitted values of a `glm`. */
export const boundLines = (fitted: string): Line[] => [
  comment(say("These runs are fitted at the end of the scale, where nothing can vary.")),
  `way <- ifelse(runs$analysed == 0, -1, 1) * (prior * abs(${fitted} - runs$analysed) < 1e-8) *`,
  "  (distribution$variance(runs$analysed) == 0)",
  "at_bound <- way != 0",
];

/** For a fit that has defined `way`, `at_bound` and its independent `columns`. */
export const END_OF: Helper = {
  about: sentences(
    say("The other runs do not see some directions of the coefficients. Along some, the fit goes to infinity."),
    say(
      "For each row of weights: -Inf or Inf if every best fit takes it there, 0 if they differ, and NA if it is bounded.",
    ),
  ),
  code: `
unbounded <- estimability::nonest.basis(columns[!at_bound, , drop = FALSE])
outward <- unique(round((way * columns %*% unbounded)[at_bound, , drop = FALSE], 10))
end_of <- function(L) {
  rises <- function(change) {
    left <- function(shares) c(shares %*% outward) - change
    optim(numeric(nrow(outward)), function(shares) sum(left(shares)^2), function(shares) 2 * outward %*% left(shares),
      method = "L-BFGS-B", lower = 0, control = list(factr = 1, maxit = 1000))$value < 1e-8 * sum(change^2)
  }
  apply(L %*% unbounded, 1, function(change) {
    if (sum(abs(change)) < 1e-7) NA else if (rises(change)) Inf else if (rises(-change)) -Inf else 0
  })
}`,
};

interface LinkedTable {
  /** Lines that may change `link`, its `SE`, and `limits`, before they are carried back. */
  amendments?: Line[];
  /** What divides the standard errors. */
  narrowing?: string;
}

/** For a fit whose `distribution` has `linkinv` and `mu.eta`. */
export function linkedTable(context: AnalysisContext, { amendments = [], narrowing }: LinkedTable): Helper[] {
  const { kind, link } = distributionOf(context);
  // With the identity link, the means have been converted already.
  const times = context.unitFactor === 1 || link === "identity" ? "" : `${context.unitFactor} * `;
  const isReversed = link === "inverse";
  const canStray = link === "identity" || (kind === "binomial" && link === "log");
  const highest = kind === "binomial" ? (link === "identity" ? context.unitFactor : 0) : "Inf";
  const body = [
    'table <- summary(means, type = "link", infer = FALSE)',
    "link <- table$emmean",
    "SE <- table$SE",
    "limits <- link + outer(SE * qt((1 + confidence) / 2, table$df), c(-1, 1))",
    ...amendments,
    ...when(isReversed, "limits <- ifelse(limits > 0, limits, NA)[, 2:1, drop = FALSE]"),
    ...when(canStray, `limits <- pmin(${link === "identity" ? "pmax(limits, 0)" : "limits"}, ${highest})`),
    `back <- function(value) ${times}distribution$linkinv(value)`,
    "data.frame(means@grid[names(means@levels)], mean = back(link),",
    `  SE = ${times}SE * abs(distribution$mu.eta(link))${narrowing ? ` / ${narrowing}` : ""}, df = table$df,`,
    "  lower = back(limits[, 1]), upper = back(limits[, 2]))",
  ];
  return [
    {
      about: say("A table of means, carried back from the link with their standard errors and limits."),
      code: `table_of <- function(means) {\n${body.map((line) => `  ${line}`).join("\n")}\n}`,
    },
  ];
}
