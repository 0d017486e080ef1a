import { dot, link, type PlotOptions, text } from "@observablehq/plot";
import type { HasseNode } from "../engine/engine.ts";
import { inWords, plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import { accent, base, type Canvas, ink, muted, paper, shortened } from "./theme.ts";

export interface HasseData {
  nodes: readonly (Omit<HasseNode, "name"> & { name: Text })[];
}

/** A Hasse diagram: coarser groupings above, each with its classes and degrees of freedom. */
export function hasseChart({ nodes }: HasseData, canvas: Canvas): PlotOptions {
  const layerOf = (depth: number) => nodes.filter((node) => node.depth === depth);
  const placed = nodes.map((node) => {
    const layer = layerOf(node.depth);
    const room = canvas.width / layer.length;
    // A crowded layer zigzags, so that each label has twice the room.
    const isCrowded = room < 80;
    const at = layer.indexOf(node);
    return {
      ...node,
      name: plainText(node.name),
      x: (at + 0.5) / layer.length,
      y: node.depth + (isCrowded ? 0.42 * (at % 2) - 0.21 : 0),
      label: shortened(node.name, Math.max(4, Math.floor(((isCrowded ? 2 : 1) * room) / 7))),
      counts:
        node.classes && room > 110
          ? inWords("{classes, plural, one {# class} other {# classes}}, {df} df", {
              classes: node.classes,
              df: node.df,
            })
          : inWords("{df} df", { df: node.df }),
      isCrowded,
    };
  });
  const edges = placed.flatMap((lower) => lower.above.map((at) => ({ lower, upper: placed[at] ?? lower })));
  const deepest = Math.max(1, ...nodes.map(({ depth }) => depth));
  const halo = { x: "x", y: "y", stroke: paper, strokeWidth: 6, title: "name" };
  return {
    ...base(canvas),
    height: 70 + (placed.some(({ isCrowded }) => isCrowded) ? 110 : 76) * deepest,
    marginTop: 34,
    marginBottom: 34,
    marginLeft: 4,
    marginRight: 4,
    x: { axis: null, domain: [0, 1] },
    y: { axis: null, domain: [deepest + (placed.at(-1)?.isCrowded ? 0.2 : 0), 0] },
    marks: [
      link(edges, {
        x1: ({ upper }) => upper.x,
        y1: ({ upper }) => upper.y,
        x2: ({ lower }) => lower.x,
        y2: ({ lower }) => lower.y,
        stroke: muted,
        strokeOpacity: 0.55,
      }),
      text(placed, { ...halo, text: "label", dy: -14, fill: ink, fontWeight: 600 }),
      text(placed, { ...halo, text: "counts", dy: 14, fill: muted }),
      dot(placed, { x: "x", y: "y", r: 4, fill: accent }),
    ],
  };
}
