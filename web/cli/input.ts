import { basename } from "node:path";
import { Refusal } from "../engine/engine.ts";
import { takeIn } from "../project/intake.ts";
import type { Option } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import { ANSWER, answersOf, guessAsLine } from "./answers.ts";
import type { Terminal } from "./command.ts";
import type { Arguments } from "./flags.ts";

/** The flags that say how to read a file. */
export const readingOptions: readonly Option[] = [ANSWER];

/** The project in the one file that the arguments name. Notes on how it was read go to standard error. */
export async function readProject({ operands, settings }: Arguments, terminal: Terminal): Promise<Project> {
  const [path, extra] = operands;
  if (path === undefined) throw new Refusal("No file is named. Give its path, or - for standard input.");
  if (extra !== undefined) {
    throw new Refusal(`"${extra}" was not expected. Name one file, and put quotes around a value with spaces in it.`);
  }
  const answers = answersOf(settings);
  const { project, reading } = await takeIn(terminal.engine, await terminal.read(path), basename(path), answers);
  const { repairs, questions, problems } = reading;
  for (const guess of [...repairs, ...questions]) terminal.note(guessAsLine(guess));
  for (const { message } of problems) terminal.note(message);
  return project;
}
