import { dot, line, type PlotOptions, ruleY, text } from "@observablehq/plot";
import { plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import {
  accent,
  alert,
  base,
  type Canvas,
  hint,
  ink,
  levelsAcross,
  muted,
  type Pickable,
  pickable,
  quantity,
  quantityAcross,
} from "./theme.ts";

export interface EvidenceData {
  x: Text;
  y: Text;
  /** With levels, a point's x is the index of one. */
  levels?: readonly Text[];
  /** Points of one series are joined. */
  points: readonly (Pickable & { x: number; y: number; marked?: boolean; series?: string; label?: Text })[];
  /** A level line to judge the points by. */
  rule?: number | null;
  /** Lines alone, with no dots. */
  smooth?: boolean;
}

/** A small chart in which the points that matter stand out, by shape as well as colour. */
export function evidenceChart({ x, y, levels = [], points, rule, smooth }: EvidenceData, canvas: Canvas): PlotOptions {
  const marked = points.filter((point) => point.marked);
  const others = smooth ? [] : points.filter((point) => !point.marked);
  const joined = points.filter(({ series }) => series !== undefined);
  const inColour = new Set(marked.map(({ series }) => series));
  const room = { width: Math.min(canvas.width, 460) };
  return {
    ...base(room),
    x: quantityAcross(x),
    ...(levels.length > 0 && levelsAcross(room, x, levels)),
    y: quantity(y),
    color: { type: "identity" },
    marks: [
      rule == null ? null : ruleY([rule], { stroke: muted, strokeDasharray: smooth ? "4 3" : "none" }),
      line(joined, {
        x: "x",
        y: "y",
        z: "series",
        stroke: ({ series }) => (inColour.has(series) ? alert : accent),
        strokeWidth: 1.4,
      }),
      dot(others, {
        x: "x",
        y: "y",
        r: points.length > 150 ? 2 : 3.2,
        stroke: accent,
        strokeWidth: 1.2,
        fill: accent,
        fillOpacity: 0.18,
        title: hint,
        render: pickable(others),
      }),
      dot(marked, { x: "x", y: "y", symbol: "diamond", r: 4.5, fill: alert, title: hint, render: pickable(marked) }),
    ],
  };
}

export interface HalvesData {
  x: Text;
  y: Text;
  points: readonly { term: Text; x: number; y: number }[];
  /** Of the circle within which effects are like noise. */
  radius: number | null;
}

/** Each effect in one half against the same in the other, on equal scales. */
export function halvesChart({ x, y, points, radius }: HalvesData, canvas: Canvas): PlotOptions {
  const reach = 1.15 * Math.max(radius ?? 0, ...points.flatMap((point) => [Math.abs(point.x), Math.abs(point.y)]));
  const turns = Array.from({ length: 73 }, (_, i) => (i * Math.PI) / 36);
  const circle = radius ? turns.map((turn) => [radius * Math.cos(turn), radius * Math.sin(turn)]) : [];
  const outside = points.filter((point) => Math.hypot(point.x, point.y) > (radius ?? 0));
  const width = Math.min(canvas.width, 460);
  const termOf = ({ term }: { term: Text }) => plainText(term);
  const scale = { domain: [-reach, reach], nice: false, inset: 0 };
  return {
    ...base({ width }),
    height: width + 8,
    x: { ...quantityAcross(x), ...scale },
    y: { ...quantity(y), ...scale },
    marks: [
      line(
        scale.domain.map((at) => [at, at]),
        { stroke: muted, strokeWidth: 1 },
      ),
      line(circle, { stroke: muted, strokeWidth: 1, strokeDasharray: "4 3" }),
      dot(points, { x: "x", y: "y", r: 3.2, stroke: accent, fill: accent, fillOpacity: 0.18, title: termOf }),
      text(outside, { x: "x", y: "y", text: termOf, dy: -11, fill: ink }),
    ],
  };
}
