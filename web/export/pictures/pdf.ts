// Not prose: its strings are the elements of SVG and the operators of PDF.
// A picture as a vector PDF. It knows the SVG that Observable Plot writes, and throws on anything else.
import type { Picture } from "../picture.ts";
import { outlineOf, type Step } from "./outline.ts";
import { numbers, PdfFile } from "./pdf-file.ts";
import { moved, penOf, type Style, scaled, strokeWidth, transformed, turned } from "./pdf-paint.ts";
import { type Inherit, type Letterer, lengthOf, textOperators } from "./pdf-text.ts";
import { descendants, elementsIn, numbersIn, type SvgNode, svgTree, textIn } from "./svg-tree.ts";

const POINTS_PER_PIXEL = 72 / 96;
const INHERITED = /^(fill|stroke|font-|marker-(start|mid|end)|color$|text-anchor$)/;
const UNSEEN = ["title", "desc", "defs", "clippath", "marker"];

const inherit: Inherit = (style, { attributes }) => {
  const size = Number(style["font-size"] ?? 16);
  return {
    ...style,
    ...Object.fromEntries(Object.entries(attributes).filter(([name]) => INHERITED.test(name))),
    "font-size": String(lengthOf(attributes["font-size"], size) || size),
    opacity: String(Number(style.opacity ?? 1) * Number(attributes.opacity ?? 1)),
  };
};

const traced = (steps: readonly Step[]) =>
  steps.map(({ operator, points }) => `${numbers(...points)} ${operator}`).join(" ");

/** Where each marker of a path stands, and which way the path runs there. */
function markerPlaces(steps: readonly Step[]) {
  const corners = steps.filter(({ points }) => points.length).map(({ points }) => points.slice(-2));
  return corners.map(([x = 0, y = 0], i) => {
    const [[x0 = x, y0 = y] = [], [x1 = x, y1 = y] = []] = [corners[i - 1], corners[i + 1]];
    const kind = i === 0 ? "start" : i === corners.length - 1 ? "end" : "mid";
    return { kind, x, y, angle: Math.atan2(y1 - y0, x1 - x0) };
  });
}

/** `letterer` draws the labels that the font lacks a letter for. Without it, such a picture is refused. */
export function pictureAsPdf({ svg, width, height }: Picture, letterer?: Letterer): Uint8Array<ArrayBuffer> {
  const root = svgTree(svg);
  const file = new PdfFile();
  const byAddress = new Map(descendants(root).map((node) => [`url(#${node.attributes.id})`, node]));

  const markers = (steps: readonly Step[], style: Style) =>
    markerPlaces(steps).flatMap(({ kind, x, y, angle }) => {
      const marker = byAddress.get(style[`marker-${kind}`] ?? "");
      if (!marker) return [];
      const { viewbox, markerwidth = "3", markerheight = "3", orient = "0" } = marker.attributes;
      const [, , across = 1, down = 1] = numbersIn(viewbox);
      const size = strokeWidth(style) * Math.min(Number(markerwidth) / across, Number(markerheight) / down);
      const back = orient === "auto-start-reverse" && kind === "start" ? Math.PI : 0;
      const turn = orient.startsWith("auto") ? angle + back : (Number(orient) * Math.PI) / 180;
      const inside = drawn({ ...marker, tag: "g" }, { color: style.color, fill: "black" });
      return ["q", moved(x, y), turned(turn), scaled(size), ...inside, "Q"];
    });

  const shape = (node: SvgNode, style: Style) => {
    const steps = outlineOf(node);
    if (steps.length === 0) return [];
    const { operators, fills, strokes } = penOf(style, file);
    const rule = style["fill-rule"] === "evenodd" ? "*" : "";
    const paint = fills && node.tag !== "line" ? (strokes ? "B" : "f") + rule : strokes ? "S" : "n";
    return [`q ${operators} ${traced(steps)} ${paint} Q`, ...markers(steps, style)];
  };

  function drawn(node: SvgNode, outer: Style): string[] {
    if (UNSEEN.includes(node.tag)) return [];
    const style = inherit(outer, node);
    const clip = byAddress.get(node.attributes["clip-path"] ?? "");
    const inside = ["svg", "g", "a"].includes(node.tag)
      ? elementsIn(node).flatMap((child) => drawn(child, style))
      : node.tag === "text"
        ? textOperators(node, style, inherit, file, letterer)
        : shape(node, style);
    const clipping = clip ? [`${traced(elementsIn(clip).flatMap(outlineOf))} W n`] : [];
    return ["q", ...transformed(node.attributes.transform), ...clipping, ...inside, "Q"];
  }

  const [across, down] = [POINTS_PER_PIXEL * width, POINTS_PER_PIXEL * height];
  const content = [moved(0, down), scaled(POINTS_PER_PIXEL, -POINTS_PER_PIXEL), "4 M", ...drawn(root, {})];
  const title = elementsIn(root).find(({ tag }) => tag === "title");
  return file.finish(content.join("\n"), across, down, title?.children.map(textIn).join("") ?? "");
}
