// Not prose: its strings are Word's markup and the names of its styles.
// A report as a Word document, with real headings and tables. Lengths are in twentieths of a point.

import { escaped } from "../files/markup.ts";
import { typeset } from "../language/numbers.ts";
import { inlinesOf, inWords, plainText } from "../language/plain.ts";
import type { Formula, Inline, Text } from "../language/text.ts";
import type { ChartBlock, TableBlock } from "../report/section.ts";
import { type Cell, chartInWords, isBlank, type Line, linesOf, type Part, partsOf, type Report } from "./document.ts";
import { type OfficePart, officeFile, RELATIONS, relationId, SCHEMAS } from "./office.ts";

/** A chart as a PNG, and its size in CSS pixels. */
export interface Raster {
  png: Uint8Array;
  width: number;
  height: number;
}

const WORD = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"`;
const DRAWING = `${SCHEMAS}/drawingml/2006`;

/** It fits between the margins of both A4 and Letter. */
const TEXT_WIDTH = 9600;
const TEXT_HEIGHT = 12000;
const EMU = 635;

function mathXml(formula: Formula): string {
  const inside = (tag: string, part?: Formula) => `<m:${tag}>${part === undefined ? "" : mathXml(part)}</m:${tag}>`;
  if (typeof formula !== "string" && !("kind" in formula)) return formula.map(mathXml).join("");
  if (typeof formula === "string" || formula.kind === "figure" || formula.kind === "message") {
    const text = typeof formula !== "string" && formula.kind === "figure" ? typeset(formula) : plainText(formula);
    const upright = text.length > 1 ? "<m:rPr><m:nor/></m:rPr>" : "";
    return `<m:r>${upright}<m:t xml:space="preserve">${escaped(text)}</m:t></m:r>`;
  }
  if (formula.kind === "fraction") return `<m:f>${inside("num", formula.over)}${inside("den", formula.under)}</m:f>`;
  if (formula.kind === "root") {
    return `<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>${inside("e", formula.of)}</m:rad>`;
  }
  const { base, sub, sup } = formula;
  const tag = sub === undefined ? "sSup" : sup === undefined ? "sSub" : "sSubSup";
  const scripts = (tag === "sSup" ? "" : inside("sub", sub)) + (tag === "sSub" ? "" : inside("sup", sup));
  return `<m:${tag}>${inside("e", base)}${scripts}</m:${tag}>`;
}

function runXml(part: Inline, isBold: boolean): string {
  if (typeof part !== "string" && part.kind === "math") return `<m:oMath>${mathXml(part.formula)}</m:oMath>`;
  const kind = typeof part === "string" ? "" : part.kind;
  const text = typeof part !== "string" && part.kind === "figure" ? typeset(part) : plainText(part);
  const look = (isBold || kind === "strong" ? "<w:b/>" : "") + (kind === "emphasis" ? "<w:i/>" : "");
  return text && `<w:r><w:rPr>${look}</w:rPr><w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`;
}

const paragraphXml = (style: string, text: Text, properties = "", isBold = false) =>
  `<w:p><w:pPr><w:pStyle w:val="${style}"/>${properties}</w:pPr>${inlinesOf(text)
    .map((part) => runXml(part, isBold))
    .join("")}</w:p>`;

const rule = (side: string, eighths: number) => `<w:${side} w:val="single" w:sz="${eighths}" w:color="000000"/>`;

/** Each column gets the room that its longest cell needs. If that is too much, the widest give way first. */
function widthsOf(lines: readonly Line[], count: number): number[] {
  const needed = Array<number>(count).fill(0);
  for (const { cells, role } of lines) {
    if (role === "spans" || cells.length !== count) continue;
    for (const [i, { text, indent }] of cells.entries()) {
      needed[i] = Math.max(needed[i] ?? 0, 320 + 200 * indent + 135 * plainText(text).length);
    }
  }
  const capped = (most: number) => needed.map((width) => Math.min(width, most));
  let most = TEXT_WIDTH;
  while (capped(most).reduce((sum, width) => sum + width, 0) > TEXT_WIDTH) most = Math.floor(0.95 * most);
  return capped(most);
}

function tableXml(table: TableBlock): string {
  const lines = linesOf(table);
  const widths = widthsOf(lines, table.headings.length);
  const rowXml = ({ cells, role, isHead, isBold }: Line, i: number) => {
    const together = isHead || (lines.length < 30 && i < lines.length - 1) ? "<w:keepNext/>" : "";
    let column = 0;
    const cellXml = (cell: Cell) => {
      const width = widths.slice(column, column + cell.columns).reduce((sum, own) => sum + own, 0);
      column += cell.columns;
      const ruledBelow = role === "headings" || (role === "spans" && !isBlank(cell));
      const borders = (role === "total" ? rule("top", 4) : "") + (ruledBelow ? rule("bottom", 4) : "");
      const properties = `${together}<w:ind w:left="${200 * cell.indent}"/><w:jc w:val="${cell.align}"/>`;
      return `<w:tc><w:tcPr><w:tcW w:w="${width}" w:type="dxa"/><w:gridSpan w:val="${cell.columns}"/><w:tcBorders>${borders}</w:tcBorders></w:tcPr>${paragraphXml("TableText", cell.text, properties, isBold)}</w:tc>`;
    };
    return `<w:tr><w:trPr><w:cantSplit/>${isHead ? "<w:tblHeader/>" : ""}</w:trPr>${cells.map(cellXml).join("")}</w:tr>`;
  };
  const margins = '<w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/>';
  return [
    table.caption ? paragraphXml("Caption", table.caption) : "",
    `<w:tbl><w:tblPr><w:tblW w:w="0" w:type="auto"/><w:tblBorders>${rule("top", 8)}${rule("bottom", 8)}</w:tblBorders>`,
    `<w:tblCellMar>${margins}</w:tblCellMar></w:tblPr>`,
    `<w:tblGrid>${widths.map((width) => `<w:gridCol w:w="${width}"/>`).join("")}</w:tblGrid>`,
    `${lines.map(rowXml).join("")}</w:tbl>`,
    // With no paragraph after it, a table would join the next one.
    ...(table.notes?.length ? table.notes : [""]).map((line) => paragraphXml("Footnote", line)),
  ].join("");
}

function pictureXml({ title, description, caption }: ChartBlock, { width, height }: Raster, position: number): string {
  const scale = EMU * Math.min(12.5, TEXT_WIDTH / width, TEXT_HEIGHT / height);
  const size = `cx="${Math.round(scale * width)}" cy="${Math.round(scale * height)}"`;
  const named = `id="${position}" name="${escaped(inWords("Chart {position}", { position }))}" descr="${escaped(plainText(description))}"`;
  return [
    paragraphXml("Caption", title),
    `<w:p><w:r><w:drawing><wp:inline><wp:extent ${size}/><wp:docPr ${named}/>`,
    `<a:graphic xmlns:a="${DRAWING}/main"><a:graphicData uri="${DRAWING}/picture"><pic:pic xmlns:pic="${DRAWING}/picture">`,
    `<pic:nvPicPr><pic:cNvPr ${named}/><pic:cNvPicPr/></pic:nvPicPr>`,
    `<pic:blipFill><a:blip r:embed="${relationId(position)}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`,
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`,
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r></w:p>",
    caption ? paragraphXml("Footnote", caption) : "",
  ].join("");
}

function styleXml(id: string, name: string, paragraph: string, points: number, look = ""): string {
  const lineage = id === "Normal" ? "" : '<w:basedOn w:val="Normal"/>';
  return `<w:style w:type="paragraph"${lineage ? "" : ' w:default="1"'} w:styleId="${id}"><w:name w:val="${name}"/>${lineage}<w:qFormat/><w:pPr>${paragraph}</w:pPr><w:rPr>${look}<w:sz w:val="${2 * points}"/></w:rPr></w:style>`;
}

const spaced = (before: number, after: number) => `<w:spacing w:before="${before}" w:after="${after}"/>`;
const BOLD = "<w:b/>";

const STYLES = `<w:styles ${WORD}>${[
  styleXml("Normal", "Normal", spaced(60, 120), 11, '<w:rFonts w:ascii="Calibri" w:hAnsi="Calibri"/>'),
  styleXml("Title", "Title", spaced(0, 200), 20, BOLD),
  styleXml("Heading1", "heading 1", `<w:keepNext/>${spaced(320, 120)}<w:outlineLvl w:val="0"/>`, 14, BOLD),
  styleXml("Heading2", "heading 2", `<w:keepNext/>${spaced(240, 80)}<w:outlineLvl w:val="1"/>`, 11, BOLD),
  styleXml("Caption", "caption", `<w:keepNext/>${spaced(200, 60)}`, 10, BOLD),
  styleXml("TableText", "Table Text", spaced(30, 30), 10),
  styleXml("Footnote", "Table Note", spaced(60, 60), 9, '<w:color w:val="555555"/>'),
  styleXml("Note", "Note", '<w:ind w:left="280"/>', 10),
  styleXml("List", "List", `${spaced(0, 60)}<w:ind w:left="360" w:hanging="220"/>`, 11),
].join("")}</w:styles>`;

function partXml(part: Part): string {
  switch (part.kind) {
    case "heading":
      return paragraphXml(part.level === 1 ? "Title" : `Heading${part.level - 1}`, part.text);
    case "paragraph":
      return paragraphXml(part.isNote ? "Note" : "Normal", part.text);
    case "list":
      return part.items.map((item, i) => paragraphXml("List", [part.ordered ? `${i + 1}. ` : "•  ", item])).join("");
    case "formula":
      return paragraphXml("Note", { kind: "math", formula: part.formula });
    case "table":
      return tableXml(part);
    case "chart":
      return paragraphXml("Note", chartInWords(part));
  }
}

/** Without `draw`, charts are given in words. */
export async function reportAsWord(report: Report, draw?: (chart: ChartBlock) => Promise<Raster>) {
  const parts: OfficePart[] = [{ path: "styles.xml", relation: "styles", content: STYLES }];
  let body = "";
  for (const part of partsOf(report)) {
    if (part.kind === "chart" && draw) {
      const raster = await draw(part);
      body += pictureXml(part, raster, parts.length);
      parts.push({ path: `media/chart${parts.length}.png`, relation: "image", content: raster.png });
    } else {
      body += partXml(part);
    }
  }
  const paper =
    '<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>';
  const spaces = `${WORD} xmlns:r="${RELATIONS}" xmlns:m="${SCHEMAS}/officeDocument/2006/math" xmlns:wp="${DRAWING}/wordprocessingDrawing"`;
  return officeFile("document", `<w:document ${spaces}><w:body>${body}${paper}</w:body></w:document>`, parts);
}
