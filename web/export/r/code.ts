// Not prose: its strings are R.
// Writing R: strings, vectors, comments, and the functions that a script defines for itself.

import { plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import { printable } from "../text.ts";

/** A function of the script's own. It is written once, where it is first listed. */
export interface Helper {
  about: Text;
  code: string;
}

export type Line = string | Helper;

export const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

const escaped = (mark: string) => `\\U{${(mark.codePointAt(0) || 32).toString(16)}}`;

/** A string in plain ASCII, so that it reads the same in every locale. */
export const quoted = (text: string) => `"${text.replace(/["\\]/g, "\\$&").replace(/[^ -~]/gu, escaped)}"`;

function wrapped(items: readonly string[], joint: string, width: number): string[] {
  const lines = [""];
  for (const item of items) {
    const line = lines.pop() ?? "";
    if (line && line.length + item.length > width) lines.push(line, item);
    else lines.push(line ? `${line}${joint}${item}` : item);
  }
  return lines;
}

/** No line break of the user's may end a comment. */
export const comment = (words: Text) =>
  wrapped(printable(plainText(words)).split(/\s+/), " ", 110)
    .map((line) => `# ${line}`)
    .join("\n");

export const vector = (items: readonly string[]) => `c(${wrapped(items, ", ", 90).join(",\n    ")})`;

export const strings = (items: readonly string[]) =>
  items.length > 1 ? vector(items.map(quoted)) : items[0] === undefined ? "NULL" : quoted(items[0]);

export const namedList = (entries: readonly (readonly [string, string])[]) =>
  entries.length ? `list(\n${entries.map(([key, value]) => `  ${quoted(key)} = ${value}`).join(",\n")}\n)` : "list()";

export const sumOf = (terms: readonly string[]) => wrapped(terms, " + ", 90).join(" +\n  ") || "1";

/** Nothing at all where there are no lines. */
export const section = (title: Text, lines: readonly Line[]): Line[] =>
  lines.length ? ["", `${comment(title)} ----`, ...lines] : [];

export const when = (condition: unknown, ...lines: Line[]) => (condition ? lines : []);

export function scriptOf(lines: readonly Line[]): string {
  const written = new Set<string>();
  const texts = lines.flatMap((line) => {
    if (typeof line === "string") return [line];
    if (written.has(line.code)) return [];
    written.add(line.code);
    return ["", comment(line.about), line.code.trim(), ""];
  });
  return `${texts
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trimEnd()}\n`;
}
