import { basename } from "node:path";
import { Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { openProject } from "../library/analysis.ts";
import type { Project } from "../project/project.ts";
import type { Terminal } from "./command.ts";
import type { Arguments } from "./flags.ts";

/** The project in the one file that the arguments name. Notes on how it was read go to standard error. */
export async function readProject({ operands, settings }: Arguments, terminal: Terminal): Promise<Project> {
  const [path, extra] = operands;
  if (path === undefined) throw new Refusal(say("No file is named. Give its path, or - for standard input."));
  if (extra !== undefined) {
    throw new Refusal(
      say('"{extra}" was not expected. Name one file, and put quotes around a value with spaces in it.', { extra }),
    );
  }
  return openProject(terminal, await terminal.read(path), basename(path), settings);
}
