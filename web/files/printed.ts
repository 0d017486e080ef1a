// A table as R prints it: a data frame, a matrix, a tibble or a data.table. Each row starts with a number or a name that
// has no heading, and a single space may part two columns or two words, so only their places tell the cells apart.
import { say } from "../language/say.ts";
import { type Settle, statement } from "./guess.ts";

/** A wide table is printed as several of these, one under another. */
interface Block {
  heading: string;
  types?: string;
  rows: string[];
  /** The lines that the heading and the rows are on. */
  places: number[];
}

interface Span {
  start: number;
  end: number;
}

const TYPES = /^\s*(<(?!NA>)[^<>]+>\s*)+$/;
const LEFT_ALIGNED = /^<(chr|fct|ord)>$/;
const ASIDE = /^(>|# |Levels: |Key: |\s*\[ reached |\s*---$|[ .]*\.\.\.$|\[\d+ rows x )/;
const CUT_SHORT = /^#.* more (row|variable)|^\s*\[ reached |^\s*---$|^[ .]*\.\.\.$/;

/** Without the marks that knitr and reprex put before output, or the indentation that all lines share. */
function bareLines(text: string): string[] {
  const lines = text.split("\n").map((line) =>
    line
      .replaceAll("\u00a0", " ")
      .replace(/^#[#>] /, "")
      .trimEnd(),
  );
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), text.length);
  return lines.map((line) => line.slice(indent));
}

const MOST_PROSE = 4;

/** The places of a title above the indented headings, and of notes after the last empty line. */
function prosePlaces(lines: string[]): number[] {
  const places = lines.flatMap((line, at) => (line && !ASIDE.test(line) ? at : []));
  const headings = places.find((at) => /^\s/.test(lines[at] ?? "")) ?? 0;
  const gap = lines.lastIndexOf("", places.at(-1));
  const parts = [places.filter((at) => at < headings), gap > headings ? places.filter((at) => at > gap) : []];
  const isProse = (at: number) => !/^[\d\s]| {2}/.test(lines[at] ?? "");
  return parts.filter((part) => part.length <= MOST_PROSE && part.every(isProse)).flat();
}

function blocksOf(lines: string[]): Block[] {
  const startOfRow = lines.some((line) => TYPES.test(line)) ? /^\s*\d+:?\s/ : /^\S|^\s*(\d+:|\[\d+,\])\s/;
  const blocks: Block[] = [];
  for (const [at, line] of lines.entries()) {
    if (!line || ASIDE.test(line)) continue;
    const block = blocks.at(-1);
    if (block && TYPES.test(line)) {
      block.types = line;
    } else if (block && startOfRow.test(line)) {
      block.rows.push(line);
      block.places.push(at);
    } else {
      blocks.push({ heading: line, rows: [], places: [at] });
    }
  }
  return blocks;
}

/** The stretches between the places where every line has a space. */
function spansOf(lines: string[]): Span[] {
  const inked: string[] = [];
  for (const line of lines) {
    for (const { 0: word, index } of line.matchAll(/`[^`]*`|"[^"\s][^"]*"|\S+/g)) {
      for (let at = index; at < index + word.length; at++) inked[at] = "x";
    }
  }
  const words = Array.from(inked, (mark = " ") => mark).join("");
  return Array.from(words.matchAll(/x+/g), ({ 0: word, index }) => ({ start: index, end: index + word.length }));
}

const within = (line: string, { start, end }: Span) => line.slice(start, end).trim();

/** The rows' names, and then a span for each type or heading. Undefined when the block is not laid out so. */
function columnsOf({ heading, types, rows }: Block): Span[] | undefined {
  const [names, ...spans] = spansOf([heading, types ?? "", ...rows]);
  if (!names || within(heading, names)) return undefined;
  const isNumbered = rows.every((row) => /^\d+:?$/.test(within(row, names)));
  const columns = [names];
  let start: number | undefined;
  for (const span of spans) {
    const last = columns.at(-1) ?? names;
    const anchor = within(types ?? heading, span);
    const continues =
      last === names ? !isNumbered && start === undefined : LEFT_ALIGNED.test(within(types ?? "", last));
    if (anchor && (types || rows.some((row) => within(row, span)))) {
      columns.push({ start: start ?? span.start, end: span.end });
      start = undefined;
    } else if (!anchor && continues) {
      last.end = span.end;
    } else {
      start ??= span.start;
    }
  }
  const isFlush = (span: Span) => {
    const filled = [heading, ...rows].filter((line) => within(line, span));
    const isInked = (at: number) => filled.every((line) => line[at]?.trim());
    return (isInked(span.start) || isInked(span.end - 1)) && !filled.some((line) => within(line, span).includes("  "));
  };
  return start === undefined && columns.length > 1 && (types || columns.slice(1).every(isFlush)) ? columns : undefined;
}

function cellsOf(block: Block): string[][] | undefined {
  const { heading, rows } = block;
  // A selection often starts at the first letter, and so loses the spaces before the headings.
  const width = /^\S/.test(heading) && rows.every(({ length }) => length === rows[0]?.length) ? rows[0]?.length : 0;
  const placed = heading.padStart(width ?? 0);
  const columns = columnsOf({ ...block, heading: placed });
  if (!columns || (placed !== heading && !rows.every((row, at) => row.startsWith(`${at + 1} `)))) return undefined;
  const bare = (cell: string, at: number) =>
    at ? cell.replace(/^(["`])(.*)\1$|^(-?\d+)\.$/, "$2$3") : cell.replace(/^(\d+):$|^\[(\d+),\]$/, "$1$2");
  return [placed, ...rows].map((line) => columns.map((span, at) => bare(within(line, span), at)));
}

/** A row of cells for each line, or undefined when the text is not such a table. */
export function splitPrinted(text: string, settle?: Settle): string[][] | undefined {
  if (text.includes("\t") || !text.includes(" ")) return undefined;
  const lines = bareLines(text);
  const prose = prosePlaces(lines);
  // A data.table says its headings again at its foot.
  const blocks = blocksOf(lines.map((line, at) => (prose.includes(at) ? "" : line))).filter(
    ({ rows, heading }, at, all) => !at || rows.length || heading !== all[at - 1]?.heading,
  );
  const [first] = blocks;
  if (!first?.rows.length || /[;|]|(?<!\[),/.test(first.heading)) return undefined;
  const [table, ...others] = blocks.map(cellsOf);
  if (!table) return undefined;
  for (const more of others) {
    const isOfSameRows = more?.length === table.length && more.every(([name], at) => name === table[at]?.[0]);
    if (!isOfSameRows || more[0]?.join() === table[0]?.join()) return undefined;
    for (const [at, [, ...cells]] of more.entries()) table[at]?.push(...cells);
  }
  if (lines.some((line) => CUT_SHORT.test(line))) {
    const message = say(
      "R printed only a part of this table. For all of it, save it with write.csv and open that file.",
    );
    settle?.("questions", statement(message));
  } else if (first.types?.includes("<dbl>")) {
    settle?.(
      "repairs",
      statement(say("A printed tibble rounds its numbers. For every digit, save it with write.csv.")),
    );
  }
  const grid: string[][] = lines.map((line, at) => (prose.includes(at) ? [line] : []));
  for (const [at, place] of first.places.entries()) grid[place] = table[at] ?? [];
  return grid;
}
