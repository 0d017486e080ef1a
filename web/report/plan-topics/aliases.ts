import type { Column, Plan, Table } from "../../engine/engine.ts";
import { aliasBlocks, correlationBlocks, hasAliases } from "../aliasing-blocks.ts";
import type { PlanContext, PlanTopic } from "../planning.ts";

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

function aliasingOf({ engine, plan }: PlanContext) {
  if (!codedPlans.has(plan)) codedPlans.set(plan, codedRuns(plan));
  return engine.call("aliasing", { model: plan.model }, codedPlans.get(plan));
}

export const planAliasesTopic: PlanTopic = {
  id: "aliases",
  title: "Aliases",
  placement: "first",
  applies: async (context) => context.plan.factors.length > 1 && hasAliases(await aliasingOf(context)),
  json: async (context) => ({ aliasing: await aliasingOf(context) }),
  build: async (context) => [{ id: "aliases", title: "Aliases", blocks: aliasBlocks(await aliasingOf(context)) }],
};

export const planCorrelationsTopic: PlanTopic = {
  id: "correlations",
  title: "Map of correlations",
  summary: "Which effects the plan mixes up, at a glance",
  placement: "demand",
  applies: ({ plan }) => plan.factors.length > 1,
  build: async (context) => [
    { id: "correlations", title: "Map of correlations", blocks: correlationBlocks(await aliasingOf(context)) },
  ],
};
