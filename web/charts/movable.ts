import { dot, link, type PlotOptions } from "@observablehq/plot";
import type { Overview, RequestOf, Table } from "../engine/engine.ts";
import type { Text } from "../language/text.ts";
import { accent, base, type Canvas, hint, ink, levelsAcross, muted, pickable, quantity } from "./theme.ts";

export interface MovableData {
  x: Text;
  y: Text;
  levels: readonly Text[];
  /** `level` is an index, and `from` the true value of a run that has been moved. */
  runs: readonly { row: number; level: number; y: number; label: Text; from?: number }[];
  averages: readonly number[];
  /** How far the points can go. */
  domain: readonly [number, number];
  /** What the page needs to work the table out again. */
  live: { table: Table; request: RequestOf<"move_runs">; overview: Overview; alpha: number };
}

/** The runs by the levels of a factor. Each keeps its place across the page, and the scale stays still. */
export function movableChart({ x, y, levels, runs, averages, domain }: MovableData, canvas: Canvas): PlotOptions {
  const placed = levels.flatMap((_, level) =>
    runs
      .filter((run) => run.level === level)
      .map((run, i, { length }) => ({ ...run, x: level + 0.7 * ((i + 0.5) / length - 0.5) })),
  );
  const moved = placed.filter(({ from }) => from !== undefined);
  return {
    ...base(canvas),
    ...levelsAcross(canvas, x, levels),
    y: { ...quantity(y), domain, nice: false },
    marks: [
      link(averages, { x1: (_, i) => i - 0.4, x2: (_, i) => i + 0.4, y: averages, stroke: ink, strokeWidth: 2 }),
      link(moved, { x: "x", y1: "from", y2: "y", stroke: muted, strokeDasharray: "2 3" }),
      dot(moved, { x: "x", y: "from", r: 2, fill: muted }),
      dot(placed, {
        x: "x",
        y: "y",
        r: runs.length > 60 ? 3.2 : 4.5,
        stroke: accent,
        fill: accent,
        fillOpacity: 0.25,
        title: hint,
        render: pickable(placed),
      }),
    ],
  };
}
