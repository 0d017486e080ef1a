// Not prose: its strings are Word's markup and the names of its styles.
// Charts in Word.

import { escaped } from "../../files/markup.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { ChartBlock } from "../../report/section.ts";
import { chartHeading, chartLegend } from "../captions.ts";
import { SCHEMAS } from "../office.ts";
import { TEXT_HEIGHT, TEXT_WIDTH } from "./styles.ts";
import { paragraphXml } from "./text.ts";

export const DRAWING = `${SCHEMAS}/drawingml/2006`;

/** Drawings are measured in these units: so many to a twentieth of a point, and to a millimetre. */
const EMU = 635;
const EMU_PER_MILLIMETRE = 36_000;

/** A picture that the file holds. Its size is in CSS pixels. */
export interface Placed {
  /** Among the pictures, from 1. */
  position: number;
  width: number;
  height: number;
  /** The ids of its relations. */
  png: string;
  svg?: string;
}

function sizeOf({ printed }: ChartBlock, picture: Placed): string {
  const { width, height } = printed ?? picture;
  const scale = printed ? EMU_PER_MILLIMETRE : EMU * Math.min(12.5, TEXT_WIDTH / width, TEXT_HEIGHT / height);
  return `cx="${Math.round(scale * width)}" cy="${Math.round(scale * height)}"`;
}

const vectorXml = (id: string) =>
  '<a:extLst><a:ext uri="{96DAC541-7B7A-43D3-8B79-37D633B846F1}">' +
  `<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" r:embed="${id}"/>` +
  "</a:ext></a:extLst>";

export function figureXml(chart: ChartBlock, picture: Placed): string {
  const { position, png, svg } = picture;
  const size = sizeOf(chart, picture);
  const name = escaped(inWords("Chart {position}", { position }));
  const named = `id="${position}" name="${name}" descr="${escaped(plainText(chart.description))}"`;
  const [heading, legend] = [chartHeading(chart), chartLegend(chart)];
  return [
    heading ? paragraphXml("Caption", heading) : "",
    `<w:p><w:pPr>${legend ? "<w:keepNext/>" : ""}</w:pPr>`,
    `<w:r><w:drawing><wp:inline><wp:extent ${size}/><wp:docPr ${named}/><a:graphic xmlns:a="${DRAWING}/main">`,
    `<a:graphicData uri="${DRAWING}/picture"><pic:pic xmlns:pic="${DRAWING}/picture">`,
    `<pic:nvPicPr><pic:cNvPr ${named}/><pic:cNvPicPr/></pic:nvPicPr>`,
    `<pic:blipFill><a:blip r:embed="${png}">${svg ? vectorXml(svg) : ""}</a:blip>`,
    "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>",
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm>`,
    '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>',
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r></w:p>",
    legend ? paragraphXml(heading ? "Footnote" : "Legend", legend, { counter: "SEQ Figure" }) : "",
  ].join("");
}
