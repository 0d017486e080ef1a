import { dot } from "@observablehq/plot";
import { accent, hint, type Pickable, pickable } from "./theme.ts";

/** A dot for each run, at its `x` and `y`, smaller when there are many. */
export const runDots = (points: readonly Pickable[]) =>
  dot(points, {
    x: "x",
    y: "y",
    r: points.length > 300 ? 2 : 3.2,
    stroke: accent,
    strokeWidth: 1.2,
    fill: accent,
    fillOpacity: 0.18,
    title: hint,
    render: pickable(points),
  });
