// From a project to what the engine analyses: a tidy table and a whole model.
import type { ColumnSummary, Engine, Model, Recognition, Remarks, Table } from "../engine/engine.ts";
import { noRemarks } from "../files/guess.ts";
import { type Reading, tidyCells } from "../files/read.ts";
import { originOf } from "./origin.ts";
import { currentAnalysis, type Project } from "./project.ts";
import { asAnswers, givesRoles, type Mentions, mentionsIn, rolesIn, statedRoles } from "./roles.ts";

export interface Resolved extends Mentions {
  /** Row for row the sheet, with its cells as the engine reads them. */
  table: Table;
  columns: ColumnSummary[];
  model: Model;
  /** The formulas come from the user or from a plan, so there is nothing to ask. */
  stated: boolean;
  recognition: Recognition;
  /** On the cells as they now stand. */
  remarks: Remarks;
}

export const plainModel: Model = {
  response: "",
  treatments: "",
  blocks: "",
  numeric: [],
  covariates: [],
  random: [],
  replication: "",
  totals: false,
  dummies: [],
  pooled: [],
  scale: { kind: "identity", shift: 0, power: 1, whole: 1 },
  error: null,
  excluded: [],
  orders: {},
};

/** A column's levels in the model's order. Of a column with very many, only the first. */
export function levelsInOrder({ name, levels }: ColumnSummary, orders: Model["orders"]): string[] {
  const stated = new Map(Object.entries(orders)).get(name) ?? [];
  return [...new Set([...stated.filter((level) => levels.includes(level)), ...levels])];
}

/** A sheet that is just as it was read is tidy already. */
async function tidied(engine: Engine, { sheet, answers }: Project): Promise<Reading> {
  const origin = originOf(sheet);
  if (origin?.sheet !== sheet) return tidyCells(engine, sheet, answers);
  return { ...noRemarks(), problems: origin.reading.problems, table: sheet };
}

/** A plan's order of levels holds through later stages and changes of role, until the user gives another. */
function levelOrders(project: Project): Model["orders"] {
  const isThere = ([name]: [string, string[]]) => project.sheet.columns.some((column) => column.name === name);
  const planned = project.stages.flatMap(({ plan }) => Object.entries(plan.model.orders ?? {})).filter(isThere);
  return { ...Object.fromEntries(planned), ...currentAnalysis(project).model.orders };
}

/** The user's formulas go first, then the last plan's model unless the user has changed a role, and then what the
 * data suggest. */
export async function resolve(engine: Engine, project: Project): Promise<Resolved> {
  const { table, ...remarks } = await tidied(engine, project);
  const columns = await engine.call("columns", {}, table);
  const analysis = currentAnalysis(project);
  const planned = givesRoles(project.answers) ? undefined : project.stages.at(-1)?.plan.model;
  const given: Partial<Model> = { ...planned, ...analysis.model };
  const stated = given.treatments !== undefined;

  const aside = new Set(analysis.excluded);
  const excluded = aside.size ? project.sheet.runs.flatMap((id, row) => (aside.has(id) ? [row] : [])) : [];
  const roles = rolesIn({ ...given, ...(await mentionsIn(engine, given)) });
  const answers = { ...project.answers, ...asAnswers(roles) };
  const isThere = columns.some(({ name }) => name === project.response);
  const is_settled = stated && isThere && columns.every(({ name }) => roles.has(name) || name === project.response);
  const hints = { response: isThere ? project.response : "", answers, excluded, is_settled };
  const found = await engine.call("recognize", hints, table);
  const response = project.response || found.model.response;
  const orders = levelOrders(project);
  const model = { ...(stated ? plainModel : found.model), ...given, response, excluded, orders };
  const mentions = await mentionsIn(engine, model);
  const settled = {
    questions: [],
    assumptions: [],
    alternatives: [],
    roles: statedRoles({ ...model, ...mentions }, is_settled ? columns : found.roles),
  };
  return {
    ...mentions,
    table,
    columns,
    model,
    stated,
    remarks,
    recognition: stated ? { ...found, ...settled } : found,
  };
}
