import { dot, line, type Markish, type PlotOptions, text } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import {
  base,
  type Canvas,
  hint,
  ink,
  labelWidth,
  levelsAcross,
  type Pickable,
  pickable,
  quantity,
  seriesColours,
  seriesDashes,
  seriesSymbols,
  shortened,
} from "./theme.ts";

export interface InteractionData {
  x: Text;
  y: Text;
  /** The factor that has a line for each of its levels. */
  by: Text;
  levels: readonly string[];
  series: readonly string[];
  points: readonly (Pickable & { level: string; series: string; mean: number | null })[];
}

/** The means of two factors. The key is drawn inside the picture, so that it is saved with it. */
export function interactionChart({ x, y, by, levels, series, points }: InteractionData, canvas: Canvas): PlotOptions {
  const keyed = series.length <= seriesColours.length;
  const labels = series.map((label) => shortened(label, 14));
  const keyWidth = keyed ? Math.max(labelWidth([shortened(by, 16)]) + 16, labelWidth(labels) + 34) : 16;
  const corner = { frameAnchor: "top-right", textAnchor: "start", lineAnchor: "middle" } as const;
  const marks = series.flatMap((own, i): Markish[] => {
    const placed = points
      .filter((point) => point.series === own)
      .map((point) => ({ ...point, at: levels.indexOf(point.level), label: `${point.level}, ${own}` }));
    const style = keyed ? i : 0;
    const symbol = { symbol: seriesSymbols[style], fill: seriesColours[style], r: keyed ? 4.2 : 2 };
    const dy = 26 + 20 * i;
    return [
      line(placed, { x: "at", y: "mean", stroke: seriesColours[style], strokeDasharray: seriesDashes[style] }),
      dot(placed, { x: "at", y: "mean", ...symbol, title: hint, render: pickable(placed) }),
      keyed ? dot([own], { ...corner, ...symbol, dx: 19, dy }) : null,
      keyed ? text([labels[i]], { ...corner, dx: 31, dy, fill: ink }) : null,
    ];
  });
  return {
    ...base(canvas),
    ...levelsAcross({ width: canvas.width - keyWidth }, x, levels),
    marginRight: keyWidth,
    y: quantity(y),
    marks: [...marks, keyed ? text([shortened(by, 16)], { ...corner, dx: 14, dy: 6, fontWeight: 600 }) : null],
  };
}
