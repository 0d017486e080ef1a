// Flags, read and explained from the descriptions of options.

import { Refusal } from "../engine/engine.ts";
import { wrapped } from "../export/text.ts";
import { code, say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { optionCalled, withFlag } from "../library/flags.ts";
import type { Option, Settings } from "../project/options.ts";

export interface Arguments {
  /** What is not a flag. */
  operands: string[];
  settings: Settings;
}

/** Takes `--key value` and `--key=value`, and for a switch `--key` and `--no-key`. */
export function parseArguments(args: readonly string[], options: readonly Option[], command: string): Arguments {
  const operands: string[] = [];
  let settings: Settings = {};
  const queue = [...args];
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (!arg.startsWith("--")) {
      operands.push(arg);
      continue;
    }
    const [, key = "", attached] = /^--([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const option = optionCalled(key, options, command);
    const implied = option.kind === "switch" ? String(key === option.key) : undefined;
    const typed = attached ?? implied ?? (queue[0]?.startsWith("--") ? undefined : queue.shift());
    if (typed === undefined)
      throw new Refusal(say("--{key} needs a value, as in {usage}.", { key, usage: flagUsage(option) }));
    settings = withFlag(settings, option, typed);
  }
  return { operands, settings };
}

/** The same, for a command that takes nothing but flags. */
export function parseFlags(args: readonly string[], options: readonly Option[], command: string): Settings {
  const {
    operands: [word],
    settings,
  } = parseArguments(args, options, command);
  if (word === undefined) return settings;
  throw new Refusal(say('"{word}" was not expected. Put quotes around a value with spaces in it.', { word }));
}

/** What is typed for one flag that must be known before the others are read, and the arguments without it. */
export function takeFlag(args: readonly string[], option: Option): [typed: string | undefined, rest: string[]] {
  const flag = `--${option.key}`;
  const isOwn = (arg: string, i: number) =>
    arg.split("=")[0] === flag || (args[i - 1] === flag && !arg.startsWith("--"));
  const typed = parseArguments(args.filter(isOwn), [option], flag).settings[option.key];
  return [typed?.toString(), args.filter((arg, i) => !isOwn(arg, i))];
}

function flagUsage(option: Option): string {
  if (option.kind === "switch") return option.default ? `--no-${option.key}` : `--${option.key}`;
  if (option.kind === "choice") return `--${option.key} ${option.choices.map(({ value }) => value).join("|")}`;
  if (option.kind === "text" && option.placeholder === "N") return `--${option.key} N`;
  if (option.kind === "list" && option.repeated) return `--${option.key} KEY=VALUE`;
  return `--${option.key} ${{ number: "N", text: "TEXT", list: "A,B" }[option.kind]}`;
}

const HELP_COLUMN = 28;

/** Two columns: each name, and what it means. */
export const glossary = (entries: readonly (readonly [string, Text])[]) =>
  entries
    .map(([name, meaning]) =>
      name.length + 4 > HELP_COLUMN
        ? `  ${name}\n${wrapped(meaning, " ".repeat(HELP_COLUMN))}`
        : wrapped(meaning, `  ${name}`.padEnd(HELP_COLUMN)),
    )
    .join("\n");

export const flagsHelp = (options: readonly Option[]) =>
  glossary(
    options.map((option) => {
      const usual = option.kind === "switch" ? "" : String(option.default ?? "");
      return [
        flagUsage(option),
        usual ? sentences(option.help, say("Default: {usual}.", { usual: code(usual) })) : option.help,
      ];
    }),
  );
