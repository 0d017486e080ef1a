import { dot, type PlotOptions, ruleX, ruleY } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { accent, base, type Canvas, labelWidth, muted, paper, quantityAcross, shortened } from "./theme.ts";

export interface DifferencesData {
  x: Text;
  points: readonly {
    label: Text;
    difference: number;
    lower: number | null;
    upper: number | null;
    differs: boolean;
  }[];
}

/** Differences with their intervals, one to a line. Those that are significant are solid. */
export function differencesChart({ x, points }: DifferencesData, canvas: Canvas): PlotOptions {
  const labels = points.map(({ label }) => shortened(label, Math.floor(canvas.width / 16)));
  const placed = points.map((point, at) => ({ ...point, at, colour: point.differs ? accent : muted }));
  const colour = { value: "colour", scale: null };
  return {
    ...base(canvas),
    height: 70 + 22 * points.length,
    marginTop: 10,
    marginLeft: labelWidth(labels) + 12,
    x: { ...quantityAcross(x), grid: true, ticks: 5 },
    y: { type: "point", label: null, tickSize: 0, tickFormat: (at: number) => labels[at] ?? "" },
    marks: [
      ruleX([0], { stroke: muted }),
      ruleY(placed, { y: "at", x1: "lower", x2: "upper", stroke: colour, strokeWidth: 1.75 }),
      dot(placed, {
        y: "at",
        x: "difference",
        r: 4,
        stroke: colour,
        fill: { value: ({ differs }) => (differs ? accent : paper), scale: null },
      }),
    ],
  };
}
