// Cuts Arimo, which has the widths of Helvetica and Arial, down to the letters that saved charts set as text.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { root } from "./run.mjs";

const FOLDER = "node_modules/@expo-google-fonts/arimo";
const FACES = { regular: "400Regular/Arimo_400Regular.ttf", bold: "700Bold/Arimo_700Bold.ttf" };

/** Latin with its accents, Greek, Cyrillic, Vietnamese, punctuation, raised and lowered figures, and signs. */
const RANGES = "20-7e a0-17f 18f 192 1a0-1b0 1cd-1dc 218-21b 259 384-3ce 3d1-3d6 400-45f 490-491 1ea0-1ef9 2009-2044";
const SIGNS = "2070-208e 20ab-20b9 2113-2126 2190-2195 2202-2265 25a0-25cf";

const letters = `${RANGES} ${SIGNS}`.split(" ").flatMap((range) => {
  const [first = 0, last = first] = range.split("-").map((code) => Number.parseInt(code, 16));
  return Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));
});

/** Writes web/export/generated/typeface.ts, and gives the paths of the files that went into it. */
export async function buildTypeface() {
  const subset = createRequire(import.meta.url)("subset-font");
  const lines = [];
  for (const [name, file] of Object.entries(FACES)) {
    const options = { targetFormat: "sfnt", noHinting: true, noLayoutClosure: true, dropTables: ["GPOS", "GSUB"] };
    const cut = await subset(readFileSync(join(root, FOLDER, file)), letters.join(""), options);
    lines.push(`export const ${name}: string = "${deflateSync(cut, { level: 9 }).toString("base64")}";\n`);
  }
  const folder = join(root, "web", "export", "generated");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "typeface.ts"), lines.join(""));
  return Object.values(FACES).map((file) => `${FOLDER}/${file}`);
}
