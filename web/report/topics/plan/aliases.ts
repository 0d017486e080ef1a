import type { Column, Plan, Table } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import { aliasMatrixAsJson, aliasMatrixFold, aliasMatrixOptions } from "../../blocks/alias-matrix.ts";
import { aliasBlocks, correlationBlocks, hasAliases } from "../../blocks/aliasing-blocks.ts";
import { stepBlocks, workingAsJson } from "../../blocks/working-blocks.ts";
import { hasEffects, type PlanContext, type PlanTopic } from "../../planning.ts";

/** The runs with worded levels numbered as the plan lists them, so that no sign depends on the order of the runs. */
function codedRuns({ runs, factors }: Plan): Table {
  const coded = ({ name, cells }: Column): Column => {
    const levels = factors.find((factor) => factor.name === name)?.levels ?? [];
    const isWorded = levels.some((level) => Number.isNaN(Number(level)));
    return { name, cells: isWorded ? cells.map((cell) => String(levels.indexOf(cell))) : cells };
  };
  return { columns: runs.columns.map(coded) };
}

const codedPlans = new WeakMap<Plan, Table>();

function codedTableOf(plan: Plan) {
  if (!codedPlans.has(plan)) codedPlans.set(plan, codedRuns(plan));
  return codedPlans.get(plan);
}

const mayHaveAliases = (plan: Plan) => plan.factors.length > 1 && hasEffects(plan);

const aliasingOf = ({ engine, plan }: PlanContext) =>
  engine.call("aliasing", { model: plan.model }, codedTableOf(plan));
const workingOf = ({ engine, plan }: PlanContext) => engine.call("working", { model: plan.model }, codedTableOf(plan));

export const planAliasesTopic: PlanTopic = {
  id: "aliases",
  title: say("Aliases"),
  placement: "first",
  applies: async (context) => mayHaveAliases(context.plan) && hasAliases(await aliasingOf(context)),
  json: async (context) => ({ aliasing: await aliasingOf(context) }),
  build: async (context) => [{ id: "aliases", title: say("Aliases"), blocks: aliasBlocks(await aliasingOf(context)) }],
};

export const planCorrelationsTopic: PlanTopic = {
  id: "correlations",
  title: say("Map of correlations"),
  summary: say("Which effects the plan mixes up, and the alias matrix of any model"),
  placement: "demand",
  options: aliasMatrixOptions,
  applies: ({ plan }) => mayHaveAliases(plan),
  json: (context) => aliasMatrixAsJson(context, context.plan.model, codedTableOf(context.plan)),
  async build(context) {
    const { plan } = context;
    const blocks = [
      ...correlationBlocks(await aliasingOf(context)),
      await aliasMatrixFold(context, plan.model, codedTableOf(plan)),
    ];
    return [{ id: "correlations", title: say("Map of correlations"), blocks }];
  },
};

export const planWorkingTopic: PlanTopic = {
  id: "working",
  title: say("The working"),
  summary: say("The defining relation multiplied out"),
  placement: "demand",
  async applies(context) {
    if (!mayHaveAliases(context.plan)) return false;
    const { regular, words, rows } = await aliasingOf(context);
    return regular && (words.length > 0 || rows.some(({ blocks }) => blocks.id));
  },
  json: async (context) => ({ working: workingAsJson(await workingOf(context)) }),
  build: async (context) => [
    { id: "working", title: say("The working"), blocks: (await workingOf(context)).routes.flatMap(stepBlocks) },
  ],
};
