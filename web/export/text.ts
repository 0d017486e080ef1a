// Sections as text for a terminal.

import { briefText, inWords, plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { Block, Section, TableBlock } from "../report/section.ts";
import { fractionWidth, fractionWidths, loneFigure } from "../report/typesetting.ts";
import { chartInWords, tableCaption } from "./captions.ts";

const WIDTH = 100;
const WIDEST_SERIES = 48;
const GAP = "  ";
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/gu;

const widthOf = (line: string) => [...line.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
const spaces = (count: number) => " ".repeat(Math.max(0, count));

/** Control characters in users' names must not reach the terminal. */
export const printable = (line: string) => line.replace(/\p{Cc}+/gu, " ");
const lineOf = (content: Text) => printable(plainText(content));

/** Lines of at most the terminal's width. The first starts with `first`, and the others are indented to match. */
export function wrapped(content: Text, first = ""): string {
  const lines = [""];
  for (const word of lineOf(content).split(" ").filter(Boolean)) {
    const line = lines.pop() ?? "";
    if (line && first.length + widthOf(line) + 1 + widthOf(word) > WIDTH) lines.push(line, word);
    else lines.push(line ? `${line} ${word}` : word);
  }
  return first + lines.join(`\n${spaces(first.length)}`);
}

function tableText(table: TableBlock): string {
  const fractions = fractionWidths(table);
  const cellText = (cell: Text, column: number) => {
    const shown = loneFigure(cell);
    // Cells do not wrap, so a long series would push the columns after it out of sight.
    const own = column < table.headings.length - 1 ? briefText(cell, WIDEST_SERIES) : cell;
    return lineOf(own) + (shown ? spaces((fractions[column] ?? 0) - fractionWidth(shown)) : "");
  };
  const grouped = table.rows.some(({ role }) => role === "heading");
  const body = table.rows.map(({ cells, role }) => {
    const indent = (grouped && role !== "heading" && role !== "total" ? GAP : "") + (role === "part" ? GAP : "");
    return { role, cells: cells.map((cell, column) => (column ? "" : indent) + cellText(cell, column)) };
  });
  const headings = table.headings.map(lineOf);
  const widths = headings.map((heading, column) =>
    body.reduce(
      (widest, { role, cells }) =>
        role === "heading" && cells.length === 1 ? widest : Math.max(widest, widthOf(cells[column] ?? "")),
      widthOf(heading),
    ),
  );
  const aligned = (cells: string[]) =>
    cells
      .map((cell, column) => {
        const padding = spaces((widths[column] ?? 0) - widthOf(cell));
        return fractions[column] === undefined ? cell + padding : padding + cell;
      })
      .join(GAP);
  const spanOf = (start: number, count: number) =>
    widths.slice(start, start + count).reduce((sum, width) => sum + width + GAP.length, 0);
  let start = 0;
  let spans = "";
  for (const { heading, columns } of table.spans ?? []) {
    spans += spaces(spanOf(0, start) - widthOf(spans)) + lineOf(heading);
    start += columns;
  }
  const rule = "-".repeat(Math.max(0, spanOf(0, widths.length) - GAP.length));
  return [
    ...[wrapped(tableCaption(table))].filter(Boolean),
    ...(spans ? [spans] : []),
    aligned(headings),
    rule,
    ...body.flatMap(({ role, cells }) => [...(role === "total" ? [rule] : []), aligned(cells)]),
    ...(table.notes ?? []).map((line) => wrapped(line)),
  ]
    .map((line) => line.trimEnd())
    .join("\n");
}

function blockText(block: Block): string[] {
  switch (block.kind) {
    case "paragraph":
    case "heading":
      return [wrapped(block.text)];
    case "list":
      return [block.items.map((item, i) => wrapped(item, block.ordered ? `${i + 1}. ` : "- ")).join("\n")];
    case "table":
      return [tableText(block)];
    case "chart":
      if (block.number !== undefined) return [wrapped(chartInWords(block))];
      return [
        wrapped(
          say("{title}. {description}", { title: block.title, description: block.description }),
          `${inWords("Chart:")} `,
        ),
      ];
    case "formula":
      return [wrapped({ kind: "math", formula: block.formula }, "    ").replaceAll("\n", "\n    ")];
    case "note": {
      const label = { note: say("Note:"), hint: say("Hint:"), warning: say("Warning:") }[block.level];
      return [wrapped(block.text, `${plainText(label)} `), ...(block.blocks ?? []).flatMap(blockText)];
    }
    case "fold":
      return [block.warns ? "" : wrapped(block.summary), ...block.blocks.flatMap(blockText)];
    case "beside":
      return block.parts.flat().flatMap(blockText);
    case "controls":
    case "actions":
      return [];
  }
}

export function sectionsAsText(sections: readonly Section[]): string {
  const parts = sections.flatMap(({ title, blocks }) => {
    const body = blocks.flatMap(blockText).filter(Boolean);
    return title && body.length ? [`${lineOf(title)}\n${"=".repeat(widthOf(lineOf(title)))}`, ...body] : body;
  });
  return `${parts.join("\n\n").replaceAll("\u00a0", " ")}\n`;
}
