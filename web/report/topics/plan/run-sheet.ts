import { say } from "../../../language/say.ts";
import { shownHeading } from "../../../project/headings.ts";
import { fold } from "../../compose.ts";
import type { PlanTopic } from "../../planning.ts";
import type { Block, TableBlock } from "../../section.ts";

const SHOWN = 12;
const FOLDED = 2000;

export const runSheetTopic: PlanTopic = {
  id: "runs",
  title: say("Runs, in order"),
  placement: "first",
  build({ plan: drafted, laidOut }) {
    const plan = laidOut ?? drafted;
    const { columns } = plan.runs;
    const count = columns[0]?.cells.length ?? 0;
    const table = (from: number, to: number): TableBlock => ({
      kind: "table",
      headings: columns.map(({ name }) => shownHeading([{ plan }], name)),
      rows: Array.from({ length: Math.min(to, count) - from }, (_, i) => ({
        cells: columns.map(({ cells }) => cells[from + i] ?? ""),
      })),
    });
    const summary =
      count > FOLDED
        ? say("Runs {first} to {last}", { first: SHOWN + 1, last: FOLDED })
        : say("The other {runs, plural, one {# run} other {# runs}}", { runs: count - SHOWN });
    const upTo = (last: number): TableBlock => ({
      ...table(0, last),
      notes:
        count > last
          ? [
              say("These are the first {last, number} of {count, number} runs. The run sheet has them all.", {
                last,
                count,
              }),
            ]
          : [],
    });
    const blocks: Block[] =
      count <= 2 * SHOWN
        ? [table(0, count)]
        : [
            { ...upTo(SHOWN), onPaper: [upTo(FOLDED)] },
            { ...fold(summary, [table(SHOWN, FOLDED)]), onPaper: [] },
          ];
    return [{ id: "runs", title: say("Runs, in order"), blocks }];
  },
};
