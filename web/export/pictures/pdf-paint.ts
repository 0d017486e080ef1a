// Not prose: its strings are the properties of SVG and the operators of PDF.
// SVG's colours, strokes and transforms in PDF.
import { numbers, type PdfFile } from "./pdf-file.ts";
import { numbersIn } from "./svg-tree.ts";

/** The properties in force at an element: its own, over those that it inherits. */
export type Style = Readonly<Record<string, string | undefined>>;

const NAMED: Style = { white: "#fff", black: "#000", gray: "#808080", grey: "#808080" };

/** Red, green, blue and opacity, from 0 to 1. Undefined where nothing is painted. */
export function colourOf(style: Style, property: "fill" | "stroke"): number[] | undefined {
  const own = style[property]?.toLowerCase() ?? "none";
  const given = own === "currentcolor" ? (style.color ?? "black") : own;
  if (given === "none" || given === "transparent") return undefined;
  const colour = NAMED[given] ?? given;
  if (colour.startsWith("rgb")) return numbersIn(colour).map((part, i) => (i < 3 ? part / 255 : part));
  if (!colour.startsWith("#")) throw new Error(`A chart has the colour ${colour}, which PDF figures lack.`);
  const digits = colour.length > 5 ? colour.slice(1) : colour.slice(1).replace(/./g, "$&$&");
  return (digits.match(/../g) ?? []).map((pair) => Number.parseInt(pair, 16) / 255);
}

export const strokeWidth = (style: Style) => numbersIn(style["stroke-width"])[0] ?? 1;

/** The operators that set the colours and the pen, and which of fill and stroke are painted. */
export function penOf(style: Style, file: PdfFile) {
  const fill = colourOf(style, "fill");
  const stroke = strokeWidth(style) > 0 ? colourOf(style, "stroke") : undefined;
  const opacity = (property: string, colour?: number[]) =>
    Number(style.opacity ?? 1) * Number(style[`${property}-opacity`] ?? 1) * (colour?.[3] ?? 1);
  const choice = (property: string, names: string[]) => Math.max(0, names.indexOf(style[property] ?? ""));
  const operators = [
    file.opacity(opacity("fill", fill), opacity("stroke", stroke)),
    ...(fill ? [`${numbers(...fill.slice(0, 3))} rg`] : []),
    ...(stroke
      ? [
          `${numbers(...stroke.slice(0, 3))} RG ${numbers(strokeWidth(style))} w`,
          `[${numbers(...numbersIn(style["stroke-dasharray"]))}] 0 d`,
          `${choice("stroke-linecap", ["butt", "round", "square"])} J`,
          `${choice("stroke-linejoin", ["miter", "round", "bevel"])} j`,
        ]
      : []),
  ];
  return { operators: operators.join(" "), fills: fill !== undefined, strokes: stroke !== undefined };
}

export const moved = (x: number, y: number) => `1 0 0 1 ${numbers(x, y)} cm`;
export const scaled = (x: number, y = x) => `${numbers(x, 0, 0, y)} 0 0 cm`;
export const turned = (radians: number) =>
  `${numbers(Math.cos(radians), Math.sin(radians), -Math.sin(radians), Math.cos(radians))} 0 0 cm`;

export const transformed = (transform = "") =>
  [...transform.matchAll(/(\w+)\(([^)]*)\)/g)].map(([, kind, given]) => {
    const values = numbersIn(given);
    const [first = 0, second, third = 0] = values;
    if (kind === "translate") return moved(first, second ?? 0);
    if (kind === "scale") return scaled(first, second);
    if (kind === "matrix") return `${numbers(...values)} cm`;
    const turn = turned((first * Math.PI) / 180);
    return second === undefined ? turn : `${moved(second, third)} ${turn} ${moved(-second, -third)}`;
  });
