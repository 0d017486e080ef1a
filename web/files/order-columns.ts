// CSV has no place for the order of a factor's levels, which gives its effect a sign. So a factor with two worded levels,
// such as catalyst, takes a column catalyst_order with it, which holds 1 for the low level and 2 for the high.
import type { Column, Guess, Model, Table } from "../engine/engine.ts";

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

/** The low and the high level, if the ranks are nothing but that. */
function rankedLevels(factor: Column, ranks: Column): string[] | undefined {
  const levels = ["1", "2"].map((rank) => factor.cells[ranks.cells.indexOf(rank)] ?? "");
  const agrees = (rank: string, row: number) => !rank || rank === String(levels.indexOf(factor.cells[row] ?? "") + 1);
  return levels.every(Boolean) && areWorded(levels) && ranks.cells.every(agrees) ? levels : undefined;
}

export function withoutOrderColumns(table: Table): { table: Table; orders: Model["orders"]; said: Guess[] } {
  const found = table.columns.flatMap((ranks) => {
    const factor = ranks.name.endsWith(ENDING) && named(table, ranks.name.slice(0, -ENDING.length));
    const levels = factor && rankedLevels(factor, ranks);
    return factor && levels ? [{ ranks, name: factor.name, levels }] : [];
  });
  return {
    table: { columns: table.columns.filter((column) => !found.some(({ ranks }) => ranks === column)) },
    orders: Object.fromEntries(found.map(({ name, levels }) => [name, levels])),
    said: found.map(({ ranks, name, levels: [low, high] }) => {
      const message = `Column "${ranks.name}" is taken to say that the low level of ${name} is ${low} and the high is ${high}.`;
      return { key: "", message, choices: [], chosen: "", answered: false };
    }),
  };
}
