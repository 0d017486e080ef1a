// Not prose: its strings are R. Its comments are messages.
// The means of random factors, which the report takes from a fit with every factor fixed.

import type { TermName } from "../../engine/engine.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { type Line, scriptOf } from "./code.ts";
import { type Compared, comparisonLines } from "./comparisons.ts";
import { designOf, withSetting } from "./design.ts";
import { kindOfFit } from "./fits/kinds.ts";
import { meansLines } from "./means.ts";

/** They work in an environment of their own, so that the first fit and its figures are still there afterwards. */
export async function randomMeansLines(
  context: AnalysisContext,
  terms: readonly TermName[],
  compared: readonly Compared[],
): Promise<Line[]> {
  if (terms.length + compared.length === 0) return [];
  const fixed = await withSetting(context, "method", "anova");
  const design = await designOf(fixed);
  const fit = await kindOfFit(fixed).lines(fixed, design);
  const lines = [
    ...fit.tests,
    ...fit.means,
    ...meansLines(context, design, fit, terms),
    ...comparisonLines(context, design, fit, compared),
  ];
  return [
    "as_fixed <- new.env()",
    "with(as_fixed, {",
    scriptOf(lines)
      .trimEnd()
      .replace(/^(?=.)/gm, "  "),
    "})",
  ];
}
