// Not prose: its strings are R. Its comments are messages.
// Likelihood ratios, for a fit that has defined its independent `columns`, `refit`, `best`, and the `dispersion` with
// its `error_df`.

import { say } from "../../../language/say.ts";
import type { Helper } from "../code.ts";

export const TEST_OF: Helper = {
  about: say("The F test of a rise in the deviance. With infinite df for the dispersion, it is the chi-square test."),
  code: `
test_of <- function(deviance, df) {
  f <- max(0, deviance) / df / dispersion
  c(df = df, deviance = max(0, deviance), F = f, error_df = error_df, p = pf(f, df, error_df, lower.tail = FALSE))
}`,
};

export const HELD_AT: Helper = {
  about: say("The likeliest fit in which the rows of L, which are weights on the coefficients, have some value."),
  code: `
held_at <- function(L, value = 0, ...) {
  refit(columns %*% MASS::Null(t(L)), offset = c(columns %*% MASS::ginv(L) %*% rep(value, nrow(L))), ...)
}`,
};

export const BY_LIKELIHOOD: Helper = {
  about: say("The likelihood-ratio test that all the contrasts in the rows of L are 0."),
  code: "test_jointly <- function(L) test_of(held_at(L)$deviance - best$deviance, nrow(L))",
};

export const LIMIT_OF: Helper = {
  about: say("The one limit of an infinite mean: where the likelihood-ratio test is just significant."),
  code: `
limit_of <- function(weights, end) {
  excess <- function(value) {
    held <- held_at(rbind(weights), value, etastart = best$linear.predictors)
    (held$deviance - best$deviance) / dispersion - qf(confidence, 1, error_df)
  }
  value <- sum(weights * na.omit(coefs))
  while (excess(value) < 0) value <- value - sign(end) / 2
  uniroot(excess, value + c(0, sign(end) / 2), tol = 1e-10)$root
}`,
};

export const CONTRASTS_AT_BOUND: Helper = {
  about: say(
    "Beside a mean at the end of the scale there is no standard error, and t is the root of the likelihood ratio.",
  ),
  code: `
tests_of <- function(contrasts) {
  found <- as.data.frame(summary(contrasts, adjust = "none"))
  found$t <- found$estimate / found$SE
  L <- weights_of(contrasts)
  ends <- end_of(L)
  for (i in which(!is.na(ends + found$estimate))) {
    root <- sqrt(test_jointly(L[i, , drop = FALSE])[["F"]])
    found[i, c("estimate", "SE", "df", "t")] <- c(ends[i], Inf, error_df, if (ends[i] < 0) -root else root)
  }
  found
}`,
};
