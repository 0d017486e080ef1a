// CSV has no place for the order of a factor's levels, which gives its effect a sign. So a factor with two worded levels,
// such as catalyst, takes a column catalyst_order with it, which holds 1 for the low level and 2 for the high.

import type { Column, Guess, Model, Table } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { statement } from "./guess.ts";

const ENDING = "_order";

const areWorded = (levels: readonly string[]) => levels.some((level) => Number.isNaN(Number(level)));

const named = ({ columns }: Table, name: string) => columns.find((column) => column.name === name);

export function withOrderColumns(table: Table, orders: Model["orders"]): Table {
  const added = Object.entries(orders).flatMap(([name, levels]): Column[] => {
    const cells =
      levels.length === 2 &&
      areWorded(levels) &&
      named(table, name)?.cells.map((cell) => String(levels.indexOf(cell) + 1 || ""));
    return cells && !named(table, name + ENDING) ? [{ name: name + ENDING, cells }] : [];
  });
  return added.length ? { columns: [...table.columns, ...added] } : table;
}

/** The low and the high level, if the ranks say nothing but that. A few mistyped labels are no obstacle. */
function rankedLevels(factor: Column, ranks: Column): string[] | undefined {
  const counts = [new Map<string, number>(), new Map<string, number>()];
  for (const [row, rank] of ranks.cells.entries()) {
    const [count, label = ""] = [counts[Number(rank) - 1], factor.cells[row]];
    if (rank && !count) return undefined;
    count?.set(label, (count.get(label) ?? 0) + 1);
  }
  const levels = counts.map((count) => [...count].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "");
  const isRanked = counts.every((count, i) => !count.has(levels[1 - i] ?? ""));
  const others = factor.cells.filter((cell) => cell && !levels.includes(cell)).length;
  return isRanked && 8 * others <= factor.cells.length && levels.every(Boolean) && areWorded(levels)
    ? levels
    : undefined;
}

/** A heading may come back in other capitals, or with a space for its underscore. */
const bare = (name: string) => name.toLowerCase().replace(/[\s_.-]/g, "");

export function withoutOrderColumns(table: Table): { table: Table; orders: Model["orders"]; said: Guess[] } {
  const found = table.columns.flatMap((ranks) => {
    const factor =
      /order$/i.test(ranks.name) && table.columns.find(({ name }) => bare(name + ENDING) === bare(ranks.name));
    const levels = factor && rankedLevels(factor, ranks);
    return factor && levels ? [{ ranks, name: factor.name, levels }] : [];
  });
  return {
    table: { columns: table.columns.filter((column) => !found.some(({ ranks }) => ranks === column)) },
    orders: Object.fromEntries(found.map(({ name, levels }) => [name, levels])),
    said: found.map(({ ranks, name, levels: [low = "", high = ""] }) => {
      const message = say(
        'Column "{column}" is taken to say that the low level of {factor} is {low} and the high is {high}.',
        { column: ranks.name, factor: name, low, high },
      );
      return { ...statement(message), answered: false };
    }),
  };
}
