// --out: a file whose kind is told by its ending.

import { extname } from "node:path";
import { Refusal } from "../engine/engine.ts";
import type { DecimalMark } from "../language/locale.ts";
import { commaList, say } from "../language/say.ts";
import {
  type ChoiceOption,
  type NumberOption,
  type Settings,
  type SwitchOption,
  settingOf,
  type TextOption,
} from "../project/options.ts";
import type { Project } from "../project/project.ts";
import type { Terminal } from "./command.ts";
import { requireNothingLost } from "./replacing.ts";

type Content = string | Uint8Array;
/** A writer gives the content of the file at `path`. It may write others beside it. */
export type Writers = Record<string, (path: string, terminal: Terminal) => Content | Promise<Content>>;

export const OUT: TextOption = {
  kind: "text",
  key: "out",
  label: say("File"),
  help: say(`Write a file instead of printing. Its ending says what: .runsheet, .csv or .xlsx for the data, .html, .docx,
    .md, .tex or .R for the report, or .svg, .pdf or .png for the figure of the means.`),
  default: "",
};

export const PLAN_OUT: TextOption = {
  ...OUT,
  help: say("Write the run sheet to a file. Its ending says what: .runsheet, .csv, .xlsx, or .html for printing."),
};

const REPLACE: SwitchOption = {
  kind: "switch",
  key: "replace",
  label: say("Replace"),
  help: say("Let --out replace a file even though its data would be lost."),
  default: false,
};

export const WITH_SOURCE: SwitchOption = {
  kind: "switch",
  key: "with-source",
  label: say("With the original paste or file"),
  help: say(
    "For --out FILE.runsheet. The project holds the whole file that was read, so that its guesses can be changed.",
  ),
  default: false,
};

export const DECIMAL: ChoiceOption<DecimalMark> = {
  kind: "choice",
  key: "decimal-mark",
  label: say("Decimal mark"),
  help: say(
    "For text, where it otherwise follows --language, and for --out FILE.csv. With a comma, semicolons separate that file's cells.",
  ),
  choices: [
    { value: "point", label: say("Point") },
    { value: "comma", label: say("Comma") },
  ],
  default: "point",
};

export const WITH_NOTES: SwitchOption = {
  kind: "switch",
  key: "with-notes",
  label: say("With notes"),
  help: say("For --out FILE.xlsx. The workbook holds your notes too."),
  default: false,
};

export const CHAPTER: SwitchOption = {
  kind: "switch",
  key: "chapter",
  label: say("Chapter"),
  help: say("In place of the report, give Methods and each response's conclusion, tables and figures, numbered."),
  default: false,
};

export const DPI: NumberOption<number> = {
  kind: "number",
  key: "dpi",
  label: say("Resolution"),
  help: say("For --out FILE.png, in dots per inch."),
  default: 300,
  min: 50,
  max: 2400,
};

export const outOptions = [REPLACE, DECIMAL, WITH_NOTES];

/** `project` is what is written, or reported on. `input` is the path that it came from, if it has one. */
export async function writeOut(
  writers: Writers,
  project: Project,
  flags: Settings,
  terminal: Terminal,
  input = "",
): Promise<void> {
  const path = settingOf(flags, OUT);
  const writer = Object.entries(writers).find(([ending]) => ending.toLowerCase() === extname(path).toLowerCase())?.[1];
  if (!writer)
    throw new Refusal(
      say('--out cannot be "{path}". End the name with {endings}.', { path, endings: commaList(Object.keys(writers)) }),
    );
  const file = terminal.identify(path);
  const isInput = file !== undefined && file === terminal.identify(input);
  if (isInput && !/\.runsheet$/i.test(path))
    throw new Refusal(say("--out names the file that holds the data. Choose another name."));
  const content = await writer(path, terminal);
  if (file && !isInput && !settingOf(flags, REPLACE)) await requireNothingLost(path, content, project, terminal);
  await terminal.write(path, content);
  terminal.note(say("Wrote {path}.", { path }));
}
