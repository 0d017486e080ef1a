import { type GoalOutcome, Refusal, type SurfaceSummary } from "../../../engine/engine.ts";
import { figure, listed, name, say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { whyNoRunsAdded } from "../../blocks/adding-runs.ts";
import { contourAxes, runPoints } from "../../blocks/contour-blocks.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { GOAL, goalOptions, goalsOf, measuredResponses } from "../../blocks/goals.ts";
import {
  AT,
  addingChecks,
  CONSTRAINTS,
  isMapped,
  levelControls,
  precisionOf,
  rangeText,
  settableAxes,
  settingItems,
  surfaceOf,
  surfaceRequest,
} from "../../blocks/surface.ts";
import { precisionFor, warning } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const CONFIRMING_RUNS = 3;

type Wanted = Awaited<ReturnType<typeof goalsOf>>;

const optimumOf = (context: AnalysisContext, wanted: Wanted) =>
  context.call("surface_optimum", {
    ...surfaceRequest(context),
    models: wanted.map(({ model }) => model),
    goals: wanted.map(({ goal }) => goal),
  });

async function overlayBlocks(
  context: AnalysisContext,
  surface: SurfaceSummary,
  wanted: Wanted,
  at: Record<string, string>,
): Promise<Block[]> {
  const over = contourAxes(context, surface);
  if (!over) return [];
  const { across, up, controls } = over;
  const limited = wanted.filter(({ goal }) => goal.low !== null || goal.high !== null);
  const grids = await Promise.all(
    limited.map(({ model }) =>
      context.call("surface_grid", { ...surfaceRequest(context), model, at, across: across.name, up: up.name }),
    ),
  );
  const [first] = grids;
  if (!first) return [];
  const layers = limited.map(({ model, goal }, i) => ({
    label: model.response,
    values: grids[i]?.value ?? [],
    limits: goal,
  }));
  const mark = { x: Number(at[across.name]), y: Number(at[up.name]) };
  return [
    { kind: "controls", controls },
    {
      kind: "chart",
      title: say("Where the limits are met"),
      description: say("The limits of each response, drawn over {across} and {up}.", {
        across: across.name,
        up: up.name,
      }),
      caption: say(
        `Shaded parts miss a limit, and a dotted line bounds the region of the runs. The star is the best setting, at
        which any other factors are held.`,
      ),
      chart: {
        type: "contour",
        data: { across, up, side: first.side, layers, inside: first.inside, points: runPoints(first), mark },
      },
    },
  ];
}

async function bestBlocks(context: AnalysisContext, surface: SurfaceSummary): Promise<Block[]> {
  const wanted = await goalsOf(context);
  const { desirability, outcomes } = await optimumOf(context, wanted);
  const at = outcomes[0]?.prediction.at ?? {};
  const axes = settableAxes(surface);
  const setting = Object.fromEntries(axes.map((axis) => [axis.name, at[axis.name] ?? ""]));
  const where = listed(
    axes.map(({ name: factor, levels, half }) =>
      say("{factor} = {value}", {
        factor: name(factor),
        value: levels.length ? (at[factor] ?? "") : figure(Number(at[factor]), precisionFor([half], 3), "setting"),
      }),
    ),
  );
  const obstacle = whyNoRunsAdded(context);
  const confirming: Action = {
    label: say("Add {count} confirmation runs", { count: CONFIRMING_RUNS }),
    change: addingChecks(context, "confirmation", Array(CONFIRMING_RUNS).fill(setting)),
    step: "data",
  };
  const actions: Action[] = [
    ...(obstacle ? [] : [confirming]),
    { label: say("Set the profiler there"), change: { type: "setting", key: AT.key, value: settingItems(setting) } },
  ];
  return [
    desirability > 0
      ? {
          kind: "paragraph",
          lead: true,
          text: say("Within the region of the runs, the best setting is {where}.", { where }),
        }
      : warning(say("No setting within the region of the runs meets every limit. The nearest is {where}.", { where })),
    figureTable<GoalOutcome>(outcomes, [
      words(say("Response"), (outcome) => name(wanted[outcomes.indexOf(outcome)]?.model.response ?? "")),
      words(say("Predicted"), ({ prediction }) => figure(prediction.value, precisionOf(prediction), "prediction")),
      words(say("Interval for the mean"), ({ prediction }) => rangeText(prediction, prediction.interval)),
      words(say("For one new run"), ({ prediction }) => rangeText(prediction, prediction.spread)),
      figures(say("Chance within limits"), ({ chance }) => chance, "percent", "chance"),
      figures(say("Desirability"), (outcome) => outcome.desirability, { decimals: 2 }, "desirability"),
    ]),
    ...(obstacle ? [obstacle] : []),
    { kind: "actions", actions },
    ...(await overlayBlocks(context, surface, wanted, at)),
  ];
}

export const optimumTopic: AnalysisTopic = {
  id: "optimum",
  title: say("The best settings"),
  summary: say("Goals and limits for one response or several"),
  placement: "demand",
  needs: [],
  options: [GOAL],
  applies: isMapped,
  json: async (context) => ({ optimum: await optimumOf(context, await goalsOf(context)) }),
  async build(context) {
    const surface = await surfaceOf(context);
    const goals = measuredResponses(context).map((response): Block => {
      const { aim, low, high, target } = goalOptions(context, response);
      const shown = [aim, ...(context.get(aim) === "target" ? [target] : []), low, high];
      return { kind: "controls", controls: shown.map((option) => context.control(option)) };
    });
    const region = [
      context.control(CONSTRAINTS, { value: surfaceRequest(context).constraints }),
      ...levelControls(context, surface),
    ];
    // The goals' controls must stay within reach when a goal is refused.
    const best = await bestBlocks(context, surface).catch((fault) => {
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
