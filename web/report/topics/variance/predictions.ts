import { figure, say, termLabel } from "../../../language/say.ts";
import type { TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { hasRandomTerms, variancesOf } from "./random-effects.ts";

const PREDICT: TextOption = {
  kind: "text",
  key: "predict",
  label: say("Predictions for"),
  help: say("The random term whose levels to predict."),
  default: "",
};

async function predictionsOf(context: AnalysisContext) {
  const { call, model, get } = context;
  const terms = (await variancesOf(context)).components
    .filter(({ has_effects }) => has_effects)
    .map(({ term }) => term);
  const chosen =
    get(PREDICT) ||
    (terms.find(({ factors }) => factors.length === 1 && model.random.includes(factors[0] ?? "")) ?? terms[0])?.id;
  return { terms, found: chosen ? await call("random_predictions", { model, term: chosen }) : undefined };
}

export const predictionsTopic: AnalysisTopic = {
  id: "random-predictions",
  title: say("Predictions of random effects"),
  summary: say("Each level's best estimate, and heritability"),
  placement: "demand",
  needs: [],
  options: [PREDICT],
  applies: async (context) =>
    context.has("variances")
      ? !context.has("distribution") && (await variancesOf(context)).components.some(({ has_effects }) => has_effects)
      : context.has("strata") && hasRandomTerms(context) && context.get(PREDICT) !== "",
  json: async (context) => ({ random_predictions: (await predictionsOf(context)).found ?? null }),
  async build(context) {
    const { terms, found } = await predictionsOf(context);
    if (!found) return [];
    const precision = precisionFor(found.levels.map(({ se }) => se));
    const choices = terms.map((value) => ({ value: value.id, label: termLabel(value) }));
    const heritability = say(
      "The <heritability>heritability</heritability> of the means of {term} is {ofMeans}, and that of a single plot {ofPlot}.",
      {
        term: termLabel(found.term),
        ofMeans: figure(found.heritability, { decimals: 2 }, "heritability"),
        ofPlot: figure(found.plot_heritability, { decimals: 2 }, "heritability"),
      },
    );
    const table = figureTable(
      found.levels,
      [
        ...found.factors.map((factor, i) => words(factor, ({ levels }: (typeof found.levels)[0]) => levels[i] ?? "")),
        figures(say("Effect"), ({ effect }) => effect, precision, "blup"),
        figures(say("SE"), ({ se }) => se, precision, "se"),
        figures(say("Predicted mean"), ({ mean }) => mean, precision, "blup"),
      ],
      {
        notes: [
          say(
            "Each is drawn toward the overall mean, the more so the less is known of that level (best linear unbiased prediction).",
          ),
        ],
      },
    );
    const blocks: Block[] = [
      {
        kind: "controls",
        controls: terms.length > 1 ? [context.control(PREDICT, { choices, value: found.term.id })] : [],
      },
      ...(found.heritability === null ? [] : [paragraph(heritability)]),
      table,
    ];
    return [{ id: "random-predictions", title: say("Predictions of random effects"), blocks }];
  },
};
