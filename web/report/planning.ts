// What every topic of a plan is given. Its table is the plan's runs, and there are no data yet.
import type { Engine, Plan } from "../engine/engine.ts";
import type { Project } from "../project/project.ts";
import { type Context, contextOf, type Topic } from "./topic.ts";

export interface PlanContext extends Context {
  plan: Plan;
}

export type PlanTopic = Topic<PlanContext>;

export const planContext = (engine: Engine, project: Project, plan: Plan): PlanContext => ({
  ...contextOf(engine, project, plan.runs, project.planSettings),
  plan,
});
