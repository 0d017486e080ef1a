import { line, type PlotOptions, ruleY } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { runDots } from "./run-dots.ts";
import { base, type Canvas, muted, type Pickable, quantity, quantityAcross } from "./theme.ts";

export interface ScatterData {
  x: Text;
  y: Text;
  points: readonly (Pickable & { x: number; y: number; label?: Text })[];
  /** A line to judge the points by: y = 0, or y = x. */
  guide?: "zero" | "diagonal";
}

export function scatterChart({ x, y, points, guide }: ScatterData, canvas: Canvas): PlotOptions {
  const ends = [Math.min, Math.max].map((end) => points.reduce((far, point) => end(far, point.x), 0));
  const diagonal = ends.map((at) => [at, at]);
  return {
    ...base(canvas),
    x: quantityAcross(x),
    y: quantity(y),
    marks: [
      guide === "zero" ? ruleY([0], { stroke: muted }) : null,
      guide === "diagonal" ? line(diagonal, { stroke: muted, strokeWidth: 1 }) : null,
      runDots(points),
    ],
  };
}
