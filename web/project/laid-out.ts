// The plan as it stands in the sheet: the runs of every stage, with any that were since added, changed or deleted.

import type { Plan, PlanFactor } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Project } from "./project.ts";

/** Undefined where no plan was taken up. */
export function planInSheet({ stages, sheet }: Project): Plan | undefined {
  const plans = stages.map(({ plan }) => plan);
  const [first, last] = [plans[0], plans.at(-1)];
  if (!first || !last) return undefined;
  const planned = plans.flatMap(({ runs }) => runs.columns.map(({ name }) => name));
  const columns = sheet.columns
    .filter(({ name }) => planned.includes(name))
    .map(({ name, cells }) => ({ name, cells }));
  const named = new Map(plans.flatMap(({ factors }) => factors.map((factor) => [factor.name, factor])));
  const factors = [...named.values()].flatMap((factor): PlanFactor[] => {
    const cells = columns.find(({ name }) => name === factor.name)?.cells;
    return cells ? [{ ...factor, levels: [...new Set([...factor.levels, ...cells.filter(Boolean)])] }] : [];
  });
  const name =
    plans.length > 1
      ? say("{plan}, in {count, plural, one {# stage} other {# stages}}", { plan: first.name, count: plans.length })
      : first.name;
  return { ...first, name, model: last.model, runs: { columns }, factors };
}
