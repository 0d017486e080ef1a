import type { GroupedBartlett, LeveneTest } from "../../../engine/engine.ts";
import { figure, name, pValue, say, termLabel } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = say("Normality and equal spread");

const leveneTable = (tests: readonly LeveneTest[]): Block => ({
  kind: "table",
  caption: say("Levene's test of equal spread"),
  spans: [
    { heading: "", columns: 3 },
    { heading: say("From means"), columns: 2 },
    { heading: say("From medians"), columns: 2 },
  ],
  headings: [say("Groups"), say("df"), say("Error df"), say("F"), say("P"), say("F"), say("P")],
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
  notes: [
    say(`The form from medians is Brown and Forsythe's. It is the safer one for small groups and skewed errors.`),
  ],
});

const bartlettTable = (tests: readonly GroupedBartlett[]): Block =>
  figureTable(
    tests,
    [
      words(say("Groups"), ({ grouping }) => name(termLabel(grouping))),
      figures("χ²", ({ test }) => test.statistic, { decimals: 2 }, "statistic"),
      figures(say("df"), ({ test }) => test.df, "df", "df"),
      figures(say("P"), ({ test }) => test.p, "p", "p"),
      figures(say("Largest variance over smallest"), ({ test }) => test.ratio, { decimals: 2 }, "statistic"),
    ],
    {
      caption: say("Bartlett's test of equal variances"),
      notes: [say("It is the more powerful test for normal errors, but long tails alone can make its P small.")],
    },
  );

export const assumptionsTopic: AnalysisTopic = {
  id: "assumptions",
  title,
  summary: say("Shapiro-Wilk's, Levene's and Bartlett's tests"),
  placement: "demand",
  needs: ["strata"],
  async build({ call, fit }) {
    const { normality, spreads, bartlett } = await call("assumptions", fit);
    const blocks: Block[] = [
      normality
        ? paragraph(
            say(
              `Shapiro and Wilk's test of the residuals gives W = {w}, {p}. A small P is evidence that the errors are
 not normal.`,
              { w: figure(normality.w, { decimals: 4 }, "normality"), p: pValue(normality.p) },
            ),
          )
        : note(say(`Shapiro and Wilk's test needs two residual degrees of freedom or more, and at most 5,000 runs.`)),
      spreads.length
        ? leveneTable(spreads)
        : note(say("Levene's test needs groups of three residuals or more that differ.")),
      ...(bartlett.length ? [bartlettTable(bartlett)] : []),
      paragraph(
        say(
          `These tests treat residuals as independent, which they are not quite. In a small experiment they miss
            much, and in a large one they find departures that do no harm.`,
        ),
      ),
    ];
    return [{ id: "assumptions", title, blocks }];
  },
  json: async ({ call, fit }) => {
    const { normality, spreads, bartlett } = await call("assumptions", fit);
    return {
      shapiro_wilk: normality,
      levene: spreads,
      bartlett: bartlett.map(({ grouping, test }) => ({ grouping, ...test })),
    };
  },
};
