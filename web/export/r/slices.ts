// Not prose: its strings are R. Its comments are messages.
// Each factor of an interaction, tested within each level of the others.

import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { slicesOf } from "../../report/blocks/slice-tables.ts";
import { slicedTerm } from "../../report/topics/means/slices.ts";
import { type Helper, type Line, quoted, strings, when } from "./code.ts";
import type { Design } from "./design.ts";
import { FAMILIES, WEIGHTS } from "./families.ts";
import { avoidsBounds } from "./means.ts";

const SLICES: Helper = {
  about: say("Tests that the means at one level are all equal, for each level."),
  code: `
slices_of <- function(means, within) {
  families <- Filter(function(family) nrow(family@grid) > 1, families_of(means, within))
  t(sapply(families, function(family) test_jointly(diff(weights_of(family)))))
}`,
};

export async function slicesIn(context: AnalysisContext) {
  const term = slicedTerm(context)?.name;
  return term && !(await avoidsBounds(context, term))
    ? (await slicesOf(context, term)).filter(({ f }) => f !== null)
    : [];
}

export async function sliceLines(context: AnalysisContext, { column }: Design): Promise<Line[]> {
  const calls = (await slicesIn(context)).map(({ term, by }) => {
    const within = by.factors.map(column);
    const means = `means_of(${strings([column(term), ...within])})`;
    return `slices[[${quoted(column(term))}]] <- slices_of(${means}, within = ${strings(within)})`;
  });
  return when(calls.length, FAMILIES, WEIGHTS, SLICES, "slices <- list()", ...new Set(calls), "print(slices)");
}
