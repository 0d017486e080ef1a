import { say, sentences } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const otherTestsOf = ({ call, model }: AnalysisContext) => call("other_tests", { model });

export const otherTestsTopic: AnalysisTopic = {
  id: "other-tests",
  title: say("Tests with fewer assumptions"),
  summary: say("Welch, Kruskal–Wallis and Friedman"),
  placement: "demand",
  needs: ["strata"],
  applies: ({ overview }) =>
    overview.block_terms.length <= 1 && overview.terms.length > 0 && !overview.terms.some(({ numeric }) => numeric),
  json: async (context) => ({ other_tests: await otherTestsOf(context) }),
  async build(context) {
    const tests = await otherTestsOf(context);
    const done = tests.filter(({ problem }) => !problem);
    const table = figureTable(done, [
      words(say("Test"), ({ name, symbol }) => say("{name} ({symbol})", { name, symbol })),
      figures(say("Statistic"), ({ statistic }) => statistic, { decimals: 2 }, "statistic"),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures(say("Error df"), ({ error_df }) => error_df, "df", "error_df"),
      figures(say("P"), ({ p }) => p, "p", "p"),
    ]);
    const blocks: Block[] = [
      paragraph(
        say(
          `Each asks whether all the treatments are alike. Welch's allows their variances to differ; the other two
            use only ranks, with P values from chi-square.`,
        ),
      ),
      ...(done.length ? [table] : []),
      {
        kind: "list",
        items: tests.flatMap(({ name, problem }) =>
          problem ? [sentences(say("{name}'s test does not apply.", { name }), problem)] : [],
        ),
      },
    ];
    return [{ id: "other-tests", title: say("Tests with fewer assumptions"), blocks }];
  },
};
