import { dot, line, type Markish, type PlotOptions } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { cornerKey } from "./key.ts";
import { base, type Canvas, hint, levelsAcross, type Pickable, pickable, quantity } from "./theme.ts";

export interface InteractionData {
  x: Text;
  y: Text;
  /** The factor that has a line for each of its levels. */
  by: Text;
  levels: readonly string[];
  series: readonly string[];
  points: readonly (Pickable & { level: string; series: string; mean: number | null })[];
}

/** The means of two factors. */
export function interactionChart({ x, y, by, levels, series, points }: InteractionData, canvas: Canvas): PlotOptions {
  const key = cornerKey(by, series);
  const marks = series.flatMap((own, i): Markish[] => {
    const placed = points
      .filter((point) => point.series === own)
      .map((point) => ({ ...point, at: levels.indexOf(point.level), label: `${point.level}, ${own}` }));
    const { colour, dash, symbol } = key.styleOf(i);
    return [
      line(placed, { x: "at", y: "mean", stroke: colour, strokeDasharray: dash }),
      dot(placed, { x: "at", y: "mean", ...symbol, title: hint, render: pickable(placed) }),
    ];
  });
  return {
    ...base(canvas),
    ...levelsAcross({ width: canvas.width - key.width }, x, levels),
    marginRight: key.width,
    y: quantity(y),
    marks: [...marks, ...key.marks],
  };
}
