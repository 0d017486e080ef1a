// A topic whose figures are not in the units of the report's means ends by saying so.

import { say, sentences } from "../../language/say.ts";
import type { AnalysisTopic } from "../analysis.ts";
import { scaleNote } from "../blocks/units.ts";
import { note } from "../compose.ts";

// Not prose: the ids of topics.
/** Their figures are on the scale of the analysis, and nothing in them names it. */
export const ON_SCALE: ReadonlySet<string> = new Set([
  ...["curvature", "variances", "recovery", "random-predictions", "block-adjustments", "quality", "subject-summaries"],
  ...["sites", "stability", "components", "block-effects", "trend", "residual-table", "residual-tests", "ranges"],
  ...["halves", "fit-summary", "ground", "random-effects"],
]);

// Not prose: the ids of topics.
/** The factor that converts the means is not applied to these. */
export const UNCONVERTED: ReadonlySet<string> = new Set([
  ...ON_SCALE,
  ...["curve", "screening", "surface", "mixture", "robust", "contrasts", "profiles", "effects", "effect-charts"],
  ...["corners", "optimum", "profiler", "equation", "brief", "ascent", "confirmation", "data"],
]);

export function withUnitsSaid(topic: AnalysisTopic): AnalysisTopic {
  if (!UNCONVERTED.has(topic.id)) return topic;
  return {
    ...topic,
    async build(context) {
      const { unitFactor: factor } = context;
      const said = sentences(
        ON_SCALE.has(topic.id) ? scaleNote(context) : "",
        factor === 1 ? "" : say("These figures are not multiplied by {factor}.", { factor }),
      );
      return (await topic.build(context)).map((section) =>
        said && section.blocks.some(({ kind }) => kind !== "note" && kind !== "controls")
          ? { ...section, blocks: [...section.blocks, note(said)] }
          : section,
      );
    },
  };
}
