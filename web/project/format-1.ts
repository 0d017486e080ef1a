// From a project of format 1 to one of format 2. No column had been given an id, so every name stands as its own.

import { say } from "../language/say.ts";
import { withFirstAim } from "./choices.ts";
import { plainModel } from "./design.ts";
import { inWork } from "./mentions.ts";
import type { Settings } from "./options.ts";
import {
  analysisOf,
  isOwnField,
  type ModelChoices,
  type Project,
  parted,
  type ResponseAnalysis,
  type Stage,
} from "./project.ts";
import { isGoal, kindOf, partsOfKey } from "./setting-kinds.ts";

/** As format 1 has it, with the defaults of format 2 in the fields that it lacks. */
export interface FormerProject extends Omit<Project, "analyses" | "report"> {
  analyses: readonly Omit<ResponseAnalysis, "notes" | "included">[];
  report: Project["report"] & { notes?: ResponseAnalysis["notes"] };
}

export const LACKED_MODEL = say(`This project was saved without its model, so the design has been recognised now.
  Check it: the project keeps it from here on.`);

const NEW_FIELDS = [
  "example",
  "source",
  "read",
  "levels",
  "design",
  "recognised",
  "seeksProportions",
  "evident",
  "excluded",
  "settings",
  "handIns",
  "assignment",
  "student",
  "practised",
  "mistyped",
  "lacksModel",
];

/** A file of format 1 may have fields of a program's own. One whose name now has a meaning is kept as former_NAME. */
export const withoutNewFields = (fields: Record<string, unknown>) =>
  Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [NEW_FIELDS.includes(key) ? `former_${key}` : key, value]),
  );

// Not prose: the labels by which format 1 told these facts of a plan from the others.
const FACT_IDS = new Map([
  ["Resolution", "resolution"],
  ["Generators", "generators"],
  ["Constraints", "constraints"],
  ["Forbidden", "forbidden"],
]);

function withFactIds(stage: Stage): Stage {
  const facts = stage.plan.facts.map((fact) => ({ ...fact, id: FACT_IDS.get(fact.label as string) ?? "" }));
  return { ...stage, plan: { ...stage.plan, facts } };
}

const isOfProject = (key: string) => isGoal(key) || ["at", "constraints"].includes(partsOfKey(key)[0]);

/** A control and contrasts were those of the term whose means were on show. */
function byTerm(settings: Settings): Settings {
  const isOfTerm = (key: string) =>
    typeof settings.term === "string" && settings.term && kindOf(key).subject === "term";
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [isOfTerm(key) ? `${key}:${settings.term}` : key, value]),
  );
}

/** Treatments that were stated left nothing to be recognised. */
function whole(model: ModelChoices, hasPlan: boolean): ModelChoices {
  if (model.treatments === undefined || hasPlan) return model;
  const { blocks, numeric, covariates, random, replication, totals, dummies, repeated } = plainModel;
  return { blocks, numeric, covariates, random, replication, totals, dummies, repeated, ...model };
}

/** What all the records agree on, of the keys that pass the test. */
function common<Fields extends object>(records: readonly Fields[], test: (key: string) => boolean): Fields {
  const written = (record: Fields, key: string) => JSON.stringify(record[key as keyof Fields]);
  const [first = {} as Fields] = records;
  return parted(first, (key) => test(key) && records.every((each) => written(each, key) === written(first, key)))[0];
}

/** Each response had a whole model and all its settings. What they agree on goes to the experiment, and the rest stays
 * with each, so that no result changes. Goals and the report's notes are taken from the response that was on show. */
export function fromFormat1({ report: { notes = {}, ...report }, ...given }: FormerProject): Project {
  const known = given.sheet.columns.map(({ name }) => name);
  const analyses = given.analyses.map((each) => ({ ...each, notes: {}, included: [] }));
  // A column could be renamed or deleted, and leave its settings behind.
  const project = inWork(
    { ...given, analyses },
    { known, column: (name) => (known.includes(name) ? name : undefined) },
  );
  const { response, stages, sheet } = project;
  const isShown = (each: { response: string }) => each.response === response;
  const shown = analysisOf(project, response);
  const former = [{ ...shown, response }, ...project.analyses.filter((each) => !isShown(each) && each.response)].map(
    (each) => ({
      ...each,
      model: whole(each.model, stages.length > 0),
      settings: byTerm(each.settings),
    }),
  );
  const models = former.map(({ model }) => model);
  const agreed = common(models, (key) => !isOwnField(key));
  const from = former[0]?.settings["chosen-from"];
  const isSimplified = typeof from === "string" && agreed.treatments !== undefined;
  const goals = parted<Settings>(Object.assign({}, ...former.map((each) => each.settings).reverse()), isOfProject)[0];
  const hasFirstAim = Object.keys(goals).some(isGoal) && !("goal" in goals);
  const settings = common(
    former.map((each) => each.settings),
    (key) => !kindOf(key).isOwn,
  );
  return {
    ...project,
    report,
    stages: stages.map(withFactIds),
    design: isSimplified ? { ...agreed, treatments: from } : agreed,
    settings: { ...settings, ...(hasFirstAim ? withFirstAim(goals, response) : goals) },
    analyses: former.map((each) => ({
      ...each,
      model: parted(each.model, (key) => key in agreed && !(isSimplified && key === "treatments"))[1],
      settings: parted(each.settings, (key) => key in settings || isOfProject(key))[1],
      notes: isShown(each) ? notes : {},
    })),
    lacksModel: sheet.columns.length > 0 && stages.length === 0 && shown.model.treatments === undefined,
  };
}
