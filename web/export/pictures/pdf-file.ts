// Not prose: its strings are the syntax of PDF.
// A PDF file of one page (ISO 32000-1), with the fonts, images and opacities that the page asks for.
import { strToU8, zlibSync } from "fflate";
import { locale } from "../../language/locale.ts";
import { faceOf, type Weight } from "./typeface.ts";

/** PDF has no exponents, and a ten-thousandth of a pixel is fine enough. */
export const numbers = (...values: readonly number[]) => values.map((value) => Math.round(value * 1e4) / 1e4).join(" ");

const hex = (code: number) => code.toString(16).padStart(4, "0");
const utf16 = (text: string) => Array.from({ length: text.length }, (_, i) => hex(text.charCodeAt(i))).join("");
export const textString = (text: string) => `<feff${utf16(text)}>`;

export function joinedBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** How much ink each dot has, from 0 to 255, row by row from the top. */
export interface Mask {
  columns: number;
  rows: number;
  ink: Uint8Array;
}

export class PdfFile {
  private readonly objects: Uint8Array[] = [];
  private readonly letters = new Map<Weight, string[]>();
  private readonly opacities = new Map<string, string>();
  private readonly images: string[] = [];

  /** The operators that show this text, all of whose letters the font must have. */
  show(text: string, weight: Weight): string {
    const used = this.letters.get(weight) ?? [];
    this.letters.set(weight, used);
    // Each letter has a code of its own, so that two which share a glyph are still told apart when they are copied.
    const codes = [...text].map((letter) => hex(used.indexOf(letter) + 1 || used.push(letter)));
    return `/${weight} 1 Tf <${codes.join("")}> Tj`;
  }

  opacity(fill: number, stroke: number): string {
    const state = `<</ca ${numbers(fill)}/CA ${numbers(stroke)}>>`;
    if (!this.opacities.has(state)) this.opacities.set(state, `/G${this.opacities.size}`);
    return `${this.opacities.get(state)} gs`;
  }

  /** The operator that paints this colour through the mask, on the unit square. */
  paint({ columns, rows, ink }: Mask, colour: readonly number[]): string {
    const image = `/Subtype/Image/Width ${columns}/Height ${rows}/BitsPerComponent 8`;
    const mask = this.stream(`${image}/ColorSpace/DeviceGray`, zlibSync(ink));
    const tint = colour.map((part) => hex(Math.round(255 * part)).slice(2)).join("");
    const plain = zlibSync(new Uint8Array(ink.length));
    this.images.push(this.stream(`${image}/ColorSpace[/Indexed/DeviceRGB 0<${tint}>]/SMask ${mask}`, plain));
    return `/I${this.images.length - 1} Do`;
  }

  /** The size is in points. */
  finish(content: string, width: number, height: number, title: string): Uint8Array<ArrayBuffer> {
    const resources = [
      `/Font<<${[...this.letters].map(([weight, used]) => `/${weight} ${this.font(weight, used)}`).join("")}>>`,
      `/ExtGState<<${[...this.opacities].map(([state, name]) => name + state).join("")}>>`,
      `/XObject<<${this.images.map((image, i) => `/I${i} ${image}`).join("")}>>`,
    ];
    const contents = this.stream("", zlibSync(strToU8(content)));
    const page = this.add(
      `<</Type/Page/Parent ${this.objects.length + 2} 0 R/MediaBox[${numbers(0, 0, width, height)}]`,
      `/Resources<<${resources.join("")}>>/Contents ${contents}>>`,
    );
    const pages = this.add(`<</Type/Pages/Kids[${page}]/Count 1>>`);
    const catalogue = this.add(`<</Type/Catalog/Pages ${pages}/Lang(${locale().language})>>`);
    const about = this.add(`<</Title${textString(title)}/Producer(Runsheet)>>`);
    const head = strToU8("%PDF-1.5\n%\u00e2\u00e3\u00cf\u00d3\n", true);
    let at = head.length;
    const places = this.objects.map(({ length }) => {
      at += length;
      return `${String(at - length).padStart(10, "0")} 00000 n \n`;
    });
    const count = places.length + 1;
    const index = `xref\n0 ${count}\n0000000000 65535 f \n${places.join("")}`;
    const trailer = `trailer\n<</Size ${count}/Root ${catalogue}/Info ${about}>>\nstartxref\n${at}\n%%EOF\n`;
    return joinedBytes([head, ...this.objects, strToU8(index + trailer)]);
  }

  private add(...body: readonly (string | Uint8Array)[]): string {
    const parts = [`${this.objects.length + 1} 0 obj\n`, ...body, "\nendobj\n"];
    this.objects.push(joinedBytes(parts.map((part) => (typeof part === "string" ? strToU8(part) : part))));
    return `${this.objects.length} 0 R`;
  }

  private stream(entries: string, deflated: Uint8Array): string {
    return this.add(`<<${entries}/Filter/FlateDecode/Length ${deflated.length}>>\nstream\n`, deflated, "\nendstream");
  }

  private font(weight: Weight, used: readonly string[]): string {
    const { file, deflated, glyphs } = faceOf(weight);
    const name = weight === "bold" ? "/RUNSHB+Arimo-Bold" : "/RUNSHR+Arimo-Regular";
    const descriptor = this.add(
      `<</Type/FontDescriptor/FontName${name}/Flags 4/FontBBox[-550 -380 1400 1040]/ItalicAngle 0/Ascent 905`,
      `/Descent -212/CapHeight 688/StemV 80/FontFile2 ${this.stream(`/Length1 ${file.length}`, deflated)}>>`,
    );
    const ids = [0, ...used.map((letter) => glyphs.get(letter)?.id ?? 0)];
    const toGlyphs = this.stream("", zlibSync(Uint8Array.from(ids.flatMap((id) => [id >> 8, id & 255]))));
    const widths = numbers(...used.map((letter) => 1000 * (glyphs.get(letter)?.width ?? 0)));
    const inner = this.add(
      `<</Type/Font/Subtype/CIDFontType2/BaseFont${name}/FontDescriptor ${descriptor}/CIDToGIDMap ${toGlyphs}`,
      `/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>/W[1[${widths}]]>>`,
    );
    const toLetters = [
      "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Letters def /CMapType 2 def",
      "1 begincodespacerange <0000> <ffff> endcodespacerange",
      ...used.map((letter, i) => `1 beginbfchar <${hex(i + 1)}> <${utf16(letter)}> endbfchar`),
      "endcmap CMapName currentdict /CMap defineresource pop end end",
    ];
    return this.add(
      `<</Type/Font/Subtype/Type0/BaseFont${name}/Encoding/Identity-H/DescendantFonts[${inner}]`,
      `/ToUnicode ${this.stream("", zlibSync(strToU8(toLetters.join("\n"))))}>>`,
    );
  }
}
