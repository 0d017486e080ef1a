// A report as one HTML file with no script, and a table as the HTML that Word and spreadsheets take from the clipboard.

import { escaped } from "../files/markup.ts";
import { locale } from "../language/locale.ts";
import { typeset } from "../language/numbers.ts";
import { inlinesOf, plainText } from "../language/plain.ts";
import type { Formula, Inline, Text } from "../language/text.ts";
import type { ChartBlock, TableBlock } from "../report/section.ts";
import { breakable, loneFigure, type MathTree, mathTree } from "../report/typesetting.ts";
import { chartHeading, chartLegend, tableCaption } from "./captions.ts";
import { type Cell, isBlank, type Line, linesOf, type Part, partsOf, type Report, titleOf } from "./document.ts";
import { loosened } from "./fit-formula.ts";
import { type FittedColumn, fitTable, SHORT } from "./fit-table.ts";
import { rootSignStyle } from "./root-sign.ts";

const mathHtml = ({ tag, content }: MathTree): string =>
  `<${tag}>${typeof content === "string" ? escaped(content) : content.map(mathHtml).join("")}</${tag}>`;

const TAGS = { term: "span", name: "bdi", strong: "strong", emphasis: "em", code: "code" };

function inlineHtml(part: Inline): string {
  if (typeof part === "string" || part.kind === "more") return escaped(plainText(part));
  if (part.kind === "figure") return escaped(typeset(part));
  if (part.kind === "math") return `<math>${mathHtml(mathTree(part.formula))}</math>`;
  return `<${TAGS[part.kind]}>${escaped(part.text)}</${TAGS[part.kind]}>`;
}

const textHtml = (text: Text) => inlinesOf(text).map(inlineHtml).join("");

// Not prose: CSS.
function cellStyle(cell: Cell, { role, isBold }: Line, isFirst: boolean, isLast: boolean): string {
  const ruledBelow = isLast || role === "headings" || (role === "spans" && !isBlank(cell));
  return [
    `text-align:${cell.align};font-weight:${isBold ? "bold" : "normal"}`,
    cell.indent && `padding-left:${0.5 + cell.indent}em`,
    (isFirst || role === "total") && "border-top:1px solid #000",
    ruledBelow && "border-bottom:1px solid #000",
  ]
    .filter(Boolean)
    .join(";");
}

/** `content` gives the rest of a cell's start tag, which is open in its style, and what the cell holds. */
function tableHtml(table: TableBlock, caption: string, content: (cell: Cell, column: number) => string): string {
  const lines = linesOf(table);
  const rows = lines.map((line, i) => {
    const tag = line.isHead ? "th" : "td";
    const cells = line.cells.map((cell, column) => {
      const style = cellStyle(cell, line, i === 0, i === lines.length - 1);
      const span = cell.columns > 1 ? ` colspan="${cell.columns}"` : "";
      return `<${tag}${span} style="${style}${content(cell, column)}</${tag}>`;
    });
    return `<tr>${cells.join("")}</tr>`;
  });
  const heads = lines.filter(({ isHead }) => isHead).length;
  const grid = `<thead>${rows.slice(0, heads).join("")}</thead><tbody>${rows.slice(heads).join("\n")}</tbody>`;
  return `<table style="border-collapse:collapse">${caption && `<caption>${caption}</caption>`}${grid}</table>`;
}

export function tableForClipboard(table: TableBlock): string {
  const content = ({ text }: Cell) => {
    // Excel and LibreOffice each have a mark that keeps "=1+1" and "1-2" from becoming a formula and a date.
    const marks = loneFigure(text) ? '"' : `;mso-number-format:'\\@'" sdnum="1033;0;@"`;
    return `${marks}>${escaped(plainText(text))}`;
  };
  return `<meta charset="utf-8">${tableHtml(table, "", content)}`;
}

// Not prose: CSS.
/** For a cell whose column has a word too long for it. */
export const breakingStyle = (column?: FittedColumn) =>
  column?.breaksWords ? `overflow-wrap:anywhere;min-width:${Math.floor(Math.min(column.width, SHORT)) - 1}em` : "";

// Not prose: classes.
/** A short table is kept on one sheet of paper. */
export const tableClass = ({ rows }: TableBlock) => (rows.length < 30 ? "table short" : "table");

const footnote = (text: Text) => (text ? `<p class="footnote">${textHtml(text)}</p>` : "");

function partsHtml(table: TableBlock): string {
  const parts = fitTable(table).map((part) => {
    const content = ({ text }: Cell, column: number) => `;${breakingStyle(part.columns[column])}">${textHtml(text)}`;
    const notes = (part.notes ?? []).map(footnote).join("");
    return `<div class="${tableClass(part)}">${tableHtml(part, textHtml(tableCaption(part)), content)}${notes}</div>`;
  });
  return parts.join("\n");
}

function figureHtml(chart: ChartBlock, svg: string): string {
  const [heading, legend] = [textHtml(chartHeading(chart)), chartLegend(chart)];
  const inside = heading
    ? `<figcaption>${heading}</figcaption>${svg}${footnote(legend)}`
    : `${svg}<figcaption class="legend">${textHtml(legend)}</figcaption>`;
  return `<figure${chart.printed ? ' class="printed"' : ""}>${inside}</figure>`;
}

function partHtml(part: Part, draw: (chart: ChartBlock) => string): string {
  switch (part.kind) {
    case "heading":
      return `<h${part.level}>${textHtml(part.text)}</h${part.level}>`;
    case "paragraph":
      return `<p${part.isNote ? ' class="note"' : ""}>${textHtml(part.text)}</p>`;
    case "list": {
      const tag = part.ordered ? "ol" : "ul";
      return `<${tag}>${part.items.map((item) => `<li>${textHtml(item)}</li>`).join("")}</${tag}>`;
    }
    case "formula": {
      const piece = (formula: Formula) => `<math displaystyle="true">${mathHtml(mathTree(formula))}</math>`;
      const sides = breakable(loosened(part.formula)).map((side) => `<span>${side.map(piece).join("")}</span>`);
      return `<div class="formula">${sides.join("")}</div>`;
    }
    case "table":
      return partsHtml(part);
    case "chart":
      return figureHtml(part, draw(part));
  }
}

// Not prose: CSS.
const STYLE = `
body{max-width:46rem;margin:2.5rem auto;padding:0 1rem;color:#1f1d1a;background:#fff}
body{font:1.05rem/1.5 Charter,Cambria,Georgia,serif;overflow-wrap:break-word}
h1,h2,h3{line-height:1.2;break-after:avoid}
h2{margin-top:2em;font-size:1.3rem}
h3{font-size:1.05rem}
p bdi,li bdi{font-style:italic}
table,figcaption,.footnote{font:.86rem/1.35 Arial,Helvetica,sans-serif;font-variant-numeric:tabular-nums}
caption,figcaption{padding-bottom:.3em;font-weight:bold;text-align:left}
th,td{padding:.25em .45em}
.legend{padding-top:.3em;font-weight:normal}
.table,figure{margin:1.2em 0}
.table,.formula,.printed{overflow-x:auto}
.formula{margin:.4em 0 .4em 1em}
.formula span{display:inline-block;margin:.2em 0}${rootSignStyle("#000")}
.footnote{margin:.3em 0;color:#555;font-size:.85rem}
.note{padding-left:.8em;border-left:2px solid #bbb}
figure:not(.printed) svg{max-width:100%;height:auto}
svg text{white-space:pre}
tr,figure,.table.short{break-inside:avoid}
@page{margin:18mm}
@media print{html{font-size:10pt}body{max-width:none;margin:0;padding:0}
.table,.formula,.printed{overflow:visible}figure:not(.printed) svg{max-width:135mm}}`;

// Not prose: HTML.
/** `draw` gives a chart's SVG, and `style` is added to the page's own. */
export const reportAsHtml = (report: Report, draw: (chart: ChartBlock) => string, style = "") => `<!doctype html>
<html lang="${locale().language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(titleOf(report))}</title>
<style>${STYLE}${style}</style>
</head>
<body>
${partsOf(report)
  .map((part) => partHtml(part, draw))
  .join("\n")}
</body>
</html>
`;
