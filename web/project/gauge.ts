// What makes a project a gauge study, beyond its model.
import { type Engine, type GaugeColumns, Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { applyChange } from "./changes.ts";
import { type ListOption, settingOf } from "./options.ts";
import type { Project } from "./project.ts";
import { type Resolved, resolve } from "./resolve.ts";

export const GAUGE: ListOption = {
  kind: "list",
  key: "gauge",
  label: say("Parts and operators"),
  help: say("For a gauge study: the column of the parts, and then any column of the operators."),
  default: [],
};

/** The columns that the user or the plan gives as those of a gauge study. A plan's parts are first, unless nested. */
function statedGauge(project: Project, { settings, treated }: Resolved): (readonly string[])[] {
  const stated = [...settingOf(settings, GAUGE)];
  const isPlanned = project.stages.at(-1)?.plan.kind === "gauge";
  return [stated, ...(isPlanned ? [treated, treated.toReversed()] : [])];
}

/** Null unless the model on show is that of a gauge study. */
export async function gaugeIn(engine: Engine, project: Project, resolved: Resolved): Promise<GaugeColumns | null> {
  const { model, table } = resolved;
  for (const stated of model.random.length ? statedGauge(project, resolved) : []) {
    const found = await engine.call("gauge_columns", { model, stated }, table);
    if (found) return found;
  }
  return null;
}

export const gaugeNames = ({ parts, operators }: GaugeColumns) => (operators ? [parts, operators] : [parts]);

/** A gauge study may be known only by its columns' names, so they are stated before a name changes. */
export async function withGaugeStated(engine: Engine, project: Project): Promise<Project> {
  try {
    const found = await gaugeIn(engine, project, await resolve(engine, project));
    return found ? applyChange(project, { type: "setting", key: GAUGE.key, value: gaugeNames(found) }) : project;
  } catch (fault) {
    if (fault instanceof Refusal) return project;
    throw fault;
  }
}
