// The cells as typed, and the edits that a spreadsheet allows. An edit shares every column that it does not touch.

import { type Column, Refusal, type Table } from "../engine/engine.ts";
import { say } from "../language/say.ts";

export interface SheetColumn extends Column {
  /** Absent while it is the same as the name. */
  id?: string;
  /** The expression from which it is worked out. Its cells are then only the last that were. */
  formula?: string;
}

export interface Sheet extends Table {
  columns: SheetColumn[];
  /** The id of each row's run. It stays with the run when other rows come and go. */
  runs: number[];
  /** The id that the next new run gets. */
  nextRun: number;
}

export const emptySheet: Sheet = { columns: [], runs: [], nextRun: 1 };

export const idOf = ({ id, name }: { id?: string; name: string }) => id ?? name;

export function unusedId(name: string, taken: readonly string[]): string {
  let id = name;
  for (let number = 2; taken.includes(id); number++) id = `${name}#${number}`;
  return id;
}

export const namedColumn = (id: string, name: string, cells: string[]): SheetColumn =>
  id === name ? { name, cells } : { id, name, cells };

const blanks = (count: number) => Array<string>(count).fill("");

export const sheetOf = ({ columns }: Table): Sheet => {
  const count = columns[0]?.cells.length ?? 0;
  // For a million rows a loop is ten times as fast as Array.from.
  const runs = Array<number>(count);
  for (let row = 0; row < count; row++) runs[row] = row + 1;
  return { columns, runs, nextRun: count + 1 };
};

export function insertRows(sheet: Sheet, at: number, count: number): Sheet {
  if (count <= 0) return sheet;
  const widened = <Item>(items: Item[], added: Item[]) => items.slice(0, at).concat(added, items.slice(at));
  const ids = Array.from({ length: count }, (_, i) => sheet.nextRun + i);
  return {
    columns: sheet.columns.map((column) => ({ ...column, cells: widened(column.cells, blanks(count)) })),
    runs: widened(sheet.runs, ids),
    nextRun: sheet.nextRun + count,
  };
}

export function deleteRows(sheet: Sheet, rows: readonly number[]): Sheet {
  const gone = new Set(rows);
  const kept = <Item>(items: Item[]) => items.filter((_, row) => !gone.has(row));
  const columns = sheet.columns.map((column) => ({ ...column, cells: kept(column.cells) }));
  return { ...sheet, columns, runs: kept(sheet.runs) };
}

const has = (sheet: Sheet, name: string) => sheet.columns.some((column) => column.name === name);

function checkedName(sheet: Sheet, typed: string): string {
  const name = typed.trim();
  if (!name) throw new Refusal(say("A column needs a name. Type one."));
  if (has(sheet, name))
    throw new Refusal(say('There is already a column called "{name}". Choose another name.', { name }));
  return name;
}

/** Whether the name is one that a new column is given. It suggests no role. */
export const isUnnamed = (name: string) => /^Untitled( \d+)?$/.test(name);

function unusedName(sheet: Sheet): string {
  // Not prose: the name of a column, which is saved with it.
  let name = "Untitled";
  for (let number = 2; has(sheet, name); number++) name = `Untitled ${number}`;
  return name;
}

export function addColumn(sheet: Sheet, typed = unusedName(sheet), given: readonly string[] = []): Sheet {
  const name = checkedName(sheet, typed);
  const cells = sheet.runs.map((_, row) => given[row] ?? "");
  return { ...sheet, columns: [...sheet.columns, namedColumn(unusedId(name, sheet.columns.map(idOf)), name, cells)] };
}

export function renameColumn(sheet: Sheet, from: string, to: string): Sheet {
  const name = checkedName(sheet, to);
  const renamed = (column: SheetColumn) =>
    column.name === from
      ? { ...namedColumn(idOf(column), name, column.cells), ...(column.formula && { formula: column.formula }) }
      : column;
  return { ...sheet, columns: sheet.columns.map(renamed) };
}

/** Writes a block of cells, given row by row, with its corner at this row and column. The sheet grows to hold it. */
export function writeCells(sheet: Sheet, row: number, column: number, block: readonly (readonly string[])[]): Sheet {
  const width = block.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  let grown = insertRows(sheet, sheet.runs.length, row + block.length - sheet.runs.length);
  while (grown.columns.length < column + width) grown = addColumn(grown);
  const met = grown.columns.slice(column, column + width);
  if (met[0] && met.every(({ formula }) => formula)) {
    throw new Refusal(
      say('"{name}" is worked out by its formula. Change the formula, or clear it to type here.', {
        name: met[0].name,
      }),
    );
  }
  const written = (old: SheetColumn, at: number): SheetColumn => {
    const typed = (i: number) => block[i - row]?.[at - column];
    if (old.formula || at < column || at >= column + width || old.cells.every((cell, i) => (typed(i) ?? cell) === cell))
      return old;
    return { ...old, cells: old.cells.map((cell, i) => typed(i) ?? cell) };
  };
  const columns = grown.columns.map(written);
  return columns.every((changed, at) => changed === grown.columns[at]) ? grown : { ...grown, columns };
}

/** Adds a table's rows below, matching columns by name. */
export function appendRows(sheet: Sheet, table: Table): Sheet {
  const start = sheet.runs.length;
  let grown = insertRows(sheet, start, table.columns[0]?.cells.length ?? 0);
  for (const { name, cells } of table.columns) {
    if (!has(grown, name)) grown = addColumn(grown, name);
    const column = grown.columns.findIndex((other) => other.name === name);
    const block = cells.map((cell) => [cell]);
    grown = writeCells(grown, start, column, block);
  }
  return grown;
}
