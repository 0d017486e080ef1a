import { link, type PlotOptions, rect, text } from "@observablehq/plot";
import { plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import {
  accent,
  alert,
  base,
  type Canvas,
  faint,
  hint,
  ink,
  labelWidth,
  muted,
  type Pickable,
  pickable,
  seriesColours,
  shortened,
} from "./theme.ts";

export interface FieldPlot extends Pickable {
  /** Its column and its row in the field, from 1. */
  x: number;
  y: number;
  plot?: string;
  /** What is written in it. */
  shows: string;
  /** What is written where that does not fit, if not the plot's number. */
  brief?: string;
  label: Text;
}

export interface FieldData {
  x: Text;
  y: Text;
  /** The names of the columns and of the rows, where they are not just numbered. An empty list leaves a side bare. */
  ticks?: { x: readonly Text[]; y: readonly Text[] };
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

/** The options of a side whose plots each have this much room. Labels thin out when they are crowded. */
function sideOf(label: Text, names: readonly Text[] | undefined, count: number, room: number, needed: number) {
  const every = room >= needed ? 1 : names ? Math.ceil(needed / room) : room >= 4 ? 5 : 25;
  const ticks = Array.from({ length: count }, (_, i) => i + 1).filter((at) => (names ? at - 1 : at) % every === 0);
  const tickFormat = (at: number) => (names ? shortened(names[at - 1] ?? "", 12) : String(at));
  return {
    label: plainText(label),
    ticks,
    tickFormat,
    labelArrow: "none",
    labelAnchor: "center",
    tickSize: 0,
  } as const;
}

const longest = (lines: readonly string[]) => lines.reduce((most, line) => Math.max(most, line.length), 1);

/** Plots seen from above. Every plot is labelled where there is room, so that colour only repeats what is written. */
export function fieldChart({ x, y, ticks, points, tints, tinting, outlines }: FieldData, canvas: Canvas): PlotOptions {
  const columns = points.reduce((most, point) => Math.max(most, point.x), 1);
  const rows = points.reduce((most, point) => Math.max(most, point.y), 1);
  const [hasTop, hasLeft] = ticks ? [ticks.x.length > 0, ticks.y.length > 0] : [x !== "", y !== ""];
  const marginLeft = hasLeft ? (y ? 32 : 12) + Math.min(84, ticks ? labelWidth(ticks.y) : 14) : 3;
  const margin = { marginLeft, marginRight: 3, marginTop: hasTop ? (x ? 40 : 22) : 3, marginBottom: 3 };
  const sideways = margin.marginLeft + margin.marginRight;
  const wanted = Math.max(54, 13 * LETTER_WIDTH * longest(points.map(({ shows }) => shows)) + 14);
  const across = Math.min(wanted, (canvas.width - sideways) / columns);
  const sizeFor = (lines: readonly string[]) => Math.min(13, (across - 4) / LETTER_WIDTH / longest(lines));

  // Words break onto lines when they must. Where even that fails a plot shows its number, or a value its sign.
  const numbers = points.map(({ plot = "" }) => plot);
  const broken = points.map(({ shows }) => shows.split(/,? /).slice(0, 4));
  const fits = broken.map((lines) => sizeFor(lines) >= SMALLEST_TYPE);
  // A few long names do not cost all the others theirs.
  const sparesRest = tinting === "series" && 2 * fits.filter(Boolean).length >= points.length;
  const room = Math.floor((across - 4) / LETTER_WIDTH / SMALLEST_TYPE);
  const standIn = ({ shows, plot, brief = plot }: FieldPlot) => [brief ?? shortened(shows, room)];
  const choices = [
    points.map(({ shows }) => [shows]),
    sparesRest ? points.map((point, i) => (fits[i] && broken[i]) || standIn(point)) : broken,
    points.map(({ shows, plot = "", brief = plot }) => [tinting === "series" ? brief : shows.replace(/[^+−]/g, "")]),
  ];
  const chosen = choices.findIndex((lines, i) => sizeFor(lines.flat()) >= (i === 0 ? 10 : SMALLEST_TYPE));
  const written = choices[chosen] ?? points.map(() => [""]);
  const size = chosen < 0 ? SMALLEST_TYPE : sizeFor(written.flat());
  const numbered = chosen >= 0 && chosen < 2 && numbers.some(Boolean) && sizeFor(numbers) >= 10;
  const lines = written.reduce((most, each) => Math.max(most, each.length), 1);
  const down = Math.max(
    Math.min(0.66 * across, 36, Math.max(20, 360 / rows)),
    chosen < 0 ? 0 : lines * (size + 1) + (numbered ? 21 : 7),
  );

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
      ...sideOf(x, ticks?.x, columns, across, ticks ? Math.min(84, labelWidth(ticks.x)) + 4 : 17),
      axis: hasTop ? "top" : null,
      labelOffset: 36,
      domain: [0.5, columns + 0.5],
    },
    y: { ...sideOf(y, ticks?.y, rows, down, 17), axis: hasLeft ? "left" : null, domain: [rows + 0.5, 0.5] },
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
        title: hint,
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
