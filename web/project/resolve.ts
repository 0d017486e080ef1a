// From a project to what the engine analyses: a tidy table and a whole model.
import type { ColumnSummary, Engine, Model, Table } from "../engine/engine.ts";
import { formulaName, namesIn } from "./names.ts";
import { currentAnalysis, type Project } from "./project.ts";

export interface Resolved {
  /** Row for row the sheet, with its cells as the engine reads them. */
  table: Table;
  columns: ColumnSummary[];
  model: Model;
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
  scale: { kind: "identity", shift: 0, power: 1, whole: 1 },
  error: null,
  excluded: [],
};

/** The user's choices go first, then the last plan's model, and then what the data suggest. */
export async function resolve(engine: Engine, project: Project): Promise<Resolved> {
  const table: Table = project.sheet;
  const columns = await engine.call("columns", {}, table);
  const analysis = currentAnalysis(project);
  const given: Partial<Model> = { ...project.stages.at(-1)?.plan.model, ...analysis.model };

  const used = [...namesIn(`${given.treatments ?? ""} ${given.blocks ?? ""}`), ...(given.covariates ?? [])];
  const free = columns.filter(({ name }) => !used.includes(name) && name !== given.replication);
  const response = project.response || (free.findLast(({ numeric }) => numeric)?.name ?? "");
  const factors = free.filter(
    ({ name, distinct }) => name !== response && distinct > 1 && 2 * distinct <= project.sheet.runs.length,
  );
  const treatments = given.treatments ?? factors.map(({ name }) => formulaName(name)).join("+");

  const aside = new Set(analysis.excluded);
  const excluded = aside.size ? project.sheet.runs.flatMap((id, row) => (aside.has(id) ? [row] : [])) : [];
  return { table, columns, model: { ...plainModel, ...given, response, treatments, excluded } };
}
