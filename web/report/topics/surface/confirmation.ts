import type { SurfaceCheck } from "../../../engine/engine.ts";
import { figure } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import {
  checkRows,
  isMapped,
  precisionOf,
  rangeText,
  settingColumns,
  surfaceOf,
  surfaceRequest,
} from "../../blocks/surface.ts";
import { paragraph, warning } from "../../compose.ts";
import type { Block } from "../../section.ts";

const confirmationsOf = (context: AnalysisContext) =>
  context.call("surface_checks", { ...surfaceRequest(context), rows: checkRows(context, "confirmation") });

export const confirmationTopic: AnalysisTopic = {
  id: "confirmation",
  title: "Confirmation",
  placement: "first",
  needs: ["strata"],
  applies: async (context) => checkRows(context, "confirmation").length > 0 && (await isMapped(context)),
  json: async (context) => ({ confirmation: await confirmationsOf(context) }),
  async build(context) {
    const checks = await confirmationsOf(context);
    const judged = checks.filter(({ agrees }) => agrees !== null);
    const verdict: Block =
      judged.length === 0
        ? paragraph("Make the confirmation runs, and type their results into the sheet.")
        : judged.every(({ agrees }) => agrees)
          ? { kind: "paragraph", lead: true, text: "The confirmation runs agree with the prediction." }
          : warning(
              "Confirmation runs fall outside their prediction interval. The model may be wrong there, or the process may have shifted.",
            );
    const table = figureTable<SurfaceCheck>(
      checks,
      [
        ...settingColumns<SurfaceCheck>(context, await surfaceOf(context), ({ prediction }) => prediction),
        figures("Results", ({ results }) => results, "exact", "runs"),
        words("Their mean", ({ observed, prediction }) =>
          observed === null ? null : figure(observed, precisionOf(prediction), "raw_mean"),
        ),
        words("Predicted", ({ prediction }) => figure(prediction.value, precisionOf(prediction), "prediction")),
        words("Prediction interval", ({ prediction }) => rangeText(prediction, prediction.spread)),
        words("Verdict", ({ agrees }) => (agrees === null ? "" : agrees ? "within" : "outside")),
      ],
      {
        row: ({ rows }) => ({ rows }),
        notes: ["The interval is for the mean of so many new runs. They are kept out of the fit."],
      },
    );
    return [{ id: "confirmation", title: "Confirmation", blocks: [verdict, table] }];
  },
};
