// A table on paper. One that is too wide is split into parts, each of which repeats the rows' labels. Word, LaTeX, HTML
// and the page's print all take their parts and widths from here.

import { typeset } from "../language/numbers.ts";
import { figuresIn, inlinesOf, plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import type { TableBlock, TableRow } from "../report/section.ts";
import { fractionWidth, fractionWidths, loneFigure } from "../report/typesetting.ts";
import { DIGIT, emsOf, LINE, sum } from "./measure.ts";

/** Lengths are in ems of the table's type. */
export const GAP = 1;
/** A cell up to this width stays on one line, and a word over it may be broken. */
export const SHORT = 13;
const INDENT = 1.1;
const BOLD = 1.1;

export interface FittedColumn {
  /** Without the gap between columns. */
  width: number;
  /** Whether some cell below the headings takes more than one line. */
  wraps: boolean;
  /** Whether some word is wider than the column. */
  breaksWords: boolean;
}

export interface FittedTable extends TableBlock {
  columns: readonly FittedColumn[];
  /** It goes on from the part before it. */
  continues: boolean;
}

interface Need {
  /** The least that keeps numbers and short cells whole. */
  least: number;
  /** What keeps every cell below the headings on one line. */
  body: number;
  heading: number;
  word: number;
}

const isAcross = ({ role, cells }: TableRow) => role === "heading" && cells.length === 1;

const shown = (text: Text) =>
  inlinesOf(text)
    .map((part) => (typeof part === "object" && part.kind === "figure" ? typeset(part) : plainText(part)))
    .join("");

export const textWidth = (text: Text, isBold = false) => emsOf(shown(text)) * (isBold ? BOLD : 1);

const longestWord = (text: string) => text.split(" ").reduce((most, word) => Math.max(most, emsOf(word)), 0);

function needsOf(table: TableBlock): Need[] {
  const fractions = fractionWidths(table);
  const isGrouped = table.rows.some(({ role }) => role === "heading");
  const rows = table.rows.filter((row) => !isAcross(row));
  const needs = table.headings.map((heading, column): Need => {
    let word = BOLD * longestWord(shown(heading));
    let least = Math.min(word, SHORT);
    let body = 0;
    for (const { cells, role } of rows) {
      const text = shown(cells[column] ?? "");
      const figure = loneFigure(cells[column]);
      const weight = role === "marked" ? BOLD : 1;
      const indent = column ? 0 : INDENT * (Number(isGrouped) + Number(role === "part"));
      const aligning = figure ? DIGIT * ((fractions[column] ?? 0) - fractionWidth(figure)) : 0;
      const width = weight * emsOf(text) + indent + aligning;
      body = Math.max(body, width);
      least = Math.max(least, figure ? width : Math.min(width, SHORT + indent));
      word = Math.max(word, weight * longestWord(text));
    }
    return { least, body, heading: textWidth(heading, true), word };
  });
  let start = 0;
  for (const { heading, columns } of table.spans ?? []) {
    const under = needs.slice(start, start + columns);
    const room = sum(under.map(({ least }) => least + GAP)) - GAP;
    const lacking = Math.min(SHORT, BOLD * longestWord(shown(heading))) - room;
    for (const need of lacking > 0 ? under : []) need.least += lacking / under.length;
    start += columns;
  }
  return needs;
}

/** Widens each column towards what it wants, as far as the line allows. Those that want least are served first. */
function widened(widths: readonly number[], wanted: readonly number[]): number[] {
  let spare = Math.max(0, LINE - sum(widths) - GAP * widths.length);
  const made = [...widths];
  const lacks = widths.map((width, i) => ({ i, lack: Math.max(0, (wanted[i] ?? 0) - width) }));
  for (const [served, { i, lack }] of lacks.sort((a, b) => a.lack - b.lack).entries()) {
    const given = Math.min(lack, spare / (lacks.length - served));
    made[i] = (made[i] ?? 0) + given;
    spare -= given;
  }
  return made;
}

function columnsFor(needs: readonly Need[]): FittedColumn[] {
  const each = (key: keyof Need) => needs.map((need) => need[key]);
  const words = each("word").map((word) => Math.min(word, 1.5 * SHORT));
  const widths = [words, each("body"), each("heading")].reduce(widened, each("least"));
  return needs.map(({ body, word }, i) => {
    const width = widths[i] ?? 0;
    return { width, wraps: body > width + 0.01, breaksWords: word > width + 0.01 };
  });
}

/** The columns before the first that holds a figure, or the first alone. They take at most half of the line. */
function labelCount({ headings, rows, labels }: TableBlock, widths: readonly number[]): number {
  const holdsFigure = (column: number) => rows.some(({ cells }) => figuresIn(cells[column] ?? "").length > 0);
  let count = labels ?? headings.findIndex((_, column) => holdsFigure(column));
  while (sum(widths.slice(0, Math.max(0, count))) > LINE / 2) count--;
  return Math.max(1, count);
}

/** Gathers the items in runs: each joins the one before it where `joins` says so. */
function runsOf<Item>(items: readonly Item[], joins: (item: Item, run: readonly Item[]) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && joins(item, run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** The columns of each part. Those under one span stay together where they can, and so does a column with no heading,
 * such as one of letters, with the column before it. */
function partition(table: TableBlock, widths: readonly number[], spanOf: readonly number[]): number[][] {
  const all = widths.map((_, column) => column);
  if (sum(widths) <= LINE) return [all];
  const labels = all.slice(0, labelCount(table, widths));
  const fits = (columns: readonly number[]) => sum([...labels, ...columns].map((at) => widths[at] ?? 0)) <= LINE;
  const isUnheaded = (column: number) => plainText(table.headings[column] ?? "") === "";
  const isSpanned = (column: number) =>
    spanOf[column] === spanOf[column - 1] && plainText(table.spans?.[spanOf[column] ?? -1]?.heading ?? "") !== "";
  const groups = runsOf(all.slice(labels.length), (column) => isSpanned(column) || isUnheaded(column))
    .flatMap((group) => (fits(group) ? [group] : runsOf(group, isUnheaded)))
    .flatMap((group) => (fits(group) ? [group] : group.map((column) => [column])));
  return runsOf(groups, (group, run) => fits([...run.flat(), ...group])).map((run) => [...labels, ...run.flat()]);
}

/** The table in parts that each fit the line. Its notes go under the last. */
export function fitTable(table: TableBlock): FittedTable[] {
  const needs = needsOf(table);
  const spanOf = (table.spans ?? []).flatMap(({ columns }, span) => Array<number>(columns).fill(span));
  const widths = needs.map(({ least }) => least + GAP);
  return partition(table, widths, spanOf).map((kept, i, { length }) => {
    const fitted = { ...table, columns: columnsFor(kept.flatMap((at) => needs[at] ?? [])), continues: i > 0 };
    if (length === 1) return fitted;
    const keep = (cells: readonly Text[]) => kept.map((column) => cells[column] ?? "");
    const spans = runsOf(kept, (column, [first = -1]) => spanOf[column] === spanOf[first]).map((run) => ({
      heading: table.spans?.[spanOf[run[0] ?? -1] ?? -1]?.heading ?? "",
      columns: run.length,
    }));
    return {
      ...fitted,
      headings: keep(table.headings),
      spans: spans.some(({ heading }) => heading !== "") ? spans : undefined,
      rows: table.rows.map((row) => (isAcross(row) ? row : { ...row, cells: keep(row.cells) })),
      notes: i === length - 1 ? table.notes : undefined,
    };
  });
}

const MOST_LINES_UNSPLIT = 30;

/** Whether it is short enough to be kept on one page. */
export function isShort({ rows, columns }: FittedTable): boolean {
  const linesIn = (cell: Text, at: number) => (columns[at]?.wraps ? Math.ceil(textWidth(cell) / columns[at].width) : 1);
  const lines = rows.slice(0, MOST_LINES_UNSPLIT + 1).map(({ cells }) => Math.max(1, ...cells.map(linesIn)));
  return sum(lines) <= MOST_LINES_UNSPLIT;
}
