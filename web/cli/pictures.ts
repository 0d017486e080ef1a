// The drawing code is large, so it is bundled apart and loaded only when a chart is wanted.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { parseHTML } from "linkedom";
import { pictureOf } from "../export/picture.ts";
import { pictureAsPdf } from "../export/pictures/pdf.ts";
import { dotsOf, USUAL_DPI, withResolution } from "../export/pictures/png.ts";
import { descendants, svgTree, textIn } from "../export/pictures/svg-tree.ts";
import { canSet, faceOf } from "../export/pictures/typeface.ts";
import type { Raster } from "../export/word.ts";
import type { ChartBlock } from "../report/section.ts";

export { setLocale } from "../language/locale.ts";

const { document } = parseHTML("<html></html>");

export const svgOf = (chart: ChartBlock) => pictureOf(chart, document).svg;

/** Throws Refusal for a chart with a letter that the font lacks. */
export const pdfOf = (chart: ChartBlock) => pictureAsPdf(pictureOf(chart, document));

let started: Promise<void> | undefined;

/** Where the font lacks a letter the SVG goes with the PNG, and the reader's own fonts set it. */
export async function rasterOf(chart: ChartBlock, dpi = USUAL_DPI): Promise<Raster> {
  started ??= initWasm(readFileSync(join(__dirname, "resvg.wasm")));
  await started;
  const picture = pictureOf(chart, document);
  const drawing = new Resvg(picture.svg.normalize("NFC"), {
    fitTo: { mode: "width", value: dotsOf(picture, dpi).width },
    font: { fontBuffers: [faceOf("regular").file, faceOf("bold").file] },
  });
  const image = drawing.render();
  const png = withResolution(image.asPng(), dpi);
  image.free();
  drawing.free();
  const isWhole = descendants(svgTree(picture.svg)).every((node) => node.tag !== "text" || canSet(textIn(node)));
  return { ...picture, png, svg: isWhole ? undefined : picture.svg };
}
