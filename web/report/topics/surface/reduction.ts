import { listed, name, say, termLabel } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { CHOSEN_FROM } from "../../analysis.ts";
import { isMapped, plainRequest } from "../../blocks/surface.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

export const reductionTopic: AnalysisTopic = {
  id: "reduction",
  title: say("Reduce the model"),
  summary: say("Drop weak terms, the highest first"),
  placement: "demand",
  needs: [],
  applies: isMapped,
  json: async (context) => ({ reduction: await context.call("surface_reduction", plainRequest(context)) }),
  async build(context) {
    const { model } = context;
    const weak = await context.call("surface_reduction", plainRequest(context));
    // The terms that stay have been chosen by their P values, which the conclusion and Methods must then say.
    const pooling = (pooled: string[]): Change => {
      const from = context.candidates || model.treatments;
      const value = pooled.length || from !== model.treatments ? from : null;
      return {
        type: "several",
        changes: [
          { type: "model", model: { pooled } },
          { type: "setting", key: CHOSEN_FROM.key, value },
        ],
      };
    };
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
          that contains it does. An alias string stays or goes whole, and curvature stays.`,
        ),
      ),
      paragraph(
        weak.length
          ? say("That drops {terms}.", {
              terms: listed(
                weak.map((term) => name(termLabel(term))),
                weak.length,
              ),
            })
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
