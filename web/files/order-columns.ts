// CSV has no place for the order of a factor's levels, on which the sign of an effect and the weights of a contrast rest.
// So a factor with worded levels, such as catalyst, takes a column catalyst_order with it, which numbers them from 1.

import type { Column, Guess, Model, Table } from "../engine/engine.ts";
import { listed, say } from "../language/say.ts";
import { type Answers, statement } from "./guess.ts";

const ENDING = "_order";

const areWorded = (levels: readonly string[]) => levels.some((level) => Number.isNaN(Number(level)));

const named = ({ columns }: Table, name: string) => columns.find((column) => column.name === name);

/** V1, V2, V3 are put in order by their numbers, with no help. */
function areCounted(levels: readonly string[]): boolean {
  const stem = levels[0]?.replace(/\d.*/s, "") ?? "";
  const numbers = levels
    .map((level) => (level.startsWith(stem) && /^\d+$/.exec(level.slice(stem.length))?.[0]) || Number.NaN)
    .map(Number);
  return numbers.every((number, at) => number > (numbers[at - 1] ?? -1));
}

export function withOrderColumns(table: Table, orders: Model["orders"]): Table {
  const added = Object.entries(orders).flatMap(([name, levels]): Column[] => {
    const ranks = new Map(levels.map((level, at) => [level, String(at + 1)]));
    const isNeeded = areWorded(levels) && (levels.length === 2 || (levels.length > 2 && !areCounted(levels)));
    const cells = isNeeded && named(table, name)?.cells.map((cell) => ranks.get(cell) ?? "");
    return cells && !named(table, name + ENDING) ? [{ name: name + ENDING, cells }] : [];
  });
  return added.length ? { columns: [...table.columns, ...added] } : table;
}

/** The levels in order, if the ranks say nothing but that. A few mistyped labels are no obstacle. */
function rankedLevels(factor: Column, ranks: Column): string[] | undefined {
  const counts = new Map<number, Map<string, number>>();
  for (const [row, cell] of ranks.cells.entries()) {
    if (!cell) continue;
    const [rank, label = ""] = [Number(cell), factor.cells[row]];
    if (!Number.isInteger(rank) || rank < 1) return undefined;
    const count = counts.get(rank) ?? new Map<string, number>();
    counts.set(rank, count.set(label, (count.get(label) ?? 0) + 1));
  }
  const labels = [...counts]
    .sort(([a], [b]) => a - b)
    .map(([, count]) => [...count].sort((a, b) => b[1] - a[1]).map(([label]) => label));
  const levels = labels.map(([commonest = ""]) => commonest);
  const known = new Set(levels);
  const isRanked =
    known.size === levels.length && labels.every(([, ...rest]) => !rest.some((label) => known.has(label)));
  const others = factor.cells.filter((cell) => cell && !known.has(cell)).length;
  return isRanked && known.size > 1 && !known.has("") && 8 * others <= factor.cells.length && areWorded(levels)
    ? levels
    : undefined;
}

/** A heading may come back in other capitals, or with a space for its underscore. */
const bare = (name: string) => name.toLowerCase().replace(/[\s_.-]/g, "");

/** A column that the user asks for by name stays. */
export function withoutOrderColumns(
  table: Table,
  answers: Answers,
): { table: Table; orders: Model["orders"]; said: Guess[] } {
  const found = table.columns.flatMap((ranks) => {
    const factor =
      /order$/i.test(ranks.name) &&
      !(`keep:${ranks.name}` in answers) &&
      table.columns.find(({ name }) => bare(name + ENDING) === bare(ranks.name));
    const levels = factor && rankedLevels(factor, ranks);
    return factor && levels ? [{ ranks, name: factor.name, levels }] : [];
  });
  return {
    table: { columns: table.columns.filter((column) => !found.some(({ ranks }) => ranks === column)) },
    orders: Object.fromEntries(found.map(({ name, levels }) => [name, levels])),
    said: found.map(({ ranks: { name: column }, name: factor, levels }) => {
      const [low = "", high = ""] = levels;
      const message =
        levels.length === 2
          ? say('Column "{column}" is taken to say that the low level of {factor} is {low} and the high is {high}.', {
              column,
              factor,
              low,
              high,
            })
          : say('Column "{column}" is taken to give the order of the levels of {factor}: {levels}.', {
              column,
              factor,
              levels: listed(levels, 6),
            });
      return { ...statement(message), answered: false };
    }),
  };
}
