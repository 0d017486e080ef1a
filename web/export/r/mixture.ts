// Not prose: its strings are R. Its comments and refusals are messages.
// Scheffé's polynomial by lm, and the test of each term.

import { Refusal, type TermName } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { UNITS } from "../../report/blocks/anova-table.ts";
import { blendCoefficientsOf } from "../../report/blocks/blends.ts";
import { comment, type Helper, type Line, quoted, section, strings, sumOf, vector } from "./code.ts";
import { dataLines } from "./data.ts";
import type { Design } from "./design.ts";
import { namesFor } from "./names.ts";

const AGAINST_AVERAGE: Helper = {
  about: say("A column for each level but the first, whose coefficient is that level less the average of the levels."),
  code: "against_average <- function(f) rbind(-1, diag(nlevels(f) - 1))[as.integer(f), , drop = FALSE]",
};

const TEST_AFTER: Helper = {
  about: say("What some terms add to others, against the residual of the whole model."),
  code: `
test_after <- function(term, before, own) {
  smaller <- lm(reformulate(c("1", before), "analysed"), runs)
  larger <- lm(reformulate(c("1", before, own), "analysed"), runs)
  df <- df.residual(smaller) - df.residual(larger)
  ss <- deviance(smaller) - deviance(larger)
  f <- ss / df / sigma(fit)^2
  data.frame(term, df, ss, F = f, error_df = df.residual(fit), p = pf(f, df, df.residual(fit), lower.tail = FALSE))
}`,
};

export async function mixtureLines(context: AnalysisContext, design: Design): Promise<Line[]> {
  const { model, overview, treated, has } = context;
  const isPlain = has("sums_of_squares") && overview.terms.every(({ stratum }) => stratum === UNITS);
  if (!isPlain || model.error || model.replication || overview.ss === "type3") {
    throw new Refusal(
      say(`The R script for a mixture is by least squares, with one row a run, no whole plots, and sequential or adjusted
        sums of squares. Save the data as CSV for another model.`),
    );
  }
  const { column, variables } = namesFor(context);
  const ingredients = model.mixture.map(column);
  const isBlending = (factor: string) => ![...treated, ...model.mixture, ...model.covariates].includes(factor);
  const labelsOf = (term: TermName) => {
    const rest = variables(term).filter((_, i) => !isBlending(term.factors[i] ?? ""));
    return (rest.length < term.factors.length ? ingredients.map((each) => [each, ...rest]) : [rest]).map((own) =>
      own.join(":"),
    );
  };
  const isIngredient = (factor: string) => isBlending(factor) || model.mixture.includes(factor);
  const holds = (larger: TermName, term: TermName) =>
    term.factors.every((factor, i) =>
      isBlending(factor)
        ? larger.factors.some(isIngredient)
        : (larger.powers[larger.factors.indexOf(factor)] ?? Number(larger.factors.includes(factor))) >=
          (term.powers[i] ?? 1),
    );
  const blocks = design.blocks.map((_, i) => `block.${i + 1}`);
  const terms = overview.terms.map(({ name }) => name);
  const tests = terms.map((term, at) => {
    const before = terms.filter((other, i) => i < at || (i > at && overview.ss === "adjusted" && !holds(other, term)));
    return `  test_after(${quoted(variables(term).join(":"))}, ${strings([...blocks, ...before.flatMap(labelsOf)])}, ${strings(labelsOf(term))})`;
  });
  const coded = treated
    .filter((name) => !model.mixture.includes(name) && !model.covariates.includes(name))
    .map((name) => {
      const x = column(name);
      return design.isSlope(name)
        ? `runs$${x} <- with(runs, 2 * (${x} - mean(range(${x}))) / diff(range(${x})))`
        : `runs$${x} <- against_average(runs$${x})`;
    });
  const written = [...new Set((await blendCoefficientsOf(context)).map(({ term }) => variables(term).join(":")))];
  const covariates = model.covariates.map(column);
  const listed = vector(ingredients.map(quoted));
  return [
    ...section(say("The data"), [
      ...dataLines(context, design),
      `runs[${listed}] <- runs[${listed}] / rowSums(runs[${listed}])  ${comment(say("proportions that add up to 1"))}`,
      ...(blocks.length || coded.length ? [AGAINST_AVERAGE] : []),
      ...design.blocks.map(
        (block, i) =>
          `runs$${blocks[i]} <- against_average(interaction(runs[${strings(block.variables)}], drop = TRUE))`,
      ),
      ...coded,
      ...covariates.map((x) => `runs$${x} <- runs$${x} - mean(runs$${x})`),
    ]),
    ...section(say("Scheffé's polynomial"), [
      `fit <- lm(analysed ~ 0 + ${sumOf([...written, ...covariates, ...blocks])}, runs)`,
      "print(coef(summary(fit)))",
    ]),
    ...section(overview.fit.title, [
      TEST_AFTER,
      `tests <- rbind(\n${tests.join(",\n")},\n  data.frame(term = "Residuals", df = df.residual(fit), ss = deviance(fit), F = NA, error_df = NA, p = NA)\n)`,
      "print(tests)",
    ]),
  ];
}
