// What every topic of a plan is given. Its table is the plan's runs, and there are no data yet.

import type { Engine, Plan } from "../engine/engine.ts";
import type { Settings } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import { type Mentions, mentionsIn } from "../project/roles.ts";
import { type Context, contextOf, type Topic } from "./topic.ts";

export interface PlanContext extends Context, Mentions {
  plan: Plan;
  /** The runs that are to be made, which maps, books and labels show. Null while the plan is a draft. */
  laidOut: Plan | null;
}

export type PlanTopic = Topic<PlanContext>;

/** Some factor can be moved by itself from one level to another: it is no ingredient, and its levels are no sample. */
export const hasEffects = ({ model, factors }: Plan) =>
  !["", "1"].includes(model.treatments) &&
  !model.mixture?.length &&
  !(factors.length > 0 && factors.every(({ name }) => model.random.includes(name)));

export async function planContext(
  engine: Engine,
  project: Project,
  plan: Plan,
  laidOut: Plan | null = plan,
  insisted: Settings = {},
): Promise<PlanContext> {
  return {
    ...(await mentionsIn(engine, plan.model)),
    ...contextOf(engine, project, plan.runs, project.planSettings),
    plan,
    laidOut,
    insisted,
    under: (other, planSettings) => planContext(other, { ...project, planSettings }, plan, laidOut, insisted),
  };
}
