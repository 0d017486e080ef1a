import { typeset } from "../../../language/numbers.ts";
import { say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { shownResults } from "../../analysis.ts";
import { cellsOf, fieldMaps, mayBeLocated } from "../../blocks/field-maps.ts";
import type { Block } from "../../section.ts";

const isLocated = async ({ table, model, call }: AnalysisContext) =>
  mayBeLocated(table) && (await call("field_map", { model })).located;

function rangeOf(values: Float64Array): [number, number] {
  const known = values.filter(Number.isFinite);
  return [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** To about three digits of the spread, with a true minus sign. */
function written(value: number, spread: number, signed: boolean): string {
  if (!Number.isFinite(value)) return "";
  const decimals = Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(spread / 3 || 1))));
  const digits = typeset({ value, precision: { decimals } });
  return signed && value > 0 && /[1-9]/.test(digits) ? `+${digits}` : digits;
}

export const fieldTopic: AnalysisTopic = {
  id: "field",
  title: say("On the map"),
  summary: say("Responses and residuals where the plots lie"),
  placement: "demand",
  needs: [],
  applies: isLocated,
  async build({ table, model, overview, call, fit, treated }) {
    const map = await call("field_map", { model });
    const { response, leverage, residual_df, ...cases } = await call("cases", fit);
    // A plot that is fitted exactly, as an entry sown once is, says nothing of the ground.
    const residual = cases.residual.map((value, row) => ((leverage[row] ?? 0) > 1 - 1e-8 ? Number.NaN : value));
    const applied = treated.map((column) => cellsOf(table, column) ?? []);
    const more = (row: number) => applied.map((cells) => cells[row]).join(", ");
    const [low, high] = rangeOf(response);
    const tintOf = (value: number) => (Number.isFinite(value) ? value : null);
    const blocks: Block[] = fieldMaps(map, table, {
      title: shownResults(overview),
      key: say("The stronger the tint, the higher the value. An empty plot has no result, or is set aside."),
      tinting: "strength",
      shows: (row) => written(response[row] ?? Number.NaN, high - low, false),
      tint: (row) => tintOf(((response[row] ?? Number.NaN) - low) / (high - low)),
      more,
    });
    const largest = Math.max(...rangeOf(residual).map(Math.abs));
    if (residual_df > 0 && largest > 1e-9 * (high - low)) {
      blocks.push(
        ...fieldMaps(map, table, {
          title: say("Residuals"),
          key: say(
            `Patches of one sign are variation in the ground that the blocks did not remove. An empty plot has no
            residual.`,
          ),
          tinting: "strength",
          shows: (row) => written(residual[row] ?? Number.NaN, 2 * largest, true),
          tint: (row) => tintOf((residual[row] ?? Number.NaN) / largest),
          more,
        }),
      );
    }
    return [{ id: "field", title: say("On the map"), blocks }];
  },
};
