// The design that is named is the one that was run, whatever was fitted to it.
import type { DesignName, Model } from "../../engine/engine.ts";
import { listed, say } from "../../language/say.ts";
import { gaugeNames } from "../../project/gauge.ts";
import { IN_PLAN, purposeName } from "../../project/purposes.ts";
import { mentionsIn } from "../../project/roles.ts";
import type { AnalysisContext } from "../analysis.ts";
import { gaugeOf } from "./gauge.ts";
import { summaryOnShow } from "./noise.ts";
import { hasSingleRuns } from "./summarised.ts";

/** The model on show, with the plan's treatments or else the experiment's where it has only some of their factors. */
async function modelAsRun({
  engine,
  project,
  model,
  design,
  treated,
  grouped,
  columns,
}: AnalysisContext): Promise<Model> {
  const taken = [model.response, ...model.covariates, ...grouped];
  const isFree = (name: string) =>
    !taken.includes(name) && columns.some((each) => each.name === name && each.missing === 0);
  for (const fuller of [project.stages.at(-1)?.plan.model, design]) {
    if (!fuller) continue;
    const applied = (await mentionsIn(engine, fuller)).treated;
    if (
      treated.every((name) => applied.includes(name)) &&
      applied.every((name) => treated.includes(name) || isFree(name))
    )
      return { ...model, treatments: fuller.treatments, numeric: fuller.numeric };
  }
  return model;
}

/** Where runs were added in stages and set aside, they are not runs that the design has lost. */
async function designOfRows(context: AnalysisContext): Promise<DesignName> {
  const { engine, call, table, project, recognition } = context;
  // A summary has a value in only one row of each run, and the design is that of its readings.
  const response = (await summaryOnShow(context))?.response ?? context.model.response;
  const model = { ...(await modelAsRun(context)), response };
  const unused = recognition.roles
    .filter(({ name, role, given }) => given && role === "label" && name !== purposeName(project))
    .map(({ name }) => name);
  const isStaged = table.columns.some(
    (column) => column.name === purposeName(project) && column.cells.includes(IN_PLAN),
  );
  const gauge = await gaugeOf(context);
  if (!isStaged) return call("name_design", { model, unused, ...(gauge && { gauge: gaugeNames(gauge) }) });
  const aside = new Set(model.excluded);
  const columns = table.columns.map((column) => ({
    ...column,
    cells: column.cells.filter((_, row) => !aside.has(row)),
  }));
  return engine.call("name_design", { model: { ...model, excluded: [] }, unused }, { columns });
}

/** Its `description` is the design alone; lost runs and covariates are in `departures`. */
export async function designOf(context: AnalysisContext): Promise<DesignName> {
  const design = await designOfRows(context);
  if (hasSingleRuns(context)) return design;
  const name = say("Table of means");
  const parameters = say("{groups, plural, one {# group} other {# groups}}, by {factors}", {
    groups: context.overview.runs,
    factors: listed(context.treated),
  });
  return { ...design, name, parameters, description: say("{name}: {parameters}.", { name, parameters }), details: [] };
}
