// From a file or a paste to a new project. The page and the command both come in here.
import { type Engine, Refusal } from "../engine/engine.ts";
import { isWorkbook, packCells } from "../files/cells.ts";
import { type Answers, guessInWords, noRemarks } from "../files/guess.ts";
import { requireReadable } from "../files/limits.ts";
import { type Reading, readData } from "../files/read.ts";
import { isProjectText, projectFromText } from "./file.ts";
import { rememberOrigin } from "./origin.ts";
import { type Project, projectOf } from "./project.ts";

export interface Intake {
  project: Project;
  reading: Reading;
}

/** The project that a project file or a share link holds. */
async function savedProject(input: Uint8Array | string, fileName: string): Promise<Project | undefined> {
  const textOf = (end?: number) =>
    typeof input === "string" ? input.slice(0, end) : new TextDecoder().decode(input.subarray(0, end));
  if (/\.runsheet$/i.test(fileName) || isProjectText(textOf(1000))) return projectFromText(textOf());
  if (typeof input !== "string") return undefined;
  const { isShareLink, projectInLink } = await import("./link.ts");
  return isShareLink(input) ? projectInLink(input) : undefined;
}

export async function takeIn(
  engine: Engine,
  input: Uint8Array | string,
  fileName = "",
  answers: Answers = {},
  pack = packCells,
): Promise<Intake> {
  requireReadable(input.length);
  const mayBeReturned = typeof input !== "string" && isWorkbook(input) && !answers.sheet;
  const returned = mayBeReturned ? await (await import("./returned-sheet.ts")).returnedProject(input) : undefined;
  const saved = typeof returned === "object" ? returned : await savedProject(input, fileName);
  if (saved) {
    const project = { ...saved, answers: { ...saved.answers, ...answers } };
    return { project, reading: { ...noRemarks(), table: saved.sheet } };
  }
  const reading = await readData(engine, input, answers, pack);
  if (!reading.table.columns[0]?.cells.length) {
    throw new Refusal("There is no table here. Give a row of column names, and then a row for each run.");
  }
  if (returned === "altered") {
    const message = "The headings of the runs were changed, so the design that this workbook records is not used.";
    reading.repairs.unshift({ key: "", message, choices: [], chosen: "", answered: false });
  }
  const guesses = [...reading.repairs, ...reading.questions].map(guessInWords);
  const project = { ...projectOf(reading.table), reading: guesses, answers };
  rememberOrigin({ input, answers, reading, sheet: project.sheet });
  return { project, reading };
}
