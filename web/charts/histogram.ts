import { binX, line, type PlotOptions, rectY, ruleX, text } from "@observablehq/plot";
import { type DensityData, densityTop } from "./density.ts";
import { accent, alert, base, type Canvas, ink, quantity, quantityAcross } from "./theme.ts";

export interface HistogramData {
  x: string;
  y: string;
  values: readonly number[];
  mark: { label: string; x: number };
  /** The density that theory gives the values. It sets the range. */
  curve: DensityData["curve"];
  /** Only the first so many values are drawn, against the curve for all of them. */
  drawn?: number;
}

const BINS = 40;

/** Many values, the curve that they should follow, and one value to judge against them. */
export function histogramChart({ x, y, values, mark, curve, drawn }: HistogramData, canvas: Canvas): PlotOptions {
  const reach = curve.x.at(-1) ?? 1;
  const shown = values.slice(0, drawn).filter((value) => value <= reach);
  const thresholds = Array.from({ length: BINS + 1 }, (_, i) => (i * reach) / BINS);
  const counts = curve.density.map((density) => (density * values.length * reach) / BINS);
  const firstBar = values.filter((value) => value < reach / BINS).length;
  const isFar = mark.x > reach;
  const latest = drawn ? values.slice(drawn - 1, drawn).filter((value) => value <= reach && drawn < values.length) : [];
  return {
    ...base(canvas),
    x: { ...quantityAcross(x), domain: [0, reach], nice: false },
    y: { ...quantity(y), domain: [0, Math.max(1.2 * densityTop(counts), firstBar)] },
    marks: [
      rectY(shown, {
        ...binX({ y: "count" }, { x: shown, thresholds, domain: [0, reach] }),
        fill: accent,
        fillOpacity: 0.7,
      }),
      line(counts, { x: curve.x, y: counts, stroke: ink, strokeWidth: 1.5, clip: true }),
      ruleX(latest, { stroke: accent, strokeDasharray: "2 3" }),
      ruleX(isFar ? [] : [mark.x], { stroke: alert, strokeWidth: 2 }),
      text([isFar ? `${mark.label}: ${mark.x.toFixed(1)} →` : mark.label], {
        x: Math.min(mark.x, reach),
        frameAnchor: "top",
        textAnchor: isFar ? "end" : "middle",
        dy: -14,
        fill: alert,
      }),
    ],
  };
}
