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
import type { Terminal } from "./command.ts";

type Content = string | Uint8Array;
/** A writer gives the content of the file at `path`. It may write others beside it. */
export type Writers = Record<string, (path: string, terminal: Terminal) => Content | Promise<Content>>;

export const OUT: TextOption = {
  kind: "text",
  key: "out",
  label: say("File"),
  help: say(`Write a file instead of printing. Its ending says what: .runsheet, .csv, .xlsx or .html, and from analyze
    .docx, .md, .tex or .R, or for the figure of the means .svg, .pdf or .png.`),
  default: "",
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

export const outOptions = [OUT, DECIMAL, WITH_NOTES];

export async function writeOut(writers: Writers, flags: Settings, terminal: Terminal): Promise<void> {
  const path = settingOf(flags, OUT);
  const writer = Object.entries(writers).find(([ending]) => ending.toLowerCase() === extname(path).toLowerCase())?.[1];
  if (!writer)
    throw new Refusal(
      say('--out cannot be "{path}". End the name with {endings}.', { path, endings: commaList(Object.keys(writers)) }),
    );
  await terminal.write(path, await writer(path, terminal));
  terminal.note(say("Wrote {path}.", { path }));
}
