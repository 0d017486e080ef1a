import { Refusal } from "../../engine/engine.ts";
import type { Picture } from "../../export/picture.ts";
import { say } from "../../language/say.ts";

/** Three dots to a pixel make about 300 to the inch. */
const SHARPNESS = 3;

/** The picture as a PNG. */
export async function rasterOf({ svg, width, height }: Picture) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: SHARPNESS * width,
    height: SHARPNESS * height,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob)
    throw new Refusal(say("A chart is too large for this browser to make a PNG of it. Save it as SVG, or in HTML."));
  return { png: new Uint8Array(await blob.arrayBuffer()), width, height };
}
