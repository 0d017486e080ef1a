// The vertical axis of the figure: its ends and its ticks.
import { tickNumber, typeset } from "../../language/numbers.ts";
import { type FigureData, valuesOf } from "./data.ts";

export interface Axis {
  low: number;
  high: number;
  ticks: { value: number; label: string }[];
  /** How far up the axis a value is, from 0 to 1. */
  share(value: number): number;
}

/** 1, 2 or 5 times a power of ten. */
export function roundStep(rough: number): number {
  const unit = 10 ** Math.floor(Math.log10(rough));
  return unit * ([1, 2, 5].find((times) => times * unit * 1.3 >= rough) ?? 10);
}

export function evenTicks(low: number, high: number, step: number): Axis["ticks"] {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return Array.from({ length: Math.min(50, last - first + 1) }, (_, i) => {
    const value = (first + i) * step;
    return { value, label: typeset({ value, precision: { decimals } }) };
  });
}

function logAxis(least: number, most: number, count: number, { low, high }: FigureData["look"]): Axis {
  const [first, last] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const decades = Math.log10(most / least);
  const stride = Math.ceil(decades / count);
  const multiples = 3 * decades <= 1.5 * count ? [1, 2, 5] : [1];
  const all = Array.from({ length: Math.ceil((last - first) / stride) + 1 }, (_, i) =>
    multiples.map((times) => times * 10 ** (first + i * stride)),
  ).flat();
  const [from, to] = [
    low ?? all.findLast((value) => value <= least) ?? least,
    high ?? all.find((value) => value >= most) ?? most,
  ];
  const ticks = all
    .filter((value) => value >= from && value <= to)
    .map((value) => ({ value, label: tickNumber(value) }));
  return { low: from, high: to, ticks, share: (value) => Math.log(value / from) / Math.log(to / from) };
}

/** With about `count` ticks. A logarithmic axis is kept for values that span a factor of ten. */
export function axisFor({ points, curves, lsds, style, isLog, look }: FigureData, count: number): Axis {
  const values = [
    ...points.flatMap(valuesOf),
    ...curves.flatMap((curve) => curve.points.map(({ y }) => y)),
    ...(style === "bars" ? [0] : []),
  ].filter((value): value is number => Number.isFinite(value));
  const lowest = values.reduce((so, value) => Math.min(so, value), values[0] ?? 0);
  const highest = values.reduce((so, value) => Math.max(so, value), lowest + Math.max(0, ...lsds));
  const room = highest - lowest || Math.abs(highest) / 10 || 1;
  const least = look.low ?? Math.min(lowest, (look.high ?? Infinity) - room / 10);
  const most = look.high ?? Math.max(highest, least + room / 10);
  if (isLog && least > 0 && most >= 10 * least) return logAxis(least, most, count, look);
  const step = roundStep((most - least) / count);
  // A point is kept off the axis, unless that would take it below 0.
  const floor = least >= 0 && least < room / 50 ? least : least - room / 50;
  const [low, high] = [
    look.low ?? Math.floor(floor / step + 1e-9) * step,
    look.high ?? Math.ceil(most / step - 1e-9) * step,
  ];
  return { low, high, ticks: evenTicks(low, high, step), share: (value) => (value - low) / (high - low) };
}
