// Not prose: its strings are R. Its comments are messages.
// Least squares in each stratum, written out, for what lm and aov do not give.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { isSameTerm } from "../../../report/blocks/chosen-term.ts";
import { isNested } from "../classes.ts";
import { comment, type Line, strings, sumOf, vector, when } from "../code.ts";
import { rowVariances } from "../data.ts";
import type { Design, Grouping } from "../design.ts";
import { averagingLines } from "./averaging.ts";
import { labelsOf, matrixLines, orderLines, testOnSources } from "./shared.ts";

/** For each stratum, from 1, the one whose error it has: sites have that of the blocks within them. */
function errorStrata({ overview }: AnalysisContext, { blocks }: Design): number[] {
  const { strata, rows } = overview.anova;
  const isApplied = ({ name }: Grouping) => overview.terms.some((term) => isSameTerm(term.name, name));
  const own = blocks.map((block, at) => {
    const borrows = strata[at]?.error_df === 0 && rows.some((row) => row.stratum === block.name.id && row.error_df);
    const lower = blocks.findIndex((each, i) => i > at && isNested(each.classes, block.classes) && !isApplied(each));
    return 1 + (borrows && lower >= 0 ? lower : at);
  });
  return [...own, blocks.length + 1];
}

export const borrowsError = (context: AnalysisContext, design: Design) =>
  errorStrata(context, design).some((stratum, at) => stratum !== at + 1);

export function strataLines(context: AnalysisContext, design: Design): Line[] {
  const { model } = context;
  const { blocks, weights, spreads } = design;
  return [
    ...matrixLines(design),
    `plots <- ${weights ? `runs$${weights}` : "rep(1, nrow(runs))"}`,
    comment(say("As aov does, turn the runs into independent contrasts, each of which belongs to one stratum.")),
    `strata <- ${strings([...labelsOf(blocks), "(units)"])}`,
    `Z <- model.matrix(terms(~ ${sumOf(labelsOf(blocks))}, keep.order = TRUE), runs)`,
    "turn <- qr(sqrt(plots) * Z)",
    'stratum_of <- c(attr(Z, "assign")[turn$pivot[seq_len(turn$rank)]], rep(length(strata), nrow(Z) - turn$rank))',
    "y <- qr.qty(turn, sqrt(plots) * (runs$analysed - mean(runs$analysed)))",
    "turned <- qr.qty(turn, sqrt(plots) * X)",
    "turned[abs(turned) < 1e-10 * rep(sqrt(colSums(turned^2)), each = nrow(X))] <- 0",
    {
      about: say("The degrees of freedom and the sum of squares that some terms leave in a stratum."),
      code: `
left_by <- function(terms, s) {
  if (!any(stratum_of == s)) return(c(df = 0, ss = 0))
  own <- lm.fit(turned[stratum_of == s, term_of %in% terms, drop = FALSE], y[stratum_of == s])
  c(df = own$df.residual, ss = sum(own$residuals^2))
}`,
    },
    "errors <- data.frame(t(sapply(seq_along(strata), left_by, terms = labels)), row.names = strata)",
    ...when(
      spreads,
      comment(say("The error is pooled from the spreads within the rows.")),
      `spread <- ${rowVariances(design)}`,
      'errors["(units)", ] <- errors["(units)", ] +',
      "  c(sum((plots - 1)[!is.na(spread)]), sum((plots - 1) * spread, na.rm = TRUE))",
    ),
    "errors$variance <- ifelse(errors$df > 0 & errors$ss > 1e-24 * sum(y^2), errors$ss / errors$df, NA)",
    ...when(
      borrowsError(context, design),
      comment(say("Sites have the error of the blocks within them.")),
      `error_of <- ${vector(errorStrata(context, design).map(String))}`,
      "errors[] <- errors[error_of, ]",
    ),
    ...when(
      model.error,
      comment(say("The error is known from outside the experiment.")),
      `errors["(units)", ] <- c(${model.error?.df ?? "Inf"}, NA, ${model.error?.variance})`,
    ),
  ];
}

export const strataTestLines = (context: AnalysisContext, design: Design): Line[] => [
  ...orderLines(context, design),
  "tests <- NULL",
  "for (s in seq_along(strata)) for (term in labels) {",
  "  own <- left_by(fitted_before(term), s) - left_by(c(fitted_before(term), term), s)",
  '  if (own[["df"]] == 0) next',
  '  f <- own[["ss"]] / own[["df"]] / errors$variance[s]',
  '  p <- pf(f, own[["df"]], errors$df[s], lower.tail = FALSE)',
  "  tests <- rbind(tests, data.frame(stratum = strata[s], term, t(own), F = f, error_df = errors$df[s], p))",
  "}",
  "print(tests)",
  "print(errors)",
];

/** How much of each stratum's variance the mean of all has. Strata that overlap count by inclusion and exclusion. */
function sharesOfMean({ blocks, terms }: Design): number[] {
  const carries = (id: string) =>
    terms.some(({ variables, covariate, stratum }) => variables.length === 1 && !covariate && stratum === id);
  const random: { classes: readonly string[]; share: number }[] = [];
  const leftBy = (above: typeof random) => above.reduce((left, { share }) => left - share, 1);
  const shares = blocks.map(({ name, classes }) => {
    const above = random.filter((upper) => isNested(classes, upper.classes));
    if (above.length === 0 && !carries(name.id)) return 0;
    random.push({ classes, share: leftBy(above) });
    return leftBy(above);
  });
  return [...shares, leftBy(random)];
}

/** Defines `in_mean`, given the `plots` of each run. */
export function grandMeanLines({ blocks }: Design): Line[] {
  const finest = blocks.filter(
    (block) => !blocks.some((each) => each !== block && isNested(each.classes, block.classes)),
  );
  if (finest.length === 0) return ["in_mean <- plots / sum(plots)"];
  const groupings = finest.map(({ variables }) => `interaction(runs[${strings(variables)}], drop = TRUE)`);
  return [
    comment(say("The weight of each run in the mean of all, which counts every block alike.")),
    `groupings <- list(${groupings.join(",\n  ")})`,
    "B <- do.call(cbind, lapply(groupings, function(each) model.matrix(~ 0 + each)))",
    "counts <- sapply(groupings, nlevels)",
    "solved <- qr.coef(qr(crossprod(B, plots * B)), rep(1 / counts, counts))",
    "in_mean <- plots * c(B %*% replace(solved, is.na(solved), 0))",
  ];
}

export const strataMeanLines = (context: AnalysisContext, design: Design): Line[] => [
  ...grandMeanLines(design),
  comment(
    say("Each effect is estimated in the lowest stratum that has information on it. H turns y into the effects."),
  ),
  "H <- matrix(0, ncol(X), nrow(X))",
  "unseen <- diag(ncol(X))[, -1, drop = FALSE]",
  "for (s in rev(seq_along(strata))) if (ncol(unseen) > 0 && any(stratum_of == s)) {",
  "  own <- turned[stratum_of == s, , drop = FALSE]",
  "  parts <- svd(own %*% unseen, nv = ncol(unseen))",
  "  seen <- which(parts$d > 1e-8 * max(abs(turned)))",
  "  inverse <- unseen %*% parts$v[, seen, drop = FALSE] %*% (t(parts$u[, seen, drop = FALSE]) / parts$d[seen])",
  "  H <- H - inverse %*% (own %*% H)",
  "  H[, stratum_of == s] <- inverse",
  "  unseen <- unseen %*% parts$v[, setdiff(seq_len(ncol(unseen)), seen), drop = FALSE]",
  "}",
  "H[1, ] <- -in_mean %*% X %*% H",
  "unseen[1, ] <- -in_mean %*% X %*% unseen",
  "unseen <- if (ncol(unseen) > 0) qr.Q(qr(unseen)) else matrix(NA)",
  "coefs <- c(H %*% y)",
  "coefs[1] <- coefs[1] + sum(in_mean * runs$analysed)",
  ...when(
    design.blocks.length,
    comment(
      say(`In the error of a mean, replicate blocks are fixed. Plots that carry a main effect are random, and so are
        those within them. This is how much of each stratum's error the mean of all has.`),
    ),
  ),
  `share_of_mean <- ${vector(sharesOfMean(design).map(String))}`,
  "sources <- lapply(seq_along(strata), function(s) {",
  "  source <- tcrossprod(H[, stratum_of == s, drop = FALSE])",
  "  source[1, 1] <- source[1, 1] + share_of_mean[s] * sum(in_mean^2 / plots)",
  "  source",
  "})",
  "variances <- errors$variance",
  borrowsError(context, design)
    ? 'uncertainty <- ifelse(outer(error_of, error_of, "=="), 2 * variances^2 / errors$df, 0)'
    : "uncertainty <- diag(2 * variances^2 / errors$df, length(strata))",
  'covariance <- Reduce("+", Map("*", sources, replace(variances, is.na(variances), 0)))',
  testOnSources(false),
  ...averagingLines(design),
];
