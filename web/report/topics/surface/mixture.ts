import { name, say, sentences } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { blendCoefficientsOf } from "../../blocks/blends.ts";
import { contourBlocks, OVER } from "../../blocks/contour-blocks.ts";
import { lackOfFitBlocks, termInWords } from "../../blocks/equation-blocks.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { levelControls, settableAxes, surfaceOf, surfaceRequest } from "../../blocks/surface.ts";
import { note, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = say("The mixture");

async function coefficientTable(context: AnalysisContext): Promise<Block> {
  const terms = await blendCoefficientsOf(context);
  const precision = precisionFor(
    terms.map(({ se }) => se),
    3,
  );
  const hasOthers = context.treated.some((factor) => !context.model.mixture.includes(factor));
  return figureTable(
    terms,
    [
      words(say("Term"), termInWords),
      figures(say("Coefficient"), ({ estimate }) => estimate, precision, "blend_coefficient"),
      figures(say("Standard error"), ({ se }) => se, precision, "se"),
      figures(say("P"), ({ p }) => p, "p", "p"),
    ],
    {
      caption: say("Scheffé's polynomial for {y}", { y: name(context.overview.response) }),
      notes: [
        sentences(
          say(
            "The proportions add up to 1, so there is no constant. An ingredient's own coefficient is the fitted result for it alone.",
          ),
          hasOthers
            ? say("Other factors are coded from −1 to 1, and a level is taken against the average of the levels.")
            : "",
        ),
      ],
    },
  );
}

/** Each ingredient from its least to its most, through the held blend. */
async function traceChart(context: AnalysisContext): Promise<Block> {
  const axes = settableAxes(await surfaceOf(context));
  const { traces, prediction } = await context.call("surface_profile", surfaceRequest(context));
  const { response } = context.model;
  const curves = axes.flatMap(({ name: label, in_mixture }, i) => {
    const steps = traces[i]?.x.flatMap((_, step) => (traces[i]?.inside[step] ? [step] : [])) ?? [];
    const x = steps.map((step) => (traces[i]?.x[step] ?? 0) - Number(prediction.at[label]));
    return in_mixture && steps.length
      ? [{ label, x, y: steps.map((step) => traces[i]?.value[step] ?? Number.NaN) }]
      : [];
  });
  return {
    kind: "chart",
    title: say("Trace of each ingredient"),
    description: say("The fitted {response} as each ingredient is raised or lowered from a reference blend.", {
      response,
    }),
    caption: say(
      `The curves cross at the average blend of the runs, or at the one set in the profiler. Along each, the other
      ingredients keep their ratios.`,
    ),
    chart: {
      type: "curves",
      data: { x: say("Change in the ingredient"), y: response, curves, guides: { x: 0 }, by: say("Ingredient") },
    },
  };
}

export const mixtureTopic: AnalysisTopic = {
  id: "mixture",
  title,
  placement: "first",
  needs: [],
  options: [OVER],
  applies: ({ model }) => model.mixture.length > 0,
  json: async (context) => ({ coefficients: await blendCoefficientsOf(context) }),
  async build(context) {
    const surface = await surfaceOf(context);
    const charts: Block[] = surface.estimable
      ? [
          { kind: "controls", controls: levelControls(context, surface) },
          ...(await contourBlocks(context, surface)),
          await traceChart(context),
        ]
      : [
          note(
            say(
              "These blends cannot estimate every coefficient, so there are no charts. Fit fewer terms, or add blends.",
            ),
          ),
        ];
    return [
      {
        id: "mixture",
        title,
        blocks: [...charts, await coefficientTable(context), ...lackOfFitBlocks(context, surface)],
      },
    ];
  },
};
