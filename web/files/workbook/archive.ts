// The XML parts of a zipped workbook.
import { type UnzipFileInfo, unzipSync } from "fflate";
import { Parser } from "saxen";
import { say } from "../../language/say.ts";
import { requireWithin } from "../limits.ts";

/** By path, in lower case. */
export type Parts = ReadonlyMap<string, Uint8Array>;

const isXml = ({ name }: UnzipFileInfo) => /\.(xml|rels)$/i.test(name);

/** Pictures and embedded files stay packed. No part is unpacked past the size that the archive lists for it, so the
 * listed sizes are enough to refuse it. */
export function xmlParts(bytes: Uint8Array): Parts {
  let total = 0;
  const count = (part: UnzipFileInfo) => {
    if (isXml(part)) total += part.compression ? part.originalSize : part.size;
    return false;
  };
  unzipSync(bytes, { filter: count });
  requireWithin("unpacked_bytes", total, say("Save the sheet that holds the data as CSV."));
  const parts = Object.entries(unzipSync(bytes, { filter: isXml }));
  return new Map(parts.map(([path, part]) => [path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase(), part]));
}

export const textOf = (part?: Uint8Array) => new TextDecoder().decode(part);

export type Attributes = Readonly<Record<string, string | undefined>>;

interface Visitor {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export function walk(part: Uint8Array | undefined, visitor: Visitor): void {
  if (!part) return;
  const parser = new Parser();
  parser.on("openTag", (name, read, decode) => {
    const attributes = read();
    for (const key in attributes) attributes[key] = decode(attributes[key] ?? "");
    visitor.open(name, attributes);
  });
  parser.on("closeTag", (name) => visitor.close?.(name));
  parser.on("text", (text, decode) => visitor.text?.(decode(text)));
  parser.parse(textOf(part));
}

const unprefixed = (name: string) => name.slice(name.indexOf(":") + 1);

/** The attributes of each element of one name, whatever the prefixes. */
export function elements(part: Uint8Array | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walk(part, {
    open(name, attributes) {
      if (unprefixed(name) !== wanted) return;
      found.push(Object.fromEntries(Object.entries(attributes).map(([key, value]) => [unprefixed(key), value])));
    },
  });
  return found;
}
