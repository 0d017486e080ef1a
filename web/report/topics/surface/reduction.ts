import { listed, name, termLabel } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { isMapped } from "../../blocks/surface.ts";
import { note, paragraph, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

export const reductionTopic: AnalysisTopic = {
  id: "reduction",
  title: "Reduce the model",
  summary: "Drop weak terms, the highest first",
  placement: "demand",
  needs: [],
  applies: isMapped,
  json: async ({ call, fit }) => ({ reduction: await call("surface_reduction", fit) }),
  async build({ call, fit, model }) {
    const weak = await call("surface_reduction", fit);
    const pooling = (pooled: string[]): Change => ({ type: "model", model: { pooled } });
    const actions = [
      ...(weak.length
        ? [{ label: "Drop these terms", change: pooling([...model.pooled, ...weak.map(({ id }) => id)]) }]
        : []),
      ...(model.pooled.length ? [{ label: "Bring the dropped terms back", change: pooling([]) }] : []),
    ];
    const blocks: Block[] = [
      paragraph(
        "Terms with P above 0.10 go one at a time, the weakest first. A term stays while a square or an interaction that contains it does.",
      ),
      paragraph(
        weak.length
          ? text`That drops ${listed(weak.map((term) => name(termLabel(term))))}.`
          : "No term can be dropped.",
      ),
      { kind: "actions", actions },
      note(
        "After terms are dropped by looking at the data, P values and intervals are optimistic. Confirm with new runs.",
      ),
    ];
    return [{ id: "reduction", title: "Reduce the model", blocks }];
  },
};
