// A project is all that the user has given, as one immutable value. Results are never stored.
// It refers to columns and levels by their ids (ids.ts), except in formulas and plans, which use their names.

import type { AdviceRequest, Model, Plan, PlanRequest, Remarks, Table } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import type { Text } from "../language/text.ts";
import type { Assignment, Exercise, HandIn } from "./exercise.ts";
import type { Settings } from "./options.ts";
import { emptySheet, type Sheet, sheetOf } from "./sheet.ts";

/** What the user asks of a plan. */
export type PlanDraft = Omit<PlanRequest, "search">;

/** A plan that was taken up. It is kept whole, so that no later version of Runsheet can change it. */
export interface Stage {
  plan: Plan;
  /** Null for a plan that did not come from the form. */
  draft: PlanDraft | null;
  /** The ids of its runs in the sheet, in the plan's order. */
  runs: readonly number[];
}

/** The fields of a model that the user has set. The others come from the plan, or are worked out from the data. */
export type ModelChoices = Partial<Omit<Model, "response" | "excluded">>;

/** What belongs to one response. */
export interface ResponseAnalysis {
  /** Empty while the response is left for Runsheet to find. */
  response: string;
  /** These go before the experiment's design. */
  model: ModelChoices;
  /** The ids of the runs set aside. */
  excluded: readonly number[];
  /** Of those set aside for every response, the ones brought back for this. */
  included: readonly number[];
  settings: Settings;
  /** The user's words under a topic of its report, by the topic's id. */
  notes: Readonly<Record<string, string>>;
}

/** How the source was read. The runs that it gave have the ids 1, 2, 3, ... */
export interface SourceReading {
  answers: Answers;
  remarks: Remarks;
  /** The ids of the columns that it gave. */
  columns: readonly string[];
  /** The place among those of one that the layout showed to be blocks. */
  blocks?: number;
}

/** A table, and all that rests on it. */
export interface TableWork {
  sheet: Sheet;
  /** Null where there is no source. */
  read: SourceReading | null;
  /** What was guessed or repaired when the data were read, in sentences. */
  reading: readonly Text[];
  /** For each column in which a level was renamed, the name of each level's id. */
  levels: Readonly<Record<string, Readonly<Record<string, string>>>>;
  stages: readonly Stage[];
  /** What the user has said about how to read the cells, the columns' roles and the design. */
  answers: Answers;
  /** The parts of the model that hold for every response. */
  design: ModelChoices;
  /** What Runsheet found for the parts that nobody gave. A change to the data or the answers clears it. */
  recognised: Partial<Model> | null;
  /** Whether a response that is evidently a proportion is analysed as one without being asked. */
  seeksProportions: boolean;
  /** What each response was found to be: a proportion's part of the model, or nothing for a measurement. */
  evident: Readonly<Record<string, ModelChoices>>;
  /** The ids of the runs set aside for every response, even one that is yet to be added. */
  excluded: readonly number[];
  /** Those that hold for every response, such as goals and constraints. */
  settings: Settings;
  /** The response on show. */
  response: string;
  /** In the order in which the responses were first shown. The design is recognised with the first. */
  analyses: readonly ResponseAnalysis[];
}

/** The paste or file that the data came from. */
export interface Source {
  input: Uint8Array | string;
  /** Work that could not all be carried over when the source was read in another way. It returns with its reading. */
  shelved: readonly TableWork[];
  /** The user wants it in the project file. Otherwise only the browser keeps it. */
  isFiled: boolean;
}

/** Text that a field refused. It stays there, with the reason, for as long as the value under it is `over`. */
export interface Mistyped {
  text: string;
  message: Text;
  over: string;
}

export interface Project extends TableWork {
  title: string;
  /** What the experiment is about, in the user's words. */
  notes: string;
  /** The id of the gallery's example that it began as, or "". */
  example: string;
  /** The answers given to the advisor. */
  wishes: AdviceRequest | null;
  draft: PlanDraft | null;
  planSettings: Settings;
  source: Source | null;
  /** Topics put in the report or left out, by id. The others are in when they are in the first view. */
  report: { topics: Readonly<Record<string, boolean>> };
  exercise: Exercise | null;
  /** What the class has handed in for it. */
  handIns: readonly HandIn[];
  /** In a student's project, what was handed out, and the name to hand it in under. */
  assignment: Assignment | null;
  student: string;
  /** In practice mode, the entries typed into the hidden table, by cell. */
  practice: Readonly<Record<string, string>> | null;
  /** The same entries, after practice has ended. */
  practised: Readonly<Record<string, string>>;
  /** By field. */
  mistyped: Readonly<Record<string, Mistyped>>;
  /** It was saved in format 1 with no model, and none has been stored since. */
  lacksModel: boolean;
}

export const noWork: TableWork = {
  sheet: emptySheet,
  read: null,
  reading: [],
  levels: {},
  stages: [],
  answers: {},
  design: {},
  recognised: null,
  seeksProportions: true,
  evident: {},
  excluded: [],
  settings: {},
  response: "",
  analyses: [],
};

export const emptyProject: Project = {
  title: "",
  notes: "",
  example: "",
  wishes: null,
  draft: null,
  planSettings: {},
  ...noWork,
  source: null,
  report: { topics: {} },
  exercise: null,
  handIns: [],
  assignment: null,
  student: "",
  practice: null,
  practised: {},
  mistyped: {},
  lacksModel: false,
};

const UNTOUCHED: ResponseAnalysis = { response: "", model: {}, excluded: [], included: [], settings: {}, notes: {} };

/** The record's entries that pass the test, and those that fail it. */
export function parted<Fields extends object>(record: Fields, test: (key: string) => boolean): [Fields, Fields] {
  const part = (wanted: boolean) => Object.entries(record).filter(([key]) => test(key) === wanted);
  return [Object.fromEntries(part(true)) as Fields, Object.fromEntries(part(false)) as Fields];
}

/** Whether a field of a model belongs to one response. The others are the experiment's design. */
export const isOwnField = (key: string) =>
  [
    "scale",
    "distribution",
    "error",
    "covariates",
    "pooled",
    "covariance",
    "baseline",
    "variance_by",
    "spatial_model",
  ].includes(key);

export function projectOf(table: Table, { response = "", excluded = [], ...fields }: Partial<Model> = {}): Project {
  const [model, design] = parted<ModelChoices>(fields, isOwnField);
  const analysis = { ...UNTOUCHED, response, model, excluded: excluded.map((row) => row + 1) };
  const seeksProportions = design.treatments === undefined;
  return { ...emptyProject, sheet: sheetOf(table), seeksProportions, design, response, analyses: [analysis] };
}

/** The latest plan that gives a column a unit has the last word. */
export const unitOf = (plans: readonly { plan: Plan }[], column: string) =>
  plans.flatMap(({ plan }) => plan.factors).findLast(({ name, unit }) => name === column && unit)?.unit;

/** A column's name, with its unit where a plan gives one. */
export function headingOf(plans: readonly { plan: Plan }[], column: string): string {
  const unit = unitOf(plans, column);
  return unit ? `${column} (${unit})` : column;
}

/** What was set before any response was named goes to the first that is. */
export const analysisOf = ({ analyses }: TableWork, id: string): ResponseAnalysis =>
  analyses.find(({ response }) => response === id) ?? analyses.find(({ response }) => response === "") ?? UNTOUCHED;

/** The ids of the runs that are set aside for this response. */
export function asideFor(work: TableWork, id: string): Set<number> {
  const { excluded, included } = analysisOf(work, id);
  const back = new Set(included);
  return new Set([...excluded, ...work.excluded.filter((run) => !back.has(run))]);
}

/** The id of the response on show, whether the user or Runsheet chose it. */
export const shownResponse = ({ response, recognised }: TableWork) => response || (recognised?.response ?? "");

/** The parts of a project that bear on its results. */
export const inputsOf = ({ sheet, levels, stages, answers, design, excluded, settings, response, analyses }: Project) =>
  [sheet, levels, stages, answers, design, excluded, settings, response, analyses] as const;
