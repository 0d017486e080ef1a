// What the user wants of each response of a surface.

import { Refusal, type SurfaceAim, type SurfaceGoal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import {
  type ChoiceOption,
  type ListOption,
  type NumberOption,
  parseOption,
  type Settings,
  settingOf,
} from "../../project/options.ts";
import { resolveFor } from "../../project/resolve.ts";
import { isGoal } from "../../project/setting-kinds.ts";
import { type AnalysisContext, CHOSEN_FROM } from "../analysis.ts";
import { DESCEND, pickedFrom, responsesOf } from "./surface.ts";

export const GOAL: ListOption = {
  kind: "list",
  key: "goal",
  label: say("Goal"),
  help: say(
    "RESPONSE,AIM,LOWER,UPPER,TARGET, such as yield,maximize,80. The aim is maximize, minimize, target or none.",
  ),
  default: [],
  repeated: true,
};

export const hasGoals = (settings: Settings) => Object.keys(settings).some(isGoal);

/** A response's goal has controls of its own in the page. Their defaults come from the command's flag. */
export function goalOptions({ get, model, settings }: AnalysisContext, response: string) {
  const usual = get(DESCEND) ? "minimize" : "maximize";
  const written = get(GOAL).find((item) => item.startsWith(`${response},`));
  const [typedAim, ...typed] = written?.slice(response.length + 1).split(",") ?? [];
  const aim: ChoiceOption<SurfaceAim> = {
    kind: "choice",
    key: `aim:${response}`,
    label: say("Aim for {response}", { response }),
    help: say("With no aim, only the limits count."),
    choices: [
      { value: "maximize", label: say("As high as can be") },
      { value: "minimize", label: say("As low as can be") },
      { value: "target", label: say("On target") },
      { value: "none", label: say("None") },
    ],
    default: response === model.response && !hasGoals(settings) ? usual : "none",
  };
  if (typedAim) aim.default = parseOption(aim, typedAim, say("A goal's aim")) as SurfaceAim;
  const limit = (key: string, label: Text, given = ""): NumberOption => {
    const option: NumberOption = {
      kind: "number",
      key: `${key}:${response}`,
      label,
      help: say("For {response}, in its own units.", { response }),
      default: null,
    };
    return given.trim() ? { ...option, default: Number(parseOption(option, given, label)) } : option;
  };
  return {
    aim,
    low: limit("lower", say("Lower limit"), typed[0]),
    high: limit("upper", say("Upper limit"), typed[1]),
    target: limit("target", say("Target"), typed[2]),
  };
}

export const measuredResponses = (context: AnalysisContext) =>
  context.columns
    .filter((column) => column.distinct > 1 && responsesOf(context).includes(column.name))
    .map((column) => column.name);

/** A response's model, and the formula that its terms were picked from. */
export async function modelOf(context: AnalysisContext, response: string) {
  const { engine, project, model } = context;
  if (response === model.response) return { model, candidates: pickedFrom(context, context.candidates) };
  const other = await resolveFor(engine, project, model.response, response);
  return { model: other.model, candidates: pickedFrom(other, settingOf(other.settings, CHOSEN_FROM)) };
}

/** Null for a response with no aim and no limit. */
export function goalOf(context: AnalysisContext, response: string): SurfaceGoal | null {
  const { get } = context;
  const { aim, low, high, target } = goalOptions(context, response);
  const goal = { aim: get(aim), low: get(low), high: get(high), target: get(target) };
  return goal.aim === "none" && goal.low === null && goal.high === null ? null : goal;
}

/** The responses that have a goal, each with its own model. */
export async function goalsOf(context: AnalysisContext) {
  const responses = measuredResponses(context);
  const stray = context.get(GOAL).find((item) => !responses.some((response) => item.startsWith(`${response},`)));
  if (stray)
    throw new Refusal(
      say(`The goal "{goal}" names no response. Write it as {response},maximize.`, {
        goal: stray,
        response: responses[0] ?? "",
      }),
    );
  const wanted = [];
  for (const response of responses) {
    const goal = goalOf(context, response);
    if (goal) wanted.push({ goal, ...(await modelOf(context, response)) });
  }
  return wanted;
}
