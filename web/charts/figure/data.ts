// What the figure of the means is drawn from. It loads no drawing code.
import type { Text } from "../../language/text.ts";

/** In points. */
export const USUAL_TYPE_SIZE = 9;

export interface FigureUnit {
  value: number;
  rows: readonly number[];
  repeats: readonly number[];
  /** Units of one block have the same. */
  block: number;
}

export interface FigurePoint {
  level: string;
  series?: string;
  panel?: string;
  mean: number | null;
  lower: number | null;
  upper: number | null;
  letters?: string;
  rows?: readonly number[];
  /** From the low whisker to the high one; empty where there is no box. */
  box: readonly number[];
  units: readonly FigureUnit[];
}

export interface FigureData {
  x: Text;
  y: Text;
  /** The factor that has a series for each of its levels. */
  by: Text;
  levels: readonly string[];
  /** The levels are numbers, and are placed by their values. */
  isSpaced: boolean;
  series: readonly string[];
  panels: readonly string[];
  style: "points" | "bars" | "boxes" | "lines";
  points: readonly FigurePoint[];
  /** There are two points, and the units of each block are joined. */
  arePaired: boolean;
  curves: readonly { series?: string; panel?: string; points: readonly { x: number; y: number }[]; label: Text }[];
  /** Between two of the points, by their places. */
  brackets: readonly { from: number; to: number; label: Text }[];
  lsds: readonly number[];
  isLog: boolean;
  look: {
    low: number | null;
    high: number | null;
    typeSize: number | null;
    /** None for the usual colours. */
    inks: readonly string[] | "grey";
    /** In millimetres, where even the page is to show it at its printed size. */
    size?: { width: number; height: number };
  };
}

export const isJoined = ({ style, curves }: FigureData) => style === "lines" || curves.length > 0;

export const areLettersStacked = (data: FigureData) => isJoined(data) && data.series.length > 1;

/** All that is drawn for it, which may hold nulls. */
export const valuesOf = ({ mean, lower, upper, box, units }: FigurePoint) => [
  mean,
  lower,
  upper,
  ...box,
  ...units.flatMap(({ repeats }) => repeats),
];
