// Where each of the user's choices is kept: with the experiment, or with one response. All are given by name.
import type { Model } from "../engine/engine.ts";
import { withMeasurementsOpen } from "./evident.ts";
import { columnId, toIds } from "./ids.ts";
import { inModel, inSettings } from "./mentions.ts";
import type { OptionValue, Settings } from "./options.ts";
import {
  analysisOf,
  isOwnField,
  type ModelChoices,
  type Project,
  parted,
  type ResponseAnalysis,
  shownResponse,
} from "./project.ts";
import { isGoal, kindOf } from "./setting-kinds.ts";

export function withSetting(settings: Settings, key: string, value: OptionValue | null): Settings {
  const { [key]: _, ...others } = settings;
  return value === null ? others : { ...others, [key]: value };
}

/** Edits what belongs to the response with this id. The response on show is from then on the user's choice. */
export function withAnalysis(
  project: Project,
  edit: (old: ResponseAnalysis) => Partial<ResponseAnalysis>,
  response = shownResponse(project),
): Project {
  const old = analysisOf(project, response);
  const made = { ...old, ...edit(old), response };
  const analyses = project.analyses.map((each) => (each === old ? made : each));
  return {
    ...project,
    response: shownResponse(project),
    analyses: analyses.includes(made) ? analyses : [...analyses, made],
  };
}

/** A response that is shown for the first time takes nothing from the one before. */
export function withResponse(project: Project, name: string): Project {
  const response = columnId(project, name);
  if (response === project.response) return project;
  const entered = [shownResponse(project), response]
    .filter(Boolean)
    .reduce((so, id) => withAnalysis(so, () => ({}), id), project);
  return { ...entered, response };
}

/** Sets rows aside, or brings them back: for these responses, for all, or else for the one on show. */
export function withAside(
  given: Project,
  rows: readonly number[],
  isAside: boolean,
  responses?: readonly string[] | "all",
): Project {
  const ids = new Set(rows.flatMap((row) => given.sheet.runs[row] ?? []));
  const marked = (runs: readonly number[], isIn: boolean) => [
    ...runs.filter((id) => !ids.has(id)),
    ...(isIn ? ids : []),
  ];
  const project = withAnalysis(given, () => ({}));
  if (responses === "all") {
    const analyses = project.analyses.map((each) => ({
      ...each,
      excluded: marked(each.excluded, false),
      included: marked(each.included, false),
    }));
    return { ...project, analyses, excluded: marked(project.excluded, isAside) };
  }
  const shared = new Set(project.excluded);
  const edit = ({ excluded, included }: ResponseAnalysis) => ({
    excluded: marked(excluded, isAside),
    included: marked(included, !isAside).filter((id) => shared.has(id)),
  });
  const meant = responses?.map((name) => columnId(project, name)) ?? [project.response];
  return meant.reduce((so, id) => withAnalysis(so, edit, id), project);
}

/** A response may have simpler treatments than the experiment. */
const isOfTreatments = (key: string) => key === "treatments" || key === "numeric";

/** The design, with all that was recognised now stated. */
function statedDesign({ recognised, design }: Project): ModelChoices {
  const { response: _, ...found } = recognised ?? {};
  return { ...found, ...design };
}

export function withModel(project: Project, model: ModelChoices, isOwn = false): Project {
  const [own, shared] = parted(
    inModel(model, toIds(project)),
    (key) => isOwnField(key) || (isOwn && (isOfTreatments(key) || key === "blocks")),
  );
  // Only a measurement has a scale, or an error from outside.
  const ousted = own.distribution && own.distribution.kind !== "normal" ? ["scale", "error"] : [];
  const edited = withAnalysis(project, (old) => ({
    model: { ...parted(old.model, (key) => key in shared || ousted.includes(key))[1], ...own },
  }));
  if (Object.keys(shared).length === 0) return edited;
  const analyses = edited.analyses.map((each) => ({
    ...each,
    model: parted(each.model, (key) => key in shared && !isOfTreatments(key))[1],
  }));
  const states = "treatments" in shared || "blocks" in shared;
  return { ...edited, analyses, design: { ...(states ? statedDesign(project) : project.design), ...shared } };
}

/** Without a response's own treatments, or the record of what they were chosen from. */
export const unsimplified = ({ model, settings }: ResponseAnalysis): Partial<ResponseAnalysis> => ({
  model: parted(model, (key) => isOfTreatments(key) || key === "pooled")[1],
  settings: withSetting(settings, "chosen-from", null),
});

/** The order of levels stays, since the signs of the effects rest on it. */
export const withoutDesign = (project: Project): Project => ({
  ...withMeasurementsOpen(project),
  seeksProportions: true,
  design: parted(project.design, (key) => key === "orders")[0],
});

export const withoutModel = (project: Project): Project =>
  withoutDesign(withAnalysis(project, (old) => ({ ...unsimplified(old), model: {} })));

export function withRecognised(project: Project, model: Partial<Model>, isStated = false): Project {
  const stored = { ...project, recognised: inModel(model, toIds(project)), lacksModel: false };
  if (!isStated) return stored;
  return { ...withAnalysis(stored, () => ({})), design: statedDesign(stored), recognised: null };
}

/** Until there is a goal, the response on show is made as high as can be, or as low where that is better. The first goal that is set keeps that aim. */
export const withFirstAim = (settings: Settings, response: string, aim = "maximize"): Settings =>
  response ? { [`aim:${response}`]: aim, ...settings } : settings;

export function withAnalysisSetting(project: Project, named: string, given: OptionValue | null): Project {
  const [[key, bound] = [named, ""]] = Object.entries(inSettings({ [named]: given ?? "" }, toIds(project)));
  const value = given === null ? null : bound;
  const { isOwn } = kindOf(key);
  const edited = withAnalysis(project, (old) => ({ settings: withSetting(old.settings, key, isOwn ? value : null) }));
  if (isOwn) return edited;
  const usual = analysisOf(project, shownResponse(project)).settings.descend ? "minimize" : "maximize";
  const isFirstGoal = isGoal(key) && key !== "goal" && !Object.keys(project.settings).some(isGoal);
  const settings = isFirstGoal ? withFirstAim(project.settings, shownResponse(project), usual) : project.settings;
  return { ...edited, settings: withSetting(settings, key, value) };
}
