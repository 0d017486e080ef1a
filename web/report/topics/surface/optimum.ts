import {
  type GoalOutcome,
  Refusal,
  type SurfaceAim,
  type SurfaceGoal,
  type SurfaceSummary,
} from "../../../engine/engine.ts";
import { figure, listed, name } from "../../../language/say.ts";
import { type ChoiceOption, type ListOption, type NumberOption, parseOption } from "../../../project/options.ts";
import { resolveFor } from "../../../project/resolve.ts";
import { isGoal } from "../../../project/setting-kinds.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { contourAxes, runPoints } from "../../blocks/contour-blocks.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import {
  AT,
  addingChecks,
  CONSTRAINTS,
  isMapped,
  levelControls,
  precisionOf,
  rangeText,
  responsesOf,
  settableAxes,
  settingItems,
  surfaceOf,
  surfaceRequest,
} from "../../blocks/surface.ts";
import { precisionFor, text, warning } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const GOAL: ListOption = {
  kind: "list",
  key: "goal",
  label: "Goal",
  help: "RESPONSE,AIM,LOWER,UPPER,TARGET, such as yield,maximize,80. The aim is maximize, minimize, target or none.",
  default: [],
  repeated: true,
};

const CONFIRMING_RUNS = 3;

/** A response's goal has controls of its own in the page. Their defaults come from the command's flag. */
function goalOptions({ get, model, settings }: AnalysisContext, response: string) {
  const written = get(GOAL).find((item) => item.startsWith(`${response},`));
  const [typedAim, ...typed] = written?.slice(response.length + 1).split(",") ?? [];
  const aim: ChoiceOption<SurfaceAim> = {
    kind: "choice",
    key: `aim:${response}`,
    label: `Aim for ${response}`,
    help: "With no aim, only the limits count.",
    choices: [
      { value: "maximize", label: "As high as can be" },
      { value: "minimize", label: "As low as can be" },
      { value: "target", label: "On target" },
      { value: "none", label: "None" },
    ],
    default: response === model.response && !Object.keys(settings).some(isGoal) ? "maximize" : "none",
  };
  if (typedAim) aim.default = parseOption(aim, typedAim, "A goal's aim") as SurfaceAim;
  const limit = (key: string, label: string, given = ""): NumberOption => {
    const option: NumberOption = {
      kind: "number",
      key: `${key}:${response}`,
      label,
      help: `For ${response}, in its own units.`,
      default: null,
    };
    return given.trim() ? { ...option, default: Number(parseOption(option, given, label)) } : option;
  };
  return {
    aim,
    low: limit("lower", "Lower limit", typed[0]),
    high: limit("upper", "Upper limit", typed[1]),
    target: limit("target", "Target", typed[2]),
  };
}

const measuredResponses = (context: AnalysisContext) =>
  context.columns
    .filter((column) => column.distinct > 1 && responsesOf(context).includes(column.name))
    .map((column) => column.name);

/** The responses that have a goal, each with its own model. */
async function goalsOf(context: AnalysisContext) {
  const { get, engine, project } = context;
  const responses = measuredResponses(context);
  const stray = get(GOAL).find((item) => !responses.some((response) => item.startsWith(`${response},`)));
  if (stray) throw new Refusal(`The goal "${stray}" names no response. Write it as ${responses[0]},maximize.`);
  const wanted = [];
  for (const response of responses) {
    const { aim, low, high, target } = goalOptions(context, response);
    const goal: SurfaceGoal = { aim: get(aim), low: get(low), high: get(high), target: get(target) };
    if (goal.aim === "none" && goal.low === null && goal.high === null) continue;
    const shown = context.model.response;
    const { model } = response === shown ? context : await resolveFor(engine, project, shown, response);
    wanted.push({ goal, model });
  }
  return wanted;
}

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
      title: "Where the limits are met",
      description: `The limits of each response, drawn over ${across.name} and ${up.name}.`,
      caption:
        "Shaded parts miss a limit, and a dotted line bounds the region of the runs. The star is the best setting, at which any other factors are held.",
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
    axes.map(
      ({ name: factor, levels, half }) =>
        text`${name(factor)} = ${levels.length ? (at[factor] ?? "") : figure(Number(at[factor]), precisionFor([half], 3), "setting")}`,
    ),
  );
  const actions: Action[] = [
    {
      label: `Add ${CONFIRMING_RUNS} confirmation runs`,
      change: addingChecks(context, "confirmation", Array(CONFIRMING_RUNS).fill(setting)),
      step: "data",
    },
    { label: "Set the profiler there", change: { type: "setting", key: AT.key, value: settingItems(setting) } },
  ];
  return [
    desirability > 0
      ? { kind: "paragraph", lead: true, text: text`Within the region of the runs, the best setting is ${where}.` }
      : warning(text`No setting within the region of the runs meets every limit. The nearest is ${where}.`),
    figureTable<GoalOutcome>(outcomes, [
      words("Response", (outcome) => name(wanted[outcomes.indexOf(outcome)]?.model.response ?? "")),
      words("Predicted", ({ prediction }) => figure(prediction.value, precisionOf(prediction), "prediction")),
      words("Interval for the mean", ({ prediction }) => rangeText(prediction, prediction.interval)),
      words("For one new run", ({ prediction }) => rangeText(prediction, prediction.spread)),
      figures("Chance within limits", ({ chance }) => chance, "percent", "chance"),
      figures("Desirability", (outcome) => outcome.desirability, { decimals: 2 }, "desirability"),
    ]),
    { kind: "actions", actions },
    ...(await overlayBlocks(context, surface, wanted, at)),
  ];
}

export const optimumTopic: AnalysisTopic = {
  id: "optimum",
  title: "The best settings",
  summary: "Goals and limits for one response or several",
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
      if (fault instanceof Refusal && context.get(GOAL).length === 0) return [warning(fault.message)];
      throw fault;
    });
    return [
      {
        id: "optimum",
        title: "The best settings",
        blocks: [...goals, { kind: "controls", controls: region }, ...best],
      },
    ];
  },
};
