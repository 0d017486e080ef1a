import { barX, dot, line, type Markish, type PlotOptions, ruleX, text } from "@observablehq/plot";
import { inWords, plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import {
  accent,
  alert,
  base,
  type Canvas,
  ink,
  labelWidth,
  muted,
  type Pickable,
  paper,
  pickable,
  quantity,
  quantityAcross,
  shortened,
} from "./theme.ts";

interface Margins {
  pseudo_se: number;
  individual: number;
  simultaneous: number;
}

export interface EffectsData {
  x: Text;
  /** Largest first. Points in the model are filled, and the others hollow. */
  points: readonly (Pickable & { term: Text; effect: number; quantile: number; model: "in" | "out" })[];
  margins: Margins | null;
  /** For the normal chart, which keeps the effects' signs. */
  signed?: boolean;
}

const MOST_LABELS = 10;
const MOST_BARS = 31;

const termOf = ({ term }: { term: Text }) => plainText(term);
const filling = { fill: ({ model }: { model: string }) => (model === "in" ? accent : paper), stroke: accent };

function marginMarks(margins: Margins | null, sides: readonly number[], reach: number, width: number): Markish[] {
  if (!margins) return [];
  const roomy = ((margins.simultaneous - margins.individual) / reach / sides.length) * width > 95;
  const lines = [
    [margins.individual, roomy ? inWords("individual") : inWords("ME"), muted, "2 3"],
    [margins.simultaneous, roomy ? inWords("simultaneous") : inWords("SME"), alert, "6 3"],
  ] as const;
  return lines.flatMap(([at, label, colour, strokeDasharray], i) => [
    ruleX(
      sides.map((side) => side * at),
      { stroke: colour, strokeDasharray },
    ),
    text([label], {
      x: at,
      frameAnchor: "top",
      dy: -15,
      dx: i && !roomy ? -4 : 4,
      textAnchor: i && !roomy ? "start" : "end",
      fill: colour,
    }),
  ]);
}

const reachOf = ({ points, margins }: EffectsData) =>
  1.08 * Math.max(margins?.simultaneous ?? 0, Math.abs(points[0]?.effect ?? 0)) || 1;

/** Daniel's half-normal or normal plot. Effects that are only noise lie near the line. */
export function effectsChart(data: EffectsData, canvas: Canvas): PlotOptions {
  const { x, points, margins, signed } = data;
  const reach = reachOf(data);
  const top = 1.1 * Math.max(...points.map(({ quantile }) => Math.abs(quantile)));
  const placed = points.map((point) => ({ ...point, at: signed ? point.effect : Math.abs(point.effect) }));
  const named = placed.filter(({ at }, i) => i < MOST_LABELS && (i < 3 || Math.abs(at) > (margins?.individual ?? 0)));
  const leftward = ({ at, term }: (typeof placed)[number]) =>
    (signed ? (reach - at) / 2 / reach : 1 - at / reach) * (canvas.width - 70) < labelWidth([shortened(term)]) + 10;
  const label = {
    x: "at",
    y: "quantile",
    text: ({ term }: { term: Text }) => shortened(term),
    fill: ink,
    stroke: paper,
    pointerEvents: "none",
  } as const;
  const noise = margins ? [signed ? -top : 0, top].map((quantile) => [quantile * margins.pseudo_se, quantile]) : [];
  return {
    ...base(canvas),
    marginTop: 42,
    x: { ...quantityAcross(x), nice: false, domain: [signed ? -reach : 0, reach] },
    y: {
      ...quantity(signed ? say("Normal quantile") : say("Half-normal quantile")),
      nice: false,
      domain: [signed ? -top : 0, top],
    },
    marks: [
      ...marginMarks(margins, signed ? [-1, 1] : [1], reach, canvas.width),
      line(noise, { stroke: muted, strokeWidth: 1, clip: true }),
      text(named.filter(leftward), { ...label, dx: -9, textAnchor: "end" }),
      text(
        named.filter((point) => !leftward(point)),
        { ...label, dx: 9, textAnchor: "start" },
      ),
      dot(placed, {
        x: "at",
        y: "quantile",
        r: points.length > 63 ? 3 : 4.5,
        ...filling,
        title: termOf,
        render: pickable(placed),
      }),
    ],
  };
}

/** The sizes of the effects as bars, largest first. */
export function paretoChart(data: EffectsData, canvas: Canvas): PlotOptions {
  const points = data.points.slice(0, MOST_BARS);
  const labels = points.map(({ term }) => shortened(term));
  const reach = reachOf(data);
  return {
    ...base(canvas),
    height: 80 + 19 * points.length,
    marginLeft: 14 + labelWidth(labels),
    x: { ...quantityAcross(data.x), inset: 0, nice: false, domain: [0, reach] },
    y: { type: "band", label: null, tickSize: 0, padding: 0.25, tickFormat: (i: number) => labels[i] ?? "" },
    marks: [
      barX(points, {
        x: ({ effect }) => Math.abs(effect),
        y: (_, i) => i,
        ...filling,
        title: termOf,
        render: pickable(points),
      }),
      ...marginMarks(data.margins, [1], reach, canvas.width),
    ],
  };
}
