import { strong } from "../../../language/say.ts";
import { capitalized, counted, note, paragraph } from "../../compose.ts";
import type { PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

export const planSummaryTopic: PlanTopic = {
  id: "plan",
  title: "The plan",
  placement: "head",
  build({ plan }) {
    const runs = plan.runs.columns[0]?.cells.length ?? 0;
    const blocks: Block[] = [paragraph(`${counted(runs, "run")}, randomized from seed ${plan.seed}.`)];
    if (plan.facts.length) {
      blocks.push({ kind: "list", items: plan.facts.map(({ label, text }) => [strong(`${label}: `), text]) });
    }
    return [{ id: "plan", title: capitalized(plan.name), blocks: [...blocks, ...plan.notes.map(note)] }];
  },
};
