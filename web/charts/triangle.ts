// The frame of a chart of three ingredients. Its corners are at (0, 0), (1, 0) and (0.5, 1).

import { line, link, type Markish, type PlotOptions, text } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { base, type Canvas, faint, ink, muted, paper, shortened } from "./theme.ts";

const MARGIN = 30;
const CORNERS = [
  [0, 0],
  [1, 0],
  [0.5, 1],
] as const;

export function triangleFrame(canvas: Canvas): PlotOptions {
  const width = Math.min(canvas.width, 480);
  const ends = { axis: null, domain: [0, 1] };
  return {
    ...base({ width }),
    height: Math.round(((width - 2 * MARGIN) * Math.sqrt(3)) / 2 + 2 * MARGIN),
    marginTop: MARGIN,
    marginRight: MARGIN,
    marginBottom: MARGIN,
    marginLeft: MARGIN,
    x: ends,
    y: ends,
  };
}

/** Hides what was drawn outside the triangle, and rules it in fifths. */
export function triangleMarks([left = "", right = "", top = ""]: readonly Text[]): Markish[] {
  const over = 0.01;
  const mask = (side: number) => {
    const edge = side + (side ? over : -over);
    const points = [
      [side, 0],
      [0.5, 1],
      [0.5, 1 + over],
      [edge, 1 + over],
      [edge, -over],
      [0.5, -over],
      [0.5, 0],
    ];
    return line(points, { curve: "linear-closed", fill: paper, stroke: "none" });
  };
  const rules = CORNERS.flatMap(([x, y], corner) =>
    [0.2, 0.4, 0.6, 0.8].map((share) =>
      CORNERS.filter((_, other) => other !== corner).flatMap(([u, v]) => [u + share * (x - u), v + share * (y - v)]),
    ),
  );
  const label = (words: Text, corner: 0 | 1 | 2, textAnchor: "start" | "middle" | "end", dx: number, dy: number) =>
    text([CORNERS[corner]], { text: () => shortened(words, 24), textAnchor, dx, dy, fill: ink });
  return [
    mask(0),
    mask(1),
    link(rules, { x1: "0", y1: "1", x2: "2", y2: "3", stroke: faint, strokeWidth: 0.6 }),
    line(CORNERS, { curve: "linear-closed", stroke: muted, strokeWidth: 1 }),
    label(left, 0, "start", -20, 18),
    label(right, 1, "end", 20, 18),
    label(top, 2, "middle", 0, -16),
  ];
}
