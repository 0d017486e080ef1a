import { dot, line, type PlotOptions, ruleX, ruleY, text } from "@observablehq/plot";
import { plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import { cornerKey } from "./key.ts";
import {
  base,
  type Canvas,
  hint,
  ink,
  labelWidth,
  muted,
  quantity,
  quantityAcross,
  seriesColours,
  seriesDashes,
  shortened,
} from "./theme.ts";

export interface CurvesData {
  x: Text;
  y: Text;
  curves: readonly { label: Text; x: readonly number[]; y: readonly number[] }[];
  /** Dotted lines to read the curves by. */
  guides?: { x?: number; y?: number };
  /** Labelled places on the horizontal axis. */
  points?: readonly { label: Text; x: number }[];
  yDomain?: readonly [number, number];
  /** The horizontal axis counts things. */
  whole?: boolean;
  /** The title of a key that stands beside the chart, for curves that may fill every corner. */
  by?: Text;
}

/** A few curves, keyed in the corner. */
export function curvesChart(
  { x, y, curves, guides = {}, points = [], yDomain, whole, by }: CurvesData,
  canvas: Canvas,
): PlotOptions {
  const beside =
    by === undefined
      ? undefined
      : cornerKey(
          by,
          curves.map(({ label }) => plainText(label)),
        );
  const keyed = curves.length > 1 && !beside ? curves : [];
  const keyWidth = labelWidth(keyed.map(({ label }) => label));
  const style = (i: number) => ({
    stroke: beside?.styleOf(i).colour ?? seriesColours[i],
    strokeDasharray: beside?.styleOf(i).dash ?? seriesDashes[i],
  });
  const guide = { stroke: muted, strokeDasharray: "2 3" };
  const inKey = (i: number) =>
    ({ frameAnchor: "bottom-right", dy: 18 * (i - keyed.length) + 4, textAnchor: "start" }) as const;
  return {
    ...base(canvas),
    ...(beside && { marginRight: beside.width }),
    x: {
      ...quantityAcross(x),
      ...(whole && { tickFormat: (value: number) => (Number.isInteger(value) ? value : "") }),
    },
    y: { ...quantity(y), ...(yDomain && { domain: yDomain }) },
    marks: [
      ruleY([guides.y], guide),
      ruleX([guides.x], guide),
      curves.map((curve, i) =>
        line(curve.x, { x: curve.x, y: curve.y, ...style(i), strokeWidth: 2, marker: whole ? "dot" : null }),
      ),
      beside && [
        ...curves.map((curve, i) => dot([[curve.x.at(-1), curve.y.at(-1)]], beside.styleOf(i).symbol)),
        ...beside.marks,
      ],
      keyed.map(({ label }, i) =>
        text([`${["───", "─ ─", "· · ·"][i] ?? ""} ${plainText(label)}`], {
          ...inKey(i),
          dx: -keyWidth - 36,
          fill: seriesColours[i],
        }),
      ),
      dot(points, { x: "x", y: 0, r: 4.5, fill: ink, title: hint }),
      text(points, {
        x: "x",
        y: 0,
        text: ({ label }) => shortened(label, 16),
        rotate: -90,
        textAnchor: "start",
        dy: -10,
        fill: ink,
      }),
    ],
  };
}
