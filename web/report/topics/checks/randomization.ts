import type { RandomizationTest } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { rounded, say, termLabel } from "../../../language/say.ts";
import type { NumberOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { chosenTerm } from "../../blocks/chosen-term.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

const DRAWS: NumberOption<null> = {
  kind: "number",
  key: "draws",
  label: say("Draws"),
  help: say(`How many allotments the randomization test draws. Without it, as many as are quick, up to 9999.`),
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
  const mark = { label: say("actual"), x: f };
  return [
    {
      kind: "chart",
      chart: {
        type,
        data: {
          x: say("F for {term}", { term: termLabel(term) }),
          y: say("Allotments"),
          values: fs,
          mark,
          curve: { x, density },
        },
      },
      title: say("F under other allotments"),
      description: say(
        "A histogram of F in {draws, number} allotments against the F curve, with the actual F of {f} marked.",
        { draws, f: rounded(f, { decimals: 2 }) },
      ),
      caption: say("The curve is what the F table expects of {draws, number} allotments.", { draws }),
    },
  ];
}

export const randomizationTopic: AnalysisTopic = {
  id: "randomization-test",
  title: say("Randomization test"),
  summary: say("P values that rest on the random allotment, not on normality"),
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
        words(say("Term"), ({ term }) => termLabel(term)),
        figures(say("F"), ({ f }) => f, { decimals: 2 }, "f"),
        figures(say("P by randomization"), ({ p }) => p, "p", "randomization_p"),
        figures("±", ({ p_se }) => p_se, { decimals: 4 }, "se"),
        figures(say("P from the F table"), ({ normal_p }) => normal_p, "p", "p"),
      ],
      {
        notes:
          terms.length > 1
            ? [
                say(
                  `The hypothesis is that no treatment at all had any effect, so beside a strong term the P of a weak
                    one is only a guide.`,
                ),
              ]
            : [],
      },
    );
    const charts = await randomizationCharts(context, found, "histogram");
    const blocks: Block[] = [
      paragraph(
        say(
          `The treatments were allotted afresh {draws, number} times, in the ways that this design allows, with each
            run keeping its result.`,
          { draws },
        ),
      ),
      { kind: "beside", parts: [[table], ...charts.map((chart) => [chart])] },
      { kind: "controls", controls: [context.control(DRAWS, { value: draws })] },
    ];
    return [{ id: "randomization-test", title: say("Randomization test"), blocks }];
  },
};
