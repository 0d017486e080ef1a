// What every topic of a plan is given. Its table is the plan's runs, and there are no data yet.

import type { Engine, Plan } from "../engine/engine.ts";
import type { Project } from "../project/project.ts";
import { type Mentions, mentionsIn } from "../project/roles.ts";
import { type Context, contextOf, type Topic } from "./topic.ts";

export interface PlanContext extends Context, Mentions {
  plan: Plan;
}

export type PlanTopic = Topic<PlanContext>;

export const planContext = async (engine: Engine, project: Project, plan: Plan): Promise<PlanContext> => ({
  ...(await mentionsIn(engine, plan.model)),
  ...contextOf(engine, project, plan.runs, project.planSettings),
  plan,
});
