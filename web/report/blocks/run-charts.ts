// Charts with a point for each run.

import type { CaseColumn } from "../../engine/engine.ts";
import { rounded, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ChartBlock } from "../section.ts";

const MOST_POINTS = 1500;
const TAIL = 100;

/** The rows to draw, and a caption if they are not all: both tails of the values, and an even spread of the rest. */
function rowsToDraw(values: Float64Array): { rows: number[]; caption?: Text } {
  const rows = [...values.keys()].filter((row) => Number.isFinite(values[row]));
  if (rows.length <= MOST_POINTS) return { rows };
  rows.sort((a, b) => (values[a] ?? 0) - (values[b] ?? 0));
  const every = Math.ceil(rows.length / (MOST_POINTS - 2 * TAIL));
  return {
    rows: rows.filter((_, rank) => rank < TAIL || rank >= rows.length - TAIL || rank % every === 0),
    caption: say("Of {runs, number} runs, the {tail} highest and lowest are drawn, and 1 in {every} of the rest.", {
      runs: rows.length,
      tail: TAIL,
      every,
    }),
  };
}

/** Something that each run has. */
export interface Quantity {
  label: Text;
  values: Float64Array;
}

const rowLabel = (row: number) => say("Row {row}", { row: row + 1 });

function rangeInWords({ label, values }: Quantity, rows: readonly number[]): Text {
  const sorted = rows.toSorted((a, b) => (values[a] ?? 0) - (values[b] ?? 0));
  const [first = 0, last = 0] = [sorted[0], sorted.at(-1)];
  const at = (row: number) => rounded(values[row] ?? Number.NaN, { digits: 3 });
  return say("{label} runs from {least} (row {first}) to {most} (row {last}).", {
    label,
    least: at(first),
    first: first + 1,
    most: at(last),
    last: last + 1,
  });
}

export function scatterOfRuns(title: Text, x: Quantity, y: Quantity, guide?: "zero" | "diagonal"): ChartBlock {
  const { rows, caption } = rowsToDraw(y.values);
  const points = rows.map((row) => ({ row, x: x.values[row] ?? 0, y: y.values[row] ?? 0, label: rowLabel(row) }));
  const data = { x: x.label, y: y.label, points, guide };
  return { kind: "chart", chart: { type: "scatter", data }, title, description: rangeInWords(y, rows), caption };
}

/** Against a factor's levels, or a numeric column's values. */
export function runsByColumn(title: Text, column: CaseColumn, y: Quantity, guide?: "zero"): ChartBlock {
  const { name, levels, values } = column;
  if (levels.length === 0) return scatterOfRuns(title, { label: name, values }, y, guide);
  const { rows, caption } = rowsToDraw(y.values);
  const points = rows.map((row) => ({
    row,
    level: levels[values[row] ?? 0] ?? "",
    y: y.values[row] ?? 0,
    label: rowLabel(row),
  }));
  const data = { x: name, y: y.label, levels, points, guide };
  return { kind: "chart", chart: { type: "strip", data }, title, description: rangeInWords(y, rows), caption };
}
