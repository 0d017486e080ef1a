// A project is all that the user has given, as one immutable value that JSON can hold. Results are never stored.
import type { AdviceRequest, Model, Plan, PlanRequest, Table } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import type { Exercise } from "./exercise.ts";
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

export interface ResponseAnalysis {
  /** Empty while the response is left for Runsheet to find. */
  response: string;
  model: ModelChoices;
  /** The ids of the runs set aside. */
  excluded: readonly number[];
  settings: Settings;
}

export interface ReportChoices {
  /** Topics put in or left out, by id. The others are in when they are in the first view. */
  topics: Readonly<Record<string, boolean>>;
  /** The user's words under a topic, by its id. */
  notes: Readonly<Record<string, string>>;
}

export interface Project {
  title: string;
  /** What the experiment is about, in the user's words. */
  notes: string;
  /** The answers given to the advisor. */
  wishes: AdviceRequest | null;
  draft: PlanDraft | null;
  planSettings: Settings;
  stages: readonly Stage[];
  sheet: Sheet;
  /** What was guessed or repaired when the data were read, in sentences. */
  reading: readonly string[];
  /** What the user has said about how to read the cells, the columns' roles and the design. */
  answers: Answers;
  /** The response on show. */
  response: string;
  analyses: readonly ResponseAnalysis[];
  report: ReportChoices;
  exercise: Exercise | null;
  /** In practice mode, the entries typed into the hidden table, by cell. */
  practice: Readonly<Record<string, string>> | null;
}

export const emptyProject: Project = {
  title: "",
  notes: "",
  wishes: null,
  draft: null,
  planSettings: {},
  stages: [],
  sheet: emptySheet,
  reading: [],
  answers: {},
  response: "",
  analyses: [],
  report: { topics: {}, notes: {} },
  exercise: null,
  practice: null,
};

export function projectOf(table: Table, { response = "", excluded = [], ...model }: Partial<Model> = {}): Project {
  const analysis = { response, model, excluded: excluded.map((row) => row + 1), settings: {} };
  return { ...emptyProject, sheet: sheetOf(table), response, analyses: [analysis] };
}

/** The latest plan that gives a column a unit has the last word. */
export const unitOf = (plans: readonly { plan: Plan }[], column: string) =>
  plans.flatMap(({ plan }) => plan.factors).findLast(({ name, unit }) => name === column && unit)?.unit;

/** A column's name, with its unit where a plan gives one. */
export function headingOf(plans: readonly { plan: Plan }[], column: string): string {
  const unit = unitOf(plans, column);
  return unit ? `${column} (${unit})` : column;
}

const UNTOUCHED: ResponseAnalysis = { response: "", model: {}, excluded: [], settings: {} };

export const currentAnalysis = ({ analyses, response }: Project): ResponseAnalysis =>
  analyses.find((analysis) => analysis.response === response) ?? UNTOUCHED;
