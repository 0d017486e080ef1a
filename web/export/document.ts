// A report as a document: a flat run of parts, with nothing folded and no controls. Every format starts from it.

import { inWords, plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Formula, Text } from "../language/text.ts";
import { sectionsOnPaper } from "../report/paper.ts";
import type { Block, ChartBlock, Section, TableBlock, TableRow } from "../report/section.ts";
import { fractionWidths } from "../report/typesetting.ts";

export interface Report {
  title: string;
  notes: string;
  sections: readonly Section[];
}

export type Part =
  | TableBlock
  | ChartBlock
  | { kind: "heading"; level: 1 | 2 | 3; text: Text }
  | { kind: "paragraph"; text: Text; isNote?: boolean }
  | { kind: "list"; items: readonly Text[]; ordered?: boolean }
  | { kind: "formula"; formula: Formula };

function partsOfBlock(block: Block): Part[] {
  switch (block.kind) {
    case "heading":
      return [{ ...block, level: 3 }];
    case "note": {
      const text: Text =
        block.level === "warning" ? say("<b>Warning:</b> {warning}", { warning: block.text }) : block.text;
      return [{ kind: "paragraph", text, isNote: true }, ...(block.blocks ?? []).flatMap(partsOfBlock)];
    }
    case "fold":
      return [{ kind: "heading", level: 3, text: block.summary }, ...block.blocks.flatMap(partsOfBlock)];
    case "beside":
      return block.parts.flat().flatMap(partsOfBlock);
    case "controls":
    case "actions":
      return [];
    default:
      return [block];
  }
}

export const titleOf = ({ title }: { title: string }) => title || inWords("Untitled experiment");

export const partsOf = (report: Report): Part[] => [
  { kind: "heading", level: 1, text: titleOf(report) },
  ...report.notes.split("\n").flatMap((text): Part[] => (text.trim() ? [{ kind: "paragraph", text }] : [])),
  ...sectionsOnPaper(report.sections).flatMap(({ title, blocks }): Part[] => {
    const parts = blocks.flatMap(partsOfBlock);
    return title ? [{ kind: "heading", level: 2, text: title }, ...parts] : parts;
  }),
];

export interface Cell {
  text: Text;
  columns: number;
  align: "left" | "right" | "center";
  /** How many steps it is set in from the left. */
  indent: number;
}

export interface Line {
  cells: Cell[];
  role: TableRow["role"] | "spans" | "headings";
  isHead: boolean;
  isBold: boolean;
}

/** A table's lines from the top, each of them as wide as the table. */
export function linesOf(table: TableBlock): Line[] {
  const { headings, spans = [], rows } = table;
  const fractions = fractionWidths(table);
  const grouped = rows.some(({ role }) => role === "heading");
  const across = (cells: readonly Text[], indent = 0) =>
    headings.map((_, column): Cell => {
      const align = fractions[column] === undefined ? "left" : "right";
      return { text: cells[column] ?? "", columns: 1, align, indent: column ? 0 : indent };
    });
  const head = (role: Line["role"], cells: Cell[]): Line => ({ cells, role, isHead: true, isBold: true });
  const spanning = spans.map(({ heading, columns }): Cell => ({ text: heading, columns, align: "center", indent: 0 }));
  const spanned = spans.reduce((sum, { columns }) => sum + columns, 0);
  return [
    ...(spans.length ? [head("spans", [...spanning, ...across([]).slice(spanned)])] : []),
    head("headings", across(headings)),
    ...rows.map(({ cells, role }): Line => {
      const indent = Number(grouped && role !== "heading" && role !== "total") + Number(role === "part");
      const whole: Cell = { text: cells[0] ?? "", columns: headings.length, align: "left", indent: 0 };
      const own = role === "heading" && cells.length === 1 ? [whole] : across(cells, indent);
      return { cells: own, role, isHead: false, isBold: role === "marked" };
    }),
  ];
}

/** One string for each column: a cell that spans several is followed by empty ones. */
export const spread = (cells: readonly Cell[], write: (cell: Cell) => string) =>
  cells.flatMap((cell) => [write(cell), ...Array<string>(cell.columns - 1).fill("")]);

export const isBlank = ({ text }: Cell) => plainText(text) === "";
