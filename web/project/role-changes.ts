// Giving a column another role, or deleting it. Formulas that were typed are kept, and only gain or lose that column.

import { type Engine, type Model, Refusal, type Role } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { applyChange, hasResults } from "./changes.ts";
import { withModel, withResponse, withSetting } from "./choices.ts";
import { withFormulasEdited } from "./computed.ts";
import { blocksAsRead, leadResponse } from "./design.ts";
import { columnId, toIds, toNames } from "./ids.ts";
import { inAnswers, inModel, inWork } from "./mentions.ts";
import { isOwnField, type ModelChoices, type Project, parted } from "./project.ts";
import { proportionHints } from "./proportions.ts";
import { type Resolved, resolve, withModelKept } from "./resolve.ts";
import { asAnswers, isIdle, mentionsIn, rolesIn } from "./roles.ts";

const answering = (project: Project, roles: Iterable<readonly [string, Role]>) =>
  applyChange(project, { type: "answer", answers: asAnswers(roles) });

/** Rewrites the design, and each response's own parts of the model, for a column that enters or leaves the formulas. */
async function withFormulasRevised(engine: Engine, project: Project, resolved: Resolved, column: string, role: Role) {
  const { design, stated, table } = resolved;
  const held = stated ? await rolesIn(engine, design) : new Map<string, Role>();
  const others = stated ? table.columns.map(({ name }) => [name, held.get(name) ?? "label"] as const) : [];
  const recognised = async (...changed: (readonly [string, Role])[]) => {
    const answers = { ...inAnswers(project.answers, toNames(project)), ...asAnswers([...others, ...changed]) };
    const response = changed.length && design.response === column ? "" : design.response;
    const hints = {
      response,
      answers,
      noise: design.noise,
      blocks: blocksAsRead(project),
      ...proportionHints(project),
    };
    return (await engine.call("recognize", hints, table)).model;
  };
  const [before, after] = [await recognised(), await recognised([column, role])];

  const isTreated = role === "treatment" || role === "slope";
  const { treated } = await mentionsIn(engine, design);
  const wasTreated = treated.includes(column);
  const isOfBlocks = role === "block" || resolved.roles.some((each) => each.name === column && each.role === "block");
  const formula = async (key: "treatments" | "blocks", written: string) => {
    const joins = key === "treatments" ? isTreated : role === "block";
    const mentioned = (await mentionsIn(engine, { treatments: written })).treated;
    if (!joins && !mentioned.includes(column)) return written;
    const stays = joins || (key === "blocks" && isTreated && wasTreated);
    // Whole plots are the user's word, even where the roles happen to give the same formula.
    const mayFollow = key === "treatments" || (isOfBlocks && !mentioned.some((name) => treated.includes(name)));
    const change = {
      column,
      presence: !stays ? "absent" : role === "slope" ? "slope" : "factor",
      before: mayFollow ? before[key] : null,
      after: joins || mayFollow ? after[key] : "",
      with_interactions: key === "blocks",
    } as const;
    return engine.call("formula_after", { formula: written, change });
  };
  const revised = async (stored: ModelChoices): Promise<ModelChoices> => {
    const model = inModel(stored, toNames(project));
    const rest = (names: readonly string[]) => names.filter((name) => name !== column);
    const fields: ModelChoices = {};
    for (const key of ["treatments", "blocks"] as const)
      if (model[key] !== undefined) fields[key] = await formula(key, model[key]);
    if (model.numeric || model.treatments !== undefined)
      fields.numeric = [...rest(model.numeric ?? design.numeric), ...(role === "slope" ? [column] : [])];
    if (model.covariates && !isIdle(role)) fields.covariates = rest(model.covariates);
    if (model.random && role !== "treatment") fields.random = rest(model.random);
    // The others no longer add up.
    if (model.mixture?.includes(column) && role !== "slope") fields.mixture = [];
    if (model.dummies && role !== "treatment")
      fields.dummies = model.dummies.filter(({ factor, when }) => factor !== column && when !== column);
    const isTime = model.repeated === column && !isTreated;
    if (isTime || (model.repeated && fields.blocks === "")) fields.repeated = "";
    if (model.variance_by && isIdle(role)) {
      const [term] = await engine.call("read_terms", { model: design, typed: [model.variance_by] }, table);
      if (term?.factors.includes(column)) fields.variance_by = "";
    }
    if (model.pooled?.length && !isTreated) {
      const terms = await engine.call("read_terms", { model: design, typed: model.pooled }, table);
      const own = [column, ...resolved.made.filter((each) => each.column === column).map(({ name }) => name)];
      fields.pooled = model.pooled.filter((_, i) => !terms[i]?.factors.some((factor) => own.includes(factor)));
    }
    return inModel({ ...model, ...fields }, toIds(project));
  };
  const isOfPlan = (key: string) =>
    !["response", "excluded", "orders"].includes(key) && (!isOwnField(key) || ["covariates", "pooled"].includes(key));
  const whole = stated ? inModel(parted<Partial<Model>>(design, isOfPlan)[0], toIds(project)) : {};
  const analyses = [];
  for (const each of project.analyses) {
    const from = each.settings["chosen-from"];
    const chosenFrom = typeof from === "string" ? await formula("treatments", from) : null;
    analyses.push({
      ...each,
      model: await revised(each.model),
      settings: withSetting(each.settings, "chosen-from", chosenFrom),
    });
  }
  return { ...project, analyses, design: await revised({ ...project.design, ...whole }) };
}

/** A covariate is one for the response on show alone. Every other role holds for the whole experiment. */
export async function withRole(engine: Engine, given: Project, column: string, role: Role): Promise<Project> {
  const resolved = await resolve(engine, given);
  const { model, design, recognition } = resolved;
  const old = recognition.roles.find(({ name }) => name === column)?.role ?? "label";
  if (design.noise.includes(column)) {
    const quiet = applyChange(given, {
      type: "model",
      model: { noise: design.noise.filter((name) => name !== column) },
    });
    const was = resolved.roles.find(({ name }) => name === column)?.role;
    return was === role ? quiet : withRole(engine, await withModelKept(engine, quiet), column, role);
  }
  const isShown = column === model.response;
  if (isShown && role === "covariate") {
    const turned = await withModelKept(engine, await withRole(engine, given, column, "label"));
    return withRole(engine, turned, column, role);
  }
  let project = isShown ? given : withResponse(given, model.response);
  const wasFactor = !isIdle(old) || !isIdle((await rolesIn(engine, design)).get(column));
  // A covariate too may stand in a formula, as in log(baseline).
  const leavesFormula = role !== "covariate" && resolved.treated.includes(column);
  if (wasFactor || leavesFormula || !isIdle(role))
    project = await withFormulasRevised(engine, project, resolved, column, role);

  const covariates = model.covariates.filter((name) => name !== column);
  if (role === "covariate") {
    project = withModel(project, { covariates: [...covariates, column] });
    return wasFactor ? answering(project, [[column, "label"]]) : project;
  }
  if (old === "covariate") project = withModel(project, { covariates });
  // Another response may still want it as a covariate.
  if (old === "covariate" && role === "label" && design.covariates.includes(column)) return project;
  project = answering(project, [[column, role]]);
  return isShown ? { ...project, response: leadResponse({ ...project, response: "" }) } : project;
}

export async function withNoise(engine: Engine, given: Project, column: string): Promise<Project> {
  const { design, roles } = await resolve(engine, given);
  const isTreated = roles.some(({ name, role }) => name === column && (role === "treatment" || role === "slope"));
  const project = isTreated ? given : await withRole(engine, given, column, "treatment");
  return applyChange(project, { type: "model", model: { noise: [...new Set([...design.noise, column])] } });
}

/** Turns to another response. The one that was on show stays a response. */
export async function withShown(engine: Engine, project: Project, column: string): Promise<Project> {
  const { model, recognition } = await resolve(engine, project);
  const role = recognition.roles.find(({ name }) => name === column)?.role;
  const isFree = role === "response" || role === "covariate";
  const freed = isFree ? withResponse(project, model.response) : await withRole(engine, project, column, "response");
  return withResponse(freed, column);
}

/** A new name may suggest another role for a column that is outside the formulas, such as a second response. */
export async function withRolesKept(engine: Engine, before: Project, given: Project): Promise<Project> {
  if (before === given || !hasResults(before)) return given;
  const old = await resolve(engine, before);
  const summaries = inModel({ summaries: old.model.summaries }, toIds(before));
  const renamed = old.model.summaries.length ? { ...given, design: { ...given.design, ...summaries } } : given;
  const now = await resolve(engine, renamed);
  const lost = now.roles.flatMap(({ name, role }, at) => {
    const was = old.roles[at]?.role ?? role;
    return was !== role && isIdle(was) ? [[name, was] as const] : [];
  });
  if (lost.length === 0) return renamed;
  return { ...answering(withResponse(renamed, now.model.response), lost), recognised: renamed.recognised };
}

/** Whether a formula or the list of slopes has the column. */
async function isWrittenIn(engine: Engine, model: Partial<Model>, column: string): Promise<boolean> {
  const { treated, grouped } = await mentionsIn(engine, model);
  return [...treated, ...grouped, ...(model.numeric ?? [])].includes(column);
}

/** All that was set for them goes with them, and another response takes the place of one that is deleted. */
export async function withoutColumns(engine: Engine, given: Project, names: readonly string[]): Promise<Project> {
  if (given.sheet.columns.every(({ name }) => names.includes(name)))
    throw new Refusal(say("The sheet needs at least one column. Clear its cells instead."));
  let project = given;
  for (const name of names) {
    const resolved = await resolve(engine, project);
    const mentions = [resolved.design, ...project.analyses.map(({ model }) => model)].map((each) =>
      isWrittenIn(engine, each, name),
    );
    if ((await Promise.all(mentions)).includes(true))
      project = answering(await withFormulasRevised(engine, project, resolved, name, "label"), [[name, "label"]]);
  }
  const gone = names.map((name) => columnId(given, name));
  const rest = inWork(project, { known: toNames(project).known, column: (id) => (gone.includes(id) ? undefined : id) });
  // What was worked out from them keeps its values.
  const sheet = await withFormulasEdited(engine, project.sheet, {}, ({ text, columns: used }) =>
    used.some((name) => names.includes(name)) ? "" : text,
  );
  const columns = sheet.columns.filter(({ name }) => !names.includes(name));
  const levels = parted(project.levels, (id) => gone.includes(id))[1];
  return { ...rest, sheet: { ...project.sheet, columns }, levels, recognised: null };
}
