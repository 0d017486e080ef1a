// Runs made at the chosen setting, judged for each response against its prediction and its limits.

import type { SurfaceCheck, SurfaceSummary } from "../../../engine/engine.ts";
import { figure, name, rounded, say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { checkRows } from "../../blocks/adding-runs.ts";
import { type Confirmed, confirmedOf, verdictBlocks } from "../../blocks/confirmation.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { plainSurface, precisionOf, rangeText, settableAxes, settingColumns, surfaceOf } from "../../blocks/surface.ts";
import type { Block } from "../../section.ts";

const title = say("Confirmation");

function checksTable(context: AnalysisContext, surface: SurfaceSummary, all: readonly Confirmed[]): Block {
  const lines = all.flatMap(({ response, goal, checks }) => checks.map((check) => ({ response, goal, ...check })));
  const limit = (value: number | null | undefined) => (value == null ? null : rounded(value, "exact"));
  return figureTable<(typeof lines)[number]>(
    lines,
    [
      words(say("Response"), ({ response }) => name(response)),
      ...settingColumns<SurfaceCheck>(context, surface, ({ prediction }) => prediction, settableAxes(surface)),
      figures(say("Results"), ({ results }) => results, "exact", "runs"),
      words(say("Their mean"), ({ observed, prediction }) =>
        observed === null ? null : figure(observed, precisionOf(prediction), "raw_mean"),
      ),
      words(say("Predicted"), ({ prediction }) =>
        prediction.value === null
          ? say("not estimable")
          : figure(prediction.value, precisionOf(prediction), "prediction"),
      ),
      words(say("Prediction interval"), ({ prediction }) => rangeText(prediction, prediction.spread)),
      words(say("Verdict"), ({ agrees }) => (agrees === null ? "" : agrees ? say("within") : say("outside"))),
      words(say("Lower limit"), ({ goal }) => limit(goal?.low)),
      words(say("Upper limit"), ({ goal }) => limit(goal?.high)),
    ],
    {
      row: ({ rows }) => ({ rows }),
      notes: [
        say(
          `The interval is for the mean of so many new runs, and the verdict says whether their mean is in it. They
          are kept out of the fit.`,
        ),
      ],
    },
  );
}

export const confirmationTopic: AnalysisTopic = {
  id: "confirmation",
  title,
  placement: "first",
  needs: ["strata"],
  applies: async (context) => checkRows(context, "confirmation").length > 0 && (await plainSurface(context)) !== null,
  async json(context) {
    const all = await confirmedOf(context);
    return { confirmation: all[0]?.checks, confirmed_responses: all };
  },
  async build(context) {
    const all = await confirmedOf(context);
    const blocks = [...verdictBlocks(all), checksTable(context, await surfaceOf(context), all)];
    return [{ id: "confirmation", title, blocks }];
  },
};
