// The column that says in which order the runs were made.

import type { Role } from "../../engine/engine.ts";
import type { AnalysisContext } from "../analysis.ts";

export const columnsInRole = ({ recognition }: AnalysisContext, role: Role) =>
  recognition.roles.filter((each) => each.role === role).map((each) => each.name);

/** "" where there is none. A standard order is not one. */
export function runOrderOf(context: AnalysisContext): string {
  const orders = columnsInRole(context, "run_order").filter((column) => !/^(std|standard)/i.test(column));
  return orders.find((column) => /order|time|seq/i.test(column)) ?? orders[0] ?? "";
}

/** The same, if it has a number for every run. One that has been given another role goes by its name. */
export function timeColumnOf(context: AnalysisContext): string {
  const numbered = context.columns
    .filter(({ name, numeric, missing }) => numeric && missing === 0 && name !== context.model.response)
    .map(({ name }) => name);
  const named = [/run.?order/i, /^(run|order|sequence)$/i].flatMap((word) =>
    numbered.filter((name) => word.test(name)),
  );
  return [runOrderOf(context), ...named].find((name) => numbered.includes(name)) ?? "";
}
