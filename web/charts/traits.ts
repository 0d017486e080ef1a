import { type PlotOptions, rect, text } from "@observablehq/plot";
import { typeset } from "../language/numbers.ts";
import { squareOf } from "./square.ts";
import { accent, alert, type Canvas, faint, ink, shortened } from "./theme.ts";

export interface TraitsData {
  traits: readonly string[];
  /** By their row and column, from the top left. */
  cells: readonly { row: number; column: number; correlation: number }[];
}

/** A square for each correlation, whose area is its size. A negative one is hollow, as well as of another colour. */
export function traitsChart({ traits, cells }: TraitsData, canvas: Canvas): PlotOptions {
  const labels = traits.map((trait) => shortened(trait, 16));
  const { side, options } = squareOf(labels, 52, canvas);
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
    ...options,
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
