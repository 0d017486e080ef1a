// Not prose: its strings are R. Its comments are messages.
// Lines that several kinds of fit have in common.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { comment, type Helper, type Line, namedList, strings, sumOf } from "../code.ts";
import type { Design, Term } from "../design.ts";
import { leftOutFor } from "../structure.ts";

export const labelsOf = (terms: readonly { written: string }[]) => terms.map(({ written }) => written);

export const dataOf = ({ weights }: Design) => (weights ? `data = runs, weights = ${weights}` : "data = runs");

/** Defines `columns_for(data)`, and the model matrix `X` with the `term_of` each of its columns. */
export function matrixLines({ terms, aliases }: Design): Line[] {
  // R would make up for a margin that the formula lacks, so an aliased one is written and then emptied.
  const marginsOf = ({ variables }: Term) =>
    aliases
      .filter((alias) => alias.variables.every((each) => variables.includes(each)))
      .sort((a, b) => a.variables.length - b.variables.length);
  const margins = [...new Set(labelsOf(terms.flatMap(marginsOf)))];
  const written = new Set(labelsOf(terms.flatMap((term) => [...marginsOf(term), term])));
  return [
    `treatments <- terms(~ ${sumOf([...written])}, keep.order = TRUE)`,
    'labels <- attr(treatments, "term.labels")',
    ...(margins.length
      ? [
          comment(say("These terms only repeat others, so they are given no effects of their own.")),
          `aliases <- ${strings(margins)}`,
          "columns_for <- function(data) {",
          "  columns <- model.matrix(treatments, data)",
          '  columns[, attr(columns, "assign") %in% match(aliases, labels)] <- 0',
          "  columns",
          "}",
        ]
      : ["columns_for <- function(data) model.matrix(treatments, data)"]),
    "X <- columns_for(runs)",
    'term_of <- c("(mean)", labels)[attr(X, "assign") + 1]',
  ];
}

/** Defines `fitted_before(term)`, by the kind of sums of squares. */
export function orderLines(context: AnalysisContext, design: Design): Line[] {
  if (context.overview.ss === "sequential") {
    return [
      comment(say("Each term is fitted after those that are written before it.")),
      "fitted_before <- function(term) labels[seq_len(match(term, labels) - 1)]",
    ];
  }
  return [
    comment(say("Each term is fitted after all the others, but for any that are listed beside it.")),
    `not_before <- ${namedList(leftOutFor(context, design).map(([term, later]) => [term, strings(later)]))}`,
    "fitted_before <- function(term) setdiff(labels, c(term, not_before[[term]]))",
  ];
}

export function byEmmeans({ slopes }: Design, more = ""): Helper {
  const at = slopes.length ? `, at = list(${slopes.map(({ name }) => `${name} = 0`).join(", ")})` : "";
  return {
    about: say("Means give equal weight to the levels of the other factors."),
    code: `means_of <- function(factors) emmeans::emmeans(fit, factors${at}${more})`,
  };
}

const KENWARD_ROGER = `
  if (a2 < k && abs(a1 - k * a2) > 1e-7 * a1) {
    g <- ((k + 1) * a1 - (k + 4) * a2) / ((k + 2) * a2)
    b <- (a1 + 6 * a2) / (2 * k) / (3 * k + 2 * (1 - g))
    rho <- (1 - a2 / k)^2 * (1 + g * b) / (1 - (k - g) * b)^2 / (1 - (k + 2 - g) * b) / k
    m <- 4 + (k + 2) / (k * rho - 1)
    if (is.finite(m) && m > 2) { f <- f * m / (m - 2) * (1 - a2 / k); error_df <- m }
  }`;

/**
 * For a fit that has defined `coefs` and their `covariance`; the `variances`; `sources`, which are the parts of the
 * covariance for a unit of each variance; and `uncertainty`, the covariance of the variances.
 */
export const testOnSources = (isKenwardRoger: boolean): Helper => ({
  about: isKenwardRoger
    ? say("The F test that all the contrasts in the rows of L are 0, by Kenward and Roger's formulas.")
    : say("The F test that all the contrasts in the rows of L are 0. Several errors combine with Satterthwaite's df."),
  code: `
test_jointly <- function(L) {
  k <- nrow(L)
  value <- L %*% na.omit(coefs)
  parts <- lapply(sources, function(source) L %*% source %*% t(L))
  sizes <- sapply(parts, function(part) sum(abs(part)))
  used <- sizes > 1e-11 * sum(sizes)
  ss <- tryCatch(sum(value * solve(Reduce("+", parts), value)), error = function(fault) NA)
  if (anyNA(variances[used])) return(c(df = k, ss = ss, F = NA, error_df = NA, p = NA))
  total <- Reduce("+", Map("*", parts[used], variances[used]))
  shares <- lapply(parts[used], function(part) solve(total, part))
  products <- sapply(shares, function(a) sapply(shares, function(b) sum(a * t(b))))
  a2 <- sum(uncertainty[used, used] * products)
  f <- sum(value * solve(L %*% covariance %*% t(L), value)) / k
  error_df <- 2 * k / a2${
    isKenwardRoger
      ? `
  traces <- sapply(shares, function(share) sum(diag(share)))
  a1 <- sum(uncertainty[used, used] * outer(traces, traces))${KENWARD_ROGER}`
      : ""
  }
  c(df = k, ss = ss, F = f, error_df = error_df, p = pf(f, k, error_df, lower.tail = FALSE))
}
df_of <- function(weights) test_jointly(rbind(weights))[["error_df"]]`,
});
