// What the topics that add runs to a first-order plan share.

import { type Plan, Refusal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { NumberOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note } from "../compose.ts";
import type { Block } from "../section.ts";
import { unlessRefused } from "../topic.ts";
import { rowCount, unsetCells } from "./adding-runs.ts";
import { levelCount } from "./level-count.ts";
import { hasSurface, numericAxes, plainSurface } from "./surface.ts";

export const MOST_ADDED: NumberOption<null> = {
  kind: "number",
  key: "most-added",
  label: say("Most runs to add"),
  help: say("What is left of your budget for the next stage."),
  default: null,
  min: 1,
  max: 1000,
  whole: true,
};

export const seedOf = ({ project }: AnalysisContext) => project.stages[0]?.plan.seed ?? 1;

/** The plan's runs from `first` on, numbered after the sheet's, with the factors that it does not vary. */
export function continuing(
  context: AnalysisContext,
  plan: Plan,
  first: number,
  held: readonly (readonly [string, string])[] = [],
): Plan {
  const { project } = context;
  const columns = plan.runs.columns.map(({ name: column, cells }) => ({
    name: column,
    cells: cells.slice(first).map((cell, i) => (column === "run" ? String(rowCount(project.sheet) + i + 1) : cell)),
  }));
  const varied = columns.filter((column) => plan.factors.some((factor) => factor.name === column.name));
  const others = (columns[0]?.cells ?? []).map((_, run) => ({
    ...unsetCells(context, Object.fromEntries(varied.map(({ name, cells }) => [name, cells[run] ?? ""]))),
    ...Object.fromEntries(held),
  }));
  const added = Object.keys(others[0] ?? {})
    .filter((column) => !columns.some((own) => own.name === column))
    .map((column) => ({ name: column, cells: others.map((cells) => cells[column] ?? "") }));
  return { ...plan, runs: { columns: [...columns, ...added] } };
}

/** A refusal becomes a note, so that what stands around it is still shown. */
export async function orWhyNot(blocks: () => Promise<Block[]>): Promise<Block[]> {
  const found = await unlessRefused(blocks());
  return found instanceof Refusal ? [note(found.text)] : found;
}

export const isFirstOrder = async (context: AnalysisContext) => {
  const { model, columns, treated } = context;
  // A plan with no slopes is not fitted again until a topic is opened.
  if (model.numeric.length === 0) {
    const ranged = columns.filter(
      ({ name, numeric }) => treated.includes(name) && numeric && levelCount(context, name) === 2,
    );
    return ranged.length > 1 && hasSurface(context);
  }
  const surface = await plainSurface(context);
  return surface !== null && !surface.canonical && surface.steepest.length > 0 && numericAxes(surface).length > 1;
};
