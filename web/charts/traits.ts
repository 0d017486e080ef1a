import { type PlotOptions, rect, text } from "@observablehq/plot";
import { typeset } from "../language/numbers.ts";
import { accent, alert, base, type Canvas, faint, ink, labelWidth, shortened } from "./theme.ts";

export interface TraitsData {
  traits: readonly string[];
  /** By their row and column, from the top left. */
  cells: readonly { row: number; column: number; correlation: number }[];
}

/** A square for each correlation, whose area is its size. A negative one is hollow, as well as of another colour. */
export function traitsChart({ traits, cells }: TraitsData, canvas: Canvas): PlotOptions {
  const labels = traits.map((trait) => shortened(trait, 16));
  const margin = 10 + labelWidth(labels);
  const side = Math.min(canvas.width - margin - 4, 52 * traits.length, 560);
  const every = Math.ceil((10.5 * traits.length) / side);
  const axis = {
    label: null,
    tickSize: 0,
    ticks: traits.flatMap((_, i) => (i % every ? [] : [i + 0.5])),
    tickFormat: (at: number) => labels[Math.floor(at)] ?? "",
  };
  type Cell = TraitsData["cells"][number];
  const squares = (half: (cell: Cell) => number) => ({
    x1: (cell: Cell) => cell.column + 0.5 - half(cell),
    x2: (cell: Cell) => cell.column + 0.5 + half(cell),
    y1: (cell: Cell) => cell.row + 0.5 - half(cell),
    y2: (cell: Cell) => cell.row + 0.5 + half(cell),
  });
  const sized = squares(({ correlation }) => 0.46 * Math.sqrt(Math.abs(correlation)));
  const hasNumbers = side >= 36 * traits.length;
  return {
    style: { ...(base(canvas).style as object), fontSize: "11px" },
    ...{ width: side + margin + 4, height: side + margin + 4 },
    ...{ marginTop: margin, marginLeft: margin, marginRight: 4, marginBottom: 4 },
    x: { ...axis, axis: "top", tickRotate: -90, domain: [0, traits.length] },
    y: { ...axis, domain: [traits.length, 0] },
    marks: [
      rect(cells, { ...squares(() => 0.5), stroke: faint, strokeWidth: 0.5 }),
      rect(
        cells.filter(({ correlation }) => correlation > 0),
        { ...sized, fill: accent, fillOpacity: hasNumbers ? 0.3 : 0.8 },
      ),
      rect(
        cells.filter(({ correlation }) => correlation < 0),
        { ...sized, stroke: alert, strokeWidth: 1.2 },
      ),
      text(hasNumbers ? cells : [], {
        x: ({ column }) => column + 0.5,
        y: ({ row }) => row + 0.5,
        text: ({ correlation }) => typeset({ value: correlation, precision: { decimals: 2 } }),
        fill: ink,
      }),
    ],
  };
}
