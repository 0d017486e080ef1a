import { link, type PlotOptions, rect, text } from "@observablehq/plot";
import {
  accent,
  alert,
  base,
  type Canvas,
  faint,
  ink,
  muted,
  type Pickable,
  pickable,
  seriesColours,
} from "./theme.ts";

export interface FieldPlot extends Pickable {
  /** Its column and its row in the field, from 1. */
  x: number;
  y: number;
  plot?: string;
  /** What is written in it. */
  shows: string;
  label: string;
}

export interface FieldData {
  x: string;
  y: string;
  points: readonly FieldPlot[];
  /** For each point: the number of a colour, or a strength from −1 to 1; null for bare ground. */
  tints: readonly (number | null)[];
  tinting: "series" | "strength";
  /** Each point's group in each grouping that is outlined, the coarsest first. */
  outlines: readonly (readonly number[])[];
}

const LETTER_WIDTH = 0.58;
const SMALLEST_TYPE = 8;

/** The sides of plots that lie on the edge of their group. */
function edgesOf(points: readonly FieldPlot[], groups: readonly number[]) {
  const groupAt = new Map(points.map(({ x, y }, i) => [`${x} ${y}`, groups[i]]));
  return points.flatMap(({ x, y }, i) =>
    (
      [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ] as const
    )
      .filter(([dx, dy]) => groupAt.get(`${x + dx} ${y + dy}`) !== groups[i])
      .map(([dx, dy]) => ({
        x1: x + (dx - dy) / 2,
        x2: x + (dx + dy) / 2,
        y1: y + (dy - dx) / 2,
        y2: y + (dy + dx) / 2,
      })),
  );
}

const longest = (lines: readonly string[]) => lines.reduce((most, line) => Math.max(most, line.length), 1);

/** Plots seen from above. Every plot is labelled where there is room, so that colour only repeats what is written. */
export function fieldChart({ x, y, points, tints, tinting, outlines }: FieldData, canvas: Canvas): PlotOptions {
  const columns = points.reduce((most, point) => Math.max(most, point.x), 1);
  const rows = points.reduce((most, point) => Math.max(most, point.y), 1);
  const margin = { marginLeft: y ? 46 : 3, marginRight: 3, marginTop: x ? 40 : 3, marginBottom: 3 };
  const sideways = margin.marginLeft + margin.marginRight;
  const wanted = Math.max(54, 13 * LETTER_WIDTH * longest(points.map(({ shows }) => shows)) + 14);
  const across = Math.min(wanted, (canvas.width - sideways) / columns);
  const sizeFor = (lines: readonly string[]) => Math.min(13, (across - 4) / LETTER_WIDTH / longest(lines));

  // Words break onto lines when they must. Where even that fails a plot shows its number, or a value its sign.
  const numbers = points.map(({ plot = "" }) => plot);
  const choices = [
    points.map(({ shows }) => [shows]),
    points.map(({ shows }) => shows.split(/,? /).slice(0, 4)),
    points.map(({ shows, plot = "" }) => [tinting === "series" ? plot : shows.replace(/[^+−]/g, "")]),
  ];
  const chosen = choices.findIndex((lines, i) => sizeFor(lines.flat()) >= (i === 0 ? 10 : SMALLEST_TYPE));
  const written = choices[chosen] ?? points.map(() => [""]);
  const size = chosen < 0 ? SMALLEST_TYPE : sizeFor(written.flat());
  const numbered = chosen >= 0 && chosen < 2 && numbers.some(Boolean) && sizeFor(numbers) >= 10;
  const lines = written.reduce((most, each) => Math.max(most, each.length), 1);
  const down = Math.max(Math.min(0.66 * across, 36), chosen < 0 ? 0 : lines * (size + 1) + (numbered ? 21 : 7));

  const ticks = (count: number, room: number) =>
    Array.from({ length: count }, (_, i) => i + 1).filter((at) => room >= 17 || at % (room >= 4 ? 5 : 25) === 0);
  const axis = { labelArrow: "none", labelAnchor: "center", tickSize: 0, tickFormat: "d" } as const;
  const colourOf = (tint: number) =>
    tinting === "series" ? (seriesColours[tint % seriesColours.length] ?? accent) : tint < 0 ? alert : accent;
  const opacityOf = (tint: number | null | undefined) =>
    tint == null ? 0 : tinting === "series" ? (tint < seriesColours.length ? 0.24 : 0.08) : 0.55 * Math.abs(tint);
  return {
    ...base(canvas),
    ...margin,
    width: Math.round(across * columns + sideways),
    height: Math.round(down * rows + margin.marginTop + margin.marginBottom),
    x: {
      ...axis,
      axis: x ? "top" : null,
      label: x,
      labelOffset: 36,
      domain: [0.5, columns + 0.5],
      ticks: ticks(columns, across),
    },
    y: { ...axis, axis: y ? "left" : null, label: y, domain: [rows + 0.5, 0.5], ticks: ticks(rows, down) },
    color: { type: "identity" },
    opacity: { type: "identity" },
    marks: [
      rect(points, {
        x1: (point) => point.x - 0.5,
        x2: (point) => point.x + 0.5,
        y1: (point) => point.y - 0.5,
        y2: (point) => point.y + 0.5,
        fill: (_, i) => colourOf(tints[i] ?? 0),
        fillOpacity: (_, i) => opacityOf(tints[i]),
        stroke: faint,
        title: "label",
        render: pickable(points),
      }),
      outlines.map((groups, level) =>
        link(edgesOf(points, groups), {
          x1: "x1",
          x2: "x2",
          y1: "y1",
          y2: "y2",
          stroke: ink,
          strokeWidth: outlines.length === 1 ? 1.6 : ([2.8, 1.1][level] ?? 0.5),
          strokeLinecap: "square",
        }),
      ),
      text(points, {
        x: "x",
        y: "y",
        dy: numbered ? 5 : 0,
        text: (_, i) => written[i]?.join("\n"),
        fontSize: size,
        fill: ink,
        pointerEvents: "none",
      }),
      numbered
        ? text(points, {
            x: "x",
            y: "y",
            dx: 3 - across / 2,
            dy: 8 - down / 2,
            text: "plot",
            textAnchor: "start",
            fontSize: 9,
            fill: tinting === "series" ? muted : ink,
            pointerEvents: "none",
          })
        : null,
    ],
  };
}
