import { dot, line, link, type PlotOptions, rect, ruleX, text } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { cornerKey } from "./key.ts";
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
  quantity,
  quantityAcross,
  shortened,
} from "./theme.ts";

export interface SharesData {
  x: Text;
  by: Text;
  sources: readonly Text[];
  /** Each has a percentage for each source. */
  measures: readonly { label: string; percents: readonly number[] }[];
  guides: readonly number[];
}

/** For each source, under its name, a bar for each measure of its share. */
export function sharesChart({ x, by, sources, measures, guides }: SharesData, canvas: Canvas): PlotOptions {
  const key = cornerKey(
    by,
    measures.map(({ label }) => label),
  );
  const pitch = measures.length + 2;
  return {
    ...base(canvas),
    height: 70 + 13 * pitch * sources.length,
    marginTop: 12,
    marginLeft: 12,
    marginRight: key.width,
    x: { ...quantityAcross(x), inset: 0 },
    y: { axis: null, domain: [pitch * sources.length - 0.5, -0.5] },
    marks: [
      ruleX(guides, { stroke: muted, strokeDasharray: "2 3", strokeOpacity: 0.6 }),
      text(sources, { x: 0, y: (_, i) => pitch * i + 0.3, text: (each) => shortened(each, 30), textAnchor: "start" }),
      measures.map(({ percents }, place) => {
        const bars = percents.map((percent, i) => ({ percent, y: pitch * i + place + 1.5 }));
        const { colour, symbol } = key.styleOf(place);
        return [
          rect(bars, { x1: 0, x2: "percent", y1: ({ y }) => y - 0.2, y2: ({ y }) => y + 0.2, fill: colour }),
          dot(bars, { x: "percent", y: "y", ...symbol }),
        ];
      }),
      key.marks,
    ],
  };
}

export interface ControlData {
  x: Text;
  y: Text;
  /** Panels side by side. */
  groups: readonly string[];
  points: readonly (Pickable & {
    group: number;
    level: string;
    y: number;
    centre: number;
    lower: number;
    upper: number;
    label: Text;
  })[];
  /** A point past the limits is a fault, and stands out. */
  marksOutside: boolean;
}

/** Shewhart's chart, with the points in order and a panel for each group. */
export function controlChart({ x, y, groups, points, marksOutside }: ControlData, canvas: Canvas): PlotOptions {
  const placed = points.map((point, at) => ({ ...point, at }));
  const panels = groups.flatMap((name, group) => {
    const own = placed.filter((point) => point.group === group);
    return own[0] ? [{ name, first: own[0].at, middle: own[0].at + (own.length - 1) / 2 }] : [];
  });
  const room = (canvas.width - 70) / points.length;
  const areLabelled = labelWidth(points.map(({ level }) => level)) + 2 <= room;
  const across = { x1: ({ at }: { at: number }) => at - 0.5, x2: ({ at }: { at: number }) => at + 0.5 };
  const isOut = ({ y, lower, upper }: (typeof placed)[0]) => marksOutside && (y < lower || y > upper);
  return {
    ...base(canvas),
    height: 240,
    marginTop: 44,
    x: {
      ...quantityAcross(x),
      nice: false,
      inset: 0,
      domain: [-0.5, points.length - 0.5],
      ticks: areLabelled ? placed.map(({ at }) => at) : [],
      tickFormat: (at: number) => points[at]?.level ?? "",
    },
    y: quantity(y),
    color: { type: "identity" },
    symbol: { type: "identity" },
    marks: [
      ruleX(panels.slice(1), { x: ({ first }) => first - 0.5, stroke: faint, strokeWidth: 2 }),
      text(panels, {
        x: "middle",
        text: ({ name }) => shortened(name, Math.max(3, Math.floor(canvas.width / panels.length / 9))),
        frameAnchor: "top",
        dy: -17,
        fontWeight: 600,
      }),
      link(placed, { ...across, y: "centre", stroke: ink }),
      ["lower", "upper"].map((limit) => link(placed, { ...across, y: limit, stroke: alert, strokeDasharray: "3 2" })),
      line(placed, { x: "at", y: "y", z: "group", stroke: accent, strokeWidth: 1.2 }),
      dot(placed, {
        x: "at",
        y: "y",
        r: 3.2,
        fill: (point) => (isOut(point) ? alert : accent),
        symbol: (point: (typeof placed)[0]) => (isOut(point) ? "square" : "circle"),
        title: hint,
        render: pickable(placed),
      }),
    ],
  };
}
