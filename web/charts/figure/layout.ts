// Where everything in the figure stands, in pixels from its top left corner.

import { plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import type { Canvas } from "../theme.ts";
import { inTwoLines } from "../theme.ts";
import { type Axis, axisFor, evenTicks, roundStep } from "./axis.ts";
import { areLettersStacked, type FigureData, type FigurePoint, isJoined, USUAL_TYPE_SIZE } from "./data.ts";

const PIXELS_IN_MM = 96 / 25.4;
const PIXELS_IN_POINT = 96 / 72;
const SCREEN_TYPE = 12.5;

/** A little more than most text takes in a sans-serif face. */
export const textWidth = (text: Text, type: number) => 0.56 * type * plainText(text).length;

export interface Panel {
  name?: string;
  left: number;
  right: number;
  /** The head of the panel, the top of its axis, and its foot. */
  head: number;
  top: number;
  bottom: number;
  isFirstInRow: boolean;
}

export interface KeyEntry {
  /** The place of its series; -1 for words alone. */
  series: number;
  label: string;
  x: number;
  y: number;
}

export interface Layout {
  width: number;
  height: number;
  /** The size of the type. */
  type: number;
  axis: Axis;
  panels: Panel[];
  key: KeyEntry[];
  /** The room that each mean has. */
  slot: number;
  /** From one series to the next at a level. */
  dodge: number;
  labels: { type: number; rotate: number; ticks: { at: number; lines: string[] }[] };
  areLettersUpright: boolean;
  /** For each bracket, how many lie under it. */
  tiers: number[];
  /** From a panel's left edge, for a level or, where they are spaced, any amount. */
  across(level: string | number): number;
  panelOf(item: { panel?: string }): Panel;
  xOf(point: FigurePoint): number;
  /** Held within the axis. */
  yOf(item: { panel?: string }, value: number): number;
}

/** Equations take a line each, and names run on. */
function keyOf({ by, series, curves }: FigureData, width: number, left: number, type: number): KeyEntry[] {
  const equationOf = (name?: string) => plainText(curves.find((curve) => curve.series === name)?.label ?? "");
  const isListed = curves.some(({ label }) => label);
  const entries = series.length
    ? [
        ...(isListed ? [] : [{ series: -1, label: plainText(by) }]),
        ...series.map((name, i) => ({
          series: i,
          label: isListed && equationOf(name) ? `${name}: ${equationOf(name)}` : name,
        })),
      ]
    : isListed
      ? [{ series: -1, label: equationOf(undefined) }]
      : [];
  const widthOf = (entry: (typeof entries)[0]) => textWidth(entry.label, type) + (entry.series < 0 ? 0 : 2.4 * type);
  const start = Math.max(2, Math.min(left, width - Math.max(0, ...entries.map(widthOf))));
  let [x, y] = [start, 0.9 * type];
  return entries.map((entry, i) => {
    if (i > 0 && (isListed || x + widthOf(entry) > width)) [x, y] = [start, y + 1.35 * type];
    const placed = { ...entry, x, y };
    x += widthOf(entry) + 0.9 * type;
    return placed;
  });
}

/** Words break, lean, stand on end, shrink and at last thin out. Amounts that would touch give way to an even scale. */
function labelsOf(
  { levels, isSpaced }: FigureData,
  across: Layout["across"],
  band: number,
  type: number,
): Layout["labels"] {
  const ticks = levels.map((level) => ({ at: across(level), lines: [level.replace(/^-(?=[\d.]+$)/, "−")] }));
  if (isSpaced) {
    const widths = levels.map((level) => textWidth(level, type));
    const touch = ticks.some(
      ({ at }, i) => i > 0 && at - (ticks[i - 1]?.at ?? 0) < ((widths[i] ?? 0) + (widths[i - 1] ?? 0)) / 2 + 2,
    );
    if (!touch) return { type, rotate: 0, ticks };
    const [low, high] = [Number(levels[0]), Number(levels.at(-1))];
    const count = Math.max(2, Math.min(6, (across(high) - across(low)) / (Math.max(...widths) + 2 * type)));
    const even = evenTicks(low, high, roundStep((high - low) / count));
    return { type, rotate: 0, ticks: even.map(({ value, label }) => ({ at: across(value), lines: [label] })) };
  }
  const fits = (lines: readonly string[]) => lines.every((line) => textWidth(line, type) + 2 <= band);
  const broken = ticks.map(({ at, lines }) => ({ at, lines: fits(lines) ? lines : inTwoLines(lines[0] ?? "") }));
  if (broken.every(({ lines }) => fits(lines))) return { type, rotate: 0, ticks: broken };
  const smaller = Math.max(0.6 * type, Math.min(type, 0.95 * band));
  const every = Math.ceil((0.95 * smaller) / band);
  return { type: smaller, rotate: band < 1.7 * type ? -90 : -45, ticks: ticks.filter((_, i) => i % every === 0) };
}

function depthOf({ type, rotate, ticks }: Layout["labels"]): number {
  const lines = ticks.map((tick) => tick.lines);
  const longest = Math.max(0, ...lines.flat().map((line) => textWidth(line, type)));
  return rotate
    ? longest * Math.sin((-rotate * Math.PI) / 180) + 0.4 * type
    : 1.15 * type * Math.max(0, ...lines.map(({ length }) => length));
}

/** Each bracket takes the lowest tier in which it meets no other. The shortest go first. */
function tiersOf({ brackets, points }: FigureData, xOf: (point: FigurePoint) => number, type: number): number[] {
  const spans = brackets.map(({ from, to, label }, at) => {
    const [first, second] = [points[from], points[to]].map((point) => (point ? xOf(point) : 0));
    const [middle, reach] = [((first ?? 0) + (second ?? 0)) / 2, Math.abs((first ?? 0) - (second ?? 0)) / 2];
    return {
      at,
      panel: points[from]?.panel,
      middle,
      reach: Math.max(reach, textWidth(label, 0.9 * type) / 2),
      tier: -1,
    };
  });
  for (const span of spans.toSorted((a, b) => a.reach - b.reach)) {
    const met = spans.filter(
      (other) => other.panel === span.panel && Math.abs(other.middle - span.middle) < other.reach + span.reach + 2,
    );
    span.tier = 0;
    while (met.some((other) => other !== span && other.tier === span.tier)) span.tier++;
  }
  return spans.map(({ tier }) => tier);
}

export const TIER_HEIGHT = 1.6;

export function layoutOf(data: FigureData, canvas: Canvas): Layout {
  const { levels, series, points, look, isSpaced } = data;
  const given =
    canvas.height === undefined && look.size
      ? { width: look.size.width * PIXELS_IN_MM, height: look.size.height * PIXELS_IN_MM }
      : canvas;
  const isPrinted = given.height !== undefined;
  const type = isPrinted ? (look.typeSize ?? USUAL_TYPE_SIZE) * PIXELS_IN_POINT : SCREEN_TYPE;
  const count = Math.max(1, data.panels.length);
  const width = isPrinted
    ? given.width
    : Math.min(given.width, Math.max(380, 110 * levels.length * count, 45 * points.length));
  const columns = Math.min(count === 4 ? 2 : Math.min(count, 3), Math.max(1, Math.floor(width / (11 * type))));
  const rows = Math.ceil(count / columns);

  const panelHeight = isPrinted
    ? ((given.height ?? 0) - 5 * type) / rows
    : Math.min(270, Math.max(210, 0.45 * width)) / Math.sqrt(rows);
  const axis = axisFor(data, Math.max(2, Math.min(6, panelHeight / (3.2 * type))));
  const left = 2.2 * type + Math.max(...axis.ticks.map(({ label }) => textWidth(label, type)));
  const right = width - 0.5 * type - (data.lsds.length ? (1.4 + 1.2 * data.lsds.length) * type : 0);
  const gap = 0.9 * type;
  const span = Math.max(10, (right - left - gap * (columns - 1)) / columns);

  const amounts = levels.map(Number);
  const [least = 0, most = 0] = [amounts[0], amounts.at(-1)];
  const pad = Math.min(span / (2 * levels.length), levels.length > 2 ? 2.2 * type : Infinity);
  const across: Layout["across"] = (level) =>
    isSpaced && most > least
      ? pad + ((Number(level) - least) / (most - least)) * (span - 2 * pad)
      : ((levels.indexOf(String(level)) + 0.5) * span) / levels.length;
  const gaps = levels.slice(1).map((level, i) => across(level) - across(levels[i] ?? ""));
  const band = isSpaced ? Math.max(1.5 * type, Math.min(2 * pad, ...gaps)) : span / levels.length;
  const slot = Math.min(
    ((series.length > 1 ? 0.8 : 0.95) * band) / Math.max(1, series.length),
    (isJoined(data) ? 1.2 : 4.5) * type,
  );
  const wouldOverlap = points.some(({ lower, upper, units }) => lower !== null || upper !== null || units.length > 0);
  const dodge = isJoined(data) ? Math.min(slot, wouldOverlap ? 0.55 * type : 0) : slot;
  const offsetOf = (point: FigurePoint) =>
    across(point.level) + (series.length ? series.indexOf(point.series ?? "") - (series.length - 1) / 2 : 0) * dodge;

  const labels = labelsOf(data, across, band, type);
  const key = keyOf(data, width, left, type);
  const longest = Math.max(0, ...points.map(({ letters = "" }) => textWidth(letters, 0.9 * type)));
  const areLettersUpright = areLettersStacked(data) || longest <= (series.length > 1 ? slot : band);
  const tiers = tiersOf(data, offsetOf, type);
  const headroom = longest
    ? areLettersUpright
      ? (0.2 + 0.9 * (areLettersStacked(data) ? series.length : 1)) * type
      : longest + 0.3 * type
    : (Math.max(-1, ...tiers) + 1) * TIER_HEIGHT * type;
  const above = (data.panels.length ? 1.5 : 0) * type + headroom + 0.6 * type;
  const below = 0.7 * type + depthOf(labels);
  const [head, foot] = [key.length ? (key.at(-1)?.y ?? 0) + 0.9 * type : 0, (plainText(data.x) ? 1.7 : 0.3) * type];
  const height = given.height ?? Math.round(head + rows * (above + panelHeight + below) + foot);
  const pitch = (height - head - foot) / rows;
  const panels = Array.from({ length: count }, (_, i): Panel => {
    const [x, y] = [left + (i % columns) * (span + gap), head + Math.floor(i / columns) * pitch];
    const bottom = y + Math.max(pitch - below, 20);
    return {
      name: data.panels[i],
      left: x,
      right: x + span,
      head: y,
      top: Math.min(y + above, bottom - 10),
      bottom,
      isFirstInRow: i % columns === 0,
    };
  });
  const panelOf: Layout["panelOf"] = ({ panel }) => panels[Math.max(0, data.panels.indexOf(panel ?? ""))] as Panel;
  return {
    ...{ width, height, type, axis, panels, key, slot, dodge, labels, areLettersUpright, tiers, across, panelOf },
    xOf: (point) => panelOf(point).left + offsetOf(point),
    yOf(item, value) {
      const { top, bottom } = panelOf(item);
      return bottom + (top - bottom) * axis.share(Math.min(axis.high, Math.max(axis.low, value)));
    },
  };
}
