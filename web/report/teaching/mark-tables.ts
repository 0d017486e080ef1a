// What a teacher reads of the marks: the class at a glance, a line for each student, and one student's entries.

import type { EntryMark } from "../../engine/engine.ts";
import { commaList, figure, say, sentences } from "../../language/say.ts";
import { distinctTexts, isSameText, type Text } from "../../language/text.ts";
import { figures, figureTable, words } from "../blocks/figure-table.ts";
import { paragraph, warning } from "../compose.ts";
import type { Block, TableBlock } from "../section.ts";
import type { MarkLine, Script } from "./marking.ts";

export const percentOf = ({ right, blanks }: Script) => Math.round((100 * right) / (blanks.length || 1));

export const nearlyRight = ({ entries }: Script) =>
  entries.filter(({ mark }) => mark.verdict === "rough" || mark.verdict === "close").length;

function commonestMistakes(lines: readonly MarkLine[]): Text {
  const made = lines.flatMap(({ script }) => script?.mistakes ?? []);
  const counted = distinctTexts(made)
    .map((mistake) => ({ mistake, count: made.filter((other) => isSameText(mistake, other)).length }))
    .sort((a, b) => b.count - a.count)
    .slice(0, 3);
  const mistakes = commaList(counted.map((each) => say("{mistake} ({count})", each)));
  return counted.length ? say("The commonest mistakes: {mistakes}.", { mistakes }) : "";
}

export function markBlocks(lines: readonly MarkLine[]): Block[] {
  const students = lines.filter(({ student }) => student);
  const table = figureTable(students, [
    words(say("Student"), ({ student }) => student),
    figures(say("Right"), ({ script }) => script?.right, "exact", "mark"),
    figures(say("Out of"), ({ script }) => script?.blanks.length, "exact", "mark"),
    figures(say("Nearly"), ({ script }) => (script && nearlyRight(script)) || null, "exact", "mark"),
    words(say("Mistakes"), ({ script }) => commaList(script?.mistakes ?? [])),
    words(say("Remarks"), ({ remarks }) => sentences(...remarks)),
  ]);
  const summary = say("{marked} of {size, plural, one {# student} other {# students}} marked.", {
    marked: students.filter(({ script }) => script).length,
    size: students.length,
  });
  return [
    paragraph(sentences(summary, commonestMistakes(lines))),
    ...lines.filter(({ student }) => !student).map(({ remarks }) => warning(sentences(...remarks))),
    table,
  ];
}

function verdictOn(mark?: EntryMark): Text {
  if (!mark) return say("Left empty");
  const named = {
    right: "✓",
    rough: say("Too few digits"),
    close: say("Nearly right"),
    mistake: mark.mistake,
    wrong: say("Wrong"),
    unread: say("Not a number"),
  };
  return named[mark.verdict];
}

/** Each entry beside the key's. */
export const scriptTable = ({ blanks, entries }: Script): TableBlock => ({
  kind: "table",
  headings: [say("Entry"), say("Typed"), say("Key"), say("Verdict")],
  rows: blanks.map(({ key, label, column, answer }) => {
    const { typed = "", mark } = entries.find((entry) => entry.key === key) ?? {};
    const precision = column.endsWith("df") ? "df" : column.endsWith("p") ? "p" : { digits: 4 };
    return {
      cells: [label, typed, figure(answer, precision, column.replace("t_", "")), verdictOn(mark)],
    };
  }),
});
