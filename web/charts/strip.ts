import { link, type PlotOptions, ruleY } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { runDots } from "./run-dots.ts";
import { base, type Canvas, ink, levelsAcross, muted, type Pickable, quantity, scattered } from "./theme.ts";

export interface StripData {
  x: Text;
  y: Text;
  levels: readonly string[];
  points: readonly (Pickable & { level: string; y: number; label?: Text })[];
  /** A bar for each level, such as its average. */
  centres?: readonly (number | null)[];
  guide?: "zero";
}

/** Single values by the level of a factor, spread sideways so that near neighbours do not hide each other. */
export function stripChart({ x, y, levels, points, centres = [], guide }: StripData, canvas: Canvas): PlotOptions {
  const position = new Map(levels.map((level, i) => [level, i]));
  const spread = Math.min(0.5, (44 * levels.length) / canvas.width);
  const seen = levels.map(() => 0);
  const placed = points
    .toSorted((a, b) => a.y - b.y)
    .map((point) => {
      const at = position.get(point.level) ?? 0;
      const rank = seen[at] ?? 0;
      seen[at] = rank + 1;
      return { ...point, x: at + spread * (scattered(rank) - 0.5) };
    });
  const bars = centres.flatMap((centre, at) => (centre === null ? [] : [{ centre, at }]));
  const half = 0.8 * spread;
  return {
    ...base(canvas),
    ...levelsAcross(canvas, x, levels),
    y: quantity(y),
    marks: [
      guide === "zero" ? ruleY([0], { stroke: muted }) : null,
      link(bars, { x1: ({ at }) => at - half, x2: ({ at }) => at + half, y: "centre", stroke: ink, strokeWidth: 2 }),
      runDots(placed),
    ],
  };
}
