import type { Table } from "../engine/engine.ts";

const quoted = (cell: string, separator: string) =>
  /["\r\n]/.test(cell) || cell.includes(separator) ? `"${cell.replaceAll('"', '""')}"` : cell;

export const rowsAsCsv = (rows: readonly (readonly string[])[], separator = ",") =>
  rows.map((row) => `${row.map((cell) => quoted(cell, separator)).join(separator)}\n`).join("");

/** A line of names, then a line for each row, with every cell as it is. */
export function tableAsCsv({ columns }: Table, separator = ","): string {
  const rows = (columns[0]?.cells ?? []).map((_, row) => columns.map(({ cells }) => cells[row] ?? ""));
  return rowsAsCsv([columns.map(({ name }) => name), ...rows], separator);
}

export type DecimalMark = "point" | "comma";

/** A number that a spreadsheet gives back with the same value and meaning: not 007, and not +1. */
export const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?%?$/i;

/** An apostrophe keeps a spreadsheet from running a cell as a formula. Runsheet takes it off again on reading. */
export const guarded = (cell: string) => (/^'*\s*(=|[-+@].)/s.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell);

/** CSV for a spreadsheet to open. Where the comma is the decimal mark, semicolons separate the cells. */
export function tableForSpreadsheet({ columns }: Table, mark: DecimalMark = "point"): string {
  const written = (cell: string) => (mark === "comma" && NUMBER.test(cell) ? cell.replace(".", ",") : guarded(cell));
  const safe = columns.map(({ name, cells }) => ({ name: guarded(name), cells: cells.map(written) }));
  return `\ufeff${tableAsCsv({ columns: safe }, mark === "comma" ? ";" : ",")}`;
}
