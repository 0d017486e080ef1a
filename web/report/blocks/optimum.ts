// The best setting for the user's goals, in words, with every reason to doubt it.

import { type GoalOutcome, Refusal, type SurfaceDoubt, type SurfaceSummary } from "../../engine/engine.ts";
import { eitherOf, figure, listed, name, say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ListOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note, paragraph, warning } from "../compose.ts";
import type { Block, Control } from "../section.ts";
import { unlessRefused } from "../topic.ts";
import { type AliasTrial, aliasTrials, favoursAlias } from "./alias-trials.ts";
import { goalsOf } from "./goals.ts";
import { levelCount } from "./level-count.ts";
import { factorHeading } from "./means-blocks.ts";
import {
  AT,
  precisionOf,
  rangeText,
  settableAxes,
  settingsIn,
  settingText,
  surfaceOf,
  surfaceRequest,
} from "./surface.ts";

export const HOLD: ListOption = {
  kind: "list",
  key: "hold",
  label: say("Held"),
  help: say("A factor that the search for the best setting may not change, such as Gas=air."),
  default: [],
  repeated: true,
};

export const TODAY: ListOption = {
  kind: "list",
  key: "today",
  label: say("Today's settings"),
  help: say("Where a factor is set today, such as Heat=150. The gain is measured from there."),
  default: [],
  repeated: true,
};

/** The factors that can be set in use. */
export const controlAxes = (surface: SurfaceSummary) => settableAxes(surface).filter(({ is_noise }) => !is_noise);

/** A level that the command's flag --at gives is held too. In the page, that setting only moves the charts. */
export function heldIn(context: AnalysisContext): Record<string, string> {
  const flagged = AT.key in context.insisted ? Object.entries(settingsIn(context, AT)) : [];
  const isWorded = ([factor]: [string, string]) =>
    context.columns.some(
      (column) =>
        column.name === factor &&
        !(
          column.numeric &&
          (levelCount(context, factor) === 2 || [...context.model.numeric, ...context.model.mixture].includes(factor))
        ),
    );
  return { ...Object.fromEntries(flagged.filter(isWorded)), ...settingsIn(context, HOLD) };
}

export async function optimumOf(context: AnalysisContext) {
  const [wanted, surface] = [await goalsOf(context), await surfaceOf(context)];
  const request = surfaceRequest(context);
  const axes = controlAxes(surface);
  const held = heldIn(context);
  const found = await context.call("surface_optimum", {
    ...request,
    models: wanted.map(({ model }) => model),
    goals: wanted.map(({ goal }) => goal),
    goal_candidates: wanted.map(({ candidates }) => candidates),
    held,
    today: settingsIn(context, TODAY),
  });
  const at = found.outcomes[0]?.prediction.at ?? {};
  const set = axes.filter((axis) => axis.name in at);
  const shown = found.outcomes[wanted.findIndex(({ model }) => model.response === context.model.response)];
  return {
    found,
    surface,
    axes: set,
    trials: shown ? await aliasTrials(context, shown, set) : [],
    at,
    held: axes.filter((axis) => axis.name in held),
    results: wanted.flatMap((each, i) => (found.outcomes[i] ? [{ ...each, ...found.outcomes[i] }] : [])),
  };
}

export type Optimum = Awaited<ReturnType<typeof optimumOf>>;
export type GoalResult = Optimum["results"][number];

/** A field for each of these factors, whose key is the option's and its name. */
export const factorControls = (
  context: AnalysisContext,
  option: ListOption,
  axes: Optimum["axes"],
  unset: Text,
): Control[] =>
  axes.map(({ name: factor, levels }): Control => {
    const help = option === HOLD ? say("Choose a level to keep this factor at.") : say("Where it is set today.");
    const described = { key: `${option.key}:${factor}`, label: factorHeading(context, factor), help };
    const given = settingsIn(context, option)[factor];
    if (levels.length === 0)
      return { option: { kind: "number", ...described, default: null }, value: given ? Number(given) : null };
    const choices = [{ value: "", label: unset }, ...levels.map((value) => ({ value, label: value }))];
    return { option: { kind: "text", ...described, default: "", choices }, value: given ?? "" };
  });

export function settingBlocks(context: AnalysisContext, { found, axes, at, held, surface }: Optimum): Block[] {
  // Any factor may be one that bends the surface.
  const isCurved = found.outcomes.some(({ doubts }) => doubts.some(({ kind }) => kind === "curvature"));
  const idle = isCurved ? [] : axes.filter((axis) => found.idle.includes(axis.name));
  const named = idle.length < axes.length ? axes.filter((axis) => !idle.includes(axis)) : axes;
  const where = settingText(context, named, at);
  const noise = surface.axes.filter(({ is_noise }) => is_noise).map((axis) => name(axis.name));
  const rest = sentences(
    held.length ? say("That is with {settings}, as you asked.", { settings: settingText(context, held, at) }) : "",
    idle.length === axes.length
      ? say("No factor has a clear effect, so that choice may be no more than chance.")
      : idle.length
        ? say("The other factors have no clear effect. The prediction is for {settings}.", {
            settings: settingText(context, idle, at),
          })
        : "",
    noise.length
      ? say(
          "It allows for {noise} varying as widely as in the experiment, and keeps down the spread that this causes.",
          { noise: listed(noise) },
        )
      : "",
  );
  return [
    found.desirability > 0
      ? {
          kind: "paragraph",
          lead: true,
          text: isCurved
            ? say(
                "These runs cannot place the best setting. Of the corners and the centre, the one to use is {where}.",
                { where },
              )
            : say("Within the region of the runs, the best setting is {where}.", { where }),
        }
      : warning(say("No setting within the region of the runs meets every limit. The nearest is {where}.", { where })),
    ...(rest ? [paragraph(rest)] : []),
  ];
}

function doubtInWords({ kind, terms }: SurfaceDoubt, response: string): Text {
  const given = {
    y: name(response),
    terms: listed(
      terms.map((term) => name(termLabel(term))),
      6,
    ),
    count: terms.length,
  };
  return {
    curvature: say(
      `The centre runs show that {y} is curved, and cannot tell which factor bends it. So only the corners and the centre
      were compared, and a better setting may lie between them. Add runs for curvature to find it.`,
      given,
    ),
    lack_of_fit: say(
      `The model of {y} misses its results by more than repeated runs differ, so the prediction may be further out than its
      interval says. Try more terms or another scale.`,
      given,
    ),
    no_error: say(
      "The model of {y} leaves no error, so noise may have chosen this setting. Keep only the terms that matter, or repeat some runs.",
      given,
    ),
    picked: say(
      `The terms for {y} were picked from these same runs, and nothing else measures the error, so the interval is too narrow.
      Confirm with new runs.`,
      given,
    ),
    omitted: say(
      "The model of {y} lacks {terms}, which {count, plural, one {is} other {are}} clear. Add {count, plural, one {it} other {them}} before you rely on this setting.",
      given,
    ),
    untested: say(
      "The model of {y} lacks {terms}, and these runs cannot test {count, plural, one {it} other {them}}. Confirm with new runs.",
      given,
    ),
    between: say(
      "The prediction of {y} takes a straight line between the only two values of {terms} that were run. Confirm with new runs.",
      given,
    ),
  }[kind];
}

/** Of the trials of one fitted term, once they all have results. */
function decidedInWords(trials: readonly AliasTrial[], y: Text): Text {
  const [first] = trials;
  if (!first || trials.some(({ result }) => result === null)) return "";
  const favoured = trials.filter(favoursAlias);
  const aliases = (favoured.length ? favoured : trials).map(({ rival }) => name(termLabel(rival.alias)));
  const given = { y, term: name(termLabel(first.rival.term)), aliases: eitherOf(aliases, 4) };
  return favoured.length
    ? say("In {y}, the runs that decide favour {aliases} over {term}, but this setting is still for {term}.", given)
    : say("In {y}, the runs that decide favour {term} over {aliases}, and this setting is for {term}.", given);
}

function aliasesInWords({ rivals, model }: GoalResult, trials: readonly AliasTrial[]): Text[] {
  const firsts = rivals.filter(({ term }, i) => rivals.findIndex((other) => other.term.id === term.id) === i);
  return firsts.map((first) => {
    const own = trials.filter(({ rival }) => rivals.includes(rival) && rival.term.id === first.term.id);
    const decided = decidedInWords(own, name(model.response));
    if (decided)
      return sentences(
        decided,
        say("If that is clear, take the favoured term as the real one under “The best settings”."),
      );
    const aliases = eitherOf(
      [first.alias, ...first.others].map((alias) => name(termLabel(alias))),
      4,
    );
    return say(
      `These runs cannot tell {term} from {aliases} in {y}, and the best setting depends on which alias is real. It is
      given for {term}.`,
      { term: name(termLabel(first.term)), aliases, y: name(model.response) },
    );
  });
}

export const doubtBlocks = ({ results, trials }: Optimum): Block[] =>
  results.flatMap((result) => [
    ...aliasesInWords(result, trials).map(warning),
    ...result.doubts.map((doubt) =>
      (doubt.kind === "between" ? note : warning)(doubtInWords(doubt, result.model.response)),
    ),
  ]);

export const predicted = ({ prediction }: Pick<GoalOutcome, "prediction">) =>
  figure(prediction.value, precisionOf(prediction), "prediction");

/** For the conclusion. */
export async function optimumFindings(context: AnalysisContext): Promise<Block[]> {
  const optimum = await unlessRefused(optimumOf(context));
  if (optimum instanceof Refusal) return [];
  const expected = optimum.results.map((result) => {
    const given = { y: name(result.model.response), value: predicted(result) };
    const range = rangeText(result.prediction, result.prediction.interval);
    return range ? say("{y} {value} ({range})", { ...given, range }) : say("{y} {value}", given);
  });
  const isDoubted = optimum.results.some(({ doubts, rivals }) => doubts.length + rivals.length > 0);
  return [
    ...settingBlocks(context, optimum).slice(0, 1),
    paragraph(say("The predictions there are: {results}.", { results: listed(expected) })),
    ...(isDoubted ? [warning(say("That setting is in doubt. See “The best settings” for why."))] : []),
  ];
}
