// A chart as an SVG file that stands alone: on white, with no reference to the page's styles.

import type { PlotOptions } from "@observablehq/plot";
import { chartOptions } from "../charts/charts.ts";
import { drawnChart } from "../charts/draw.ts";
import { escaped } from "../files/markup.ts";
import { plainText } from "../language/plain.ts";
import type { ChartBlock } from "../report/section.ts";

export interface Titles {
  title: string;
  /** Absent where the chart has no such axis. */
  x?: string;
  y?: string;
}

/** Its size is in CSS pixels, 96 to the inch. */
export interface Picture {
  svg: string;
  width: number;
  height: number;
}

const WIDTH = 600;
const FONT_SIZE = 12;
const MARGIN = 12;
const TITLE_LINE = 20;
const TITLE_LETTERS = 72;

const PIXELS_PER_MILLIMETRE = 96 / 25.4;

/** The options of a chart at this width, or at its printed size if it has one. */
export function optionsOf({ chart, printed }: ChartBlock, width: number): PlotOptions {
  if (!printed) return chartOptions(chart, { width });
  const size = { width: PIXELS_PER_MILLIMETRE * printed.width, height: PIXELS_PER_MILLIMETRE * printed.height };
  return { ...chartOptions(chart, size), ...size };
}

const fontSizeOf = ({ style }: PlotOptions) =>
  Number.parseFloat((typeof style === "object" && style?.fontSize) || "") || FONT_SIZE;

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

/** `document` is the page's, or in the command a stand-in for one. A figure with a printed size takes no titles. */
export function pictureOf(block: ChartBlock, document: Document, titles?: Titles): Picture {
  const { printed } = block;
  const { title, x, y }: Titles = titles && !printed ? titles : { title: "" };
  const options = optionsOf(block, WIDTH);
  if (x !== undefined) options.x = { ...options.x, label: x };
  if (y !== undefined) options.y = { ...options.y, label: y };
  const drawn = drawnChart({ ...options, document });
  const lines = title.match(new RegExp(`\\S.{0,${TITLE_LETTERS}}(?=\\s|$)|\\S+`, "g")) ?? [];
  const margin = printed ? 0 : MARGIN;
  const top = margin + TITLE_LINE * lines.length;
  const extent = (side: "width" | "height") => {
    const own = Number(drawn.getAttribute(side));
    return printed ? own : Math.ceil(own);
  };
  const width = extent("width") + 2 * margin;
  const height = extent("height") + top + margin;
  // Not prose: SVG.
  const heading = lines.map((line, i) => {
    const baseline = margin + 12 + TITLE_LINE * i;
    return `<text x="${margin}" y="${baseline}" font-size="15" font-weight="bold">${escaped(line)}</text>`;
  });
  const [across, down] = printed ? [`${printed.width}mm`, `${printed.height}mm`] : [width, height];
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${across}" height="${down}"`,
    ` viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="${fontSizeOf(options)}"`,
    ` color="#1f1d1a" fill="#1f1d1a"><title>${escaped(title || plainText(block.title))}</title>`,
    `<desc>${escaped(plainText(block.description))}</desc><rect width="${width}" height="${height}" fill="#fff"/>`,
    ...heading,
    `<g transform="translate(${margin} ${top})" text-anchor="middle">`,
    ...[...drawn.childNodes].map(serialized),
    "</g></svg>",
  ];
  return { svg: svg.join(""), width, height };
}
