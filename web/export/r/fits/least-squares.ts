// Not prose: its strings are R. Its comments are messages.
// The analysis of variance: by lm, aov and car where they give the report's table, and otherwise written out.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { UNITS } from "../../../report/blocks/anova-table.ts";
import { countOf } from "../classes.ts";
import { comment, type Helper, type Line, sumOf, when } from "../code.ts";
import { codingLines } from "../data.ts";
import type { Design } from "../design.ts";
import { areEven, cellCount, isCrossed, leftOutFor, MOST_CELLS } from "../structure.ts";
import type { FitLines, KindOfFit } from "./fit.ts";
import { byEmmeans, dataOf, labelsOf } from "./shared.ts";
import { borrowsError, strataLines, strataMeanLines, strataTestLines } from "./strata.ts";

const TEST_ON_RESIDUAL: Helper = {
  about: say("The F test that all the contrasts in the rows of L are 0."),
  code: `
test_jointly <- function(L) {
  value <- L %*% na.omit(coef(fit))
  ss <- sum(value * solve(L %*% summary(fit)$cov.unscaled %*% t(L), value))
  f <- ss / nrow(L) / sigma(fit)^2
  c(df = nrow(L), ss = ss, F = f, error_df = fit$df.residual, p = pf(f, nrow(L), fit$df.residual, lower.tail = FALSE))
}`,
};

const byLm = (design: Design) =>
  `fit <- lm(terms(analysed ~ ${sumOf(labelsOf([...design.blocks, ...design.terms]))}, keep.order = TRUE),
  ${dataOf(design)})`;

const hasOwnError = ({ model }: AnalysisContext, { spreads }: Design) => !model.error && !spreads;

const hasStrata = ({ terms }: Design) => terms.some(({ stratum }) => stratum !== UNITS);

/** Whether lm and emmeans give the report's means. */
export function isPlain(context: AnalysisContext, design: Design): boolean {
  const { blocks } = design;
  const cells = blocks.reduce((count, { classes }) => count * countOf(classes), cellCount(design));
  return (
    hasOwnError(context, design) &&
    !hasStrata(design) &&
    isCrossed(context, design) &&
    areEven(blocks) &&
    cells <= MOST_CELLS
  );
}

/** car goes by the formula alone, and does not see a slope that a factor's levels fix. */
export function isByFormula(context: AnalysisContext, design: Design): boolean {
  const variablesOf = (label: string) => design.terms.find(({ written }) => written === label)?.variables ?? [];
  return leftOutFor(context, design).every(([term, later]) =>
    later.every((each) => variablesOf(term).every((variable) => variablesOf(each).includes(variable))),
  );
}

/** Empty where no usual function gives the report's table. */
function usualTests(context: AnalysisContext, design: Design): Line[] {
  const { overview } = context;
  const { terms, blocks, weights } = design;
  const isInOrder = overview.orthogonal || overview.ss === "sequential";
  if (!hasOwnError(context, design) || borrowsError(context, design)) return [];
  if (isInOrder && isPlain(context, design)) return [byLm(design), "tests <- anova(fit)", "print(tests)"];
  if (isInOrder && !weights) {
    const error = when(blocks.length, `Error(${labelsOf(blocks).join(" + ")})`).map(String);
    return [`tests <- summary(aov(analysed ~ ${sumOf([...labelsOf(terms), ...error])}, data = runs))`, "print(tests)"];
  }
  const hasError = overview.anova.strata.at(-1)?.error_ms;
  if (!isPlain(context, design) || !isByFormula(context, design) || !hasError || blocks.length > 1) return [];
  return [
    byLm(design),
    ...when(blocks.length, `print(anova(fit))  ${comment(say("for the blocks, unadjusted"))}`),
    `tests <- car::Anova(fit, type = ${overview.ss === "type3" ? 3 : 2})`,
    "print(tests)",
  ];
}

function lines(context: AnalysisContext, design: Design): FitLines {
  // The sequential table takes the terms and the slopes as they are written. The means never do.
  const isAsWritten = context.overview.ss === "sequential" && (design.slopes.length > 0 || design.controls.length > 0);
  const tested = isAsWritten ? { ...design, terms: design.terms.filter(({ derived }) => !derived) } : design;
  const usual = usualTests(context, tested);
  const plain = isPlain(context, design);
  const fitted = plain ? [byLm(design)] : strataLines(context, design);
  const tests = usual.length ? usual : [...strataLines(context, tested), ...strataTestLines(context, tested)];
  const isFitted = !isAsWritten && tests.includes(fitted[0] ?? "");
  return {
    tests: [...(isAsWritten ? [] : codingLines(design)), ...tests],
    means: [
      ...(isAsWritten ? codingLines(design) : []),
      ...(isFitted ? [] : fitted),
      ...(plain ? [byEmmeans(design)] : strataMeanLines(context, design)),
    ],
    joint: when(plain, TEST_ON_RESIDUAL),
  };
}

export const leastSquares: KindOfFit = { applies: ({ has }) => has("sums_of_squares"), lines };
