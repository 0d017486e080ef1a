import { code, name, say } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import { stating } from "../../../project/resolve.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { cellsOf } from "../../blocks/field-maps.ts";
import { paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

export const carryOverTopic: AnalysisTopic = {
  id: "carry-over",
  title: say("Carry-over"),
  summary: say("Allow for a treatment's effect lasting into the next period"),
  placement: "demand",
  needs: [],
  applies: async ({ model, call }) => model.blocks !== "" && (await call("crossover_columns", { model })) !== null,
  async build(context) {
    const { model, design, table, call } = context;
    const columns = await call("crossover_columns", { model });
    if (!columns) return [];
    const derived = await call("carry_over", columns);
    const { subject, period, treatment } = columns;
    const at = table.columns.findIndex((column) => column.name === derived.name);
    const treatments = await call("write_formula", { formulas: [design.treatments], columns: [derived.name] });
    const changes: Change[] = [
      stating(context, { treatments }),
      cellsOf(table, derived.name)
        ? { type: "cells", row: 0, column: at, cells: derived.cells.map((cell) => [cell]) }
        : { type: "add_column", ...derived },
    ];
    const blocks: Block[] = [
      paragraph(
        say(
          `If each {subject} had one {treatment} after another, in the order of {period}, an effect may last into the next
          run. The column {column} gives the {treatment} that came before. With it in the model, direct and carried-over
          effects are each adjusted for the other.`,
          { subject: name(subject), treatment: name(treatment), period: name(period), column: code(derived.name) },
        ),
      ),
      { kind: "actions", actions: [{ label: say("Fit carry-over"), change: { type: "several", changes } }] },
    ];
    return [{ id: "carry-over", title: say("Carry-over"), blocks }];
  },
};
