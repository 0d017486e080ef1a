// Marks a class. A hand-in gives only what was typed: the data and the answers are made afresh from the set-up.

import type { ClassSet, Engine, StudentKey } from "../../engine/engine.ts";
import { listed, say } from "../../language/say.ts";
import { distinctTexts, type Text } from "../../language/text.ts";
import { differences } from "../../project/assignment.ts";
import { assignmentFor, studentTable } from "../../project/class-list.ts";
import type { HandIn, Work } from "../../project/exercise.ts";
import type { Blank } from "../blocks/blank-table.ts";
import { blanksOf, isRight, type MarkedEntry, markedEntries, type Paper, paperSet } from "./practice.ts";
import { whose } from "./whose.ts";

/** So many figures in common are not chance. */
const FEWEST_COPIED = 3;

export interface Script {
  handIn: HandIn;
  blanks: readonly Blank[];
  entries: readonly MarkedEntry[];
  right: number;
  /** The names of the common mistakes that the entries match. */
  mistakes: readonly Text[];
  remarks: readonly Text[];
}

/** A student, or with no name a hand-in that is nobody's. */
export interface MarkLine {
  student: string;
  handIns: readonly HandIn[];
  /** The best of those on the student's own data. */
  script?: Script;
  remarks: readonly Text[];
}

export const sourceLabel = ({ source }: HandIn): Text => source || say("A pasted link");

function changesTo(set: ClassSet, student: StudentKey, { data }: Work): Text[] {
  const { lost, added } = differences(studentTable(set, student), data);
  // Deleting the bad value is one way to leave it out.
  const rows = lost.filter((row) => added > 0 || row !== student.data.bad_row).map((row) => String(row + 1));
  if (rows.length === 0 && added === 0) return [];
  const changed = rows.length
    ? say("Changed the data in {count, plural, one {row} other {rows}} {rows}.", {
        count: rows.length,
        rows: listed(rows, 6),
      })
    : say("Added {added, plural, one {# run} other {# runs}} to the data.", { added });
  return [changed, say("The mark is for the data as handed out.")];
}

/** Of a t test and its analysis of variance, the one with more of it filled in is marked. */
async function scriptOf(engine: Engine, paper: Paper, handIn: HandIn, { entries: typed }: Work) {
  const filled = paper.questions.map(
    (each) => blanksOf(each).filter(({ key }) => typed[key]).length / blanksOf(each).length,
  );
  const question = paper.questions[filled.indexOf(Math.max(...filled))];
  const entries = question ? await markedEntries(engine, paper, question, typed) : [];
  const lineOf = (key: string) => key.slice(0, key.lastIndexOf("/"));
  const lines = new Set(paper.questions.flatMap(blanksOf).map(({ key }) => lineOf(key)));
  const stray = Object.keys(typed).filter((key) => !lines.has(lineOf(key))).length;
  const names = entries.flatMap(({ mark }) => (mark.verdict === "mistake" ? [mark.mistake] : []));
  const remarks = [
    ...(Object.keys(typed).length ? [] : [say("Filled in nothing.")]),
    ...(stray
      ? [say("Has {stray, plural, one {# entry} other {# entries}} on lines that the key's table lacks.", { stray })]
      : []),
  ];
  return {
    handIn,
    blanks: question ? blanksOf(question) : [],
    entries,
    right: entries.filter(isRight).length,
    mistakes: distinctTexts(names),
    remarks,
  } satisfies Script;
}

type Placed = { handIn: HandIn } & ReturnType<typeof whose>;

function whyUnmarked({ handIn, owner }: Placed): Text {
  const source = sourceLabel(handIn);
  if (!handIn.work) return say("{source} could not be read. {fault}", { source, fault: handIn.fault });
  if (owner) return say("Handed in the work of {owner}, which is not marked here.", { owner: owner.name });
  return say("{source} has the data of nobody on the class list: it is from another exercise, or an earlier set-up.", {
    source,
  });
}

async function lineFor(engine: Engine, set: ClassSet, student: StudentKey, all: readonly Placed[]): Promise<MarkLine> {
  const sent = all.filter(({ sender }) => sender === student);
  const scripts: Script[] = [];
  let paper: Paper | undefined;
  for (const { handIn, owner } of sent) {
    if (owner !== student || !handIn.work) continue;
    paper ??= await paperSet(engine, assignmentFor(set, student));
    const script = await scriptOf(engine, paper, handIn, handIn.work);
    scripts.push({ ...script, remarks: [...changesTo(set, student, handIn.work), ...script.remarks] });
  }
  const share = ({ right, blanks }: Script) => right / (blanks.length || 1);
  const script = scripts.findLast((each) => scripts.every((other) => share(other) <= share(each)));
  const borrowers = all.flatMap(({ sender, owner }) => (owner === student && sender !== student && sender?.name) || []);
  const repeated = say("Handed in {count, plural, =2 {twice} other {# times}}, with {marks} right. The best counts.", {
    count: scripts.length,
    marks: listed(scripts.map(({ right }) => String(right))),
  });
  const remarks = [
    ...(sent.length ? [] : [say("Has not handed in.")]),
    ...(scripts.length > 1 ? [repeated] : []),
    ...(script?.remarks ?? []),
    ...sent.filter(({ owner }) => owner !== student).map(whyUnmarked),
    ...(borrowers.length
      ? [say("Their work was handed in under the name of {others}.", { others: listed([...new Set(borrowers)]) })]
      : []),
  ];
  return { student: student.name, handIns: sent.map(({ handIn }) => handIn), script, remarks };
}

/** Figures that are wrong for a student's own data, and are just what a classmate typed and had right. */
function withCopyingNoted(lines: readonly MarkLine[]): MarkLine[] {
  const telling = ({ script }: MarkLine) =>
    (script?.entries ?? []).filter(({ column }) => ["ss", "ms", "f", "estimate", "se", "t"].includes(column));
  const idOf = ({ key, typed }: MarkedEntry) => `${key}=${typed.replace(",", ".")}`;
  const rights = lines.map((line) => ({
    student: line.student,
    ids: new Set(telling(line).filter(isRight).map(idOf)),
  }));
  return lines.map((line) => {
    const wrong = telling(line)
      .filter((entry) => !isRight(entry))
      .map(idOf);
    const remarks = rights.flatMap(({ student, ids }) => {
      const count = wrong.filter((id) => ids.has(id)).length;
      if (count < FEWEST_COPIED) return [];
      return [say("{count} wrong entries are the same as right ones of {student}.", { count, student })];
    });
    return { ...line, remarks: [...line.remarks, ...remarks] };
  });
}

/** A line for each student in the order of the list, and then one for each hand-in that is nobody's. */
export async function markClass(engine: Engine, set: ClassSet, handIns: readonly HandIn[]): Promise<MarkLine[]> {
  const placed = handIns.map((handIn) => ({ handIn, ...whose(set, handIn) }));
  const lines: MarkLine[] = [];
  for (const student of set.students) lines.push(await lineFor(engine, set, student, placed));
  const unplaced = placed
    .filter(({ sender }) => !sender)
    .map((each) => ({ student: "", handIns: [each.handIn], remarks: [whyUnmarked(each)] }));
  return [...withCopyingNoted(lines), ...unplaced];
}
