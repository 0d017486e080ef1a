// Not prose: its strings are R. Its comments are messages.
// REML, by lme4 where the errors are plain.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { comment, type Helper, type Line, sumOf, when } from "../code.ts";
import { codingLines } from "../data.ts";
import type { Design } from "../design.ts";
import { isCrossed } from "../structure.ts";
import { averagingLines } from "./averaging.ts";
import type { FitLines, KindOfFit } from "./fit.ts";
import { byEmmeans, dataOf, labelsOf, matrixLines, orderLines, testOnSources } from "./shared.ts";
import { structuredInference, structureLines } from "./structures.ts";

export const CONTROL = 'control = lme4::lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12))';

const BY_PBKRTEST: Helper = {
  about: say("The F test that all the contrasts in the rows of L are 0, by Kenward and Roger's method."),
  code: `
test_jointly <- function(L) {
  found <- pbkrtest::KRmodcomp(fit, L)$stats
  c(df = found$ndf, ss = NA, F = found$Fstat, error_df = found$ddf, p = found$p.value)
}`,
};

const hypothesisOf = (covariance: string): Helper => ({
  about: say("The contrasts that generalised least squares tests, when a term is fitted after some others."),
  code: `
hypothesis_of <- function(term) {
  own <- term_of[kept] == term
  turn <- order(!term_of[kept] %in% c("(mean)", fitted_before(term)), !own)
  chol(solve(${covariance})[turn, turn])[own[turn], order(turn), drop = FALSE]
}`,
});

/** What differs where REML is one step of another method. */
interface Working {
  response: string;
  control: string;
  /** The residual variance is 1. */
  isKnown: boolean;
  /** Lines that follow the model matrix. */
  before: Line[];
  /** What picks the runs that those keep. */
  rows: string;
  /** Defines `fit`, given the call that makes one step. */
  fitting(call: string): Line[];
}

/** pbkrtest knows nothing of weights, and its formula has poles at 2 and 4 df. */
function writtenOut({ weights }: Design, isKenwardRoger: boolean, hasRandom: boolean, working?: Working): Line[] {
  const { response = "analysed", isKnown = false } = working ?? {};
  const inverseOf = (information: string) =>
    isKnown
      ? [
          `information <- as.matrix(${information})`,
          "uncertainty <- 0 * information",
          ...when(hasRandom, "free <- -length(patterns)", "uncertainty[free, free] <- solve(information[free, free])"),
        ]
      : [`uncertainty <- solve(${information})`];
  const residual = `Matrix::Diagonal(x = ${weights ? `1 / runs$${weights}` : "rep(1, nrow(runs))"})`;
  return [
    comment(say("The covariance of the runs is the sum of each variance times its pattern.")),
    hasRandom
      ? `patterns <- c(lapply(lme4::getME(fit, "Ztlist"), Matrix::crossprod), ${residual})`
      : `patterns <- list(${residual})`,
    `variances <- ${hasRandom ? 'c(lme4::getME(fit, "theta")^2, 1)' : "1"}${isKnown ? "" : " * sigma(fit)^2"}`,
    'V <- Reduce("+", Map("*", patterns, variances))',
    `covariance <- as.matrix(vcov(fit))${isKnown ? " / sigma(fit)^2" : ""}`,
    "weighted <- as.matrix(Matrix::solve(V, X[, kept, drop = FALSE]))",
    "H <- weighted %*% covariance",
    "project <- function(v) as.matrix(Matrix::solve(V, v) - H %*% (t(weighted) %*% v))",
    "spread <- lapply(patterns, function(pattern) as.matrix(pattern %*% H))",
    "sources <- lapply(spread, crossprod, H)",
    ...(isKenwardRoger
      ? [
          "projected <- lapply(patterns, project)",
          ...inverseOf("sapply(projected, function(a) sapply(projected, function(b) sum(a * t(b)) / 2))"),
          comment(say("Kenward and Roger allow for the variances having been estimated.")),
          "for (i in seq_along(patterns)) for (j in seq_along(patterns)) {",
          "  covariance <- covariance + 2 * uncertainty[i, j] * crossprod(spread[[i]], project(spread[[j]]))",
          "}",
        ]
      : [
          `working <- sapply(patterns, function(pattern) as.vector(pattern %*% project(runs$${response})))`,
          ...inverseOf("crossprod(working, project(working)) / 2"),
        ]),
    testOnSources(isKenwardRoger),
  ];
}

export async function mixedLines(context: AnalysisContext, whole: Design, working?: Working): Promise<FitLines> {
  const { overview } = context;
  const terms = whole.terms.filter(({ random }) => !random);
  const isFixed = (factor: string) => terms.some(({ variables }) => variables.includes(factor));
  const design = { ...whole, terms, factors: new Map([...whole.factors].filter(([factor]) => isFixed(factor))) };
  const isStructured = context.has("covariance");
  const random = (isStructured ? [] : overview.variances.slice(0, -1)).map(
    ({ term }) => `(1 | ${design.groupingOf(term).written})`,
  );
  const isKenwardRoger = overview.fit.df_method !== "satterthwaite";
  const isFewDf = overview.anova.rows.some(({ error_df }) => error_df !== null && error_df <= 4);
  const byPackage = isKenwardRoger && !design.weights && !isFewDf && random.length > 0;
  const isPlain = byPackage && isCrossed(context, design);
  const formula = `${working?.response ?? "analysed"} ~ ${sumOf([...(isPlain ? labelsOf(terms) : ["0", "fixed.columns"]), ...random])}`;
  const call = random.length
    ? `lme4::lmer(${formula}, ${dataOf(design)},\n  ${working?.control ?? CONTROL})`
    : `lm(${formula}, ${dataOf(design)})`;
  const structured = `fit_reml(runs$${working?.response ?? "analysed"}${design.weights && `, runs$${design.weights}`}${working ? ", fit" : ""})`;
  const fitting = isStructured
    ? [
        ...(await structureLines(context, design, working?.rows)),
        ...(working ? ["fit <- NULL", ...working.fitting(structured)] : [`fit <- ${structured}`]),
        ...structuredInference(isKenwardRoger),
      ]
    : [
        ...when(!isPlain, "fixed.columns <- X[, kept, drop = FALSE]"),
        ...(working
          ? working.fitting(call)
          : [`fit <- ${call}`, ...when(random.length, 'print(lme4::VarCorr(fit), comp = "Variance")')]),
        ...when(!isPlain, `coefs <- replace(rep(NA, ncol(X)), kept, ${random.length ? "lme4::fixef" : "coef"}(fit))`),
        ...(byPackage
          ? when(terms.length, BY_PBKRTEST)
          : writtenOut(design, isKenwardRoger, random.length > 0, working)),
      ];
  return {
    tests: [
      ...codingLines(design),
      ...matrixLines(design),
      "kept <- with(qr(X), sort(pivot[seq_len(rank)]))",
      ...(working?.before ?? []),
      ...fitting,
      ...when(
        terms.length && context.has("variances"),
        ...orderLines(context, design),
        hypothesisOf(isStructured ? "fit$covariance" : "as.matrix(vcov(fit))"),
        "tests <- t(sapply(intersect(labels, term_of[kept]), function(term) test_jointly(hypothesis_of(term))))",
        'tests <- data.frame(term = rownames(tests), tests, row.names = NULL)[c("term", "df", "F", "error_df", "p")]',
        "print(tests)",
      ),
    ],
    means: isPlain
      ? [byEmmeans(design, ', lmer.df = "kenward-roger", pbkrtest.limit = Inf')]
      : [
          ...when(
            byPackage,
            "adjusted <- pbkrtest::vcovAdj(fit)",
            "covariance <- as.matrix(adjusted)",
            "df_of <- function(weights) pbkrtest::Lb_ddf(weights, vcov(fit), adjusted)",
          ),
          "unseen <- estimability::nonest.basis(X)",
          ...averagingLines(design),
        ],
    joint: [],
  };
}

export const mixed: KindOfFit = { applies: ({ has }) => has("variances"), lines: mixedLines };
