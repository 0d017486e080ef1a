// What all charts share. Each colour is a variable of the page's style sheet, which has a light and a dark value,
// and falls back on the colour for paper. Series differ in symbol and dash too, so that no meaning rests on colour.

import type { PlotOptions, RenderFunction } from "@observablehq/plot";
import { tickNumber } from "../language/numbers.ts";
import { plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import type { Change } from "../project/changes.ts";

export const ink = "var(--ink, #1f1d1a)";
export const muted = "var(--muted, #635e55)";
export const faint = "var(--rule, #d9d4c9)";
export const paper = "var(--paper, #ffffff)";
export const accent = "var(--accent, #0b5a8a)";
export const alert = "var(--alert, #a8430a)";

/** Okabe and Ito's colours, darkened where white paper needs it. */
export const seriesColours = [
  "#0b5a8a",
  "#c55300",
  "#00795a",
  "#a8558a",
  "#1f1d1a",
  "#a87400",
  "#3d93c6",
  "#77726a",
].map((colour, i) => `var(--series-${i + 1}, ${colour})`);
export const seriesSymbols = ["circle", "square", "triangle", "diamond", "cross", "star", "wye", "hexagon"] as const;
export const seriesDashes = ["none", "7 3", "2 3", "9 3 2 3", "4 4", "12 4", "1 5", "6 2 1 2 1 2"];

/** The room that a chart is given. */
export interface Canvas {
  width: number;
  /** Given only to a figure that has a printed size. */
  height?: number;
}

/** About how wide a label is, in pixels. */
export const labelWidth = (labels: readonly Text[]) =>
  7 * labels.reduce<number>((longest, label) => Math.max(longest, plainText(label).length), 0);

export function shortened(label: Text, most = 22): string {
  const words = plainText(label);
  return words.length > most ? `${words.slice(0, most - 1)}…` : words;
}

/** The `title` channel of points that may have a label, which shows when one is pointed at. */
export const hint = ({ label }: { label?: Text }) => label && plainText(label);

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A place from 0 to 1 for the value of this rank, so that values near in rank stand well apart. */
export const scattered = (rank: number) => (rank * GOLDEN + 0.5) % 1;

/** The size, margins and type that every chart starts from. */
export const base = ({ width }: Canvas): PlotOptions => ({
  width,
  height: Math.round(Math.min(340, Math.max(260, 0.58 * width))),
  marginTop: 30,
  marginRight: 16,
  marginBottom: 46,
  marginLeft: 52,
  style: { fontSize: "12.5px", fontFamily: "inherit", background: "none", overflow: "visible" },
});

/** The scale of a measured quantity, up the page. */
export const quantity = (label: Text) =>
  ({
    label: plainText(label),
    labelArrow: "none",
    grid: true,
    nice: true,
    ticks: 6,
    tickSize: 0,
    tickFormat: tickNumber,
  }) as const;

/** The scale of a measured quantity, across the page. */
export const quantityAcross = (label: Text) =>
  ({ ...quantity(label), grid: false, tickSize: 4, labelAnchor: "center", labelOffset: 40, inset: 8 }) as const;

/** Broken at the space that is nearest to its middle. */
export function inTwoLines(label: string): string[] {
  const offCentre = (at: number) => Math.abs(2 * at - label.length);
  const [at] = [...label.matchAll(/ /g)].map(({ index }) => index).sort((a, b) => offCentre(a) - offCentre(b));
  return at === undefined ? [label] : [label.slice(0, at), label.slice(at + 1)];
}

/** The options for levels across the page, at positions 0, 1, 2, ...; labels break, lean or thin out when crowded. */
export function levelsAcross(canvas: Canvas, label: Text, levels: readonly Text[]): PlotOptions {
  const room = (canvas.width - 70) / Math.max(1, levels.length);
  const fits = (lines: readonly string[]) => labelWidth(lines) + 4 <= room;
  const whole = levels.map((level) => shortened(level));
  const broken = whole.map((level) => (fits([level]) ? [level] : inTwoLines(level)));
  const leaning = !fits(broken.flat());
  const labels = leaning ? whole : broken.map((lines) => lines.join("\n"));
  const every = leaning ? Math.ceil(16 / room) : 1;
  const marginBottom = leaning ? 44 + 0.6 * labelWidth(labels) : fits(whole) ? 46 : 58;
  return {
    marginBottom,
    height: (base(canvas).height ?? 0) + marginBottom - 46,
    x: {
      ...quantityAcross(label),
      nice: false,
      inset: 0,
      domain: [-0.5, levels.length - 0.5],
      ticks: levels.flatMap((_, i) => (i % every ? [] : [i])),
      tickFormat: (i: number) => labels[i] ?? "",
      tickRotate: leaning ? -40 : 0,
      labelOffset: marginBottom - 6,
    },
  };
}

/** A point that can be picked. Picking it marks its rows in the data, and makes its change if it has one. */
export interface Pickable {
  row?: number;
  rows?: readonly number[];
  change?: Change;
}

/** The `render` option of a mark that draws one element for each of these points. */
export const pickable =
  (points: readonly Pickable[]): RenderFunction =>
  (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) ?? null;
    for (const [i, element] of [...(group?.children ?? [])].entries()) {
      const { row, rows = row === undefined ? [] : [row], change } = points[index[i] ?? -1] ?? {};
      if (rows.length) element.setAttribute("data-rows", rows.join(" "));
      if (change) element.setAttribute("data-change", JSON.stringify(change));
    }
    return group;
  };
