// Not prose: its strings are R. Its comments are messages.
// The analysis of deviance: by glm, car and emmeans where they give the report's figures, and otherwise written out.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { isNested } from "../classes.ts";
import { comment, type Line, quoted, strings, sumOf, when } from "../code.ts";
import { codingLines } from "../data.ts";
import type { Design } from "../design.ts";
import { WEIGHTS } from "../families.ts";
import { averagingLines } from "./averaging.ts";
import { glmLines, isSafeLink, poissonNote, refitByGlm, thetaByMass } from "./counts.ts";
import { distributionOf, END_OF, linkedTable, PRECISELY, priorLine, priorWeight, quasiFamily } from "./distribution.ts";
import type { FitLines, KindOfFit } from "./fit.ts";
import { ERROR_OF_MEAN_GRADE, gradeLines } from "./grades.ts";
import { isByFormula, isPlain } from "./least-squares.ts";
import { BY_LIKELIHOOD, CONTRASTS_AT_BOUND, HELD_AT, LIMIT_OF, TEST_OF } from "./likelihood.ts";
import { byEmmeans, labelsOf, matrixLines, orderLines } from "./shared.ts";
import { grandMeanLines } from "./strata.ts";

function isUsual(context: AnalysisContext, design: Design): boolean {
  const found = distributionOf(context);
  const { blocks, terms } = design;
  const isDivided = found.kind !== "binomial" && priorWeight(found, design) !== "";
  const areApart = blocks.every((a) => blocks.every((b) => a === b || !isNested(a.classes, b.classes)));
  return (
    found.kind !== "ordinal" &&
    isSafeLink(found) &&
    found.bound_rows.length === 0 &&
    found.dispersion !== null &&
    (found.theta ? found.is_estimated && !isDivided : found.is_estimated || !isDivided) &&
    terms.length > 0 &&
    areApart &&
    blocks.every(({ variables }) => variables.length === 1) &&
    isPlain(context, design) &&
    isByFormula(context, design)
  );
}

/** The negative binomial's standard errors take theta as known. */
const narrowingOf = (context: AnalysisContext) => (distributionOf(context).theta ? "sqrt(dispersion)" : "");

function usualLines(context: AnalysisContext, design: Design): FitLines {
  const found = distributionOf(context);
  const { ss } = context.overview;
  const formula = `analysed ~ ${sumOf(labelsOf([...design.blocks, ...design.terms]))}`;
  const weight = priorWeight(found, design);
  const exact = `${found.kind === "binomial" ? "binomial" : "poisson"}(${quoted(found.link)})`;
  const family = found.theta ? "MASS::negative.binomial(theta)" : found.is_estimated ? quasiFamily(found) : exact;
  const test = found.is_estimated ? "F" : ss === "sequential" ? "Chisq" : "LR";
  return {
    tests: [
      ...codingLines(design),
      ...poissonNote(found),
      ...when(found.theta, ...thetaByMass(formula, found)),
      `distribution <- ${family}`,
      `fit <- glm(${formula}, distribution, data = runs,${weight ? ` weights = ${weight},` : ""}\n  ${PRECISELY})`,
      "dispersion <- summary(fit)$dispersion",
      `error_df <- ${found.is_estimated ? "df.residual(fit)" : "Inf"}`,
      ss === "sequential"
        ? `tests <- anova(fit, test = "${test}")`
        : `tests <- car::Anova(fit, type = ${ss === "type3" ? 3 : 2}, test.statistic = "${test}")`,
      "print(tests)",
      "print(dispersion)",
    ],
    means: [byEmmeans(design, ", df = error_df")],
    table: linkedTable(context, { narrowing: narrowingOf(context) }),
    joint: [BY_LIKELIHOOD],
    likelihood: [
      "best <- fit",
      "columns <- model.matrix(fit)",
      priorLine(found, design),
      refitByGlm(found),
      HELD_AT,
      TEST_OF,
    ],
  };
}

/** Adds the blocks to `X`, each measured from its share in a mean. */
function blockLines(design: Design): Line[] {
  return when(
    design.blocks.length,
    `blocks <- model.matrix(terms(~ ${sumOf(labelsOf(design.blocks))}, keep.order = TRUE), runs)[, -1, drop = FALSE]`,
    'term_of <- c(term_of, rep("(blocks)", ncol(blocks)))',
    "X <- cbind(X, blocks)",
  );
}

/** Defines `for_blocks`, the weights that a mean puts on the blocks' columns. */
function blockShareLines(design: Design, hasBound: boolean): Line[] {
  const groupings = design.blocks.map(({ variables }) => strings(variables));
  return [
    ...when(
      hasBound,
      comment(say("A block with every result at the end of the scale is left out of the means.")),
      `is_lost <- Reduce("|", lapply(list(${groupings.join(", ")}), function(by) ave(at_bound, interaction(runs[by]), FUN = all)))`,
      "is_lost <- is_lost & !all(is_lost)",
    ),
    "for_blocks <- local({",
    ...[
      ...when(hasBound, "runs <- runs[!is_lost, ]"),
      "plots <- 1",
      ...grandMeanLines(design),
      `colSums(in_mean * blocks${hasBound ? "[!is_lost, , drop = FALSE]" : ""})`,
    ].map((line) => `  ${line}`),
    "})",
  ];
}

function writtenOut(context: AnalysisContext, design: Design): FitLines {
  const found = distributionOf(context);
  const [isGraded, hasBound] = [found.kind === "ordinal", found.bound_rows.length > 0];
  const hasBlocks = design.blocks.length > 0;
  const hasLimits = hasBound && !isGraded && found.dispersion !== null;
  const amendments = [
    ...when(isGraded, ...ERROR_OF_MEAN_GRADE),
    ...when(
      hasBound,
      "ends <- end_of(weights_of(means))",
      "for (i in which(!is.na(ends + link))) {",
      "  link[i] <- if (ends[i] == 0) NA else ends[i]",
      "  SE[i] <- limits[i, ] <- NA",
      "  if (ends[i] == 0) next",
      `  limits[i, 1 + c(ends[i] > 0, ends[i] < 0)] <- c(ends[i], ${hasLimits ? "limit_of(weights_of(means)[i, ], ends[i])" : "NA"})`,
      "}",
    ),
  ];
  return {
    tests: [
      ...codingLines(design),
      ...matrixLines(design),
      ...blockLines(design),
      "independent <- function(X) with(qr(X), sort(pivot[seq_len(rank)]))",
      "columns <- X[, independent(X), drop = FALSE]",
      ...(isGraded ? gradeLines : glmLines)(found, design),
      ...when(
        design.terms.length,
        ...orderLines(context, design),
        TEST_OF,
        {
          about: say("The degrees of freedom and the deviance of a fit with the blocks and some terms."),
          code: `
fit_with <- function(terms) {
  own <- X[, term_of %in% c("(mean)", "(blocks)", terms), drop = FALSE]
  c(length(independent(own)), refit(own[, independent(own), drop = FALSE])$deviance)
}`,
        },
        "tests <- data.frame(term = labels, row.names = NULL, t(sapply(labels, function(term) {",
        "  change <- fit_with(c(fitted_before(term), term)) - fit_with(fitted_before(term))",
        "  test_of(-change[2], change[1])",
        "})))",
        "print(tests)",
      ),
      "print(dispersion)",
    ],
    means: [
      "coefs <- replace(rep(NA, ncol(X)), independent(X), qr.coef(qr(columns), best$linear.predictors))",
      "unseen <- estimability::nonest.basis(X)",
      "df_of <- function(weights) error_df",
      ...when(hasBlocks, ...blockShareLines(design, hasBound)),
      ...averagingLines(design, hasBlocks ? "for_blocks" : ""),
    ],
    table: [
      ...when(amendments.length, WEIGHTS),
      ...when(hasBound, END_OF),
      ...when(hasLimits, HELD_AT, LIMIT_OF),
      ...linkedTable(context, { amendments, narrowing: narrowingOf(context) }),
    ],
    joint: [BY_LIKELIHOOD],
    likelihood: [HELD_AT, TEST_OF],
    contrasts: when(hasBound, WEIGHTS, END_OF, HELD_AT, TEST_OF, BY_LIKELIHOOD, CONTRASTS_AT_BOUND),
  };
}

export const deviance: KindOfFit = {
  applies: ({ has }) => has("distribution") && !has("variances"),
  lines: (context, design) => (isUsual(context, design) ? usualLines : writtenOut)(context, design),
};
