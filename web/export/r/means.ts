// Not prose: its strings are R. Its comments are messages.
// The tables of means.

import type { TermName } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import { type AnalysisContext, hasMeans } from "../../report/analysis.ts";
import { chosenTerm, isSameTerm, summaryOf } from "../../report/blocks/chosen-term.ts";
import { meansOf } from "../../report/blocks/means-blocks.ts";
import { type Helper, type Line, quoted, strings, when } from "./code.ts";
import { carriedBack } from "./data.ts";
import type { Design } from "./design.ts";
import type { FitLines } from "./fits/fit.ts";

/** What multiplies the means on the scale of the analysis. */
export const conversionOf = ({ overview, unitFactor }: AnalysisContext) =>
  overview.measure === "difference" ? unitFactor : 1;

/** The code for emmeans's grid of means, in the report's units. */
export function gridOf(context: AnalysisContext, factors: readonly string[]): [Line[], string] {
  const times = conversionOf(context);
  const inUnits: Helper = {
    about: say("All are multiplied by {factor}.", { factor: times }),
    code: `in_units <- function(means) {\n  means@linfct <- ${times} * means@linfct\n  means\n}`,
  };
  const grid = `means_of(${strings(factors)})`;
  return times === 1 ? [[], grid] : [[inUnits], `in_units(${grid})`];
}

/** The means of a random factor come from a second fit, which takes it as fixed. */
export const areOfRandom = ({ has, model }: AnalysisContext, factors: readonly string[]) =>
  has("variances") && factors.some((name) => model.random.includes(name));

/** The report works these out around results at the end of the scale, which the script does not do. */
export const avoidsBounds = async (context: AnalysisContext, term: TermName) =>
  Boolean(context.overview.distribution?.bound_rows.length) && (await meansOf(context, term)).avoids_bounds;

export async function termsWithMeans(context: AnalysisContext, design: Design): Promise<TermName[]> {
  const shown = chosenTerm(context);
  const usual = context.overview.terms.map(({ name }) => name).filter((name) => hasMeans(context.overview, name));
  const all = shown && !usual.some((name) => isSameTerm(name, shown)) ? [...usual, shown] : usual;
  const terms = [];
  for (const term of all) {
    const isOfDesign = term.factors.every((name) => design.factors.has(design.column(name)));
    if (isOfDesign && !summaryOf(context, term)?.past_limit && !(await avoidsBounds(context, term))) terms.push(term);
  }
  return terms;
}

function tableHelper({ model, unitFactor }: AnalysisContext): Helper {
  const back = carriedBack("table$emmean", model.scale);
  const body = [
    "table <- summary(means, level = confidence, infer = c(TRUE, FALSE))",
    'for (column in c("SE", tail(names(table), 2))) table[[column]][is.na(table$df)] <- NA',
    ...when(
      model.scale.kind !== "identity",
      `table$original <- ${unitFactor === 1 ? back : `${unitFactor} * (${back})`}`,
    ),
    "table",
  ];
  return {
    about: say("A table of means, with their standard errors and limits."),
    code: `table_of <- function(means) {\n${body.map((line) => `  ${line}`).join("\n")}\n}`,
  };
}

export function meansLines(
  context: AnalysisContext,
  design: Design,
  fit: FitLines,
  terms: readonly TermName[],
): Line[] {
  const lines = terms.flatMap(({ factors }) => {
    const own = factors.map(design.column);
    const [helpers, grid] = gridOf(context, own);
    return [...helpers, `means[[${quoted(own.join(":"))}]] <- table_of(${grid})`];
  });
  const table = fit.table?.length ? fit.table : [tableHelper(context)];
  return when(lines.length, ...table, "means <- list()", ...lines, "print(means)");
}
