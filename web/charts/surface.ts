// A fitted surface: from above, from the side, and along each factor.

import { areaY, contour, dot, frame, line, type PlotOptions, ruleX, text } from "@observablehq/plot";
import type { RegionAxis, RequestOf, SurfaceProfile, Table } from "../engine/engine.ts";
import { tickNumber, typeset } from "../language/numbers.ts";
import { inWords } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import {
  accent,
  alert,
  base,
  type Canvas,
  faint,
  ink,
  muted,
  paper,
  quantity,
  quantityAcross,
  seriesColours,
  seriesDashes,
  shortened,
} from "./theme.ts";
import { triangleFrame, triangleMarks } from "./triangle.ts";

type Range = Pick<RegionAxis, "name" | "low" | "high">;

/** Values over two ranges, row after row from the lowest. */
interface Gridded {
  across: Range;
  up: Range;
  side: number;
}

export interface ContourData extends Gridded {
  /** A layer with limits is shaded where it is beyond them. One without gets evenly spaced contours. */
  layers: readonly { label: Text; values: readonly number[]; limits?: { low: number | null; high: number | null } }[];
  inside: readonly boolean[];
  points: readonly { x: number; y: number }[];
  mark?: { x: number; y: number };
  /** For three ingredients, the labels of the left, right and top corners. Both ranges are then 0 to 1. */
  corners?: readonly Text[];
}

const extent = (values: readonly number[]) => {
  const finite = values.filter(Number.isFinite);
  return [Math.min(...finite), Math.max(...finite)] as const;
};

function roundLevels(values: readonly number[]): number[] {
  const [low, high] = extent(values);
  if (!(high - low > 1e-9 * Math.abs(high))) return [];
  const decade = 10 ** Math.floor(Math.log10((high - low) / 9));
  const step = decade * ([1, 2, 5].find((size) => (high - low) / (size * decade) <= 10) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

export function contourChart(
  { across, up, side, layers, inside, points, mark, corners }: ContourData,
  canvas: Canvas,
): PlotOptions {
  const along = ({ low, high }: Range, step: number) => low + ((high - low) * step) / (side - 1);
  const [x1, x2, y1, y2] = [across, up].flatMap((range) => [along(range, -0.5), along(range, side - 0.5)]);
  const grid = { width: side, height: side, x1, x2, y1, y2, clip: true };
  const place = (cell: number) => ({ x: along(across, cell % side), y: along(up, Math.floor(cell / side)) });
  // A pale wash would hide the shading of limits.
  const outside = layers.some(({ limits }) => limits)
    ? { stroke: muted, strokeDasharray: "2 4" }
    : { fill: paper, fillOpacity: 0.7 };
  const taken: [number, number][] = [];

  /** On the contour, away from the frame and from the labels so far. */
  const labelPlace = (values: readonly number[], level: number) => {
    const crosses = (cell: number, next: number) =>
      ((values[cell] ?? level) - level) * ((values[next] ?? level) - level) < 0;
    const spots = values.flatMap((_, cell) => {
      const [x, y] = [cell % side, Math.floor(cell / side)];
      const slant = corners ? y / 2 : 0;
      const toFrame = Math.min(x - 1 - slant, y, side - 2 - x - slant, side - 1 - y);
      if (toFrame < 1 || !(crosses(cell, cell + 1) || crosses(cell, cell + side))) return [];
      return [{ cell, x, y, room: Math.min(2 * toFrame, ...taken.map(([i, j]) => Math.hypot(x - i, y - j))) }];
    });
    const [best] = spots.sort((a, b) => b.room - a.room);
    if (!best || best.room < 3) return [];
    taken.push([best.x, best.y]);
    return [place(best.cell)];
  };

  const drawn = layers.map(({ label, values, limits }, i) => {
    const levels = limits ? [limits.low, limits.high].filter((limit) => limit !== null) : roundLevels(values);
    const colour = limits ? seriesColours[i % seriesColours.length] : accent;
    const beyond = values.map((value) =>
      Math.max((limits?.low ?? -Infinity) - value, value - (limits?.high ?? Infinity)),
    );
    const shades = limits
      ? contour(beyond, { ...grid, thresholds: [0], fill: muted, fillOpacity: 0.25 })
      : contour(values, { ...grid, thresholds: levels, fill: accent, fillOpacity: 0.05 });
    const lines = contour(values, { ...grid, thresholds: levels, stroke: colour, strokeDasharray: seriesDashes[i] });
    const labels = levels.flatMap((level) =>
      labelPlace(values, level).map((at) => ({
        ...at,
        words: `${limits ? `${shortened(label, 12)} ` : ""}${tickNumber(level)}`,
      })),
    );
    return { shapes: levels.length ? [shades, lines] : [], labels };
  });
  const square = {
    ...base(canvas),
    height: Math.round(Math.min(420, 0.95 * canvas.width)),
    x: { ...quantityAcross(across.name), nice: false, inset: 0, domain: [across.low, across.high] },
    y: { ...quantity(up.name), nice: false, grid: false, domain: [up.low, up.high] },
  } satisfies PlotOptions;
  return {
    ...(corners ? triangleFrame(canvas) : square),
    marks: [
      drawn.map(({ shapes }) => shapes),
      contour(
        inside.map((is) => (is ? 0 : 1)),
        { ...grid, thresholds: [0.5], blur: 1, ...outside },
      ),
      corners ? triangleMarks(corners) : frame({ stroke: faint }),
      dot(points, { x: "x", y: "y", r: 3.5, fill: ink, stroke: paper }),
      text(
        drawn.flatMap(({ labels }) => labels),
        { x: "x", y: "y", text: "words", fill: ink, stroke: paper, strokeWidth: 3 },
      ),
      dot(mark ? [mark] : [], { x: "x", y: "y", r: 7, symbol: "star", fill: alert, stroke: paper }),
    ],
  };
}

export interface ReliefData extends Gridded {
  response: Text;
  values: readonly number[];
}

/** A mesh seen from the corner where both factors are low, drawn from back to front. */
export function reliefChart({ across, up, side, response, values }: ReliefData, canvas: Canvas): PlotOptions {
  const [low, high] = extent(values);
  const seen = (u: number, v: number, height: number): [number, number] => [
    u - 0.8 * v,
    0.25 * u + 0.35 * v + 0.7 * height,
  ];
  const last = side - 1;
  const heightAt = (i: number, j: number) => ((values[j * side + i] ?? low) - low) / (high - low || 1);
  const steps = Array.from({ length: last / 2 }, (_, step) => last - 2 - 2 * step);
  const mesh = steps.flatMap((j) =>
    steps.flatMap((i) =>
      (
        [
          [i, j],
          [i + 2, j],
          [i + 2, j + 2],
          [i, j + 2],
        ] as const
      ).map(([a, b]) => {
        const [x, y] = seen(a / last, b / last, heightAt(a, b));
        return { x, y, tile: j * side + i };
      }),
    ),
  );
  const short = (value: number) => typeset({ value, precision: { most: 4 } });
  const label = (at: [number, number], words: string, textAnchor: "start" | "end" | "middle", dy: number) =>
    text([at], { text: () => words, textAnchor, dy, fill: ink });
  const range = ({ name, ...ends }: { name: Text; low: number; high: number }) =>
    inWords("{name}, {low} to {high}", { name: shortened(name, 14), low: short(ends.low), high: short(ends.high) });
  return {
    ...base(canvas),
    height: Math.round(Math.min(420, 0.95 * canvas.width)),
    marginLeft: 16,
    x: { axis: null, domain: [-0.85, 1.05] },
    y: { axis: null, domain: [0, 1.3] },
    marks: [
      line([seen(0, 1, 1), seen(0, 1, 0), seen(0, 0, 0), seen(1, 0, 0), seen(1, 1, 0), seen(0, 1, 0)], {
        stroke: muted,
        strokeWidth: 1,
      }),
      line(mesh, { x: "x", y: "y", z: "tile", curve: "linear-closed", fill: paper, stroke: accent, strokeWidth: 0.7 }),
      label(seen(0.2, 0, 0), `${range(across)} →`, "start", 16),
      label(seen(0, 0.05, 0), `← ${range(up)}`, "end", 18),
      label([-0.85, 1.3], `↑ ${range({ name: response, low, high })}`, "start", -14),
    ],
  };
}

export interface ProfilerData {
  response: string;
  axes: readonly RegionAxis[];
  profile: SurfaceProfile;
  /** What the page needs to move it, and the setting that keeps where it was left. */
  live: { table: Table; request: RequestOf<"surface_profile">; key: string };
  /** The vertical scale covers this at least, so that it stays still while sliders move. */
  span: readonly number[];
}

/** A panel for each factor, side by side on one scale. */
export function profilerChart(
  { response, axes, profile: { traces, prediction }, span }: ProfilerData,
  canvas: Canvas,
): PlotOptions {
  const room = Math.floor((canvas.width - 70) / axes.length / 7);
  const panels = axes.map(({ name, levels, ...ends }, i) => {
    const { low, high } = levels.length ? { low: -0.5, high: levels.length - 0.5 } : ends;
    const across = (value: number) => i + 0.06 + (0.88 * (value - low)) / (high - low);
    const trace = traces[i];
    const x = trace?.x.map(across) ?? [];
    if (levels.length) {
      const isSet = (_: number, level: number) => levels[level] === prediction.at[name];
      const letters = Math.floor(room / levels.length);
      return [
        ruleX(x, { x, y1: trace?.low, y2: trace?.high, stroke: accent, strokeOpacity: 0.35, strokeWidth: 5 }),
        dot(x, {
          x,
          y: trace?.value,
          r: 4,
          stroke: accent,
          fill: (at, level) => (isSet(at, level) ? ink : paper),
          title: levels,
        }),
        letters > 1
          ? text(x, {
              x,
              text: levels.map((level) => shortened(level, letters)),
              frameAnchor: "bottom",
              dy: 16,
              fill: muted,
            })
          : null,
      ];
    }
    const within = trace?.value.map((value, step) => (trace.inside[step] ? value : Number.NaN));
    const here = across(Number(prediction.at[name]));
    return [
      areaY(x, { x, y1: trace?.low, y2: trace?.high, fill: accent, fillOpacity: 0.15 }),
      line(x, { x, y: trace?.value, stroke: accent, strokeDasharray: "2 4" }),
      line(x, { x, y: within, stroke: accent, strokeWidth: 2 }),
      ruleX([here], { stroke: muted, strokeDasharray: "2 3", clip: true }),
      dot([[here, prediction.value]], { r: 4, fill: ink, clip: true }),
    ];
  });
  return {
    ...base(canvas),
    x: {
      domain: [0, axes.length],
      ticks: axes.map((_, i) => i + 0.5),
      tickSize: 0,
      tickPadding: axes.some(({ levels }) => levels.length) ? 24 : undefined,
      tickFormat: (at: number) => shortened(axes[Math.floor(at)]?.name ?? "", Math.max(room, 2)),
    },
    y: {
      ...quantity(response),
      domain: extent([...span, ...traces.flatMap(({ low, high, value }) => [...low, ...high, ...value])]),
    },
    marks: panels,
  };
}
