import { dot, line, type PlotOptions, ruleY } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { cornerKey } from "./key.ts";
import { base, type Canvas, hint, levelsAcross, type Pickable, pickable, quantity, quantityAcross } from "./theme.ts";

/** A line through the values that there are. */
export interface Profile extends Pickable {
  /** Its place among the chart's series. */
  series: number;
  label: Text;
  x: readonly number[];
  y: readonly (number | null)[];
}

export interface ProfilesData {
  x: Text;
  y: Text;
  /** Names for the places 0, 1, 2, ... across, where those are no quantity. */
  levels?: readonly string[];
  by: Text;
  series: readonly string[];
  /** These are thin, and lie behind. */
  faint: readonly Profile[];
  /** These have symbols. */
  bold: readonly Profile[];
  fromZero?: boolean;
}

const pointsOf = ({ x, y, label, rows }: Profile) =>
  x.flatMap((at, i) => (y[i] == null ? [] : [{ x: at, y: y[i], label, rows }]));

/** Subjects behind their groups' averages, or a fitted curve behind what was seen. */
export function profilesChart(data: ProfilesData, canvas: Canvas): PlotOptions {
  const { x, y, levels, faint, bold } = data;
  const key = cornerKey(data.by, data.series);
  const behind = faint.flatMap((profile, z) =>
    pointsOf(profile).map((point) => ({ ...point, z, series: profile.series })),
  );
  return {
    ...base(canvas),
    ...(levels ? levelsAcross({ width: canvas.width - key.width }, x, levels) : { x: quantityAcross(x) }),
    marginRight: key.width,
    y: quantity(y),
    color: { type: "identity" },
    marks: [
      data.fromZero ? ruleY([0], { strokeOpacity: 0 }) : null,
      line(behind, {
        x: "x",
        y: "y",
        z: "z",
        stroke: ({ series }) => key.styleOf(series).colour,
        strokeWidth: 1,
        strokeOpacity: faint.length > 60 ? 0.18 : faint.length > 6 ? 0.35 : 0.8,
        title: hint,
      }),
      bold.map((profile) => {
        const [points, { colour, dash, symbol }] = [pointsOf(profile), key.styleOf(profile.series)];
        return [
          line(points, { x: "x", y: "y", stroke: colour, strokeDasharray: dash, strokeWidth: 2.2 }),
          dot(points, { x: "x", y: "y", ...symbol, title: hint, render: pickable(points) }),
        ];
      }),
      key.marks,
    ],
  };
}
