// The columns that Runsheet names itself, in the user's language. A name that has been given is the user's text from then
// on, like a title, so the project opens the same in every language.
import type { Engine, Plan } from "../engine/engine.ts";
import { plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { PlanDraft } from "./project.ts";
import { withPlanColumnsRenamed } from "./renaming.ts";

const NAMES = new Map<string, Text>(
  Object.entries({
    treatment: say("treatment"),
    response: say("response"),
    result: say("result"),
    notes: say("notes"),
    block: say("block"),
    rep: say("rep"),
    row: say("row"),
    column: say("column"),
    square: say("square"),
    greek: say("greek"),
    whole_plot: say("whole plot"),
    sub_plot: say("sub plot"),
    period: say("period"),
    subject: say("subject"),
    batch: say("batch"),
    sample: say("sample"),
    test: say("test"),
    part: say("part"),
    operator: say("operator"),
    trial: say("trial"),
  }),
);

/** Any other name is left as it is. It has no space, so that a formula needs no backticks. */
export function ownName(english: string): string {
  const word = NAMES.get(english);
  return word ? plainText(word).replaceAll(" ", "_") : english;
}

/** The plan with its columns named in the user's language, but for those that the user has named. */
export async function withOwnNames(engine: Engine, plan: Plan, draft: PlanDraft): Promise<Plan> {
  const typed = Object.values(draft.factors).flatMap((factors) => factors.map(({ name }) => name));
  const taken = new Set(plan.runs.columns.map(({ name }) => name));
  const renamed = new Map<string, string>();
  for (const { name } of plan.runs.columns) {
    if (typed.includes(name) || taken.has(ownName(name))) continue;
    renamed.set(name, ownName(name));
    taken.add(ownName(name));
  }
  return renamed.size ? withPlanColumnsRenamed(engine, plan, renamed) : plan;
}
