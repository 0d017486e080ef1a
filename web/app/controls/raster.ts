// What the browser draws for the files of pictures.
import { Refusal } from "../../engine/engine.ts";
import type { Picture } from "../../export/picture.ts";
import type { Letterer } from "../../export/pictures/pdf-text.ts";
import { dotsOf, USUAL_DPI, withResolution } from "../../export/pictures/png.ts";
import { say } from "../../language/say.ts";

const canvasOf = (size: { width: number; height: number }) => Object.assign(document.createElement("canvas"), size);

/** The picture as a PNG with this many dots to the inch. */
export async function rasterOf(picture: Picture, dpi = USUAL_DPI) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(picture.svg)}`;
  await image.decode();
  const canvas = canvasOf(dotsOf(picture, dpi));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) {
    throw new Refusal(
      say("A chart is too large for this browser to make a PNG of it. Lower the resolution, or save it as SVG or PDF."),
    );
  }
  const png = withResolution(new Uint8Array(await blob.arrayBuffer()), dpi);
  return { png, width: picture.width, height: picture.height };
}

/** Dots to the em: 1,200 to the inch in type of 9 points. */
const EM = 150;
const WIDEST_CANVAS = 16_000;

/** Draws a label in the browser's fonts, which shape every script. */
export const letterer: Letterer = (text, isBold) => {
  const canvas = canvasOf({ width: 1, height: 1 });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  if (!pen) throw new Error("The browser gave no canvas.");
  // Not prose: CSS.
  const fontOf = (size: number) => `${isBold ? "bold " : ""}${size}px Helvetica, Arial, sans-serif`;
  pen.font = fontOf(EM);
  const advance = pen.measureText(text).width / EM;
  const box = { left: -0.5, top: -1.5, width: advance + 1, height: 2.25 };
  const size = Math.min(EM, WIDEST_CANVAS / box.width);
  const [columns, rows] = [Math.ceil(size * box.width), Math.ceil(size * box.height)];
  Object.assign(canvas, { width: columns, height: rows });
  pen.font = fontOf(size);
  pen.fillText(text, -size * box.left, -size * box.top);
  const { data } = pen.getImageData(0, 0, columns, rows);
  return {
    advance,
    box,
    columns,
    rows,
    ink: Uint8Array.from({ length: columns * rows }, (_, i) => data[4 * i + 3] ?? 0),
  };
};
