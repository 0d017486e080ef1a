// Not prose: its strings are commands of LaTeX.
// Tables in LaTeX. They need booktabs, and the long ones of a report longtable.
import type { TableBlock } from "../../report/section.ts";
import { tableCaption } from "../captions.ts";
import { type Cell, isBlank, type Line, linesOf } from "../document.ts";
import { type FittedTable, fitTable, GAP, isShort, textWidth } from "../fit-table.ts";
import { LINE, sum } from "../measure.ts";
import { textLatex } from "./text.ts";

const SET = { left: "\\raggedright", right: "\\raggedleft", center: "\\centering" };

const lengthOf = (ems: number) => `${Math.round((1000 * ems) / LINE) / 1000}\\linewidth`;

function lineLatex({ cells, role, isBold, isHead }: Line, { columns }: FittedTable): string {
  let start = 0;
  let rules = "";
  const written = (cell: Cell) => {
    const under = columns.slice(start, start + cell.columns);
    if (role === "spans" && !isBlank(cell)) rules += ` \\cmidrule(lr){${start + 1}-${start + cell.columns}}`;
    start += cell.columns;
    const own = "\\quad ".repeat(cell.indent) + textLatex(cell.text);
    const text = isBold && !isHead && own ? `\\textbf{${own}}` : own;
    if (cell.columns === 1 && under[0]?.wraps) return `${SET[cell.align]} ${text}`;
    const room = role === "heading" ? LINE - GAP : sum(under.map(({ width }) => width + GAP)) - GAP;
    const isTooLong = (isHead || cell.columns > 1) && textWidth(cell.text) > room;
    const boxed = isTooLong ? `\\parbox[b]{${lengthOf(room)}}{${SET[cell.align]} ${text}\\strut}` : text;
    return cell.columns > 1 ? `\\multicolumn{${cell.columns}}{${cell.align[0]}}{${boxed}}` : boxed;
  };
  const row = cells.map(written).join(" & ");
  // In a ragged cell, two backslashes would end the line and not the row.
  const end = columns.at(-1)?.wraps ? "\\tabularnewline" : "\\\\";
  return `${role === "total" ? "\\midrule\n" : ""}${row} ${end}${rules}`;
}

function piecesOf(part: FittedTable) {
  const lines = linesOf(part);
  const headings = lines.find(({ role }) => role === "headings")?.cells ?? [];
  const rows = (ofHead: boolean) =>
    lines.filter(({ isHead }) => isHead === ofHead).map((line) => lineLatex(line, part));
  const caption = textLatex(tableCaption(part));
  return {
    caption: caption && `\\textbf{${caption}}`,
    layout: part.columns
      .map(({ width, wraps }, i) => (wraps ? `p{${lengthOf(width)}}` : headings[i]?.align[0]))
      .join(""),
    head: ["\\toprule", ...rows(true), "\\midrule"],
    body: [...rows(false), "\\bottomrule"],
    notes: (part.notes ?? []).map((line) => `{\\footnotesize ${textLatex(line)}\\par}`),
  };
}

function tabular(part: FittedTable): string {
  const { caption, layout, head, body, notes } = piecesOf(part);
  const grid = [`\\begin{tabular}{${layout}}`, ...head, ...body, "\\end{tabular}"].join("\n");
  return [caption, grid, ...notes].filter(Boolean).join("\n\n");
}

/** It runs over pages, and repeats its headings. The caption is a row of it, so that no page ends between them. */
function longTable(part: FittedTable): string {
  const { caption, layout, head, body, notes } = piecesOf(part);
  const title = `\\multicolumn{${part.columns.length}}{@{}l}{\\rlap{\\parbox[b]{\\textwidth}{${caption}\\strut}}} \\\\`;
  const first = caption ? [title, ...head, "\\endfirsthead"] : [];
  const grid = [`\\begin{longtable}[l]{${layout}}`, ...first, ...head, "\\endhead", ...body, "\\end{longtable}"];
  return ["\\begingroup\\small", ...grid, ...notes, "\\endgroup"].join("\n");
}

/** What stays on one page. */
export const unbroken = (content: string) =>
  `\\begin{minipage}{\\linewidth}\\small\\setlength{\\parskip}{3pt}\n${content}\n\\end{minipage}\\medskip`;

/** For another document. */
export const tableAsLatex = (table: TableBlock) => fitTable(table).map(tabular).join("\n\n");

export const tableInReport = (table: TableBlock) =>
  fitTable(table)
    .map((part) => (isShort(part) ? unbroken(tabular(part)) : longTable(part)))
    .join("\n\n");
