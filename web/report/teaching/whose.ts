// Who sent a hand-in, and whose data it holds. They differ when one student hands in another's work.

import type { ClassSet, StudentKey } from "../../engine/engine.ts";
import { wordsIn } from "../../language/words.ts";
import { cellValue, differences } from "../../project/assignment.ts";
import { studentTable } from "../../project/class-list.ts";
import type { HandIn, Work } from "../../project/exercise.ts";

/** Data that were typed in or read from a file are still a student's with this share of the runs changed. */
const MOST_CHANGED = 0.2;

/** The student who is named first, with either name in front or the two run together, as a course's site names files. */
export function namedIn<Student extends { name: string }>(students: readonly Student[], text: string) {
  const exact = students.find(({ name }) => name === text);
  if (exact) return exact;
  const spaced = ` ${wordsIn(text).join(" ")} `;
  const found = students.flatMap((student) => {
    const words = wordsIn(student.name);
    const orders = words.map((_, at) => [...words.slice(at), ...words.slice(0, at)]);
    // "1 Student" is no way to write a name.
    const forms = /\d/.test(student.name) ? orders.slice(0, 1) : orders;
    return forms
      .flatMap((form) => [form.join(" "), form.join("")])
      .map((form) => ({ student, at: spaced.indexOf(` ${form} `), length: form.length }))
      .filter(({ at }) => at >= 0);
  });
  return found.sort((a, b) => a.at - b.at || b.length - a.length)[0]?.student;
}

function ownerOf(set: ClassSet, { given, data }: Work, named?: StudentKey): StudentKey | undefined {
  let owner: StudentKey | undefined;
  let least = given ? 1 : Math.floor(MOST_CHANGED * (set.layout.columns[0]?.cells.length ?? 0)) + 1;
  const results = new Set((given ?? data).columns.at(-1)?.cells.map(cellValue));
  for (const student of [...(named ? [named] : []), ...set.students]) {
    // The results alone rule out nearly everybody, and far more quickly.
    if (student.data.cells.filter((cell) => !results.has(Number(cell))).length >= least) continue;
    const { lost, added } = differences(studentTable(set, student), given ?? data);
    if (Math.max(lost.length, added) < least) [owner, least] = [student, Math.max(lost.length, added)];
    if (least === 0) break;
  }
  return owner;
}

/** The file's name goes before the name inside it, since a course's site puts the sender's there. */
export function whose(set: ClassSet, { source, work }: HandIn): { sender?: StudentKey; owner?: StudentKey } {
  const named = namedIn(set.students, source) ?? namedIn(set.students, work?.student ?? "");
  const owner = work ? ownerOf(set, work, named) : undefined;
  return { sender: named ?? owner, owner };
}
