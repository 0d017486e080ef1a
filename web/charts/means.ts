import { dot, type PlotOptions, ruleX, text } from "@observablehq/plot";
import { plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import { accent, base, type Canvas, ink, levelsAcross, type Pickable, paper, pickable, quantity } from "./theme.ts";

export interface MeansData {
  x: Text;
  y: Text;
  points: readonly (Pickable & {
    level: Text;
    mean: number | null;
    lower: number | null;
    upper: number | null;
    letters?: string;
  })[];
}

/** Means with their intervals, and their letters where there is room. */
export function meansChart({ x, y, points }: MeansData, canvas: Canvas): PlotOptions {
  const placed = points.map((point, at) => ({ ...point, at }));
  const room = canvas.width / points.length;
  const lettered = placed.every(({ letters = "" }) => 8 * letters.length < room) ? placed : [];
  return {
    ...base(canvas),
    ...levelsAcross(
      canvas,
      x,
      points.map(({ level }) => level),
    ),
    y: { ...quantity(y), insetTop: 12 },
    marks: [
      ruleX(placed, { x: "at", y1: "lower", y2: "upper", stroke: accent, strokeWidth: room > 8 ? 1.75 : 0.5 }),
      dot(placed, {
        x: "at",
        y: "mean",
        r: room > 12 ? 5 : 2,
        fill: accent,
        stroke: room > 12 ? paper : "none",
        title: ({ level }) => plainText(level),
        render: pickable(placed),
      }),
      text(lettered, { x: "at", y: ({ upper, mean }) => upper ?? mean, text: "letters", dy: -11, fill: ink }),
    ],
  };
}
