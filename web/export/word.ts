// Not prose: its strings are Word's markup and the names of its styles.
// A report as a Word document, with real headings and tables.

import { strToU8 } from "fflate";
import { regionalTag } from "../language/locale.ts";
import type { ChartBlock } from "../report/section.ts";
import { chartInWords } from "./captions.ts";
import { type Part, partsOf, type Report } from "./document.ts";
import { type OfficePart, officeFile, RELATIONS, relationId, SCHEMAS } from "./office.ts";
import { DRAWING, figureXml } from "./word/figure.ts";
import { PAPER, SETTINGS, stylesIn, WORD } from "./word/styles.ts";
import { tableXml } from "./word/table.ts";
import { paragraphXml } from "./word/text.ts";

/** A chart as a PNG, and its size in CSS pixels. */
export interface Raster {
  png: Uint8Array;
  width: number;
  height: number;
  /** Shown in place of the PNG by programs that can. */
  svg?: string;
}

const NAMESPACES = [
  `${WORD} xmlns:r="${RELATIONS}"`,
  `xmlns:m="${SCHEMAS}/officeDocument/2006/math" xmlns:wp="${DRAWING}/wordprocessingDrawing"`,
].join(" ");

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
      return paragraphXml("Note", chartInWords(part), { counter: "SEQ Figure" });
  }
}

/** Without `draw`, charts are given in words. */
export async function reportAsWord(report: Report, draw?: (chart: ChartBlock) => Promise<Raster>) {
  const parts: OfficePart[] = [
    { path: "styles.xml", relation: "styles", content: stylesIn(regionalTag()) },
    { path: "settings.xml", relation: "settings", content: SETTINGS },
  ];
  const embed = (name: string, content: Uint8Array) =>
    relationId(parts.push({ path: `media/${name}`, relation: "image", content }) - 1);
  let body = "";
  let position = 0;
  for (const part of partsOf(report)) {
    if (part.kind === "chart" && draw) {
      const { png, svg, width, height } = await draw(part);
      const stem = `chart${++position}`;
      const ids = { png: embed(`${stem}.png`, png), svg: svg && embed(`${stem}.svg`, strToU8(svg)) };
      body += figureXml(part, { position, width, height, ...ids });
    } else {
      body += partXml(part);
    }
  }
  return officeFile("document", `<w:document ${NAMESPACES}><w:body>${body}${PAPER}</w:body></w:document>`, parts);
}
