// From a file or a paste to a new project. The page and the command both come in here.
import { type Engine, Refusal } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import { type Reading, readData } from "../files/read.ts";
import { rememberOrigin } from "./origin.ts";
import { type Project, projectOf } from "./project.ts";

export interface Intake {
  project: Project;
  reading: Reading;
}

export async function takeIn(
  engine: Engine,
  input: Uint8Array | string,
  _fileName = "",
  answers: Answers = {},
): Promise<Intake> {
  const reading = await readData(engine, input, answers);
  if (!reading.table.columns[0]?.cells.length) {
    throw new Refusal("There is no table here. Give a row of column names, and then a row for each run.");
  }
  const project = { ...projectOf(reading.table), answers };
  rememberOrigin({ input, answers, reading, sheet: project.sheet });
  return { project, reading };
}
