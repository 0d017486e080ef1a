import { code, figure } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { dummiesText, ordersText } from "../../../project/model-options.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import type { Block, TableRow } from "../../section.ts";

export const modelTopic: AnalysisTopic = {
  id: "model",
  title: "Model",
  summary: "The formulas, and the runs that were set aside",
  placement: "demand",
  needs: [],
  alwaysInJson: true,
  json: ({ model }) => ({ model }),
  build({ model }) {
    const row = (label: string, value: Text | false | null): TableRow[] => (value ? [{ cells: [label, value] }] : []);
    const { error, excluded } = model;
    const rows = [
      row("Response", model.response),
      row("Treatments", code(model.treatments || "1")),
      row("Blocks", model.blocks ? code(model.blocks) : "none"),
      row("Fitted as slopes", model.numeric.join(", ")),
      row("Covariates", model.covariates.join(", ")),
      row("Random factors", model.random.join(", ")),
      row("Pooled into error", model.pooled.join(", ")),
      row("Order of levels", ordersText(model.orders)),
      row("Dummy treatments", dummiesText(model.dummies)),
      row(model.totals ? "Plots in each total" : "Plots in each mean", model.replication),
      row(
        "Outside error variance",
        error && [figure(error.variance, "exact", "given"), error.df ? ` on ${error.df} df` : ", known"],
      ),
      row("Rows set aside", excluded.map((index) => index + 1).join(", ")),
    ].flat();
    const blocks: Block[] = [{ kind: "table", headings: ["Part", "As fitted"], rows }];
    if (excluded.length) {
      blocks.push({
        kind: "actions",
        actions: [{ label: "Bring them all back", change: { type: "include", rows: excluded } }],
      });
    }
    return [{ id: "model", title: "Model", blocks }];
  },
};
