// Not prose: its strings are R. Its comments are messages.
// The procedures for comparing means. Each is a function of one family of means that gives a row for each pair.

import type { Alternative, Procedure } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import { comment, type Helper, type Line } from "./code.ts";

const PAIRS: Helper = {
  about: say("The difference between every two means."),
  code: `
pairs_of <- function(means, adjust = "none") {
  found <- summary(pairs(means, by = NULL, adjust = adjust))
  places <- combn(nrow(means@grid), 2)
  data.frame(first = places[1, ], second = places[2, ], difference = found$estimate, SE = found$SE, df = found$df,
    t = found$estimate / found$SE, p = found$p.value)
}`,
};

const PAIRS_AT_BOUND: Helper = {
  about: say("The difference between every two means."),
  code: `
pairs_of <- function(means, adjust = "none") {
  found <- tests_of(pairs(means, by = NULL))
  count <- nrow(means@grid)
  places <- combn(count, 2)
  alone <- 2 * pt(-abs(found$t), found$df)
  p <- switch(adjust, tukey = ptukey(sqrt(2) * abs(found$t), count, found$df, lower.tail = FALSE),
    scheffe = pf(found$t^2 / (count - 1), count - 1, found$df, lower.tail = FALSE),
    sidak = 1 - (1 - alone)^length(alone), p.adjust(alone, adjust))
  data.frame(first = places[1, ], second = places[2, ], difference = found$estimate, SE = found$SE, df = found$df,
    t = found$t, p)
}`,
};

export const TUKEY_P: Helper = {
  about: say("The tail of the studentized range. Below 10 df ptukey loses digits, and below 2 it gives none."),
  code: `
tukey_p <- function(t, count, df) mapply(function(t, count, df) {
  if (is.na(t + df) || df >= 10) return(ptukey(sqrt(2) * t, count, df, lower.tail = FALSE))
  beyond <- function(u) dnorm(u) * ptukey(t * sqrt(2 * qchisq(pnorm(u), df) / df), count, Inf, lower.tail = FALSE)
  integrate(beyond, -8, 8, rel.tol = 1e-8)$value
}, t, count, df)`,
};

const TUKEY: Helper = {
  about: say("Tukey's test, for an error with few df."),
  code: `
by_tukey <- function(means) {
  transform(pairs_of(means), p = tukey_p(abs(t), nrow(means@grid), df))
}`,
};

const RANKS: Helper = {
  about: say("The places of the means, from the highest down, and their heights above the first."),
  code: `
heights_of <- function(found) c(0, -found$difference[found$first == 1])
ranks_of <- function(found) rank(-signif(heights_of(found), 10), ties.method = "first")`,
};

const RANKS_AT_BOUND: Helper = {
  about: say("The places of the means, from the highest down, by how many others each exceeds."),
  code: `
ranks_of <- function(found) {
  rank(rowsum(sign(c(-found$difference, found$difference)), c(found$first, found$second)), ties.method = "first")
}`,
};

const RANGES: Helper = {
  about: say(`The range tests of Duncan and of Student, Newman and Keuls. A pair is judged by the number of means that
    it spans, and cannot differ unless every pair that encloses it does.`),
  code: `
by_ranges <- function(means, is_duncan) {
  found <- pairs_of(means)
  ranks <- ranks_of(found)
  high <- pmin(ranks[found$first], ranks[found$second])
  low <- pmax(ranks[found$first], ranks[found$second])
  own <- mapply(function(t, span, df) {
    if (!is_duncan) return(tukey_p(t, span, df))
    max(1 - (1 - tukey_p(t, 2:span, df))^(1 / (2:span - 1)))
  }, abs(found$t), low - high + 1, found$df)
  found$p <- mapply(function(a, b) max(own[high <= a & low >= b]), high, low)
  found
}`,
};

const SCOTT_KNOTT: Helper = {
  about: say(`Scott and Knott cut the ranked means where the two sides differ most, and go on while the cut is
    significant. A pair has the P of the cut that parts it, or of the last that was tried.`),
  code: `
by_scott_knott <- function(means) {
  found <- pairs_of(means)
  ranks <- ranks_of(found)
  count <- length(ranks)
  df <- 1 / mean(1 / found$df)
  typical <- mean(found$SE^2) / 2
  own <- sapply(order(ranks), function(i) sum(found$SE[found$first == i | found$second == i]^2))
  errors <- if (count > 2) pmax((own - count * typical) / (count - 2), typical / 100) else rep(typical, 2)
  gaps <- function(m, errors, so_far) {
    k <- length(m)
    if (k < 2) return(NULL)
    between <- cumsum(m - mean(m))[-k]^2 * k / (1:(k - 1)) / ((k - 1):1)
    variance <- if (is.finite(df)) (sum((m - mean(m))^2) + df * mean(errors)) / (k + df) else mean(errors)
    p <- max(so_far, pchisq(pi / (2 * (pi - 2)) * max(between) / variance, k / (pi - 2), lower.tail = FALSE))
    if (p >= 1 - confidence) return(rep(p, k - 1))
    top <- seq_len(which.max(signif(between, 10)))
    c(gaps(m[top], errors[top], p), p, gaps(m[-top], errors[-top], p))
  }
  p <- gaps(heights_of(found)[order(ranks)], errors, 0)
  found$p <- mapply(function(a, b) min(p[min(a, b):(max(a, b) - 1)]), ranks[found$first], ranks[found$second])
  found
}`,
};

const SIZES = { two_sided: "abs(found$estimate)", greater: "found$estimate", less: "-found$estimate" };
const T_VALUES = { two_sided: "abs(found$t)", greater: "found$t", less: "-found$t" };

const INDEPENDENT = `
  ${comment(say("Likelihood ratios are taken as independent."))}
  r[is.infinite(found$SE), ] <- r[, is.infinite(found$SE)] <- 0
  diag(r) <- 1`;

const dunnett = (alternative: Alternative, hasBound: boolean): Helper => ({
  about: say(`Dunnett's test: the chance that the most extreme of the t values goes so far. The differences share the
    control's error. Their correlations are taken as products of loadings, which is exact for independent means and
    otherwise Hsu's close approximation.`),
  code: `
by_dunnett <- function(means, control) {
  against <- emmeans::contrast(means, "trt.vs.ctrl", ref = control, by = NULL, adjust = "none")
  found <- ${hasBound ? "tests_of" : "summary"}(against)
  k <- nrow(found)
  r <- ${hasBound ? `suppressWarnings(cov2cor(vcov(against)))${INDEPENDENT}` : "cov2cor(vcov(against))"}
  logs <- rowSums(log(pmax(r, 1e-3)))
  loadings <- if (k > 2) exp((logs - sum(logs) / (2 * k - 2)) / (k - 2)) else rep((k - 1) * sqrt(abs(r[1, k])), k)
  z <- seq(-8, 8, 0.02)
  below <- function(limit) pnorm((limit - outer(loadings, z)) / sqrt(pmax(1 - loadings^2, 1e-4)))
  beyond <- function(limit) 1 - 0.02 * sum(dnorm(z) * exp(colSums(log(below(limit)${
    alternative === "two_sided" ? " - below(-limit)" : ""
  }))))
  p <- mapply(function(t, df) {
    if (!is.finite(df)) return(if (is.na(df)) NA else beyond(t))
    integrate(function(u) dnorm(u) * sapply(t * sqrt(qchisq(pnorm(u), df) / df), beyond), -8, 8, rel.tol = 1e-8)$value
  }, ${hasBound ? T_VALUES[alternative] : `${SIZES[alternative]} / found$SE`}, found$df)
  data.frame(first = seq_len(k + 1)[-control], second = control, difference = found$estimate, SE = found$SE,
    df = found$df, p)
}`,
});

/**
 * The helpers that a procedure needs, and its call on `family`. `control` is R's code for the control's place, and
 * `atBound` is the fit's `contrasts`.
 */
export function procedureLines(
  procedure: Exclude<Procedure, "games_howell" | "dunn">,
  alternative: Alternative,
  control: string,
  hasFewDf: boolean,
  atBound: readonly Line[],
): [Line[], string] {
  const hasBound = atBound.length > 0;
  const pairs = hasBound ? [...atBound, PAIRS_AT_BOUND] : [PAIRS];
  if (procedure === "tukey" && hasFewDf) return [[...pairs, TUKEY_P, TUKEY], "by_tukey(family)"];
  switch (procedure) {
    case "dunnett":
      return [[...atBound, dunnett(alternative, hasBound)], `by_dunnett(family, ${control})`];
    case "duncan":
    case "snk":
      return [
        [...pairs, hasBound ? RANKS_AT_BOUND : RANKS, TUKEY_P, RANGES],
        `by_ranges(family, is_duncan = ${procedure === "duncan" ? "TRUE" : "FALSE"})`,
      ];
    case "scott_knott":
      return [[PAIRS, RANKS, SCOTT_KNOTT], "by_scott_knott(family)"];
    default:
      return [pairs, `pairs_of(family, adjust = "${procedure === "lsd" ? "none" : procedure}")`];
  }
}
