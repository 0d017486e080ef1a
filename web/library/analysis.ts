// From a file and flags to its analysis.

import { type Engine, Refusal } from "../engine/engine.ts";
import { noRemarks, problemByLine } from "../files/guess.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { applyChange, type Change } from "../project/changes.ts";
import { definitionIn, withComputed } from "../project/computed.ts";
import { MEASURED } from "../project/distribution.ts";
import { requireErrorsUsed } from "../project/errors.ts";
import { LACKED_MODEL } from "../project/format-1.ts";
import { GAUGE } from "../project/gauge.ts";
import { columnId } from "../project/ids.ts";
import { takeIn } from "../project/intake.ts";
import { modelChoices, NOISE, RANDOM, TREATMENTS } from "../project/model-options.ts";
import { SUMMARY, summarising } from "../project/noise.ts";
import { type Settings, settingOf } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import { resolve } from "../project/resolve.ts";
import { asAnswers, roleKey, rolesIn } from "../project/roles.ts";
import type { AnalysisContext } from "../report/analysis.ts";
import { DOSE } from "../report/blocks/curves.ts";
import { analysisTopics } from "../report/topics/list.ts";
import { COMPUTE, EXCLUDE, keptColumns, RESPONSE, settingOptions } from "./analysis-options.ts";
import { answersOf, guessAsLine, requireAnswered } from "./answers.ts";
import { topicsAsJson } from "./topics.ts";

/** The engine, and where remarks on what was guessed or repaired go, a line at a time. */
export interface Analyst {
  engine: Engine;
  note(line: Text): void;
}

function excludedRows(flags: Settings, count: number): number[] {
  return settingOf(flags, EXCLUDE).map((typed) => {
    if (/^[1-9]\d*$/.test(typed) && Number(typed) <= count) return Number(typed) - 1;
    throw new Refusal(
      say('--exclude: there is no row "{typed}". Give row numbers from 1 to {count}.', { typed, count }),
    );
  });
}

function withFlags(project: Project, flags: Settings): Project {
  // Treatments that are given say that the design is not to be recognised, so what is not given is not there.
  const stated = TREATMENTS.key in flags ? { blocks: "", numeric: [], covariates: [], repeated: "", mixture: [] } : {};
  const choices = modelChoices(flags);
  // A proportion gives way to any other scale by itself.
  const asMeasured = choices.scale?.kind === "identity" && { distribution: MEASURED };
  const model = { ...stated, ...asMeasured, ...choices };
  const changes: Change[] = [
    ...(settingOf(flags, RESPONSE) ? [{ type: "response", name: settingOf(flags, RESPONSE) } as const] : []),
    { type: "model", model },
    // A covariate is no treatment, whatever it looks like.
    ...(model.covariates ?? [])
      .filter((name) => model.treatments === undefined && !(roleKey(columnId(project, name)) in project.answers))
      .map((name): Change => ({ type: "answer", answers: asAnswers([[name, "label"]]) })),
    // And a dose is one.
    ...(settingOf(flags, DOSE) && model.treatments === undefined
      ? [{ type: "answer", answers: asAnswers([[settingOf(flags, DOSE), "treatment"]]) } as const]
      : []),
    { type: "exclude", rows: excludedRows(flags, project.sheet.runs.length) },
    ...settingOptions.flatMap(({ key }): Change[] => {
      const value = flags[key];
      return value === undefined ? [] : [{ type: "setting", key, value }];
    }),
  ];
  return changes.reduce(applyChange, TREATMENTS.key in flags ? { ...project, seeksProportions: false } : project);
}

export async function openProject({ engine, note }: Analyst, bytes: Uint8Array, name: string, flags: Settings) {
  const kept = await keptColumns(engine, flags);
  const { project, isSaved } = await takeIn(engine, bytes, name, answersOf(flags), undefined, kept);
  if (project.lacksModel) note(LACKED_MODEL);
  const { repairs, questions, problems } = (!isSaved && project.read?.remarks) || noRemarks();
  for (const guess of [...repairs, ...questions]) note(guessAsLine(guess));
  for (const problem of problems) note(problemByLine(problem));
  return project;
}

/** With no --response, the last of them is the response, unless the flags give it another part. */
async function withComputedFlags(engine: Engine, opened: Project, flags: Settings): Promise<Project> {
  const definitions = settingOf(flags, COMPUTE).map(definitionIn);
  let project = opened;
  for (const { name, formula } of definitions) {
    if (!formula) throw new Refusal(say('--compute: "{name}" has no formula. Give one after the = sign.', { name }));
    project = await withComputed(engine, project, name, formula);
  }
  const name = definitions.at(-1)?.name;
  if (name === undefined || RESPONSE.key in flags) return project;
  const hasRole = (await rolesIn(engine, modelChoices(flags))).has(name) || roleKey(name) in answersOf(flags);
  return hasRole ? project : applyChange(project, { type: "response", name });
}

/** Noise factors that the formula leaves out are summed over, by the mean unless --summary says otherwise. */
async function withSummaryFlag(engine: Engine, project: Project, flags: Settings): Promise<Project> {
  if (!(SUMMARY.key in flags || NOISE.key in flags)) return project;
  const resolved = await resolve(engine, project);
  const { noise } = resolved.model;
  if (noise.length === 0) throw new Refusal(say("--summary needs the noise factors. Give --noise too."));
  if (!(SUMMARY.key in flags) && noise.some((name) => resolved.treated.includes(name))) return project;
  const kind = SUMMARY.key in flags ? settingOf(flags, SUMMARY) : "mean";
  return applyChange(project, await summarising(engine, resolved, kind));
}

/** A gauge study has its own model, of which the flags may still give any part. */
async function withGaugeModel(engine: Engine, project: Project, flags: Settings): Promise<Settings> {
  if (!(GAUGE.key in flags)) return flags;
  const stated = [...settingOf(flags, GAUGE)];
  const { treatments, random } = await engine.call("gauge_model", { stated }, (await resolve(engine, project)).table);
  return { [TREATMENTS.key]: treatments, [RANDOM.key]: random, ...flags };
}

/** The project as the flags change it, with its model stored in it. */
export async function settle({ engine, note }: Analyst, opened: Project, flags: Settings) {
  const whole = await withComputedFlags(engine, opened, flags);
  const flagged = withFlags(whole, await withGaugeModel(engine, whole, flags));
  const project = await withSummaryFlag(engine, flagged, flags);
  const computed = project.sheet.columns.flatMap(({ name, formula }) => (formula ? [name] : []));
  const resolved = await resolve(engine, project);
  for (const problem of resolved.remarks.problems.filter(({ column }) => computed.includes(column))) {
    if (resolved.faults.has(problem.column) && COMPUTE.key in flags) throw new Refusal(problem.message);
    note(problemByLine(problem));
  }
  requireAnswered(opened, flags, resolved.recognition);
  requireErrorsUsed(flags, resolved.model);
  for (const question of resolved.recognition.questions) note(guessAsLine(question, resolved.recognition.alternatives));
  return { project: resolved.upkeep ? applyChange(project, resolved.upkeep) : project, resolved };
}

export async function analysisFields(context: AnalysisContext, flags: Settings) {
  // The contract's lists are always there, even when no topic has anything to put in them.
  const lists = { anova: [], effects: [], means: [], variances: [] };
  return { model: null, ...lists, ...(await topicsAsJson(analysisTopics, context, flags)) };
}
