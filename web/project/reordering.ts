// Putting a factor's levels in another order. Weights that were typed for them move with them.
import { type Engine, Refusal } from "../engine/engine.ts";
import { applyChange } from "./changes.ts";
import type { Project } from "./project.ts";
import { resolve } from "./resolve.ts";
import { partsOfKey } from "./setting-kinds.ts";

/** The same weights for each label, on every line that is a weight for each. */
function reordered(contrasts: string, before: readonly string[], after: readonly string[]): string {
  return contrasts.replace(
    /(?<=^|[;\n=])([^\S\n]*)([-−+\d./, \t]+)(?=$|[;\n])/g,
    (line, space: string, typed: string) => {
      const weights = typed.split(/[\s,]+/).filter(Boolean);
      return weights.length === before.length
        ? space + after.map((label) => weights[before.indexOf(label)]).join(" ")
        : line;
    },
  );
}

export async function withOrder(engine: Engine, project: Project, column: string, levels: readonly string[]) {
  const { model, table, settings } = await resolve(engine, project);
  const orders = { ...model.orders, [column]: [...levels] };
  let changed = applyChange(project, { type: "model", model: { orders } });
  for (const [key, value] of Object.entries(settings)) {
    const [stem, term] = partsOfKey(key);
    if (stem !== "contrasts" || !term) continue;
    const within = settings.within === term ? "" : String(settings.within ?? "");
    const labels = async (given: typeof orders) =>
      (await engine.call("contrasts", { model: { ...model, orders: given }, term, within }, table)).labels;
    try {
      const moved = reordered(String(value), await labels(model.orders), await labels(orders));
      changed = applyChange(changed, { type: "setting", key, value: moved });
    } catch (fault) {
      // Contrasts of a term that is not in the model lie idle.
      if (!(fault instanceof Refusal)) throw fault;
    }
  }
  return changed;
}
