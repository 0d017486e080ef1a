import type { Scale, ScaleComparison } from "../../../engine/engine.ts";
import { plainText } from "../../../language/plain.ts";
import { figure, name, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { evidenceBlock } from "../../blocks/findings.ts";
import { note, paragraph, precisionFor, text } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const title = "Scales";

const isSame = (a: Scale, b: Scale) =>
  a.kind === b.kind && a.shift === b.shift && a.whole === b.whole && (a.kind !== "power" || a.power === b.power);

function bestInWords({ basis, shift, best_power, lower, upper }: ScaleComparison): Text {
  const power = (value: number) => figure(value, { decimals: 2 }, "box_cox");
  const from = lower === null ? "below −2" : power(lower);
  const to = upper === null ? "above 2" : power(upper);
  const zeros = shift ? ` There are zeros, so ${shift} is added first.` : "";
  return text`With ${basis} fitted, the best Box-Cox power between −2 and 2 is ${power(best_power)}. Its 95% interval runs from ${from} to ${to}.${zeros} Choose a familiar scale inside it.`;
}

export const scalesTopic: AnalysisTopic = {
  id: "scales",
  title,
  summary: "Box-Cox profile, and logs, roots and other scales compared",
  placement: "demand",
  needs: ["strata"],
  async build({ call, fit, model }) {
    const comparison = await call("scales", fit);
    const { obstacle, ladder, profile, shift, best_power } = comparison;
    if (obstacle) return [{ id: "scales", title, blocks: [note(`Scales cannot be compared: ${obstacle}.`)] }];
    const precision = precisionFor(
      ladder.map(({ scaled_ss }) => scaled_ss),
      3,
    );
    const best = { name: "the best power", scale: { kind: "power", shift, power: best_power, whole: 1 } } as const;
    const actions = [...ladder, best]
      .filter(({ scale }) => !isSame(scale, model.scale))
      .map(
        (each): Action => ({ label: `Analyse ${each.name}`, change: { type: "model", model: { scale: each.scale } } }),
      );
    const canAdd = ladder.some(({ added }) => added.id);
    const table: Block = {
      kind: "table",
      headings: ["Scale", "R²", "Scaled residual SS", "Fit", ...(canAdd ? ["Best addition", "R² then"] : [])],
      rows: ladder.map((each) => ({
        role: each.acceptable ? "marked" : undefined,
        cells: [
          [name(each.name), isSame(each.scale, model.scale) ? " (in use)" : ""],
          figure(each.r_squared, { decimals: 3 }, "r_squared"),
          figure(each.scaled_ss, precision, "scaled_ss"),
          each.acceptable ? "acceptable" : "worse",
          ...(canAdd ? [name(termLabel(each.added)), figure(each.r_squared_added, { decimals: 3 }, "r_squared")] : []),
        ],
      })),
      notes: ["The sums of squares are scaled so that they can be compared. Smaller is better."],
    };
    const words = bestInWords(comparison);
    const blocks: Block[] = [
      paragraph(words),
      evidenceBlock(profile, plainText(words)),
      table,
      { kind: "actions", actions },
    ];
    return [{ id: "scales", title, blocks }];
  },
  json: async ({ call, fit }) => {
    const { obstacle, ladder, best_power, lower, upper } = await call("scales", fit);
    return { scales: obstacle ? null : { ladder, best_power, lower, upper } };
  },
};
