import { dot, link, type PlotOptions, ruleX, ruleY, text } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { accent, alert, base, type Canvas, hint, ink, muted, quantity, quantityAcross, shortened } from "./theme.ts";

interface Named {
  label: string;
  x: number;
  y: number;
}

export interface BiplotData {
  x: Text;
  y: Text;
  points: readonly Named[];
  /** Lines from the origin. With them, a unit is as long across as it is up. */
  arrows?: readonly Named[];
  /** The height of the guide line. With arrows there is an upright one too. */
  level: number;
}

const [LINE, LETTER] = [12, 6];

/** A little more than the values need, so that names at the edge have room. */
function spanOf(values: readonly number[]): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = 0.1 * (high - low || 1);
  return [low - room, high + room];
}

/** Named points. The furthest from the centre are named first, and a name that would cover another is left out. */
export function biplotChart({ x, y, points, arrows = [], level }: BiplotData, canvas: Canvas): PlotOptions {
  const { marginLeft = 0, marginRight = 0, marginTop = 0, marginBottom = 0 } = base(canvas);
  const height = Math.round(Math.min(440, Math.max(300, 0.8 * canvas.width)));
  const room = { x: canvas.width - marginLeft - marginRight, y: height - marginTop - marginBottom };
  const centre = { x: arrows.length ? 0 : points.reduce((sum, each) => sum + each.x, 0) / points.length, y: level };
  const all = [...points, ...arrows, centre];
  const spans = { x: spanOf(all.map((each) => each.x)), y: spanOf(all.map((each) => each.y)) };
  const perPixel = (way: "x" | "y") => (spans[way][1] - spans[way][0]) / room[way];
  const unitOf = (way: "x" | "y") => (arrows.length ? Math.max(perPixel("x"), perPixel("y")) : perPixel(way));
  const domainOf = (way: "x" | "y") =>
    [-1, 1].map((side) => (spans[way][0] + spans[way][1] + side * unitOf(way) * room[way]) / 2);

  const inPixels = (each: Named) => ({ x: (each.x - centre.x) / unitOf("x"), y: (each.y - centre.y) / unitOf("y") });
  const distance = (each: Named) => Math.hypot(inPixels(each).x, inPixels(each).y);
  const nameOf = ({ label }: Named) => shortened(label, 12);
  const named: Named[] = [];
  for (const each of [arrows, points].flatMap((some) =>
    some.toSorted((a, b) => distance(b) - distance(a)).slice(0, 40),
  )) {
    const covers = (other: Named) =>
      Math.abs(inPixels(each).y - inPixels(other).y) < LINE &&
      Math.abs(inPixels(each).x - inPixels(other).x) < (LETTER * (nameOf(each).length + nameOf(other).length + 1)) / 2;
    if (!named.some(covers)) named.push(each);
  }
  const names = (some: readonly Named[]) => some.filter((each) => named.includes(each));
  const above = { x: "x", y: "y", text: nameOf, dy: -9, fontSize: 11, pointerEvents: "none" } as const;
  const guide = { stroke: muted, strokeDasharray: "2 3" };
  return {
    ...base(canvas),
    height,
    x: { ...quantityAcross(x), nice: false, inset: 0, domain: domainOf("x") },
    y: { ...quantity(y), nice: false, grid: false, tickSize: 4, domain: domainOf("y") },
    marks: [
      ruleX(arrows.length ? [0] : [], guide),
      ruleY([centre.y], guide),
      link(arrows, { x1: 0, y1: 0, x2: "x", y2: "y", stroke: alert, strokeWidth: 1, strokeOpacity: 0.6 }),
      dot(arrows, { x: "x", y: "y", symbol: "triangle", fill: alert, r: 3.5, title: hint }),
      dot(points, { x: "x", y: "y", fill: accent, r: points.length > 60 ? 2 : 3, title: hint }),
      text(names(arrows), { ...above, fill: alert, fontWeight: 600 }),
      text(names(points), { ...above, fill: ink }),
    ],
  };
}
