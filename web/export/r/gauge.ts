// Not prose: its strings are R. Its comments are messages.
// The components of a gauge study.

import { Refusal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { gaugeOf, gaugeStudyOf, TOLERANCE } from "../../report/blocks/gauge.ts";
import { unlessRefused } from "../../report/topic.ts";
import { comment, type Line, quoted, when } from "./code.ts";
import type { Design } from "./design.ts";

export async function gaugeLines(context: AnalysisContext, { column }: Design): Promise<Line[]> {
  const study = (await gaugeOf(context)) && (await unlessRefused(gaugeStudyOf(context)));
  if (!study || study instanceof Refusal) return [];
  if (context.model.variance_by) return [comment(say("Left out here: a gauge study with unequal variances."))];
  const { operators, is_nested } = study.columns;
  const [part, person] = [column(study.columns.parts), operators && column(operators)];
  const parts = is_nested ? `${person}:${part}` : part;
  const isCrossed = study.components.some(({ source }) => source === "interaction");
  const terms = [parts, ...(person ? [person] : []), ...(isCrossed ? [`${person}:${part}`] : [])];
  const tolerance = context.get(TOLERANCE);
  return [
    `gauge.fit <- lme4::lmer(analysed ~ ${terms.map((term) => `(1 | ${term})`).join(" + ")}, runs)`,
    "gauge.terms <- with(as.data.frame(lme4::VarCorr(gauge.fit)), setNames(vcov, grp))",
    `gauge.parts <- gauge.terms[[${quoted(parts)}]]`,
    "gauge.error <- sum(gauge.terms) - gauge.parts",
    'gauge.table <- data.frame(variance = c(gauge = gauge.error, repeatability = gauge.terms[["Residual"]],',
    ...when(person, '  reproducibility = gauge.error - gauge.terms[["Residual"]],'),
    "  part = gauge.parts, total = sum(gauge.terms)))",
    "gauge.table$study_percent <- 100 * sqrt(gauge.table$variance / sum(gauge.terms))",
    ...when(tolerance, `gauge.table$tolerance_percent <- 600 * sqrt(gauge.table$variance) / ${tolerance}`),
    "print(gauge.table)",
    "print(c(categories = floor(sqrt(2 * gauge.parts / gauge.error))))",
  ];
}
