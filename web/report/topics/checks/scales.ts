import type { Scale, ScaleComparison } from "../../../engine/engine.ts";
import { figure, name, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { evidenceBlock, OBSTACLES } from "../../blocks/findings.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const title = say("Scales");

const isSame = (a: Scale, b: Scale) =>
  a.kind === b.kind && a.shift === b.shift && a.whole === b.whole && (a.kind !== "power" || a.power === b.power);

function bestInWords({ basis, shift, best_power, lower, upper }: ScaleComparison): Text {
  const power = (value: number | null) => figure(value, { decimals: 2 }, "box_cox");
  const best = { power: power(best_power) };
  const found = {
    model: say("With the model fitted, the best Box-Cox power between −2 and 2 is {power}.", best),
    main_effects: say("With the main effects fitted, the best Box-Cox power between −2 and 2 is {power}.", best),
    larger_terms: say("With the larger terms fitted, the best Box-Cox power between −2 and 2 is {power}.", best),
  };
  const interval = say(
    `{is_open_below, select,
    true {{is_open_above, select,
      true {Its 95% interval runs from below −2 to above 2.} other {Its 95% interval runs from below −2 to {to}.}}}
    other {{is_open_above, select,
      true {Its 95% interval runs from {from} to above 2.} other {Its 95% interval runs from {from} to {to}.}}}}`,
    { is_open_below: lower === null, is_open_above: upper === null, from: power(lower), to: power(upper) },
  );
  const zeros = shift ? say("There are zeros, so {shift} is added first.", { shift }) : "";
  return sentences(found[basis], interval, zeros, say("Choose a familiar scale inside it."));
}

export const scalesTopic: AnalysisTopic = {
  id: "scales",
  title,
  summary: say("Box-Cox profile, and logs, roots and other scales compared"),
  placement: "demand",
  needs: ["strata"],
  async build({ call, fit, model }) {
    const comparison = await call("scales", fit);
    const { obstacle, ladder, profile, shift, best_power } = comparison;
    if (obstacle !== "none") {
      return [
        { id: "scales", title, blocks: [note(sentences(say("Scales cannot be compared."), OBSTACLES[obstacle]))] },
      ];
    }
    const precision = precisionFor(
      ladder.map(({ scaled_ss }) => scaled_ss),
      3,
    );
    const best = {
      label: say("Analyse the best power"),
      scale: { kind: "power", shift, power: best_power, whole: 1 },
    } as const;
    const usual = ladder.map((each) => ({ label: say("Analyse {scale}", { scale: each.name }), scale: each.scale }));
    const actions = [...usual, best]
      .filter(({ scale }) => !isSame(scale, model.scale))
      .map(({ label, scale }): Action => ({ label, change: { type: "model", model: { scale } } }));
    const canAdd = ladder.some(({ added }) => added.id);
    const table: Block = {
      kind: "table",
      headings: [
        say("Scale"),
        say("R²"),
        say("Scaled residual SS"),
        say("Fit"),
        ...(canAdd ? [say("Best addition"), say("R² then")] : []),
      ],
      rows: ladder.map((each) => ({
        role: each.acceptable ? "marked" : undefined,
        cells: [
          isSame(each.scale, model.scale) ? say("{scale} (in use)", { scale: name(each.name) }) : name(each.name),
          figure(each.r_squared, { decimals: 3 }, "r_squared"),
          figure(each.scaled_ss, precision, "scaled_ss"),
          each.acceptable ? say("acceptable") : say("worse"),
          ...(canAdd ? [name(termLabel(each.added)), figure(each.r_squared_added, { decimals: 3 }, "r_squared")] : []),
        ],
      })),
      notes: [say("The sums of squares are scaled so that they can be compared. Smaller is better.")],
    };
    const words = bestInWords(comparison);
    const blocks: Block[] = [paragraph(words), evidenceBlock(profile, words), table, { kind: "actions", actions }];
    return [{ id: "scales", title, blocks }];
  },
  json: async ({ call, fit }) => {
    const { obstacle, ladder, best_power, lower, upper } = await call("scales", fit);
    return { scales: obstacle !== "none" ? null : { ladder, best_power, lower, upper } };
  },
};
