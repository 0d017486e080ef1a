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
