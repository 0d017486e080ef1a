// The figure of the means. Every mark is placed in pixels, so that it has exactly the size that was asked for.

import { dot, line, type Markish, type PlotOptions, rect } from "@observablehq/plot";
import {
  type Canvas,
  ink,
  muted,
  paper,
  pickable,
  scattered,
  seriesColours,
  seriesDashes,
  seriesSymbols,
} from "../theme.ts";
import { areLettersStacked, type FigureData, type FigurePoint, isJoined } from "./data.ts";
import { frameMarks, labelled, type Stroke, strokes, topOf } from "./frame.ts";
import { type Layout, layoutOf } from "./layout.ts";

/** For symbols, and for the larger areas of bars and boxes. Neighbours differ most. */
const GREY_SYMBOLS = [ink, paper, "#8c8c8c", paper, ink, "#8c8c8c", ink, paper];
const GREY_AREAS = ["#bdbdbd", paper, "#7d7d7d", "#e3e3e3", "#5c5c5c", "#d0d0d0", "#9c9c9c", "#f1f1f1"];

interface Look {
  stroke: string;
  fill: string;
  area: { fill: string; fillOpacity: number };
  symbol: (typeof seriesSymbols)[number];
  dash: string;
}

function lookOf({ look: { inks } }: FigureData, series: number): Look {
  const shape = { symbol: seriesSymbols[series] ?? "circle", dash: seriesDashes[series] ?? "none" };
  if (inks === "grey")
    return {
      ...shape,
      stroke: ink,
      fill: GREY_SYMBOLS[series] ?? ink,
      area: { fill: GREY_AREAS[series] ?? paper, fillOpacity: 1 },
    };
  const colour = inks[series] ?? seriesColours[series] ?? ink;
  return { ...shape, stroke: colour, fill: colour, area: { fill: colour, fillOpacity: 0.3 } };
}

const isWithin = ({ axis }: Layout, value: number | null): value is number =>
  value !== null && value >= axis.low && value <= axis.high;

/** Units that are near in value are spread sideways. Those of a pair stand on the inner side of their means. */
function unitsOf(data: FigureData, layout: Layout, point: FigurePoint) {
  const { slot, type, xOf } = layout;
  const spread = data.arePaired
    ? 0
    : Math.min(0.62 * slot, (isJoined(data) ? 0.4 : 0.45 * Math.sqrt(point.units.length)) * type * 1.6);
  const other = data.points.find((each) => each !== point);
  const inward =
    data.arePaired && other
      ? Math.sign(xOf(other) - xOf(point)) * (data.style === "points" ? 1.1 * type : slot / 2)
      : 0;
  // Beside a point, they leave its error bar clear.
  const isBeside = data.style === "points" && !isJoined(data) && !data.arePaired && slot > 1.5 * type;
  const centre = xOf(point) + inward;
  return point.units
    .toSorted((a, b) => a.value - b.value)
    .map((unit, rank) => {
      const share = scattered(rank);
      return {
        ...unit,
        panel: point.panel,
        x: isBeside ? centre - 0.5 * type - share * (slot / 2 - 0.6 * type) * 0.7 : centre + spread * (share - 0.5),
      };
    });
}

function dataMarks(data: FigureData, layout: Layout, points: readonly FigurePoint[], { stroke }: Look): Markish[] {
  const { type, yOf } = layout;
  const all = points.flatMap((point) => unitsOf(data, layout, point));
  const units = all.filter(({ value }) => isWithin(layout, value));
  const repeats = all.flatMap(({ repeats: own, rows, x, panel }) =>
    own.length > 1
      ? own.flatMap((value, i) => (isWithin(layout, value) ? [{ x, y: yOf({ panel }, value), row: rows[i] }] : []))
      : [],
  );
  const firstOfBlock = new Map(units.toReversed().map((unit) => [unit.block, unit]));
  const joins = (data.arePaired ? units : []).flatMap((second): Stroke[] => {
    const first = firstOfBlock.get(second.block) ?? second;
    return first === second ? [] : [[first.x, yOf(first, first.value), second.x, yOf(second, second.value)]];
  });
  const r = (units.length > 150 ? 0.13 : 0.17) * type;
  return [
    strokes(joins, muted, 0.5, { strokeOpacity: 0.7 }),
    dot(repeats, { x: "x", y: "y", r: 0.075 * type, fill: muted, render: pickable(repeats) }),
    dot(units, {
      x: "x",
      y: (unit) => yOf(unit, unit.value),
      r,
      stroke,
      strokeWidth: 0.7,
      strokeOpacity: 0.75,
      fill: paper,
      fillOpacity: 0.5,
      render: pickable(units),
    }),
  ];
}

function areaMarks(
  data: FigureData,
  layout: Layout,
  points: readonly FigurePoint[],
  { stroke, area }: Look,
): Markish[] {
  const { slot, xOf, yOf } = layout;
  const half = (data.series.length > 1 ? 0.46 : 0.36) * slot;
  const sides = { x1: (point: FigurePoint) => xOf(point) - half, x2: (point: FigurePoint) => xOf(point) + half };
  const filled = (
    given: readonly FigurePoint[],
    from: (point: FigurePoint) => number,
    to: (point: FigurePoint) => number,
  ) =>
    rect(given, {
      ...sides,
      y1: (point) => yOf(point, from(point)),
      y2: (point) => yOf(point, to(point)),
      ...area,
      stroke,
      strokeWidth: 0.8,
      render: pickable(given),
    });
  if (data.style === "bars")
    return [
      filled(
        points.filter(({ mean }) => mean !== null),
        () => 0,
        ({ mean }) => mean ?? 0,
      ),
    ];
  const boxed = points.filter(({ box }) => box.length);
  const at = (point: FigurePoint, part: number) => yOf(point, point.box[part] ?? 0);
  return [
    filled(
      boxed,
      ({ box }) => box[1] ?? 0,
      ({ box }) => box[3] ?? 0,
    ),
    strokes(
      boxed.flatMap((point): Stroke[] =>
        [0, 3].map((part) => [xOf(point), at(point, part), xOf(point), at(point, part + 1)]),
      ),
      stroke,
      0.8,
    ),
    strokes(
      boxed.map((point) => [sides.x1(point), at(point, 2), sides.x2(point), at(point, 2)]),
      stroke,
      1.6,
    ),
  ];
}

function errorBars({ style }: FigureData, layout: Layout, points: readonly FigurePoint[], look: Look): Markish {
  const { slot, type, xOf, yOf } = layout;
  const half = Math.min(0.25 * type, 0.3 * slot);
  const bars = points.flatMap((point): Stroke[] => {
    const { mean, lower, upper } = point;
    if (mean === null || (lower === null && upper === null)) return [];
    const x = xOf(point);
    const caps = [lower, upper].flatMap((end): Stroke[] =>
      isWithin(layout, end) ? [[x - half, yOf(point, end), x + half, yOf(point, end)]] : [],
    );
    // A limit that no value of the response can reach leaves the bar open.
    return [[x, yOf(point, lower ?? -Infinity), x, yOf(point, upper ?? Infinity)], ...caps];
  });
  return strokes(bars, style === "bars" ? ink : look.stroke, slot > 0.5 * type ? 1 : 0.6);
}

function lineMarks(data: FigureData, layout: Layout, points: readonly FigurePoint[], series: number): Markish[] {
  const { xOf, yOf, across, panelOf, dodge } = layout;
  const { stroke, dash } = lookOf(data, series);
  const drawn = (path: readonly { x: number; y: number }[]) =>
    line(path, { x: "x", y: "y", stroke, strokeWidth: 1.25, strokeDasharray: dash });
  const shift = data.series.length ? (series - (data.series.length - 1) / 2) * dodge : 0;
  const place = (item: { panel?: string }, value: number | null) =>
    isWithin(layout, value) ? yOf(item, value) : Number.NaN;
  const pathIn = (panel?: string) =>
    points
      .filter((point) => point.panel === panel)
      .map((point) => ({ x: xOf(point), y: place(point, point.mean) }))
      .sort((a, b) => a.x - b.x);
  return [
    ...(data.style === "lines" ? layout.panels.map(({ name }) => drawn(pathIn(name))) : []),
    ...data.curves
      .filter((curve) => curve.series === data.series[series])
      .map((curve) =>
        drawn(curve.points.map(({ x, y }) => ({ x: panelOf(curve).left + across(x) + shift, y: place(curve, y) }))),
      ),
  ];
}

const symbolOf = ({ symbol, fill, stroke }: Look, r: number) => ({ symbol, fill, stroke, strokeWidth: 0.9, r });

function seriesMarks(data: FigureData, layout: Layout, series: number): Markish[] {
  const { type, slot, xOf, yOf } = layout;
  const look = lookOf(data, series);
  const points = data.points.filter((point) => point.series === data.series[series]);
  const shown = data.style === "bars" ? [] : points.filter(({ mean }) => isWithin(layout, mean));
  return [
    ...(data.style === "bars" || data.style === "boxes" ? areaMarks(data, layout, points, look) : []),
    ...dataMarks(data, layout, points, look),
    ...lineMarks(data, layout, points, series),
    errorBars(data, layout, points, look),
    dot(shown, {
      x: xOf,
      y: (point) => yOf(point, point.mean ?? 0),
      ...symbolOf(look, Math.max(1.2, Math.min((data.style === "boxes" ? 0.22 : 0.28) * type, 0.3 * slot))),
      title: ({ level, series: own }) => (own ? `${level}, ${own}` : level),
      render: pickable(shown),
    }),
  ];
}

/** Over the top of each mean. Where lines would run through them, they stand over each level, in the order of its means. */
function letterMarks(data: FigureData, layout: Layout): Markish[] {
  const { type, xOf, areLettersUpright, dodge, across, panelOf } = layout;
  const lettered = data.points.filter(({ letters, mean }) => letters && mean !== null);
  const fontSize = 0.9 * type;
  if (areLettersStacked(data)) {
    const placeOf = (point: FigurePoint) => {
      const here = lettered.filter(({ level, panel }) => level === point.level && panel === point.panel);
      const rank = here.toSorted((a, b) => (a.mean ?? 0) - (b.mean ?? 0)).indexOf(point);
      const top = Math.min(...here.map((each) => topOf(data, layout, each)));
      return {
        x: panelOf(point).left + across(point.level),
        y: top - 0.8 * type - rank * fontSize,
        label: point.letters ?? "",
      };
    };
    return data.series.map((name, i) =>
      labelled(lettered.filter(({ series }) => series === name).map(placeOf), {
        fontSize,
        fill: lookOf(data, i).stroke,
      }),
    );
  }
  const placed = lettered.map((point) => {
    const { letters = "" } = point;
    return { x: xOf(point), y: topOf(data, layout, point) - (areLettersUpright ? 0.8 : 0.4) * type, label: letters };
  });
  const turned = { fontSize: Math.min(fontSize, Math.max(0.55 * type, dodge)), rotate: -90, textAnchor: "start" };
  return [labelled(placed, areLettersUpright ? { fontSize } : turned)];
}

function keyMarks(data: FigureData, { key, type }: Layout): Markish[] {
  return key.flatMap(({ series, label, x, y }): Markish[] => {
    if (series < 0)
      return [labelled([{ x, y, label }], { textAnchor: "start", fontWeight: data.series.length ? "bold" : "normal" })];
    const look = lookOf(data, series);
    const swatch = { x1: x + 0.8 * type, x2: x + 1.8 * type, y1: y - 0.4 * type, y2: y + 0.4 * type };
    return [
      isJoined(data) ? strokes([[x, y, x + 2 * type, y]], look.stroke, 1.25, { strokeDasharray: look.dash }) : null,
      data.style === "bars" || data.style === "boxes"
        ? rect([swatch], {
            x1: "x1",
            x2: "x2",
            y1: "y1",
            y2: "y2",
            ...look.area,
            stroke: look.stroke,
            strokeWidth: 0.8,
          })
        : dot([{ x: x + (isJoined(data) ? 1 : 1.5) * type, y }], { x: "x", y: "y", ...symbolOf(look, 0.28 * type) }),
      labelled([{ x: x + 2.3 * type, y, label }], { textAnchor: "start" }),
    ];
  });
}

export function figureChart(data: FigureData, canvas: Canvas): PlotOptions {
  const layout = layoutOf(data, canvas);
  const { width, height, type } = layout;
  const pixels = { type: "identity", axis: null } as const;
  return {
    ...{ width, height, margin: 0, x: pixels, y: pixels },
    style: { fontSize: `${type}px`, fontFamily: "inherit", background: "none" },
    marks: [
      ...Array.from({ length: Math.max(1, data.series.length) }, (_, series) =>
        seriesMarks(data, layout, series),
      ).flat(),
      ...frameMarks(data, layout),
      ...letterMarks(data, layout),
      ...keyMarks(data, layout),
    ],
  };
}
