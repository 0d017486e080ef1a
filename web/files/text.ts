import { say } from "../language/say.ts";
import { splitAligned } from "./aligned.ts";
import { mayHaveLongLines, requireWholeNumbers } from "./bare-commas.ts";
import { hasInnerGuards, withoutInnerGuards } from "./csv.ts";
import { isPlainlyQuoted, splitDelimited } from "./delimited.ts";
import type { Doubt, Settle } from "./guess.ts";
import { splitPrinted } from "./printed.ts";

const DELIMITERS: Record<string, string> = { tab: "\t", semicolon: ";", comma: ",", bar: "|" };

const SEPARATORS = [
  { answer: "tab", label: say("Split them at tabs") },
  { answer: "semicolon", label: say("Split them at semicolons") },
  { answer: "comma", label: say("Split them at commas") },
  { answer: "bar", label: say("Split them at | signs") },
  { answer: "spaces", label: say("Split them at spaces") },
  { answer: "none", label: say("Read each line as one cell") },
];

const DECIMAL_COMMA = /^[^,]*\d,\d+[^,\d]*$|^[-−]?\d{1,3}(,\d{3})+(\.\d+)?$/;

const startOf = (text: string) => text.slice(0, 200_000).split("\n", 200).join("\n");

/** Tabs and semicolons are seldom in a cell, so they win whenever most lines have them. A comma must earn its place. */
function likelySeparator(text: string): [string, Doubt] {
  const start = startOf(text);
  if (splitPrinted(start)) return ["spaces", "assumptions"];
  const parts = (name: string) => {
    if (!start.includes(DELIMITERS[name] ?? "")) return false;
    const rows = splitDelimited(start, DELIMITERS[name] ?? "").filter((row) => row.join("").trim() !== "");
    const parted = rows.filter(({ length }) => length > 1).length;
    return 2 * parted > rows.length || (name === "tab" && parted > 1 && 4 * parted > rows.length);
  };
  const clear = ["tab", "semicolon", "bar"].find(parts);
  if (clear) return [clear, "assumptions"];
  const lines = start.split("\n").filter((line) => line.trim() !== "");
  const hasSpaces = 2 * lines.filter((line) => /\S\s+\S/.test(line)).length > lines.length;
  const otherwise = hasSpaces ? "spaces" : "none";
  if (!parts("comma")) return [otherwise, "assumptions"];
  const isNumeric = (line: string) =>
    line.split(/\s+/).every((word) => !word.includes(",") || DECIMAL_COMMA.test(word));
  const others = lines.filter((line) => !isNumeric(line));
  const commas = (line = "") => line.split(",").length;
  const isHeading = (line: string) => commas(line) === commas(lines.at(-1)) && !(hasSpaces && line.includes(", "));
  if (4 * others.length > lines.length || others.some(isHeading)) return ["comma", "assumptions"];
  // "1,25" on every line is one column of decimals, or two of whole numbers.
  return [otherwise, !hasSpaces && lines.every((line) => line.includes(",")) ? "questions" : "assumptions"];
}

/** Markdown, and tables drawn with bars and rules. Rules become empty rows, so that lines keep their numbers. */
function splitBarred(text: string): string[][] {
  const plain = (cell: string) =>
    cell
      .trim()
      .replaceAll("\\|", "|")
      .replace(/^(\*\*|__|\*|_|`)(.+)\1$/, "$2");
  return text.split("\n").map((line) => {
    if (/^[\s|:+=-]*$/.test(line) && /--|==|:-|-:/.test(line)) return [];
    return line
      .trim()
      .replace(/^\|/, "")
      .split(/(?<!\\)\|/)
      .map(plain);
  });
}

interface Separated {
  text: string;
  /** One of the answers, or the character that the file declares. */
  separator: string;
}

/** The text with plain line ends, and what parts its cells. */
export function findSeparator(source: string, settle: Settle): Separated {
  let text = source.startsWith("\ufeff") ? source.slice(1) : source;
  if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
  // A table copied from a chat or a wiki may bring its code fence. The lines stay, so that the others keep their numbers.
  if (text.includes("```") || text.includes("~~~")) text = text.replace(/^(```|~~~)\w*[^\S\n]*$/gm, "");
  const declared = /^"?sep=(.)"?[^\S\n]*\n/i.exec(text);
  if (declared) text = text.slice(declared[0].length - 1);
  const known = Object.keys(DELIMITERS).find((name) => DELIMITERS[name] === declared?.[1]);
  if (declared?.[1] && !known) return { text, separator: declared[1] };
  const [likely, doubt]: [string, Doubt] = known ? [known, "assumptions"] : likelySeparator(text);
  const separator = settle(doubt, {
    key: "separator",
    message:
      doubt === "questions"
        ? say("Each line is two numbers with a comma between. Is it one number with a decimal comma?")
        : say("Each line holds the cells of a row."),
    choices: SEPARATORS,
    chosen: likely,
  });

  return { text, separator };
}

export const delimiterOf = (separator: string) =>
  DELIMITERS[separator] ?? (separator.length === 1 ? separator : "\x1f");

/** "a, b, c" is a style, not a table full of stray spaces. */
const isSpaced = (rows: string[][], separator: string) =>
  separator !== "tab" &&
  rows
    .find(({ length }) => length > 1)
    ?.slice(1)
    .every((cell) => cell.startsWith(" "));

/** True when nothing in the text is in doubt, so that the engine can take its cells from it as it stands. */
export function isPlain({ text, separator }: Separated): boolean {
  if (!["tab", "semicolon", "comma"].includes(separator)) return false;
  const first = splitDelimited(startOf(text), delimiterOf(separator));
  if (isSpaced(first, separator) || (separator === "comma" && mayHaveLongLines(text, first))) return false;
  return !text.includes('"') || (!hasInnerGuards(text) && isPlainlyQuoted(text, delimiterOf(separator), first));
}

/** A row of cells for each line. Throws Refusal where a comma has split a number. */
export function splitCells({ text, separator }: Separated, settle: Settle): string[][] {
  if (separator === "spaces") return splitPrinted(text, settle) ?? splitAligned(text);
  if (separator === "bar") return splitBarred(text);
  const grid = splitDelimited(text, delimiterOf(separator));
  if (separator === "comma") requireWholeNumbers(grid, /^"[^\n]*\n"/.test(text));
  const spaced = isSpaced(grid, separator);
  if (!spaced && !text.includes("'")) return grid;
  return grid.map((row) => row.map((cell) => withoutInnerGuards(spaced ? cell.trimStart() : cell)));
}
