// The experiment's design: from the user, from the plan, or from the data. It does not depend on the response on show.

import type { ColumnRole, ColumnSummary, Engine, Model, Recognition, Table } from "../engine/engine.ts";
import type { Change } from "./changes.ts";
import { MEASURED } from "./distribution.ts";
import { PLAIN_ERRORS } from "./errors.ts";
import { columnName, toNames } from "./ids.ts";
import { inAnswers, inModel } from "./mentions.ts";
import { asideFor, type Project, parted } from "./project.ts";
import { proportionHints } from "./proportions.ts";
import { asAnswers, isIdle, roleKey, rolesIn, statedRoles } from "./roles.ts";
import { idOf } from "./sheet.ts";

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
  summaries: [],
  distribution: MEASURED,
  ...PLAIN_ERRORS,
  mixture: [],
  noise: [],
};

/** The fields of a model that can be recognised. */
const FOUND = [
  "treatments",
  "blocks",
  "numeric",
  "covariates",
  "random",
  "replication",
  "totals",
  "dummies",
  "repeated",
  "mixture",
  "noise",
];

/** Under formulas that are stated. */
export const NOTHING_GUESSED = { questions: [], assumptions: [], alternatives: [], reasons: [] };

export interface Design {
  /** Its response is the one that it was recognised with. */
  model: Model;
  /** The formulas come from the user or from a plan, so there is nothing to ask. */
  stated: boolean;
  recognition: Recognition;
  /** What stores it in the project, unless that has been done. */
  keep?: Change & { type: "recognised" };
}

export function excludedRows(project: Project, response: string): number[] {
  const [{ sheet }, aside] = [project, asideFor(project, response)];
  return aside.size ? sheet.runs.flatMap((id, row) => (aside.has(id) ? [row] : [])) : [];
}

/** The id of the first response to have been shown that is one still; "" leaves it to Runsheet. */
export function leadResponse({ analyses, answers, response, sheet }: Project): string {
  const isStill = (id: string) =>
    id === response ||
    ((answers[roleKey(id)] ?? "response") === "response" && sheet.columns.some((each) => idOf(each) === id));
  return analyses.map((each) => each.response).find((id) => id && isStill(id)) ?? response;
}

/** The name of the column that the source's layout showed to be blocks, or "". */
export const blocksAsRead = (project: Project) =>
  columnName(project, project.read?.columns[project.read.blocks ?? -1] ?? "");

/** The last plan's model, unless an answer gives a column another role than it does. */
async function plannedModel(engine: Engine, { stages }: Project, answers: Record<string, string>) {
  const model = stages.at(-1)?.plan.model;
  if (!model) return undefined;
  const planned = asAnswers(await rolesIn(engine, model));
  const agrees = ([key, role]: [string, string]) =>
    !key.startsWith(roleKey("")) || (planned[key] ? planned[key] === role : isIdle(role) && role !== "covariate");
  return Object.entries(answers).every(agrees) ? model : undefined;
}

/** A plan's order of levels holds through later stages and changes of role, until the user gives another. */
export function levelOrders(project: Project): Model["orders"] {
  const isThere = ([name]: [string, string[]]) => project.sheet.columns.some((column) => column.name === name);
  const planned = project.stages.flatMap(({ plan }) => Object.entries(plan.model.orders ?? {})).filter(isThere);
  return { ...Object.fromEntries(planned), ...inModel(project.design, toNames(project)).orders };
}

/** The user's formulas go first, then the last plan's, then those that are stored, and then what the data suggest. */
export async function designOf(
  engine: Engine,
  project: Project,
  table: Table,
  columns: readonly ColumnSummary[],
  lead = leadResponse(project),
): Promise<Design> {
  const names = toNames(project);
  const said = inAnswers(project.answers, names);
  const given: Partial<Model> = { ...(await plannedModel(engine, project, said)), ...inModel(project.design, names) };
  const stated = given.treatments !== undefined;
  const roles = await rolesIn(engine, given);
  const named = columnName(project, lead);
  const response = columns.some(({ name }) => name === named) ? named : "";
  const is_settled = stated && response !== "" && columns.every(({ name }) => roles.has(name) || name === response);
  const excluded = excludedRows(project, lead);
  const answers = { ...said, ...asAnswers(roles) };
  const { mixture = [], noise = [] } = given;
  const hints = {
    answers,
    excluded,
    is_settled,
    mixture,
    noise,
    blocks: blocksAsRead(project),
    ...proportionHints(project),
  };
  const recognisedFor = (name: string) => engine.call("recognize", { ...hints, response: name }, table);
  const stored = project.recognised && inModel(project.recognised, names);
  const guess = await recognisedFor(response);
  // A new column of results may be the likelier response, and that is no change of design.
  const isOvertaken = ({ name, role }: ColumnRole) =>
    !response && name === stored?.response && name !== guess.model.response && role === "response";
  const found = guess.roles.some(isOvertaken) ? await recognisedFor(stored?.response ?? "") : guess;

  const isOpen = (key: string) => (key === "response" ? !(stated && lead) : !stated && FOUND.includes(key));
  const [fresh] = parted<Partial<Model>>(found.model, isOpen);
  const held = { ...fresh, ...parted(stored ?? {}, isOpen)[0], ...(response && "response" in fresh && { response }) };
  const differs = JSON.stringify(held) !== JSON.stringify(fresh);
  const model = {
    ...plainModel,
    ...held,
    ...given,
    response: named || (held.response ?? ""),
    orders: levelOrders(project),
    // A design holds them only once a new name has hidden them.
    summaries: found.model.summaries.length || said.summary === "no" ? found.model.summaries : (given.summaries ?? []),
  };
  const keep = differs || (!stored && fresh.response) ? { model: held, isStated: differs } : undefined;
  const fixed = stated || differs ? await rolesIn(engine, model) : undefined;
  return {
    model,
    stated: fixed !== undefined,
    recognition: fixed
      ? {
          ...found,
          ...NOTHING_GUESSED,
          roles: statedRoles(fixed.set(model.response, "response"), is_settled ? columns : found.roles),
        }
      : found,
    keep: keep && { type: "recognised", ...keep },
  };
}
