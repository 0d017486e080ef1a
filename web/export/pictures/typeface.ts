// The TrueType font that saved charts are set in, and the little that has to be read from it.
import { unzlibSync } from "fflate";
import { bold, regular } from "../generated/typeface.ts";

export interface Face {
  file: Uint8Array;
  deflated: Uint8Array;
  /** For each letter that it has: the glyph, and its width in ems. */
  glyphs: ReadonlyMap<string, { id: number; width: number }>;
}

const packed = { regular, bold };

export type Weight = keyof typeof packed;

function read(base64: string): Face {
  const deflated = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
  const file = unzlibSync(deflated);
  const view = new DataView(file.buffer, file.byteOffset);
  const short = (at: number) => view.getUint16(at);
  const records = (first: number, count: number, size: number) =>
    Array.from({ length: count }, (_, i) => first + size * i);
  const table = (tag: string) => {
    const record = records(12, short(4), 16).find((at) => String.fromCharCode(...file.subarray(at, at + 4)) === tag);
    return view.getUint32((record ?? 0) + 8);
  };
  const [cmap, hmtx, em, measured] = [
    table("cmap"),
    table("hmtx"),
    short(table("head") + 18),
    short(table("hhea") + 34),
  ];
  // The map of format 4 has four arrays, with an entry in each for every range of letters.
  const maps = records(cmap + 4, short(cmap + 2), 8).map((at) => cmap + view.getUint32(at + 4));
  const map = maps.find((at) => short(at) === 4) ?? 0;
  const size = short(map + 6);
  const glyphs = new Map<string, { id: number; width: number }>();
  for (const end of records(map + 14, size / 2, 2)) {
    const [first, delta, pointer] = [short(end + size + 2), short(end + 2 * size + 2), end + 3 * size + 2];
    for (let code = first; code <= short(end) && code < 0xffff; code++) {
      const listed = short(pointer) ? short(pointer + short(pointer) + 2 * (code - first)) : code;
      const id = listed && (listed + delta) % 0x10000;
      if (id) glyphs.set(String.fromCharCode(code), { id, width: short(hmtx + 4 * Math.min(id, measured - 1)) / em });
    }
  }
  return { file, deflated, glyphs };
}

const faces: Partial<Record<Weight, Face>> = {};

export const faceOf = (weight: Weight) => (faces[weight] ??= read(packed[weight]));

/** Whether the font has every letter of this text. */
export const canSet = (text: string) =>
  [...text.normalize("NFC").replace(/\s/g, " ")].every((letter) => faceOf("regular").glyphs.has(letter));
