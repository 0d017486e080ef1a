import { areaY, dot, line, link, type PlotOptions } from "@observablehq/plot";
import { tickNumber } from "../language/numbers.ts";
import type { Text } from "../language/text.ts";
import { cornerKey } from "./key.ts";
import { base, type Canvas, hint, type Pickable, pickable, quantity, quantityAcross } from "./theme.ts";

export interface DoseResponseData {
  x: Text;
  y: Text;
  by: Text;
  /** Doses are spaced by their logarithms, and 0 stands apart on the left. */
  isLog: boolean;
  /** Each starts with dose 0. */
  curves: readonly {
    level: string;
    doses: readonly number[];
    fitted: readonly number[];
    lower: readonly number[];
    upper: readonly number[];
  }[];
  points: readonly (Pickable & { curve: number; series?: string; x: number; y: number; label?: Text })[];
}

/** Round numbers between two others, as few as will label a logarithmic axis. */
function logTicks(low: number, high: number, most: number): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i);
  const ticks = (steps: readonly number[]) =>
    decades
      .flatMap((decade) => steps.map((step) => Number(`${step}e${decade}`)))
      .filter((tick) => tick >= low && tick <= high);
  const choices = [[1, 1.5, 2, 3, 4, 5, 6, 8], [1, 2, 5], [1, 3], [1]].map(ticks);
  const found = choices.find(({ length }) => length <= most) ?? ticks([1]);
  return found.length < 2
    ? [low, high].map((end) => Number(end.toPrecision(3)))
    : found.filter((_, i) => i % Math.ceil(found.length / most) === 0);
}

/** The runs, with each fitted curve in the band of its confidence limits. */
export function doseResponseChart(data: DoseResponseData, canvas: Canvas): PlotOptions {
  const { isLog, curves } = data;
  const key = cornerKey(
    data.by,
    curves.map(({ level }) => level),
  );
  const drawn = curves.flatMap(({ doses }) => doses.slice(1));
  const [low, high] = [Math.min(...drawn), Math.max(...drawn)];
  const hasZero = data.points.some(({ x }) => x === 0);
  const place = (dose: number) => (isLog ? Math.log(dose || low / (high / low) ** 0.12) : dose);
  const ticks = isLog
    ? [...(hasZero ? [0] : []), ...logTicks(low, high, Math.max(4, (canvas.width - key.width) / 70))]
    : [];
  const logAxis = {
    nice: false,
    ticks: ticks.map(place),
    tickFormat: (_: number, i: number) => tickNumber(ticks[i] ?? 0),
  };
  return {
    ...base(canvas),
    marginRight: key.width,
    x: { ...quantityAcross(data.x), ...(isLog && logAxis) },
    y: quantity(data.y),
    marks: [
      curves.map(({ doses, fitted, lower, upper }, curve) => {
        const { colour, dash } = key.styleOf(curve);
        const all = doses.map((dose, i) => ({ x: place(dose), y: fitted[i], y1: lower[i], y2: upper[i] }));
        const along = hasZero && !isLog ? all : all.slice(1);
        const fromZero = hasZero && isLog ? [{ x1: place(0), y1: fitted[0], x2: all[1]?.x, y2: fitted[1] }] : [];
        return [
          areaY(along, { x: "x", y1: "y1", y2: "y2", fill: colour, fillOpacity: curves.length > 3 ? 0.07 : 0.14 }),
          line(along, { x: "x", y: "y", stroke: colour, strokeDasharray: dash, strokeWidth: 2 }),
          link(fromZero, { x1: "x1", y1: "y1", x2: "x2", y2: "y2", stroke: colour, strokeDasharray: "1 4" }),
        ];
      }),
      curves.map((_, curve) => {
        const own = data.points.flatMap((point) => (point.curve === curve ? [{ ...point, x: place(point.x) }] : []));
        const style = { ...key.styleOf(curve).symbol, r: data.points.length > 300 ? 1.8 : 3, fillOpacity: 0.75 };
        return dot(own, { x: "x", y: "y", ...style, title: hint, render: pickable(own) });
      }),
      key.marks,
    ],
  };
}
