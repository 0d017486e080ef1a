import type { PlotOptions } from "@observablehq/plot";
import { base, type Canvas, labelWidth } from "./theme.ts";

/** A square table with these labels along its top and down its left, whose cells are at most `cell` pixels wide. */
export function squareOf(labels: readonly string[], cell: number, canvas: Canvas) {
  const margin = 10 + labelWidth(labels);
  const side = Math.min(canvas.width - margin - 4, cell * labels.length, 560);
  const every = Math.ceil((10.5 * labels.length) / side);
  const axis = {
    label: null,
    tickSize: 0,
    ticks: labels.flatMap((_, i) => (i % every ? [] : [i + 0.5])),
    tickFormat: (at: number) => labels[Math.floor(at)] ?? "",
  };
  const options: PlotOptions = {
    style: { ...(base(canvas).style as object), fontSize: "11px" },
    ...{ width: side + margin + 4, height: side + margin + 4 },
    ...{ marginTop: margin, marginLeft: margin, marginRight: 4, marginBottom: 4 },
    x: { ...axis, axis: "top", tickRotate: -90, domain: [0, labels.length] },
    y: { ...axis, domain: [labels.length, 0] },
  };
  return { side, options };
}
