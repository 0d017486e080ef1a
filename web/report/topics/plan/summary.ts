import { say } from "../../../language/say.ts";
import { labelled } from "../../blocks/planning-record.ts";
import { note, paragraph } from "../../compose.ts";
import type { PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

export const planSummaryTopic: PlanTopic = {
  id: "plan",
  title: say("The plan"),
  placement: "head",
  build({ plan }) {
    const runs = plan.runs.columns[0]?.cells.length ?? 0;
    const blocks: Block[] = [
      paragraph(
        say("{runs, plural, one {# run} other {# runs}}, randomized from seed {seed}.", { runs, seed: plan.seed }),
      ),
    ];
    if (plan.facts.length) {
      blocks.push({ kind: "list", items: plan.facts.map(({ label, text }) => labelled(label, text)) });
    }
    return [{ id: "plan", title: plan.name, blocks: [...blocks, ...plan.notes.map(note)] }];
  },
};
