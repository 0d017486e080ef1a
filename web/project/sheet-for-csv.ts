// A CSV file has no place for a model, so what its runs do not show goes into further columns.

import type { Engine, Plan, Table } from "../engine/engine.ts";
import { withOrderColumns } from "../files/order-columns.ts";
import { levelOrders } from "./design.ts";
import type { Project } from "./project.ts";

/** With a last column for the model of the last of the plans, unless the runs would be recognised without it. */
async function withPlanColumn(engine: Engine, table: Table, plans: readonly Plan[]): Promise<Table> {
  const plan = plans.at(-1);
  if (!plan) return table;
  const planned = plans.flatMap(({ runs }) => runs.columns.map(({ name }) => name));
  const columns = table.columns.flatMap(({ name, cells }) => (planned.includes(name) ? [{ name, cells }] : []));
  const added = await engine.call("plan_column", { kind: plan.kind, model: plan.model }, { columns });
  return added ? { columns: [...table.columns.filter(({ name }) => name !== added.name), added] } : table;
}

export const runsForCsv = (engine: Engine, plan: Plan, runs = plan.runs) =>
  withPlanColumn(engine, withOrderColumns(runs, plan.model.orders), [plan]);

export const sheetForCsv = (engine: Engine, project: Project) =>
  withPlanColumn(
    engine,
    withOrderColumns(project.sheet, levelOrders(project)),
    project.stages.map(({ plan }) => plan),
  );
