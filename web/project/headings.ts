// The columns of a plan that Runsheet finds again by their names. They keep those names, in files too, and only their
// headings are in the user's language.
import type { Plan } from "../engine/engine.ts";
import { plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { headingOf } from "./project.ts";

const HEADINGS = new Map<string, Text>(
  Object.entries({
    run: say("run"),
    plot: say("plot"),
    field_row: say("field row"),
    field_column: say("field column"),
    site: say("site"),
    stage: say("stage"),
    centre: say("centre"),
    carry_over: say("carry over"),
  }),
);

/** A column's heading on the screen and on paper. */
export function shownHeading(plans: readonly { plan: Plan }[], column: string): string {
  const isOwn = ({ plan }: { plan: Plan }) =>
    plan.runs.columns.some(({ name }) => name === column) && !plan.factors.some(({ name }) => name === column);
  const word = HEADINGS.get(column);
  return word && plans.some(isOwn) ? plainText(word).replaceAll(" ", "_") : headingOf(plans, column);
}
