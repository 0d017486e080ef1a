import type { RandomizationTest } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { termLabel } from "../../../language/say.ts";
import type { NumberOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { counted, note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";
import { chosenTerm } from "../means/means.ts";

const DRAWS: NumberOption<null> = {
  kind: "number",
  key: "draws",
  label: "Draws",
  help: "How many allotments the randomization test draws. Without it, as many as are quick, up to 9999.",
  default: null,
  min: 19,
  max: 1_000_000,
  whole: true,
};

/** The plan's own rule holds while the data are analysed in the plan's own blocks. */
export function randomizationOf(context: AnalysisContext, usualDraws = 0) {
  const { call, model, project, get, overview } = context;
  const [stage, ...later] = project.stages;
  const allowed =
    later.length === 0 && stage?.plan.model.blocks === model.blocks ? stage.plan.randomization : undefined;
  const term = overview.terms.find(({ name }) => name.id === chosenTerm(context)?.id)?.name.id;
  return unlessRefused(call("randomization_test", { model, allowed, draws: get(DRAWS) ?? usualDraws, term }));
}

/** For the term whose draws were kept. The page draws a `buildUp` a step at a time. */
export async function randomizationCharts(
  { call }: AnalysisContext,
  { terms, draws }: RandomizationTest,
  type: "histogram" | "buildUp",
): Promise<Block[]> {
  const shown = terms.find(({ fs }) => fs.length);
  if (!shown) return [];
  const { term, f, fs, df } = shown;
  const error_df = shown.error_df <= 1e6 ? Math.max(1, shown.error_df) : null;
  const { x, density } = await call("tail_area", { distribution: "f", df, error_df, value: Math.min(f, 1e15) });
  const mark = { label: "actual", x: f };
  return [
    {
      kind: "chart",
      chart: {
        type,
        data: { x: `F for ${termLabel(term)}`, y: "Allotments", values: fs, mark, curve: { x, density } },
      },
      title: "F under other allotments",
      description: `A histogram of F in ${counted(draws, "allotment")} against the F curve, with the actual F of ${f.toFixed(2)} marked.`,
      caption: `The curve is what the F table expects of ${counted(draws, "allotment")}.`,
    },
  ];
}

export const randomizationTopic: AnalysisTopic = {
  id: "randomization-test",
  title: "Randomization test",
  summary: "P values that rest on the random allotment, not on normality",
  placement: "demand",
  needs: ["strata"],
  options: [DRAWS],
  applies: ({ overview }) =>
    overview.anova.rows.some(
      ({ f, term }) => f !== null && overview.terms.some(({ name, covariate }) => name.id === term.id && !covariate),
    ),
  async json(context) {
    const found = await randomizationOf(context);
    if (found instanceof Refusal) return { randomization_test: null };
    const { draws, terms } = found;
    return { randomization_test: { draws, terms: terms.map(({ fs: _, ...rest }) => rest) } };
  },
  async build(context) {
    const found = await randomizationOf(context);
    if (found instanceof Refusal) return [{ id: this.id, title: this.title, blocks: [note(found.text)] }];
    const { draws, terms } = found;
    const table = figureTable(
      terms,
      [
        words("Term", ({ term }) => termLabel(term)),
        figures("F", ({ f }) => f, { decimals: 2 }, "f"),
        figures("P by randomization", ({ p }) => p, "p", "randomization_p"),
        figures("±", ({ p_se }) => p_se, { decimals: 4 }, "se"),
        figures("P from the F table", ({ normal_p }) => normal_p, "p", "p"),
      ],
      {
        notes:
          terms.length > 1
            ? [
                "The hypothesis is that no treatment at all had any effect, so beside a strong term the P of a weak one is only a guide.",
              ]
            : [],
      },
    );
    const charts = await randomizationCharts(context, found, "histogram");
    const blocks: Block[] = [
      paragraph(
        `The treatments were allotted afresh ${draws.toLocaleString("en")} times, in the ways that this design allows, with each run keeping its result.`,
      ),
      { kind: "beside", parts: [[table], ...charts.map((chart) => [chart])] },
      { kind: "controls", controls: [context.control(DRAWS, { value: draws })] },
    ];
    return [{ id: "randomization-test", title: "Randomization test", blocks }];
  },
};

const otherTestsOf = ({ call, model }: AnalysisContext) => call("other_tests", { model });

export const otherTestsTopic: AnalysisTopic = {
  id: "other-tests",
  title: "Tests with fewer assumptions",
  summary: "Welch, Kruskal–Wallis and Friedman",
  placement: "demand",
  needs: ["strata"],
  applies: ({ overview }) =>
    overview.block_terms.length <= 1 && overview.terms.length > 0 && !overview.terms.some(({ numeric }) => numeric),
  json: async (context) => ({ other_tests: await otherTestsOf(context) }),
  async build(context) {
    const tests = await otherTestsOf(context);
    const done = tests.filter(({ problem }) => !problem);
    const table = figureTable(done, [
      words("Test", ({ name, symbol }) => `${name} (${symbol})`),
      figures("Statistic", ({ statistic }) => statistic, { decimals: 2 }, "statistic"),
      figures("df", ({ df }) => df, "df", "df"),
      figures("Error df", ({ error_df }) => error_df, "df", "error_df"),
      figures("P", ({ p }) => p, "p", "p"),
    ]);
    const blocks: Block[] = [
      paragraph(
        "Each asks whether all the treatments are alike. Welch's allows their variances to differ; the other two use only ranks, with P values from chi-square.",
      ),
      ...(done.length ? [table] : []),
      {
        kind: "list",
        items: tests.flatMap(({ name, problem }) => (problem ? [`${name}'s test does not apply. ${problem}`] : [])),
      },
    ];
    return [{ id: "other-tests", title: "Tests with fewer assumptions", blocks }];
  },
};
