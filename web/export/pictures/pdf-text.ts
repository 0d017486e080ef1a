// Not prose: its strings are the properties of SVG and the operators of PDF.
// SVG's text in PDF.
import { Refusal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import { sum } from "../measure.ts";
import { type Mask, numbers, type PdfFile, textString } from "./pdf-file.ts";
import { colourOf, penOf, type Style } from "./pdf-paint.ts";
import { numbersIn, type SvgNode, textIn } from "./svg-tree.ts";
import { canSet, faceOf, type Weight } from "./typeface.ts";

/** A label as the system's own fonts draw it. Lengths are in ems, from the start of its baseline. */
export interface Lettering extends Mask {
  advance: number;
  box: { left: number; top: number; width: number; height: number };
}

export type Letterer = (text: string, isBold: boolean) => Lettering;

interface Run {
  text: string;
  style: Style;
  /** The attributes that place it. One with `x` starts a line, which is anchored as a whole. */
  place: Style;
}

const SLANT = 0.2;

/** In pixels, where `size` is an em. */
export function lengthOf(given: string | undefined, size: number): number {
  const unit = given?.endsWith("em") ? size : given?.endsWith("%") ? size / 100 : 1;
  return (numbersIn(given)[0] ?? 0) * unit;
}

export type Inherit = (style: Style, node: SvgNode) => Style;

function runsIn(node: SvgNode, style: Style, inherit: Inherit): Run[] {
  const inside = node.children.flatMap((child): Run[] => {
    if (typeof child !== "string") return child.tag === "tspan" ? runsIn(child, inherit(style, child), inherit) : [];
    return [{ text: textIn(child).normalize("NFC").replace(/\s/g, " "), style, place: {} }];
  });
  return [{ text: "", style, place: node.attributes }, ...inside];
}

const weightOf = ({ "font-weight": weight }: Style): Weight =>
  weight === "bold" || Number(weight) >= 600 ? "bold" : "regular";

/** How wide the run is, and the operators that draw it at a point. */
function setRun({ text, style }: Run, file: PdfFile, letterer?: Letterer) {
  const [size, weight] = [Number(style["font-size"]), weightOf(style)];
  const slant = style["font-style"] === "italic" ? SLANT * size : 0;
  const shown = (letters: string, mode: number, x: number, y: number, wide = size) =>
    `BT ${mode} Tr ${numbers(wide, 0, slant, -size, x, y)} Tm ${file.show(letters, weight)} ET`;
  if (canSet(text)) {
    const width = size * sum([...text].map((letter) => faceOf(weight).glyphs.get(letter)?.width ?? 0));
    const draw = (x: number, y: number) => {
      const { operators, fills, strokes } = penOf(style, file);
      // A halo goes under the letters, and is no second copy of them to one who searches.
      const halo = strokes ? `/Span<</ActualText()>> BDC ${shown(text, 1, x, y)} EMC` : "";
      return `q ${operators} ${halo} ${fills ? shown(text, 0, x, y) : ""} Q`;
    };
    return { width, draw };
  }
  if (!letterer) {
    throw new Refusal(
      say("The command has no font for “{text}”. Save the figure from the page, which uses the browser's fonts.", {
        text,
      }),
    );
  }
  const lettering = letterer(text, weight === "bold");
  const { left, top, width, height } = lettering.box;
  const draw = (x: number, y: number) => {
    const place = numbers(size * width, 0, 0, -size * height, x + size * left, y + size * (top + height));
    const image = file.paint(lettering, colourOf(style, "fill")?.slice(0, 3) ?? [0, 0, 0]);
    // The unseen letter gives the words a place, so that they can be found and copied.
    const unseen = shown("x", 3, x, y, 2 * size * lettering.advance);
    const words = `/Span<</ActualText${textString(text)}>> BDC ${unseen} EMC`;
    return `q ${place} cm ${image} Q q ${words} Q`;
  };
  return { width: size * lettering.advance, draw };
}

export function textOperators(node: SvgNode, style: Style, inherit: Inherit, file: PdfFile, letterer?: Letterer) {
  const lines: Run[][] = [];
  for (const run of runsIn(node, style, inherit)) {
    if (lines.length === 0 || run.place.x !== undefined) lines.push([]);
    lines.at(-1)?.push(run);
  }
  let y = 0;
  return lines.flatMap((line) => {
    const runs = line.map((run) => {
      const at = (name: string) => lengthOf(run.place[name], Number(run.style["font-size"]));
      return { ...run, at, ...setRun(run, file, letterer) };
    });
    const anchor = Math.max(0, ["start", "middle", "end"].indexOf(runs[0]?.style["text-anchor"] ?? "")) / 2;
    let x = (runs[0]?.at("x") ?? 0) - anchor * sum(runs.map(({ width }) => width));
    return runs.flatMap(({ text, place, at, width, draw }) => {
      y = (place.y === undefined ? y : at("y")) + at("dy");
      x += at("dx") + width;
      return text ? [draw(x - width, y)] : [];
    });
  });
}
