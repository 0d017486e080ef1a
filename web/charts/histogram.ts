import { binX, type PlotOptions, rectY, ruleX, text } from "@observablehq/plot";
import { accent, alert, base, type Canvas, quantity, quantityAcross } from "./theme.ts";

export interface HistogramData {
  x: string;
  y: string;
  values: readonly number[];
  mark: { label: string; x: number };
}

/** Many values, and one to judge against them. */
export function histogramChart({ x, y, values, mark }: HistogramData, canvas: Canvas): PlotOptions {
  // A few far values would squeeze the rest into one bar.
  const reach = Math.max(1.1 * mark.x, values.toSorted((a, b) => a - b)[Math.floor(0.995 * values.length)] ?? 0);
  const shown = values.filter((value) => value <= reach);
  return {
    ...base(canvas),
    x: { ...quantityAcross(x), domain: [0, reach] },
    y: quantity(y),
    marks: [
      rectY(shown, {
        ...binX({ y: "count" }, { x: shown, thresholds: 40, domain: [0, reach] }),
        fill: accent,
        fillOpacity: 0.7,
      }),
      ruleX([mark.x], { stroke: alert, strokeWidth: 2 }),
      text([mark], { x: "x", text: "label", frameAnchor: "top", dy: -14, fill: alert }),
    ],
  };
}
