// The resolution of a PNG file.
import { strToU8 } from "fflate";
import type { Picture } from "../picture.ts";
import { joinedBytes } from "./pdf-file.ts";

export const USUAL_DPI = 300;

const SIGNATURE = 8;
const METRES_PER_INCH = 0.0254;

/** How many dots the picture has across and down. */
export const dotsOf = ({ width, height }: Picture, dpi: number) => ({
  width: Math.max(1, Math.round((width * dpi) / 96)),
  height: Math.max(1, Math.round((height * dpi) / 96)),
});

function checksum(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

function resolutionChunk(dpi: number): Uint8Array {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(strToU8("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / METRES_PER_INCH));
  view.setUint8(16, 1);
  view.setUint32(17, checksum(chunk.subarray(4, 17)));
  return chunk;
}

/** The same file, stating this resolution and no other. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array<ArrayBuffer> {
  const view = new DataView(png.buffer, png.byteOffset);
  const parts = [png.subarray(0, SIGNATURE)];
  for (let at = SIGNATURE; at < png.length; ) {
    const end = at + 12 + view.getUint32(at);
    if (String.fromCharCode(...png.subarray(at + 4, at + 8)) !== "pHYs") parts.push(png.subarray(at, end));
    if (at === SIGNATURE) parts.push(resolutionChunk(dpi));
    at = end;
  }
  return joinedBytes(parts);
}
