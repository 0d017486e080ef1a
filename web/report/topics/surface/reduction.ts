import { listed, name, say, termLabel } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { isMapped } from "../../blocks/surface.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

export const reductionTopic: AnalysisTopic = {
  id: "reduction",
  title: say("Reduce the model"),
  summary: say("Drop weak terms, the highest first"),
  placement: "demand",
  needs: [],
  applies: isMapped,
  json: async ({ call, fit }) => ({ reduction: await call("surface_reduction", fit) }),
  async build({ call, fit, model }) {
    const weak = await call("surface_reduction", fit);
    const pooling = (pooled: string[]): Change => ({ type: "model", model: { pooled } });
    const actions = [
      ...(weak.length
        ? [{ label: say("Drop these terms"), change: pooling([...model.pooled, ...weak.map(({ id }) => id)]) }]
        : []),
      ...(model.pooled.length ? [{ label: say("Bring the dropped terms back"), change: pooling([]) }] : []),
    ];
    const blocks: Block[] = [
      paragraph(
        say(
          `Terms with P above 0.10 go one at a time, the weakest first. A term stays while a square or an interaction
          that contains it does.`,
        ),
      ),
      paragraph(
        weak.length
          ? say("That drops {terms}.", { terms: listed(weak.map((term) => name(termLabel(term)))) })
          : say("No term can be dropped."),
      ),
      { kind: "actions", actions },
      note(
        say(
          `After terms are dropped by looking at the data, P values and intervals are optimistic. Confirm with new
          runs.`,
        ),
      ),
    ];
    return [{ id: "reduction", title: say("Reduce the model"), blocks }];
  },
};
