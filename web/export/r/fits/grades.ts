// Not prose: its strings are R. Its comments are messages.
// Ordered grades, by the cumulative logit of ordinal::clm.

import type { FittedDistribution } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import { comment, type Helper, type Line, when } from "../code.ts";
import type { Design } from "../design.ts";
import { priorLine } from "./distribution.ts";

const REFIT: Helper = {
  about: say("Fits some columns by the cumulative logit. The predictor is measured from the first cut."),
  code: `
refit <- function(columns, offset = 0) {
  own <- cbind(1, columns)
  own <- own[, with(qr(own), sort(pivot[seq_len(rank)]))[-1], drop = FALSE]
  grade <- ordered(runs$analysed)
  fit <- suppressWarnings(ordinal::clm(if (ncol(own)) grade ~ own else grade ~ 1, weights = prior,
    control = list(gradTol = 1e-10, relTol = 1e-10, maxIter = 200)))
  list(deviance = -2 * fit$logLik, linear.predictors = c(own %*% c(fit$beta, numeric())) - fit$alpha[[1]], fit = fit)
}`,
};

const MEAN_GRADE: Helper = {
  about: say("The mean score at a value of the predictor, and its slope there."),
  code: `
distribution <- list(
  linkinv = function(link) scores[1] + c(plogis(outer(link, cuts, "-")) %*% diff(scores)),
  mu.eta = function(link) c(dlogis(outer(link, cuts, "-")) %*% diff(scores)))`,
};

/** Fits `columns`. Defines `refit`, `best`, the `dispersion` with its `error_df`, and the `covariance`. */
export const gradeLines = (found: FittedDistribution, design: Design): Line[] => [
  priorLine(found, design),
  REFIT,
  "best <- refit(columns)",
  "scores <- sort(unique(runs$analysed))",
  "cuts <- unname(best$fit$alpha - best$fit$alpha[1])",
  MEAN_GRADE,
  ...when(
    found.bound_rows.length,
    comment(say("These runs are fitted at the end of the scale, where nothing can vary.")),
    "way <- ((runs$analysed == max(scores)) - (runs$analysed == scores[1])) * (fitted(best$fit) > 1 - 1e-7)",
    "at_bound <- way != 0",
  ),
  "error_df <- Inf",
  "dispersion <- 1",
  comment(say("The first cut, with its sign changed, serves as the constant.")),
  "as_coefs <- diag(length(coef(best$fit)))[c(1, seq_len(ncol(columns) - 1) + length(cuts)), , drop = FALSE]",
  "as_coefs[1, 1] <- -1",
  "with_cuts <- MASS::ginv(best$fit$Hessian)",
  "covariance <- as_coefs %*% with_cuts %*% t(as_coefs)",
];

/** For the table of means. */
export const ERROR_OF_MEAN_GRADE: Line[] = [
  comment(say("The error of a mean score has that of the cuts in it.")),
  'slopes <- sweep(dlogis(outer(link, cuts, "-")), 2, diff(scores), "*")',
  "gradient <- cbind(-slopes / rowSums(slopes), weights_of(means)[, -1, drop = FALSE])",
  "SE <- sqrt(rowSums(gradient %*% with_cuts * gradient))",
  "limits <- link + outer(SE * qnorm((1 + confidence) / 2), c(-1, 1))",
];
