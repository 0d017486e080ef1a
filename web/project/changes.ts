// Every change to a project, as plain data, and the one function that makes them.

import { type Plan, Refusal } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import type { Exercise } from "./exercise.ts";
import type { OptionValue, Settings } from "./options.ts";
import {
  currentAnalysis,
  type ModelChoices,
  type PlanDraft,
  type Project,
  type ReportChoices,
  type ResponseAnalysis,
} from "./project.ts";
import { type Renaming, withColumnRenamed } from "./renaming.ts";
import { addColumn, appendRows, deleteRows, emptySheet, insertRows, writeCells } from "./sheet.ts";

/** Rows and columns count from 0. Changes to a model, a setting or the exclusions are for the response on show. */
export type Change =
  | { type: "several"; changes: readonly Change[] }
  | { type: "replace"; project: Project }
  | { type: "describe"; title?: string; notes?: string }
  | { type: "cells"; row: number; column: number; cells: readonly (readonly string[])[] }
  | { type: "insert_rows"; at: number; count: number }
  | { type: "delete_rows"; rows: readonly number[] }
  | { type: "add_column"; name?: string; cells?: readonly string[] }
  /** `renaming` makes it. */
  | ({ type: "rename_column" } & Renaming)
  | { type: "delete_columns"; names: readonly string[] }
  | { type: "response"; name: string }
  /** Sets the fields given. With `reset`, all others are worked out afresh. */
  | { type: "model"; model: ModelChoices; reset?: boolean }
  /** With `recognize`, any formulas that were typed give way to those that the answers imply. */
  | { type: "answer"; answers: Answers; recognize?: boolean }
  | { type: "exclude" | "include"; rows: readonly number[] }
  /** Null restores the default. */
  | { type: "setting" | "plan_setting"; key: string; value: OptionValue | null }
  | { type: "wishes"; wishes: Project["wishes"] }
  /** Sets the options and factors given. A new kind starts from that kind's defaults. */
  | ({ type: "draft" } & Partial<PlanDraft>)
  /** Starts the sheet from a plan, with an empty column for each response. */
  | { type: "use_plan"; plan: Plan; draft: PlanDraft | null; responses: readonly string[] }
  /** Adds a plan's runs below the others. Its model, which must cover all the runs, takes over. */
  | { type: "add_stage"; plan: Plan }
  | { type: "exercise"; exercise: Exercise | null }
  /** Adds entries to those of practice mode, which it starts. Null ends it. */
  | { type: "practice"; entries: Project["practice"] }
  | { type: "report"; choices: Partial<ReportChoices> };

function withSetting(settings: Settings, key: string, value: OptionValue | null): Settings {
  const { [key]: _, ...others } = settings;
  return value === null ? others : { ...others, [key]: value };
}

function withAnalysis(project: Project, edit: (old: ResponseAnalysis) => Partial<ResponseAnalysis>): Project {
  const old = currentAnalysis(project);
  const others = project.analyses.filter((analysis) => analysis !== old);
  return { ...project, analyses: [...others, { ...old, ...edit(old) }] };
}

/** A response seen for the first time takes the design of the one before, but not its scale, error or exclusions. */
function withResponse(project: Project, response: string): Project {
  if (response === project.response) return project;
  const named = project.analyses.filter((analysis) => analysis.response !== "");
  if (named.some((analysis) => analysis.response === response)) return { ...project, response };
  const old = currentAnalysis(project);
  const { scale: _scale, error: _error, ...design } = old.model;
  const fresh = old.response === "" ? old : { ...old, model: design, excluded: [] };
  return { ...project, response, analyses: [...named, { ...fresh, response }] };
}

function withDraft(old: PlanDraft | null, given: Partial<PlanDraft>): PlanDraft {
  const { kind = old?.kind ?? "", seed = old?.seed ?? 1, options = {}, factors = {} } = given;
  const kept = old?.kind === kind ? old : undefined;
  // Factors that are ready split go before text, so new text must remove them.
  const split = Object.entries(kept?.factors ?? {}).filter(([name]) => !Object.hasOwn(options, name));
  return {
    kind,
    seed,
    options: { ...kept?.options, ...options },
    factors: { ...Object.fromEntries(split), ...factors },
  };
}

const withoutFormulas = (analyses: Project["analyses"]) =>
  analyses.map((analysis) => {
    const { treatments: _treatments, blocks: _blocks, numeric: _numeric, pooled: _pooled, ...model } = analysis.model;
    return { ...analysis, model };
  });

function withAnswers(project: Project, given: Answers, recognize = false): Project {
  const answers = { ...project.answers, ...given };
  if (!recognize) return { ...project, answers };
  const analyses = withoutFormulas(project.analyses).map(
    ({ model: { covariates: _, random: __, ...model }, ...rest }) => ({ ...rest, model }),
  );
  return { ...project, answers, analyses };
}

function withStage(project: Project, plan: Plan, draft: PlanDraft | null): Project {
  const sheet = appendRows(project.sheet, plan.runs);
  const stage = { plan, draft, runs: sheet.runs.slice(project.sheet.runs.length) };
  const answers = Object.fromEntries(Object.entries(project.answers).filter(([key]) => !key.startsWith("role:")));
  return {
    ...project,
    sheet,
    answers,
    stages: [...project.stages, stage],
    analyses: withoutFormulas(project.analyses),
  };
}

function withoutColumns(project: Project, names: readonly string[]): Project {
  const columns = project.sheet.columns.filter(({ name }) => !names.includes(name));
  if (columns.length === 0) throw new Refusal("The sheet needs at least one column. Clear its cells instead.");
  return { ...project, sheet: { ...project.sheet, columns } };
}

/** Gives back the same project when nothing changes. Throws Refusal for a change that cannot be made. */
export function applyChange(project: Project, change: Change): Project {
  const { sheet } = project;
  const withSheet = (edited: Project["sheet"]) => (edited === sheet ? project : { ...project, sheet: edited });
  switch (change.type) {
    case "several":
      return change.changes.reduce(applyChange, project);
    case "replace":
      return change.project;
    case "describe":
      return { ...project, title: change.title ?? project.title, notes: change.notes ?? project.notes };
    case "cells":
      return withSheet(writeCells(sheet, change.row, change.column, change.cells));
    case "insert_rows":
      return withSheet(insertRows(sheet, change.at, change.count));
    case "delete_rows":
      return withSheet(deleteRows(sheet, change.rows));
    case "add_column":
      return withSheet(addColumn(sheet, change.name, change.cells));
    case "rename_column":
      return withColumnRenamed(project, change);
    case "delete_columns":
      return withoutColumns(project, change.names);
    case "response":
      return withResponse(project, change.name);
    case "model":
      return withAnalysis(project, ({ model }) => ({ model: { ...(change.reset ? {} : model), ...change.model } }));
    case "answer":
      return withAnswers(project, change.answers, change.recognize);
    case "exclude":
    case "include": {
      const ids = new Set(change.rows.flatMap((row) => sheet.runs[row] ?? []));
      return withAnalysis(project, ({ excluded }) => ({
        excluded: [...excluded.filter((id) => !ids.has(id)), ...(change.type === "exclude" ? ids : [])],
      }));
    }
    case "setting":
      return withAnalysis(project, ({ settings }) => ({ settings: withSetting(settings, change.key, change.value) }));
    case "plan_setting":
      return { ...project, planSettings: withSetting(project.planSettings, change.key, change.value) };
    case "wishes":
      return { ...project, wishes: change.wishes };
    case "draft":
      return { ...project, draft: withDraft(project.draft, change) };
    case "use_plan": {
      const fresh = { ...project, sheet: emptySheet, reading: [], answers: {}, stages: [], analyses: [], response: "" };
      const planned = withStage(fresh, change.plan, change.draft);
      const widened = change.responses.reduce((grown, name) => addColumn(grown, name), planned.sheet);
      return withResponse({ ...planned, sheet: widened }, change.responses[0]?.trim() ?? "");
    }
    case "add_stage":
      return withStage(project, change.plan, null);
    case "exercise":
      return { ...project, exercise: change.exercise };
    case "practice":
      return { ...project, practice: change.entries && { ...project.practice, ...change.entries } };
    case "report": {
      const { topics, notes } = project.report;
      const report = { topics: { ...topics, ...change.choices.topics }, notes: { ...notes, ...change.choices.notes } };
      return { ...project, report };
    }
  }
}
