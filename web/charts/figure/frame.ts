// The figure's axes, titles and annotations: all but its series.
import { link, type Markish, text } from "@observablehq/plot";
import { inWords, plainText } from "../../language/plain.ts";
import { ink } from "../theme.ts";
import { type FigureData, type FigurePoint, valuesOf } from "./data.ts";
import { type Layout, TIER_HEIGHT } from "./layout.ts";

export type Stroke = readonly [x1: number, y1: number, x2: number, y2: number];

export const strokes = (given: readonly Stroke[], stroke: string, strokeWidth: number, more = {}) =>
  link(given, {
    x1: (s) => s[0],
    y1: (s) => s[1],
    x2: (s) => s[2],
    y2: (s) => s[3],
    curve: "linear",
    stroke,
    strokeWidth,
    ...more,
  });

export const labelled = (given: readonly { x: number; y: number; label: string }[], more = {}) =>
  text(given, { x: "x", y: "y", text: "label", fill: ink, ...more });

function axes({ x, y }: FigureData, { panels, axis, labels, type, height, yOf }: Layout): Markish[] {
  const tick = 0.35 * type;
  const [first, last] = [panels[0], panels.at(-1)];
  const rightmost = Math.max(...panels.map(({ right }) => right));
  const heights = panels.flatMap((panel) =>
    axis.ticks.map(({ value, label }) => ({ panel, label, y: yOf({ panel: panel.name }, value) })),
  );
  const places = panels.flatMap(({ left, bottom }) =>
    labels.ticks.map(({ at, lines }) => ({ x: left + at, bottom, lines })),
  );
  return [
    strokes(
      [
        ...panels.flatMap(({ left, right, top, bottom }): Stroke[] => [
          [left, top, left, bottom],
          [left, bottom, right, bottom],
        ]),
        ...heights.map(({ panel: { left }, y: at }): Stroke => [left - tick, at, left, at]),
        ...places.map(({ x: at, bottom }): Stroke => [at, bottom, at, bottom + tick]),
      ],
      ink,
      0.8,
      { strokeLinecap: "square" },
    ),
    labelled(
      heights
        .filter(({ panel }) => panel.isFirstInRow)
        .map(({ panel, ...rest }) => ({ ...rest, x: panel.left - 1.6 * tick })),
      { textAnchor: "end" },
    ),
    labelled(
      places.flatMap(({ x: at, bottom, lines }) =>
        lines.map((label, i) => ({ x: at, y: bottom + (labels.rotate ? 0.65 : 1.1 + 1.15 * i) * type, label })),
      ),
      { fontSize: labels.type, rotate: labels.rotate, textAnchor: labels.rotate ? "end" : "middle" },
    ),
    labelled(
      panels.flatMap(({ name, left, right, head }) =>
        name ? [{ x: (left + right) / 2, y: head + 0.9 * type, label: name }] : [],
      ),
      { fontWeight: "bold" },
    ),
    labelled([{ x: ((first?.left ?? 0) + rightmost) / 2, y: height - 0.8 * type, label: plainText(x) }]),
    labelled([{ x: 0.7 * type, y: ((first?.top ?? 0) + (last?.bottom ?? 0)) / 2, label: plainText(y) }], {
      rotate: -90,
    }),
  ];
}

/** The highest place that a mean's marks reach. */
export const topOf = ({ style }: FigureData, { yOf }: Layout, point: FigurePoint) =>
  yOf(
    point,
    valuesOf(point).reduce<number>((top, value) => Math.max(top, value ?? top), style === "bars" ? 0 : -Infinity),
  );

function brackets(data: FigureData, layout: Layout): Markish[] {
  const { tiers, type, xOf } = layout;
  const topIn = (panel?: string) =>
    Math.min(...data.points.filter((point) => point.panel === panel).map((point) => topOf(data, layout, point)));
  const placed = data.brackets.flatMap(({ from, to, label }, i) => {
    const [first, second] = [data.points[from], data.points[to]];
    if (!first || !second) return [];
    const y = topIn(first.panel) - (0.75 + TIER_HEIGHT * (tiers[i] ?? 0)) * type;
    return [{ ends: [xOf(first), xOf(second)] as const, y, label: plainText(label) }];
  });
  return [
    strokes(
      placed.flatMap(({ ends: [from, to], y }): Stroke[] => [
        [from, y, to, y],
        [from, y, from, y + 0.3 * type],
        [to, y, to, y + 0.3 * type],
      ]),
      ink,
      0.7,
    ),
    labelled(
      placed.map(({ ends, y, label }) => ({ x: (ends[0] + ends[1]) / 2, y: y - 0.6 * type, label })),
      { fontSize: 0.9 * type },
    ),
  ];
}

function lsdBars({ lsds }: FigureData, { panels, axis, type }: Layout): Markish[] {
  const [first] = panels;
  if (!first || lsds.length === 0) return [];
  const start = Math.max(...panels.map(({ right }) => right)) + 1.6 * type;
  const top = first.top + type;
  const bars = lsds.map((lsd, i) => ({
    x: start + 1.2 * type * i,
    foot: Math.min(first.bottom, top + (lsd / (axis.high - axis.low)) * (first.bottom - first.top)),
  }));
  const cap = (x: number, y: number): Stroke => [x - 0.3 * type, y, x + 0.3 * type, y];
  return [
    strokes(
      bars.flatMap(({ x, foot }): Stroke[] => [[x, top, x, foot], cap(x, top), cap(x, foot)]),
      ink,
      1,
    ),
    labelled(
      [
        { x: start + 0.6 * type * (lsds.length - 1), y: top - 0.8 * type, label: inWords("LSD") },
        ...(lsds.length > 1 ? bars.map(({ x, foot }, i) => ({ x, y: foot + 0.8 * type, label: String(i + 1) })) : []),
      ],
      { fontSize: 0.9 * type },
    ),
  ];
}

export const frameMarks = (data: FigureData, layout: Layout): Markish[] => [
  ...axes(data, layout),
  ...brackets(data, layout),
  ...lsdBars(data, layout),
];
