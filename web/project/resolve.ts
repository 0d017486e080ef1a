// From a project to what the engine analyses: a tidy table and a whole model, for the response on show.

import type { ColumnRole, ColumnSummary, Engine, Model, Recognition, Remarks, Table } from "../engine/engine.ts";
import { noRemarks } from "../files/guess.ts";
import { type Reading, tidyCells } from "../files/read.ts";
import type { Text } from "../language/text.ts";
import { isSameText } from "../language/text.ts";
import { applyChange, type Change } from "./changes.ts";
import { computedIn, typedCells } from "./computed.ts";
import { type Design, designOf, excludedRows, NOTHING_GUESSED } from "./design.ts";
import { columnId, columnName, toNames } from "./ids.ts";
import { inAnswers, inModel, inSettings } from "./mentions.ts";
import type { Settings } from "./options.ts";
import { analysisOf, type ModelChoices, type Project } from "./project.ts";
import { type Evident, proportionsIn, withEvident, withProportionAsked } from "./proportions.ts";
import { impliedCovariates, isIdle, type Mentions, mentionsIn, rolesIn } from "./roles.ts";
import { withSignedNamesQuoted } from "./signed-names.ts";
import { isAsRead } from "./source.ts";

/** Columns and levels go by their names here. */
export interface Resolved extends Mentions, Omit<Design, "model"> {
  /** Row for row the sheet, with its cells as the engine reads them. */
  table: Table;
  columns: ColumnSummary[];
  model: Model;
  /** The experiment's model, and the fields that this response has instead. */
  design: Model;
  own: ModelChoices;
  evident: Evident;
  /** The columns' roles in the experiment. Those in `recognition` are as this response sees them. */
  roles: ColumnRole[];
  settings: Settings;
  /** On the cells as they now stand. */
  remarks: Remarks;
  /** By computed column, why its formula cannot be worked out. */
  faults: ReadonlyMap<string, Text>;
  /** What brings the project up to date with all this, though the user has changed nothing. */
  upkeep?: Change;
}

/** A column's levels in the model's order. Of a column with very many, only the first. */
export function levelsInOrder({ name, levels }: ColumnSummary, orders: Model["orders"]): string[] {
  const stated = new Map(Object.entries(orders)).get(name) ?? [];
  return [...new Set([...stated.filter((level) => levels.includes(level)), ...levels])];
}

let last: { sheet: Project["sheet"]; key: string; reading: Reading } | undefined;

/** A sheet that is just as it was read is tidy already. The last sheet gives its table again, which the engine knows. */
async function tidied(engine: Engine, project: Project): Promise<Reading> {
  const { sheet, read } = project;
  if (isAsRead(sheet))
    return { ...noRemarks(), problems: read?.remarks.problems.filter(({ column }) => column) ?? [], table: sheet };
  const answers = inAnswers(project.answers, toNames(project));
  const key = JSON.stringify(answers);
  if (last?.sheet === sheet && last.key === key) return last.reading;
  const reading = await tidyCells(engine, typedCells(sheet), answers);
  last = { sheet, key, reading };
  return reading;
}

/** The design's lists name some columns that a response's own formula may lack. */
async function ownModel(engine: Engine, design: Model, own: ModelChoices, response: string): Promise<Model> {
  const model = { ...design, ...own, response, orders: { ...design.orders, ...own.orders } };
  const mentions = await mentionsIn(engine, model);
  const listed = model.covariates.filter((name) => name !== response || own.covariates);
  const isIn = (name: string) => own.treatments === undefined || mentions.treated.includes(name);
  return {
    ...model,
    covariates: [...new Set([...listed, ...impliedCovariates(mentions)])],
    random: own.random ?? model.random.filter(isIn),
    dummies: own.dummies ?? model.dummies.filter(({ factor, when }) => isIn(factor) && isIn(when)),
  };
}

/** One response's model and settings, given the experiment's design. */
async function choicesFor(engine: Engine, project: Project, design: Model, response: string) {
  const names = toNames(project);
  const analysis = analysisOf(project, columnId(project, response));
  const own = inModel(analysis.model, names);
  const model = {
    ...(await ownModel(engine, design, own, response)),
    excluded: excludedRows(project, columnId(project, response)),
  };
  return { own, model, settings: inSettings({ ...project.settings, ...analysis.settings }, names) };
}

/** The experiment's roles and notes, as they are for one response. */
async function seenFrom(engine: Engine, table: Table, design: Design, model: Model): Promise<Recognition> {
  const { recognition } = design;
  const own = await rolesIn(engine, model);
  const { grouped } = await mentionsIn(engine, model);
  const roles = recognition.roles.map((each): ColumnRole => {
    if (each.name === model.response) return { ...each, role: "response" };
    const role = own.get(each.name);
    // A site is a block, though its interaction with the treatments is fitted.
    const isSite = each.role === "block" && grouped.includes(each.name);
    if (role && role !== each.role && !isSite) return { ...each, role, given: true };
    return each.role === "covariate" && !role ? { ...each, role: "label" } : each;
  });
  const isThere = roles.some(({ name }) => name === model.response);
  // The note on a response's scale is for one that is taken as a measurement.
  const isMeasured = model.distribution.kind === "normal";
  if ((model.response === recognition.model.response && isMeasured) || !isThere) return { ...recognition, roles };
  const notesOn = async (response: string) =>
    (await engine.call("recognize", { response, is_settled: true }, table)).notes;
  const others = await notesOn(recognition.model.response);
  const notes = [
    ...recognition.notes.filter((note) => !others.some((other) => isSameText(other, note))),
    ...(isMeasured ? await notesOn(model.response) : []),
  ];
  return { ...recognition, roles, notes };
}

export async function resolve(engine: Engine, given: Project): Promise<Resolved> {
  const project = await withSignedNamesQuoted(engine, given);
  const { table: tidy, ...remarks } = await tidied(engine, project);
  const { table, problems, faults, unshown } = await computedIn(engine, project, tidy);
  const columns = await engine.call("columns", {}, table);
  let design = await designOf(engine, project, table, columns);
  const response = columnName(project, project.response) || design.model.response;
  if (!design.stated && !isIdle(design.recognition.roles.find(({ name }) => name === response)?.role)) {
    // A column that was taken for a factor is asked for as the response.
    const afresh = await designOf(engine, { ...project, recognised: null }, table, columns, project.response);
    design = { ...afresh, keep: undefined };
  }
  const { own, model: chosen, settings } = await choicesFor(engine, project, design.model, response);
  const responses = design.recognition.roles.filter(({ role }) => role === "response").map(({ name }) => name);
  const { evident, keep, shown } = await proportionsIn(engine, project, { table, columns, model: chosen }, responses);
  const model = withEvident(chosen, own, evident);
  const changes: Change[] = [
    ...(Object.keys(unshown).length ? [{ type: "computed", cells: unshown } as const] : []),
    ...(design.keep ? [design.keep] : []),
    ...(keep ? [keep] : []),
  ];
  const recognition = await seenFrom(engine, table, design, model);
  const isOwnDesign = own.treatments !== undefined && own.blocks !== undefined;
  const guessed = isOwnDesign ? { ...recognition, ...NOTHING_GUESSED } : recognition;
  return {
    ...design,
    ...(await mentionsIn(engine, model)),
    table,
    columns,
    model,
    design: design.model,
    own,
    evident,
    roles: design.recognition.roles,
    settings,
    remarks: problems.length ? { ...remarks, problems: [...remarks.problems, ...problems] } : remarks,
    faults,
    upkeep: changes.length ? { type: "several", changes } : undefined,
    recognition: withProportionAsked(guessed, project, { model, own }, shown),
  };
}

/** The project with the model on show stored in it. */
export async function withModelKept(engine: Engine, project: Project): Promise<Project> {
  const keep = project.sheet.columns.length ? (await resolve(engine, project)).upkeep : undefined;
  return keep ? applyChange(project, keep) : project;
}

const turnedTo = (project: Project, shown: string, response: string) =>
  [shown, response].reduce((so, name) => applyChange(so, { type: "response", name }), project);

/** The same, for another response. */
export const resolveFor = (engine: Engine, project: Project, shown: string, response: string) =>
  resolve(engine, turnedTo(project, shown, response));

/** Just the model and the settings of another response, which is far quicker. */
export async function modelFor(engine: Engine, project: Project, shown: Resolved, response: string) {
  const choices = await choicesFor(engine, turnedTo(project, shown.model.response, response), shown.design, response);
  return { ...choices, model: withEvident(choices.model, choices.own, shown.evident) };
}

/** The columns that hold results. */
export const responseNames = ({ roles, model }: Resolved) =>
  roles.filter(({ name, role }) => role === "response" || name === model.response).map(({ name }) => name);

/** Changes these parts of the design, and holds the rest of it as it is on show. */
export const stating = ({ keep }: Resolved, model: ModelChoices): Change => ({
  type: "several",
  changes: [...(keep ? [keep] : []), { type: "model", model }],
});

/** Gives this response other treatments than the experiment has. */
export const simplifying = ({ design }: Resolved, treatments: string, numeric = design.numeric): Change =>
  treatments === design.treatments && numeric.join() === design.numeric.join()
    ? { type: "unsimplify" }
    : { type: "model", model: { treatments, numeric }, isOwn: true };
