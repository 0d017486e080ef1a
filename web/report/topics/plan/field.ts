import type { Plan } from "../../../engine/engine.ts";
import { say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { cellsOf, fieldMaps, mayBeLocated, type Shading } from "../../blocks/field-maps.ts";
import { type PlanContext, type PlanTopic, planContext } from "../../planning.ts";

export const MOST_MAPPED = 10_000;
const MOST_TINTS = 16;

export const runCount = ({ runs }: Plan) => runs.columns[0]?.cells.length ?? 0;

/** The treatment factors that differ within a field, each with its column. */
export const appliedIn = ({ plan, grouped }: PlanContext) =>
  plan.factors
    .filter(({ name }) => !grouped.includes(name))
    .map((factor) => ({ ...factor, cells: cellsOf(plan.runs, factor.name) ?? [] }));

/** Few treatments get a tint each. Of many, only those that are replicated more than the rest stand out. */
function treatmentShading(context: PlanContext, title: Text): Shading {
  const { plan } = context;
  const applied = appliedIn(context);
  const { name = "", levels = [], cells = [] } = applied[0] ?? {};
  const counts = new Map<string, number>();
  for (const cell of cells) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  const kinds = [...new Set(counts.values())].sort((a, b) => b - a).slice(0, -1);
  const few = levels.length <= MOST_TINTS;
  const factors = applied.map((factor) => factor.name).join(", ");
  const shown = few
    ? applied.length > 1
      ? say("Each plot shows its {factors}; tints follow {name}.", { factors, name })
      : say("Each plot shows its {factors}; tints follow it.", { factors })
    : kinds.length
      ? say("Each plot shows its {factors}; the more replicated are tinted.", { factors })
      : say("Each plot shows its {factors}.", { factors });
  return {
    title,
    key: sentences(
      shown,
      cellsOf(plan.runs, "field_row") ? say("Where that does not fit, it shows only its number.") : "",
    ),
    tinting: "series",
    shows: (row) => applied.map((factor) => factor.cells[row]).join(", "),
    tint(row) {
      const level = cells[row] ?? "";
      const tint = few ? levels.indexOf(level) : kinds.indexOf(counts.get(level) ?? 0);
      return tint < 0 ? null : tint;
    },
  };
}

/** The context of the runs in the sheet; for a draft, of its own. */
const inSheet = ({ engine, project, plan, laidOut }: PlanContext) =>
  planContext(engine, project, laidOut ?? plan, laidOut);

export const ofSheet = (topic: PlanTopic): PlanTopic => ({
  ...topic,
  applies: async (context) => (await topic.applies?.(await inSheet(context))) ?? true,
  build: async (context) => topic.build(await inSheet(context)),
});

const titled = ({ laidOut }: PlanContext, title: Text) => (laidOut ? title : say("{title}, as a draft", { title }));

const mapOf = ({ plan, call }: PlanContext) => call("field_map", { model: plan.model });
const isMappable = (context: PlanContext) => runCount(context.plan) <= MOST_MAPPED && appliedIn(context).length > 0;
const isLocated = async (context: PlanContext) => mayBeLocated(context.table) && (await mapOf(context)).located;

export const mapTopic = ofSheet({
  id: "map",
  title: say("Map"),
  placement: "first",
  applies: async (context) => isMappable(context) && (await isLocated(context)),
  async build(context) {
    const { table } = context;
    const title = cellsOf(table, "field_row") ? say("The field") : say("The layout");
    return [
      {
        id: "map",
        title: "",
        blocks: fieldMaps(await mapOf(context), table, treatmentShading(context, titled(context, title))),
      },
    ];
  },
});

export const layoutTopic = ofSheet({
  id: "layout",
  title: say("Layout"),
  summary: say("The treatments, block by block"),
  placement: "demand",
  applies: async (context) => context.plan.model.blocks !== "" && isMappable(context) && !(await isLocated(context)),
  async build(context) {
    const shading = treatmentShading(context, titled(context, say("In the order of running")));
    return [{ id: "layout", title: say("Layout"), blocks: fieldMaps(await mapOf(context), context.table, shading) }];
  },
});
