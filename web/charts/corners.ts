import { dot, line, link, type PlotOptions, text } from "@observablehq/plot";
import { plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import { accent, base, type Canvas, ink, muted, type Pickable, paper, pickable, quantity, shortened } from "./theme.ts";

export interface MainEffectsData {
  y: Text;
  /** The levels of each factor in turn, from the lowest. */
  points: readonly (Pickable & { factor: string; level: string; mean: number | null })[];
}

/** Each factor's means, side by side on one scale. */
export function mainEffectsChart({ y, points }: MainEffectsData, canvas: Canvas): PlotOptions {
  const names = [...new Set(points.map(({ factor }) => factor))];
  const factors = names.length;
  const letters = Math.max(3, Math.floor((canvas.width - 70) / factors / 7));
  const placed = names.flatMap((factor, panel) => {
    const own = points.filter((point) => point.factor === factor);
    const short = (level: string, i: number) =>
      own.length === 2 ? (i ? "+" : "−") : shortened(level, Math.max(2, Math.floor(letters / own.length)));
    return own.map((point, i) => ({
      ...point,
      at: panel + (i + 0.5) / own.length - 0.5,
      label: own.length * point.level.length <= letters ? point.level.replace(/^-/, "−") : short(point.level, i),
    }));
  });
  const under = { frameAnchor: "bottom", lineAnchor: "top" } as const;
  return {
    ...base(canvas),
    x: { axis: null, domain: [-0.5, factors - 0.5] },
    y: quantity(y),
    marks: [
      line(placed, { x: "at", y: "mean", z: "factor", stroke: accent }),
      dot(placed, { x: "at", y: "mean", r: 4, fill: accent, stroke: paper, title: "level", render: pickable(placed) }),
      text(placed, {
        ...under,
        x: "at",
        dy: 8,
        fill: muted,
        text: "label",
      }),
      text(names, {
        ...under,
        x: (_, i) => i,
        dy: 25,
        fill: ink,
        fontWeight: 600,
        text: (factor) => shortened(factor, letters),
      }),
    ],
  };
}

export interface CubeData {
  /** Across, up and, if there is a third, back. */
  axes: readonly { factor: string; low: string; high: string }[];
  /** In standard order, the first factor changing fastest. A corner with no runs is drawn hollow. */
  points: readonly (Pickable & { corner: Text; fitted: Text })[];
}

/** The fitted means at the corners of a square or a cube. */
export function cubeChart({ axes, points }: CubeData, canvas: Canvas): PlotOptions {
  const depth = axes.length > 2 ? 0.45 : 0;
  const place = (corner: number) => ({
    x: (corner & 1) + depth * (corner >> 2),
    y: ((corner >> 1) & 1) + depth * (corner >> 2),
  });
  const placed = points.map((point, corner) => ({ ...point, ...place(corner) }));
  const edges = points.flatMap((_, from) =>
    [1, 2, 4].flatMap((bit) =>
      from & bit || from + bit >= points.length
        ? []
        : [{ from: place(from), to: place(from + bit), hidden: from === 4 || from + bit === 4 }],
    ),
  );
  const ends = {
    x1: ({ from }) => from.x,
    y1: ({ from }) => from.y,
    x2: ({ to }) => to.x,
    y2: ({ to }) => to.y,
    stroke: muted,
    strokeWidth: 1,
  } satisfies Parameters<typeof link>[1];
  const [across, up, back] = axes.map(({ factor, low, high }) =>
    `${shortened(factor, 14)}: ${shortened(low, 8)} → ${shortened(high, 8)}`.replaceAll(" -", " −"),
  );
  const width = Math.min(canvas.width, 440);
  const label = { fill: muted } as const;
  return {
    ...base({ width }),
    height: width - 40,
    marginTop: 30,
    marginRight: 45,
    marginBottom: 45,
    marginLeft: 50,
    x: { axis: null, domain: [0, 1 + depth] },
    y: { axis: null, domain: [0, 1 + depth] },
    marks: [
      link(
        edges.filter(({ hidden }) => !hidden),
        ends,
      ),
      link(
        edges.filter(({ hidden }) => hidden),
        { ...ends, strokeDasharray: "3 3" },
      ),
      dot(placed, {
        x: "x",
        y: "y",
        r: 5,
        stroke: accent,
        fill: ({ rows }) => (rows?.length ? accent : paper),
        title: ({ corner }) => plainText(corner),
        render: pickable(placed),
      }),
      text(placed, {
        x: "x",
        y: "y",
        text: ({ fitted }) => plainText(fitted),
        dy: -15,
        fill: ink,
        stroke: paper,
        strokeWidth: 6,
        fontWeight: 600,
        fontSize: 13.5,
      }),
      text([across], { ...label, x: 0.5, y: 0, dy: 18 }),
      text([up], { ...label, x: 0, y: 0.5, dx: -18, rotate: -90 }),
      back ? text([back], { ...label, x: 1 + depth / 2, y: depth / 2, dx: 13, dy: 13, rotate: -47 }) : null,
    ],
  };
}
