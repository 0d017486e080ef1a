// The evidence from which the design was recognised.
import type { Reason } from "../../../engine/engine.ts";
import { name, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { jobBesideCount } from "../../../project/proportions.ts";
import { ROLE_NAMES } from "../../../project/roles.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = say("Why this design?");
const MOST_IDLE_COLUMNS = 8;

function evidenceOf(reasons: readonly Reason[]): Text {
  const by = (sign: number) =>
    reasons
      .filter(({ weight }) => sign * weight > 0)
      .sort((a, b) => sign * (b.weight - a.weight))
      .map(({ why }) => why);
  const against = sentences(...by(-1));
  return sentences(...by(1), against && say("<i>Against:</i> {reasons}", { reasons: against }));
}

export const whyTopic: AnalysisTopic = {
  id: "why",
  title,
  summary: say("The evidence for each column's role"),
  placement: "demand",
  needs: [],
  applies: ({ recognition }) => recognition.reasons.length > 0,
  json: ({ recognition: { reasons } }) => ({ reasons }),
  build({ recognition: { roles, reasons }, model }) {
    const traits = roles.filter((each) => each.role === "response" && each.name !== model.response);
    const unlisted = new Set(traits.slice(MOST_IDLE_COLUMNS));
    const rows = roles
      .filter((each) => !unlisted.has(each))
      .map(({ name: column, role, given }) => {
        const own = evidenceOf(reasons.filter((reason) => reason.column === column));
        const job = role === "label" ? jobBesideCount(model, column) : undefined;
        const because = given && !(job && own) ? say("You said so.") : own || say("Nothing speaks for another role.");
        return { cells: [name(column), job ?? ROLE_NAMES[role], because] };
      });
    const layout = evidenceOf(reasons.filter(({ column }) => column === ""));
    const blocks: Block[] = [
      paragraph(
        say(`Many readings of the table were weighed, and this one had the most evidence. The results show only which
          columns are measurements, and never choose between designs.`),
      ),
      {
        kind: "table",
        headings: [say("Column"), say("Role"), say("Evidence")],
        rows,
        notes: unlisted.size
          ? [
              say("{count, plural, one {# more response is} other {# more responses are}} not listed.", {
                count: unlisted.size,
              }),
            ]
          : [],
      },
      ...(layout ? [paragraph(layout)] : []),
    ];
    return [{ id: "why", title, blocks }];
  },
};
