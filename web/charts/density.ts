import { areaY, line, type PlotOptions, ruleX, ruleY, text } from "@observablehq/plot";
import { typeset } from "../language/numbers.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { accent, alert, base, type Canvas, muted, quantity, quantityAcross } from "./theme.ts";

export interface DensityData {
  x: Text;
  curve: { x: readonly number[]; density: readonly number[] };
  /** The tails to shade lie below the one and above the other. */
  below: number | null;
  above: number | null;
}

/** The height to draw a density up to. One that is infinite at 0 is cut off, so that its tail can be seen. */
export const densityTop = (density: readonly number[]) => Math.max(...density.slice(6));

/** A density with its tails shaded. */
export function densityChart({ x, curve, below, above }: DensityData, canvas: Canvas): PlotOptions {
  const points = curve.x.map((at, i) => [at, curve.density[i] ?? 0] as const);
  const [first = 0, last = 1] = [curve.x[0], curve.x.at(-1)];
  const ends = [Math.abs(first) < last / 1000 ? 0 : first, last] as const;
  const edges = [below, above].filter((edge): edge is number => edge !== null && edge >= ends[0] && edge <= ends[1]);
  const tail = (isIn: (at: number) => boolean) =>
    areaY(
      points.filter(([at]) => isIn(at)),
      { x: "0", y2: "1", y1: 0, fill: alert, fillOpacity: 0.4, clip: true },
    );
  return {
    ...base(canvas),
    x: { ...quantityAcross(x), domain: ends, nice: false },
    y: { ...quantity(say("Density")), domain: [0, 1.05 * densityTop(curve.density)], grid: false },
    marks: [
      tail((at) => below !== null && at <= below),
      tail((at) => above !== null && at >= above),
      ruleY([0], { stroke: muted }),
      line(points, { stroke: accent, strokeWidth: 2, clip: true }),
      ruleX(edges, { stroke: alert }),
      text(edges, {
        x: edges,
        text: (edge: number) => typeset({ value: edge, precision: { most: 4 } }),
        frameAnchor: "top",
        dy: -14,
        fill: alert,
      }),
    ],
  };
}
