// A chart as an SVG file that stands alone: on white, with no reference to the page's styles.

import { plot } from "@observablehq/plot";
import { chartOptions } from "../charts/charts.ts";
import { escaped } from "../files/markup.ts";
import { plainText } from "../language/plain.ts";
import type { ChartBlock } from "../report/section.ts";

export interface Titles {
  title: string;
  /** Absent where the chart has no such axis. */
  x?: string;
  y?: string;
}

export interface Picture {
  svg: string;
  width: number;
  height: number;
}

const WIDTH = 600;
const MARGIN = 12;
const TITLE_LINE = 20;
const TITLE_LETTERS = 72;

export function titlesOf({ chart, title }: ChartBlock): Titles {
  const { x, y } = chartOptions(chart, { width: WIDTH });
  return { title: plainText(title), x: x?.label ?? undefined, y: y?.label ?? undefined };
}

/** Each of the page's colours falls back on one for paper, which takes its place. */
function serialized(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escaped(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  if (localName === "style") return "";
  const written = [...attributes]
    .filter(({ name }) => !/^(data|aria)-/.test(name))
    .map(({ name, value }) => ` ${name}="${escaped(value.replace(/var\(--[\w-]+, ([^)]+)\)/g, "$1"))}"`);
  return `<${localName}${written.join("")}>${[...childNodes].map(serialized).join("")}</${localName}>`;
}

/** `document` is the page's, or in the command a stand-in for one. */
export function pictureOf(block: ChartBlock, document: Document, { title, x, y }: Titles = { title: "" }): Picture {
  const options = chartOptions(block.chart, { width: WIDTH });
  if (x !== undefined) options.x = { ...options.x, label: x };
  if (y !== undefined) options.y = { ...options.y, label: y };
  const drawn = plot({ ...options, document });
  const lines = title.match(new RegExp(`\\S.{0,${TITLE_LETTERS}}(?=\\s|$)|\\S+`, "g")) ?? [];
  const top = MARGIN + TITLE_LINE * lines.length;
  const width = Math.ceil(Number(drawn.getAttribute("width"))) + 2 * MARGIN;
  const height = Math.ceil(Number(drawn.getAttribute("height"))) + top + MARGIN;
  const heading = lines.map(
    (line, i) =>
      `<text x="${MARGIN}" y="${MARGIN + 12 + TITLE_LINE * i}" font-size="15" font-weight="bold">${escaped(line)}</text>`,
  );
  // Not prose: SVG.
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
    ` font-family="Helvetica, Arial, sans-serif" font-size="12" color="#1f1d1a" fill="#1f1d1a">` +
    `<title>${escaped(title || plainText(block.title))}</title><desc>${escaped(plainText(block.description))}</desc>` +
    `<rect width="${width}" height="${height}" fill="#fff"/>${heading.join("")}` +
    `<g transform="translate(${MARGIN} ${top})" text-anchor="middle">${[...drawn.childNodes].map(serialized).join("")}</g></svg>`;
  return { svg, width, height };
}
