// A report as one HTML file with no script, and a table as the HTML that Word and spreadsheets take from the clipboard.

import { escaped } from "../files/markup.ts";
import { typeset } from "../language/numbers.ts";
import { inlinesOf, plainText } from "../language/plain.ts";
import type { Formula, Inline, Text } from "../language/text.ts";
import type { ChartBlock, TableBlock } from "../report/section.ts";
import { breakable, loneFigure, type MathTree, mathTree } from "../report/typesetting.ts";
import { type Cell, isBlank, type Line, linesOf, type Part, partsOf, type Report, titleOf } from "./document.ts";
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

function tableHtml(table: TableBlock, forClipboard: boolean): string {
  const lines = linesOf(table);
  const rows = lines.map((line, i) => {
    const tag = line.isHead ? "th" : "td";
    const cells = line.cells.map((cell) => {
      const style = cellStyle(cell, line, i === 0, i === lines.length - 1);
      const start = `<${tag}${cell.columns > 1 ? ` colspan="${cell.columns}"` : ""}`;
      if (!forClipboard) return `${start} style="${style}">${textHtml(cell.text)}</${tag}>`;
      // Excel and LibreOffice each have a mark that keeps "=1+1" and "1-2" from becoming a formula and a date.
      const marks = loneFigure(cell.text) ? '"' : `;mso-number-format:'\\@'" sdnum="1033;0;@"`;
      return `${start} style="${style}${marks}>${escaped(plainText(cell.text))}</${tag}>`;
    });
    return `<tr>${cells.join("")}</tr>`;
  });
  const heads = lines.filter(({ isHead }) => isHead).length;
  const caption = table.caption && !forClipboard ? `<caption>${textHtml(table.caption)}</caption>` : "";
  return `<table style="border-collapse:collapse">${caption}<thead>${rows.slice(0, heads).join("")}</thead><tbody>${rows.slice(heads).join("\n")}</tbody></table>`;
}

export const tableForClipboard = (table: TableBlock) => `<meta charset="utf-8">${tableHtml(table, true)}`;

const footnote = (text: Text) => `<p class="footnote">${textHtml(text)}</p>`;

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
      const sides = breakable(part.formula).map((side) => `<span>${side.map(piece).join("")}</span>`);
      return `<div class="formula">${sides.join("")}</div>`;
    }
    case "table":
      return `<div class="table">${tableHtml(part, false)}${(part.notes ?? []).map(footnote).join("")}</div>`;
    case "chart":
      return `<figure><figcaption>${textHtml(part.title)}</figcaption>${draw(part)}${part.caption ? footnote(part.caption) : ""}</figure>`;
  }
}

// Not prose: CSS.
const STYLE = `
body{max-width:46rem;margin:2.5rem auto;padding:0 1rem;color:#1f1d1a;background:#fff;font:1.05rem/1.5 Charter,Cambria,Georgia,serif;overflow-wrap:break-word}
h1,h2,h3{line-height:1.2;break-after:avoid}
h2{margin-top:2em;font-size:1.3rem}
h3{font-size:1.05rem}
p bdi,li bdi{font-style:italic}
table,figcaption,.footnote{font:.92rem/1.35 system-ui,sans-serif;font-variant-numeric:tabular-nums}
caption,figcaption{padding-bottom:.3em;font-weight:bold;text-align:left}
th,td{padding:.25em .5em}
.table,figure{margin:1.2em 0}
.table,.formula{overflow-x:auto}
.formula{margin:.4em 0 .4em 1em}
.formula span{display:inline-block;margin:.2em 0}${rootSignStyle("#000")}
.footnote{margin:.3em 0;color:#555;font-size:.85rem}
.note{padding-left:.8em;border-left:2px solid #bbb}
svg{max-width:100%;height:auto}
svg text{white-space:pre}
tr,figure,.table:not(:has(tr:nth-child(30))){break-inside:avoid}
@page{margin:18mm}
@media print{html{font-size:10pt}body{max-width:none;margin:0;padding:0}.table{overflow:visible}svg{max-width:135mm}}`;

// Not prose: HTML.
/** `draw` gives a chart's SVG. */
export const reportAsHtml = (report: Report, draw: (chart: ChartBlock) => string) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(titleOf(report))}</title>
<style>${STYLE}</style>
</head>
<body>
${partsOf(report)
  .map((part) => partHtml(part, draw))
  .join("\n")}
</body>
</html>
`;
