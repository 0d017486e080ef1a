// Not prose: its strings are Word's markup and the names of its styles.
// Tables in Word. A part that fits the line is always far short of the 63 columns that Word allows.

import type { TableBlock } from "../../report/section.ts";
import { tableCaption } from "../captions.ts";
import { type Cell, isBlank, type Line, linesOf } from "../document.ts";
import { type FittedTable, fitTable, GAP, isShort } from "../fit-table.ts";
import { sum } from "../measure.ts";
import { TABLE_POINTS } from "./styles.ts";
import { paragraphXml } from "./text.ts";

const EM = 20 * TABLE_POINTS;
const MARGINS = '<w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/>';

const rule = (side: string, eighths: number) => `<w:${side} w:val="single" w:sz="${eighths}" w:color="000000"/>`;

function rowXml({ cells, role, isHead, isBold }: Line, widths: readonly number[], staysWithNext: boolean): string {
  let column = 0;
  const cellXml = (cell: Cell) => {
    const width = sum(widths.slice(column, column + cell.columns));
    column += cell.columns;
    const ruledBelow = role === "headings" || (role === "spans" && !isBlank(cell));
    const borders = (role === "total" ? rule("top", 4) : "") + (ruledBelow ? rule("bottom", 4) : "");
    const together = isHead || staysWithNext ? "<w:keepNext/>" : "";
    const properties = `${together}<w:ind w:left="${EM * cell.indent}"/><w:jc w:val="${cell.align}"/>`;
    return [
      `<w:tc><w:tcPr><w:tcW w:w="${width}" w:type="dxa"/><w:gridSpan w:val="${cell.columns}"/>`,
      `<w:tcBorders>${borders}</w:tcBorders>${isHead ? '<w:vAlign w:val="bottom"/>' : ""}</w:tcPr>`,
      `${paragraphXml("TableText", cell.text, { properties, isBold })}</w:tc>`,
    ].join("");
  };
  const row = `<w:trPr><w:cantSplit/>${isHead ? "<w:tblHeader/>" : ""}</w:trPr>`;
  return `<w:tr>${row}${cells.map(cellXml).join("")}</w:tr>`;
}

function partXml(part: FittedTable): string {
  const lines = linesOf(part);
  const widths = part.columns.map(({ width }) => Math.round(EM * (width + GAP)));
  const caption = tableCaption(part);
  // The switch repeats the last number, and counts no new table.
  const counter = part.continues ? "SEQ Table \\c" : "SEQ Table";
  const together = isShort(part) ? lines.length - Number(!part.notes?.length) : 0;
  return [
    caption ? paragraphXml("Caption", caption, { counter }) : "",
    `<w:tbl><w:tblPr><w:tblW w:w="${sum(widths)}" w:type="dxa"/>`,
    `<w:tblBorders>${rule("top", 8)}${rule("bottom", 8)}</w:tblBorders>`,
    `<w:tblLayout w:type="fixed"/><w:tblCellMar>${MARGINS}</w:tblCellMar></w:tblPr>`,
    `<w:tblGrid>${widths.map((width) => `<w:gridCol w:w="${width}"/>`).join("")}</w:tblGrid>`,
    ...lines.map((line, i) => rowXml(line, widths, i < together)),
    "</w:tbl>",
    // With no paragraph after it, a table would join the next one.
    ...(part.notes?.length ? part.notes : [""]).map((line) => paragraphXml("Footnote", line)),
  ].join("");
}

export const tableXml = (table: TableBlock) => fitTable(table).map(partXml).join("");
