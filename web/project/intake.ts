// From a file or a paste to a new project. The page and the command both come in here.

import { type Engine, Refusal } from "../engine/engine.ts";
import { packCells } from "../files/cells.ts";
import { type Answers, statement } from "../files/guess.ts";
import { requireReadable } from "../files/limits.ts";
import { readData } from "../files/read.ts";
import { isWorkbook } from "../files/signatures.ts";
import { say } from "../language/say.ts";
import { applyChange } from "./changes.ts";
import { isProjectText, projectFromText } from "./file.ts";
import { emptyProject, type Project, parted } from "./project.ts";
import { withColumnRenamed } from "./renaming.ts";
import { DESIGN_SHEET, type Returned, RUNS_SHEET, returnedProject } from "./returned-sheet.ts";
import { workOf } from "./source.ts";

/** The project that a project file or a share link holds. */
async function savedProject(input: Uint8Array | string, fileName: string): Promise<Project | undefined> {
  const textOf = (end?: number) =>
    typeof input === "string" ? input.slice(0, end) : new TextDecoder().decode(input.subarray(0, end));
  if (/\.runsheet$/i.test(fileName) || isProjectText(textOf(1000))) return projectFromText(textOf());
  if (typeof input !== "string") return undefined;
  const { isShareLink, projectInLink } = await import("./link.ts");
  return isShareLink(input) ? projectInLink(input) : undefined;
}

async function withNewHeadings(engine: Engine, { project, renamed }: Returned): Promise<Project> {
  let headed = project;
  for (const [from, to] of renamed) headed = await withColumnRenamed(engine, headed, from, to);
  return headed;
}

/** Throws Refusal when there is no table. */
export async function readRuns(engine: Engine, input: Uint8Array | string, answers: Answers, pack = packCells) {
  const reading = await readData(engine, input, answers, pack);
  if (reading.table.columns[0]?.cells.length) return workOf(reading, answers);
  throw new Refusal(say("There is no table here. Give a row of column names, and then a row for each run."));
}

/** `isSaved` tells a project that was stored from data that have just been read. `kept` are answers for such data only. */
export async function takeIn(
  engine: Engine,
  input: Uint8Array | string,
  fileName = "",
  answers: Answers = {},
  pack = packCells,
  kept: Answers = {},
): Promise<{ project: Project; isSaved: boolean }> {
  requireReadable(input.length);
  const book = isWorkbook(input) && !answers.sheet ? await pack(input, answers, [RUNS_SHEET, DESIGN_SHEET]) : undefined;
  const returned = book?.named && returnedProject(book.named);
  const saved =
    typeof returned === "object" ? await withNewHeadings(engine, returned) : await savedProject(input, fileName);
  if (saved) {
    const project = Object.keys(answers).length ? applyChange(saved, { type: "answer", answers }) : saved;
    return { project, isSaved: true };
  }
  const work = await readRuns(engine, input, { ...kept, ...answers }, book ? async () => book : pack);
  const [, said] = parted<Answers>(work.answers, (key) => key in kept && !(key in answers));
  const project = { ...emptyProject, ...work, answers: said, source: { input, shelved: [], isFiled: false } };
  if (returned !== "altered" || !work.read) return { project, isSaved: false };
  const message = say(
    "A column of the plan is missing from the runs, so the design that this workbook records is not used.",
  );
  const repairs = [{ ...statement(message), answered: false }, ...work.read.remarks.repairs];
  const read = { ...work.read, remarks: { ...work.read.remarks, repairs } };
  return { project: { ...project, read, reading: [message, ...work.reading] }, isSaved: false };
}
