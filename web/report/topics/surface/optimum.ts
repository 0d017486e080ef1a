import { Refusal } from "../../../engine/engine.ts";
import { name, say } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { addingChecks, whyNoRunsAdded } from "../../blocks/adding-runs.ts";
import { limitBlocks } from "../../blocks/contour-blocks.ts";
import { decidingBlocks } from "../../blocks/deciding-runs.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { GOAL, goalOptions, hasGoals, measuredResponses } from "../../blocks/goals.ts";
import { noiseConditions } from "../../blocks/noise.ts";
import {
  controlAxes,
  doubtBlocks,
  factorControls,
  type GoalResult,
  HOLD,
  type Optimum,
  optimumOf,
  predicted,
  settingBlocks,
} from "../../blocks/optimum.ts";
import { AT, CONSTRAINTS, isMapped, rangeText, settingItems, surfaceOf, surfaceRequest } from "../../blocks/surface.ts";
import { warning } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const CONFIRMING_RUNS = 3;

function actionsAt(context: AnalysisContext, { axes, at }: Optimum): Block[] {
  const setting = Object.fromEntries(axes.map((axis) => [axis.name, at[axis.name] ?? ""]));
  const conditions = noiseConditions(context);
  const runs = conditions.length
    ? conditions.map((noise) => ({ ...setting, ...noise }))
    : Array(CONFIRMING_RUNS).fill(setting);
  const obstacle = whyNoRunsAdded(context);
  const confirming: Action = {
    label: say("Add {count} confirmation runs", { count: runs.length }),
    change: addingChecks(context, "confirmation", runs),
    step: "data",
  };
  const changes: Change[] = [
    ...axes.map((axis): Change => ({ type: "setting", key: `${AT.key}:${axis.name}`, value: null })),
    { type: "setting", key: AT.key, value: settingItems(setting) },
  ];
  const moving: Action = { label: say("Set the profiler there"), change: { type: "several", changes } };
  return [...(obstacle ? [obstacle] : []), { kind: "actions", actions: obstacle ? [moving] : [confirming, moving] }];
}

async function bestBlocks(context: AnalysisContext): Promise<Block[]> {
  const optimum = await optimumOf(context);
  return [
    ...settingBlocks(context, optimum),
    ...doubtBlocks(optimum),
    figureTable<GoalResult>(optimum.results, [
      words(say("Response"), ({ model }) => name(model.response)),
      words(say("Predicted"), predicted),
      words(say("Interval for the mean"), ({ prediction }) => rangeText(prediction, prediction.interval)),
      words(say("For one new run"), ({ prediction }) => rangeText(prediction, prediction.spread)),
      figures(say("SD from the noise"), ({ noise_sd }) => noise_sd, { digits: 2 }, "noise_sd"),
      figures(say("Chance within limits"), ({ chance }) => chance, "percent", "chance"),
      figures(say("Desirability"), ({ desirability }) => desirability, { decimals: 2 }, "desirability"),
    ]),
    ...(await decidingBlocks(context, optimum)),
    ...actionsAt(context, optimum),
    ...(await limitBlocks(context, optimum.surface, optimum.results, optimum.at)),
  ];
}

export const optimumTopic: AnalysisTopic = {
  id: "optimum",
  title: say("The best settings"),
  summary: say("Goals and limits for one response or several"),
  placement: "demand",
  reported: ({ settings }) => hasGoals(settings),
  needs: [],
  options: [GOAL, HOLD],
  applies: isMapped,
  json: async (context) => ({ optimum: (await optimumOf(context)).found }),
  async build(context) {
    const worded = controlAxes(await surfaceOf(context)).filter(({ levels }) => levels.length > 0);
    const goals = measuredResponses(context).map((response): Block => {
      const { aim, low, high, target } = goalOptions(context, response);
      const shown = [aim, ...(context.get(aim) === "target" ? [target] : []), low, high];
      return { kind: "controls", controls: shown.map((option) => context.control(option)) };
    });
    const region = [
      context.control(CONSTRAINTS, { value: surfaceRequest(context).constraints }),
      ...factorControls(context, HOLD, worded, say("Whichever is best")),
    ];
    // The goals' controls must stay within reach when a goal is refused.
    const best = await bestBlocks(context).catch((fault) => {
      if (fault instanceof Refusal && context.get(GOAL).length === 0) return [warning(fault.text)];
      throw fault;
    });
    return [
      {
        id: "optimum",
        title: say("The best settings"),
        blocks: [...goals, { kind: "controls", controls: region }, ...best],
      },
    ];
  },
};
