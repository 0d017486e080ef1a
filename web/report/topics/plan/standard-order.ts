import type { Plan } from "../../../engine/engine.ts";
import { say, sentences } from "../../../language/say.ts";
import { headingOf } from "../../../project/project.ts";
import { cellsOf } from "../../blocks/field-maps.ts";
import { paragraph } from "../../compose.ts";
import type { PlanTopic } from "../../planning.ts";
import type { Block, ChartBlock } from "../../section.ts";

const LETTERS = "abcdefghjklmnopqrstuvwxyz";
const MOST_RUNS = 4096;
const MOST_IN_GRID = 8;

interface Combination {
  /** Of each factor, from 0. */
  levels: number[];
  rows: number[];
}

/** The first factor changes fastest. Runs off the factors' listed levels, such as centre runs, are left out. */
function inStandardOrder({ factors, runs }: Plan): Combination[] {
  const columns = factors.map(({ name, levels }) => (cellsOf(runs, name) ?? []).map((cell) => levels.indexOf(cell)));
  const found = new Map<string, Combination>();
  for (const row of columns[0]?.keys() ?? []) {
    const levels = columns.map((column) => column[row] ?? -1);
    if (levels.includes(-1)) continue;
    const known = found.get(`${levels}`) ?? { levels, rows: [] };
    found.set(`${levels}`, { levels, rows: [...known.rows, row] });
  }
  // A fraction's order is that of its earliest factors that tell its runs apart.
  const all = [...found.values()];
  const basic =
    1 + factors.findIndex((_, f) => new Set(all.map(({ levels }) => `${levels.slice(0, f + 1)}`)).size === all.length);
  return all.sort((a, b) =>
    a.levels.slice(0, basic).reduce((order, level, f) => level - (b.levels[f] ?? 0) || order, 0),
  );
}

const labelOf = (levels: readonly number[], first = 0) =>
  levels.map((level, f) => (level ? LETTERS[first + f] : "")).join("") || "(1)";

/** Every combination of two-level factors, with those that are run shaded. */
function gridOf(plan: Plan, combinations: readonly Combination[]): ChartBlock {
  const count = plan.factors.length;
  const across = Math.floor(count / 2);
  const levelsOf = (cell: number, factors: number) => Array.from({ length: factors }, (_, f) => (cell >> f) & 1);
  const sideOf = (factors: number, first: number) =>
    Array.from({ length: 2 ** factors }, (_, cell) => labelOf(levelsOf(cell, factors), first));
  const run = new Set(combinations.map(({ levels }) => labelOf(levels)));
  const points = sideOf(count, 0).map((label, cell) => ({
    x: 1 + (cell % 2 ** across),
    y: 1 + (cell >> across),
    shows: run.has(label) ? label : "",
    label: run.has(label) ? say("{label}: run", { label }) : say("{label}: not run", { label }),
  }));
  const data = {
    x: "",
    y: "",
    ticks: { x: sideOf(across, 0), y: sideOf(count - across, across) },
    points,
    tints: points.map(({ shows }) => (shows ? 0 : null)),
    tinting: "series",
    outlines: [points.map(() => 0)],
  } as const;
  const description = say("The {count} combinations that are run are shaded, among all {all}.", {
    count: run.size,
    all: points.length,
  });
  return {
    kind: "chart",
    chart: { type: "field", data },
    title: say("The fraction"),
    description,
    caption: description,
  };
}

export const standardOrderTopic: PlanTopic = {
  id: "standard-order",
  title: say("Standard order"),
  summary: say("The combinations as the books list them"),
  placement: "demand",
  applies: ({ plan }) =>
    ["factorial", "fraction"].includes(plan.kind) &&
    plan.factors.length > 1 &&
    (plan.runs.columns[0]?.cells.length ?? 0) <= MOST_RUNS,
  build({ plan }) {
    const { factors } = plan;
    const combinations = inStandardOrder(plan);
    const isLabelled = factors.length <= LETTERS.length && factors.every(({ levels }) => levels.length === 2);
    const isFraction = isLabelled && factors.length <= MOST_IN_GRID && combinations.length < 2 ** factors.length;
    const labels = isLabelled
      ? say("A label has a letter for each factor at its second level: a for the first factor, and so on.")
      : "";
    const blocks: Block[] = [
      paragraph(
        sentences(
          say("The first factor changes fastest."),
          labels,
          say("Do the runs in the order of their numbers, not in this one."),
        ),
      ),
      ...(isFraction ? [gridOf(plan, combinations)] : []),
      {
        kind: "table",
        headings: [
          ...(isLabelled ? [say("Label")] : []),
          ...factors.map(({ name }) => headingOf([{ plan }], name)),
          say("Runs"),
        ],
        rows: combinations.map(({ levels, rows }) => ({
          cells: [
            ...(isLabelled ? [labelOf(levels)] : []),
            ...levels.map((level, f) => factors[f]?.levels[level] ?? ""),
            rows.map((row) => row + 1).join(", "),
          ],
        })),
      },
    ];
    return [{ id: "standard-order", title: say("Standard order"), blocks }];
  },
};
