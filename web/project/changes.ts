// Every change to a project, as plain data, and the one function that makes them. revisions.ts has those that need the engine.

import type { Model, Plan } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import {
  unsimplified,
  withAnalysis,
  withAnalysisSetting,
  withAside,
  withModel,
  withoutDesign,
  withoutModel,
  withRecognised,
  withResponse,
  withSetting,
} from "./choices.ts";
import { withCellsShown, withFormulaColumn } from "./computed.ts";
import { withAnswersHeard, withNewCellsSeen } from "./evident.ts";
import { type Exercise, type HandIn, withHandIns } from "./exercise.ts";
import { columnId, toIds } from "./ids.ts";
import { inAnswers, inModel } from "./mentions.ts";
import type { OptionValue } from "./options.ts";
import {
  type Mistyped,
  type ModelChoices,
  noWork,
  type PlanDraft,
  type Project,
  parted,
  shownResponse,
} from "./project.ts";
import { isIdle, roleKey } from "./roles.ts";
import {
  addColumn,
  appendRows,
  deleteRows,
  idOf,
  insertRows,
  isUnnamed,
  renameColumn,
  type Sheet,
  writeCells,
} from "./sheet.ts";

/** Rows and columns count from 0, and columns and levels are given by name. What belongs to one response goes to the
 * one on show. */
export type Change =
  | { type: "several"; changes: readonly Change[] }
  | { type: "replace"; project: Project }
  | { type: "describe"; title?: string; notes?: string }
  /** `headings` name those of the columns written that have no name yet. */
  | { type: "cells"; row: number; column: number; cells: readonly (readonly string[])[]; headings?: readonly string[] }
  | { type: "insert_rows"; at: number; count: number }
  | { type: "delete_rows"; rows: readonly number[] }
  | { type: "add_column"; name?: string; cells?: readonly string[] }
  /** A response that is worked out by this formula, which is spelt as the engine needs it. */
  | { type: "add_computed"; name: string; formula: string }
  /** Brings the cells of computed columns up to date. */
  | { type: "computed"; cells: Record<string, string[]> }
  /** With `isDefault`, only where none has been chosen. */
  | { type: "response"; name: string; isDefault?: boolean }
  /** Sets the fields given. With `isOwn`, the formulas are those of this response alone. */
  | { type: "model"; model: ModelChoices; isOwn?: boolean }
  /** Goes back to the experiment's treatments. */
  | { type: "unsimplify" }
  /** The design is worked out afresh; with `forget_model`, so is all of this response's model. */
  | { type: "forget_design" | "forget_model" }
  /** Stores the model on show. With `isStated`, it holds from now on, whatever the data suggest. */
  | { type: "recognised"; model: Partial<Model>; isStated?: boolean }
  /** Stores what these responses were found to be. */
  | { type: "evident"; found: readonly (readonly [string, ModelChoices])[] }
  | { type: "answer"; answers: Answers }
  | { type: "exclude" | "include"; rows: readonly number[]; responses?: readonly string[] | "all" }
  /** Null restores the default. */
  | { type: "setting" | "plan_setting"; key: string; value: OptionValue | null }
  | { type: "mistyped"; field: string; entry: Mistyped | null }
  | { type: "wishes"; wishes: Project["wishes"] }
  /** Sets the options and factors given. A new kind starts from that kind's defaults. */
  | ({ type: "draft" } & Partial<PlanDraft>)
  /** Puts the form back to the plan that the sheet was made from. */
  | { type: "drop_draft" }
  /** Starts the sheet from a plan, with an empty column for each response. */
  | { type: "use_plan"; plan: Plan; draft: PlanDraft | null; responses: readonly string[] }
  /** Adds a plan's runs below the others. Its model, which must cover all the runs, takes over. */
  | { type: "add_stage"; plan: Plan }
  | { type: "exercise"; exercise: Exercise | null }
  | { type: "add_hand_ins" | "remove_hand_ins"; handIns: readonly HandIn[] }
  | { type: "student"; name: string }
  | { type: "file_source"; isFiled: boolean }
  /** Adds entries to those of practice mode, which it starts. Null ends it, and keeps them for the next time. */
  | { type: "practice"; entries: Project["practice"] }
  /** The topic "*" stands for all that have no choice of their own, and null restores the default. */
  | { type: "report"; topic: string; isIn: boolean | null }
  | { type: "note"; topic: string; text: string };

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

function withStage(project: Project, plan: Plan, draft: PlanDraft | null): Project {
  const sheet = appendRows(project.sheet, plan.runs);
  const stage = { plan, draft, runs: sheet.runs.slice(project.sheet.runs.length) };
  const planned = plan.runs.columns.map(({ name }) => roleKey(columnId(project, name)));
  const givesWay = (key: string) =>
    key.startsWith(roleKey("")) && (planned.includes(key) || !isIdle(project.answers[key]));
  const isPartlyNumbered = sheet.columns.some(({ name, cells }) => name === "run" && !cells[0]);
  const withoutFormulas = (model: ModelChoices) =>
    parted(model, (key) => ["treatments", "blocks", "numeric", "pooled"].includes(key))[1];
  return {
    ...project,
    sheet,
    answers: { ...parted(project.answers, givesWay)[1], ...(isPartlyNumbered && { [roleKey("run")]: "label" }) },
    stages: [...project.stages, stage],
    design: withoutFormulas(project.design),
    analyses: project.analyses.map((each) => ({ ...each, ...unsimplified(each), model: withoutFormulas(each.model) })),
  };
}

/** Whether any result has been entered. */
export const hasResults = (project: Project) =>
  project.sheet.columns.some((column) => idOf(column) === shownResponse(project) && column.cells.some(Boolean));

/** Once an experiment has its design, a column that the user adds is no part of it until it is given a role. */
function withColumnsAdded(project: Project, sheet: Sheet): Project {
  if (sheet === project.sheet) return project;
  const added = sheet.columns.slice(project.sheet.columns.length).map((column) => [roleKey(idOf(column)), "label"]);
  if (added.length === 0 || !(project.stages.length || hasResults(project))) return { ...project, sheet };
  return { ...project, sheet, answers: { ...project.answers, ...Object.fromEntries(added) } };
}

function withHeadings(sheet: Sheet, first: number, headings: readonly string[] = []): Sheet {
  return headings.reduce((named, heading, i) => {
    const name = named.columns[first + i]?.name ?? "";
    const isFree = heading.trim() && !named.columns.some((column) => column.name === heading.trim());
    return isUnnamed(name) && isFree ? renameColumn(named, name, heading) : named;
  }, sheet);
}

function changed(project: Project, change: Change): Project {
  const { sheet } = project;
  const withSheet = (edited: Sheet) => (edited === sheet ? project : { ...project, sheet: edited });
  switch (change.type) {
    case "several":
      return change.changes.reduce(applyChange, project);
    case "replace":
      return change.project;
    case "describe":
      return { ...project, title: change.title ?? project.title, notes: change.notes ?? project.notes };
    case "cells": {
      const written = writeCells(sheet, change.row, change.column, change.cells);
      return withColumnsAdded(project, withHeadings(written, change.column, change.headings));
    }
    case "insert_rows":
      return withSheet(insertRows(sheet, change.at, change.count));
    case "delete_rows":
      return withSheet(deleteRows(sheet, change.rows));
    case "add_column":
      return change.name === undefined
        ? withColumnsAdded(project, addColumn(sheet))
        : withSheet(addColumn(sheet, change.name, change.cells));
    case "add_computed":
      return withFormulaColumn(project, change.name, change.formula);
    case "computed":
      return withSheet(withCellsShown(sheet, change.cells));
    case "response":
      return change.isDefault && project.response ? project : withResponse(project, change.name);
    case "model":
      return withModel(project, change.model, change.isOwn);
    case "unsimplify":
      return withAnalysis(project, unsimplified);
    case "forget_design":
      return withoutDesign(project);
    case "forget_model":
      return withoutModel(project);
    case "recognised":
      return withRecognised(project, change.model, change.isStated);
    case "evident": {
      const found = change.found.map(([name, model]) => [columnId(project, name), inModel(model, toIds(project))]);
      return { ...project, evident: { ...project.evident, ...Object.fromEntries(found) } };
    }
    case "answer": {
      const answers = inAnswers(change.answers, toIds(project));
      return withAnswersHeard({ ...project, answers: { ...project.answers, ...answers } }, Object.keys(answers));
    }
    case "exclude":
    case "include":
      return withAside(project, change.rows, change.type === "exclude", change.responses);
    case "setting":
      return withAnalysisSetting(project, change.key, change.value);
    case "plan_setting":
      return { ...project, planSettings: withSetting(project.planSettings, change.key, change.value) };
    case "mistyped": {
      const { [change.field]: old, ...others } = project.mistyped;
      if (change.entry) return { ...project, mistyped: { ...others, [change.field]: change.entry } };
      return old ? { ...project, mistyped: others } : project;
    }
    case "wishes":
      return { ...project, wishes: change.wishes };
    case "draft":
      return { ...project, draft: withDraft(project.draft, change) };
    case "drop_draft":
      return { ...project, draft: project.stages[0]?.draft ?? null };
    case "use_plan": {
      const planned = withStage({ ...project, ...noWork, source: null }, change.plan, change.draft);
      const widened = change.responses.reduce((grown, name) => addColumn(grown, name), planned.sheet);
      return withResponse({ ...planned, sheet: widened }, change.responses[0]?.trim() ?? "");
    }
    case "add_stage":
      return withStage(project, change.plan, null);
    case "exercise":
      return { ...project, exercise: change.exercise };
    case "add_hand_ins": {
      const handIns = withHandIns(project.handIns, change.handIns);
      return handIns.length === project.handIns.length ? project : { ...project, handIns };
    }
    case "remove_hand_ins":
      return { ...project, handIns: project.handIns.filter((each) => !change.handIns.includes(each)) };
    case "student":
      return { ...project, student: change.name };
    case "file_source":
      return project.source ? { ...project, source: { ...project.source, isFiled: change.isFiled } } : project;
    case "practice": {
      const entries = { ...project.practised, ...project.practice, ...change.entries };
      return change.entries
        ? { ...project, practice: entries, practised: {} }
        : { ...project, practice: null, practised: entries };
    }
    case "report": {
      const { [change.topic]: _, ...others } = project.report.topics;
      return {
        ...project,
        report: { topics: change.isIn === null ? others : { ...others, [change.topic]: change.isIn } },
      };
    }
    case "note":
      return withAnalysis(project, ({ notes }) => ({ notes: { ...notes, [change.topic]: change.text } }));
  }
}

/** Gives back the same project when nothing changes. Throws Refusal for a change that cannot be made. */
export function applyChange(project: Project, change: Change): Project {
  if (["several", "replace", "recognised", "computed"].includes(change.type)) return changed(project, change);
  const next = withNewCellsSeen(project, changed(project, change));
  if (!next.recognised) return next;
  const isOutdated = (["sheet", "answers", "design", "stages"] as const).some((part) => next[part] !== project[part]);
  return isOutdated ? { ...next, recognised: null } : next;
}
