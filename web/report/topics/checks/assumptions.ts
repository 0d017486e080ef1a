import type { LeveneTest } from "../../../engine/engine.ts";
import { figure, name, pValue, termLabel } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { note, paragraph, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = "Normality and equal spread";

const leveneTable = (tests: readonly LeveneTest[]): Block => ({
  kind: "table",
  caption: "Levene's test of equal spread",
  spans: [
    { heading: "", columns: 3 },
    { heading: "From means", columns: 2 },
    { heading: "From medians", columns: 2 },
  ],
  headings: ["Groups", "df", "Error df", "F", "P", "F", "P"],
  rows: tests.map((test) => ({
    cells: [
      name(termLabel(test.grouping)),
      figure(test.df, "df", "df"),
      figure(test.error_df, "df", "df"),
      figure(test.f_means, { decimals: 2 }, "f"),
      figure(test.p_means, "p", "p"),
      figure(test.f_medians, { decimals: 2 }, "f"),
      figure(test.p_medians, "p", "p"),
    ],
  })),
  notes: ["The form from medians is Brown and Forsythe's. It is the safer one for small groups and skewed errors."],
});

export const assumptionsTopic: AnalysisTopic = {
  id: "assumptions",
  title,
  summary: "Shapiro-Wilk's and Levene's tests",
  placement: "demand",
  needs: ["strata"],
  async build({ call, fit }) {
    const { normality, spreads } = await call("assumptions", fit);
    const blocks: Block[] = [
      normality
        ? paragraph(
            text`Shapiro and Wilk's test of the residuals gives W = ${figure(normality.w, { decimals: 4 }, "normality")}, ${pValue(normality.p)}. A small P is evidence that the errors are not normal.`,
          )
        : note("Shapiro and Wilk's test needs two residual degrees of freedom or more, and at most 5,000 runs."),
      spreads.length
        ? leveneTable(spreads)
        : note("Levene's test needs groups of three residuals or more that differ."),
      paragraph(
        "These tests treat residuals as independent, which they are not quite. In a small experiment they miss much, and in a large one they find departures that do no harm.",
      ),
    ];
    return [{ id: "assumptions", title, blocks }];
  },
  json: async ({ call, fit }) => {
    const { normality, spreads } = await call("assumptions", fit);
    return { shapiro_wilk: normality, levene: spreads };
  },
};
