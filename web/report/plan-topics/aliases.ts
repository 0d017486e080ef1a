import { aliasBlocks, correlationBlocks, hasAliases } from "../aliasing-blocks.ts";
import type { PlanContext, PlanTopic } from "../planning.ts";

const aliasingOf = ({ call, plan }: PlanContext) => call("aliasing", { model: plan.model });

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
