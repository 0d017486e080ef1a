// A fitted surface from above.

import { contour, dot, frame, type PlotOptions, text } from "@observablehq/plot";
import { tickNumber } from "../language/numbers.ts";
import type { Text } from "../language/text.ts";
import { extent, type Gridded, type Range } from "./surface.ts";
import {
  accent,
  alert,
  base,
  type Canvas,
  faint,
  ink,
  muted,
  paper,
  quantity,
  quantityAcross,
  seriesColours,
  seriesDashes,
  shortened,
} from "./theme.ts";
import { triangleFrame, triangleMarks } from "./triangle.ts";

export interface ContourData extends Gridded {
  /** A layer with limits is shaded where it is beyond them. One without gets evenly spaced contours. */
  layers: readonly { label: Text; values: readonly number[]; limits?: { low: number | null; high: number | null } }[];
  inside: readonly boolean[];
  points: readonly { x: number; y: number }[];
  mark?: { x: number; y: number };
  /** For three ingredients, the labels of the left, right and top corners. Both ranges are then 0 to 1. */
  corners?: readonly Text[];
}

function roundLevels(values: readonly number[]): number[] {
  const [low, high] = extent(values);
  if (!(high - low > 1e-9 * Math.abs(high))) return [];
  const decade = 10 ** Math.floor(Math.log10((high - low) / 9));
  const step = decade * ([1, 2, 5].find((size) => (high - low) / (size * decade) <= 10) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

export function contourChart(
  { across, up, side, layers, inside, points, mark, corners }: ContourData,
  canvas: Canvas,
): PlotOptions {
  const along = ({ low, high }: Range, step: number) => low + ((high - low) * step) / (side - 1);
  const [x1, x2, y1, y2] = [across, up].flatMap((range) => [along(range, -0.5), along(range, side - 0.5)]);
  const grid = { width: side, height: side, x1, x2, y1, y2, clip: true };
  const place = (cell: number) => ({ x: along(across, cell % side), y: along(up, Math.floor(cell / side)) });
  // A pale wash would hide the shading of limits.
  const outside = layers.some(({ limits }) => limits)
    ? { stroke: muted, strokeDasharray: "2 4" }
    : { fill: paper, fillOpacity: 0.7 };
  const taken: [number, number][] = [];

  /** On the contour, away from the frame and from the labels so far. */
  const labelPlace = (values: readonly number[], level: number) => {
    const crosses = (cell: number, next: number) =>
      ((values[cell] ?? level) - level) * ((values[next] ?? level) - level) < 0;
    const spots = values.flatMap((_, cell) => {
      const [x, y] = [cell % side, Math.floor(cell / side)];
      const slant = corners ? y / 2 : 0;
      const toFrame = Math.min(x - 1 - slant, y, side - 2 - x - slant, side - 1 - y);
      if (toFrame < 1 || !(crosses(cell, cell + 1) || crosses(cell, cell + side))) return [];
      return [{ cell, x, y, room: Math.min(2 * toFrame, ...taken.map(([i, j]) => Math.hypot(x - i, y - j))) }];
    });
    const [best] = spots.sort((a, b) => b.room - a.room);
    if (!best || best.room < 3) return [];
    taken.push([best.x, best.y]);
    return [place(best.cell)];
  };

  const drawn = layers.map(({ label, values, limits }, i) => {
    const levels = limits ? [limits.low, limits.high].filter((limit) => limit !== null) : roundLevels(values);
    const colour = limits ? seriesColours[i % seriesColours.length] : accent;
    const beyond = values.map((value) =>
      Math.max((limits?.low ?? -Infinity) - value, value - (limits?.high ?? Infinity)),
    );
    const shades = limits
      ? contour(beyond, { ...grid, thresholds: [0], fill: muted, fillOpacity: 0.25 })
      : contour(values, { ...grid, thresholds: levels, fill: accent, fillOpacity: 0.05 });
    const lines = contour(values, { ...grid, thresholds: levels, stroke: colour, strokeDasharray: seriesDashes[i] });
    const labels = levels.flatMap((level) =>
      labelPlace(values, level).map((at) => ({
        ...at,
        words: `${limits ? `${shortened(label, 12)} ` : ""}${tickNumber(level)}`,
      })),
    );
    return { shapes: levels.length ? [shades, lines] : [], labels };
  });
  const square = {
    ...base(canvas),
    height: Math.round(Math.min(420, 0.95 * canvas.width)),
    x: { ...quantityAcross(across.name), nice: false, inset: 0, domain: [across.low, across.high] },
    y: { ...quantity(up.name), nice: false, grid: false, domain: [up.low, up.high] },
  } satisfies PlotOptions;
  return {
    ...(corners ? triangleFrame(canvas) : square),
    marks: [
      drawn.map(({ shapes }) => shapes),
      contour(
        inside.map((is) => (is ? 0 : 1)),
        { ...grid, thresholds: [0.5], blur: 1, ...outside },
      ),
      corners ? triangleMarks(corners) : frame({ stroke: faint }),
      dot(points, { x: "x", y: "y", r: 3.5, fill: ink, stroke: paper }),
      text(
        drawn.flatMap(({ labels }) => labels),
        { x: "x", y: "y", text: "words", fill: ink, stroke: paper, strokeWidth: 3 },
      ),
      dot(mark ? [mark] : [], { x: "x", y: "y", r: 7, symbol: "star", fill: alert, stroke: paper }),
    ],
  };
}
