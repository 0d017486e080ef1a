import { line, type PlotOptions, rectY, ruleX, text } from "@observablehq/plot";
import { plainText } from "../language/plain.ts";
import { rounded } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { type DensityData, densityTop } from "./density.ts";
import { accent, alert, base, type Canvas, ink, quantity, quantityAcross } from "./theme.ts";

export interface HistogramData {
  x: Text;
  y: Text;
  values: readonly number[];
  mark: { label: Text; x: number };
  /** The density that theory gives the values. It sets the range. */
  curve: DensityData["curve"];
  /** Only the first so many values are drawn, against the curve for all of them. */
  drawn?: number;
}

const BINS = 40;

/** Many values, the curve that they should follow, and one value to judge against them. */
export function histogramChart({ x, y, values, mark, curve, drawn }: HistogramData, canvas: Canvas): PlotOptions {
  const reach = curve.x.at(-1) ?? 1;
  const width = reach / BINS;
  const barsOf = (some: readonly number[]) => {
    const bars = Array<number>(BINS).fill(0);
    for (const bin of some.map((value) => Math.floor(value / width))) if (bin < BINS) bars[bin] = (bars[bin] ?? 0) + 1;
    return bars;
  };
  const bars = barsOf(values.slice(0, drawn));
  const counts = curve.density.map((density) => density * values.length * width);
  const isFar = mark.x > reach;
  const latest = drawn ? values.slice(drawn - 1, drawn).filter((value) => value <= reach && drawn < values.length) : [];
  return {
    ...base(canvas),
    x: { ...quantityAcross(x), domain: [0, reach], nice: false },
    y: { ...quantity(y), domain: [0, Math.max(densityTop(counts), ...barsOf(values))] },
    marks: [
      rectY(bars, {
        x1: (_, i) => i * width,
        x2: (_, i) => (i + 1) * width,
        y: bars,
        insetLeft: 1,
        fill: accent,
        fillOpacity: 0.7,
      }),
      line(counts, { x: curve.x, y: counts, stroke: ink, strokeWidth: 1.5, clip: true }),
      ruleX(latest, { stroke: accent, strokeDasharray: "2 3" }),
      ruleX(isFar ? [] : [mark.x], { stroke: alert, strokeWidth: 2 }),
      text([plainText(isFar ? [mark.label, ": ", rounded(mark.x, { decimals: 1 }), " →"] : mark.label)], {
        x: Math.min(mark.x, reach),
        frameAnchor: "top",
        textAnchor: isFar ? "end" : "middle",
        dy: -14,
        fill: alert,
      }),
    ],
  };
}
