import { tableForProgram } from "../files/csv.ts";
import { say } from "../language/say.ts";
import { ANSWER, requireAnswered } from "../library/answers.ts";
import { sheetForCsv } from "../project/sheet-for-csv.ts";
import type { Command } from "./command.ts";
import { flagsHelp, parseArguments } from "./flags.ts";
import { readProject } from "./input.ts";

// Not prose: the command is named as it is typed.
export const readCommand: Command = {
  name: "read",
  usage: "runsheet read FILE",
  summary: say("Print the tidy table as CSV."),
  help: () => flagsHelp([ANSWER]),
  async run(args, terminal) {
    const given = parseArguments(args, [ANSWER], "runsheet read");
    const project = await readProject(given, terminal);
    requireAnswered(project, given.settings);
    terminal.print(tableForProgram(await sheetForCsv(terminal.engine, project)));
  },
};
