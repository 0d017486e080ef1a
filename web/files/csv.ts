import type { Table } from "../engine/engine.ts";
import type { DecimalMark } from "../language/locale.ts";

/** Where a spreadsheet that splits at another separator than the file's would find a formula, or a call of one. */
const INNER_FORMULA = /([,;\t\r\n])(?='* *(?:=|[-+@][^,;\n]{0,200}[(|!]))/g;
const INNER_GUARD = /([,;\t\r\n])'(?='* *(?:=|[-+@][^,;\n]{0,200}[(|!]))/g;

const quoted = (cell: string, separator: string) =>
  /["\r\n]/.test(cell) || cell.includes(separator) || cell.search(INNER_FORMULA) >= 0
    ? `"${cell.replaceAll('"', '""')}"`
    : cell;

export const rowsAsCsv = (rows: readonly (readonly string[])[], separator = ",") =>
  rows.map((row) => `${row.map((cell) => quoted(cell, separator)).join(separator)}\n`).join("");

/** A line of names, then a line for each row, with every cell as it is. */
export function tableAsCsv({ columns }: Table, separator = ","): string {
  const rows = (columns[0]?.cells ?? []).map((_, row) => columns.map(({ cells }) => cells[row] ?? ""));
  return rowsAsCsv([columns.map(({ name }) => name), ...rows], separator);
}

/** A number that a spreadsheet gives back with the same value and meaning: not 007, and not +1. */
export const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?%?$/i;

/** An apostrophe keeps a spreadsheet from running a cell as a formula. Runsheet takes it off again on reading. */
export const guarded = (cell: string) => (/^'*\s*(=|[-+@].)/s.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell);

/** For a file, which a spreadsheet may split at the wrong separator. Quotes do not hold then, so a formula that would
 * start a cell is guarded too. */
export const guardedInFile = (cell: string) => guarded(cell).replace(INNER_FORMULA, "$1'");

export const hasInnerGuards = (text: string) => text.includes("'") && text.search(INNER_GUARD) >= 0;

/** The engine takes off the one at the start. */
export const withoutInnerGuards = (cell: string) => (cell.includes("'") ? cell.replace(INNER_GUARD, "$1") : cell);

/** Undoes `guardedInFile`, and so `guarded`. */
export const unguarded = (cell: string) => withoutInnerGuards(cell.replace(/^'(?='*\s*(=|[-+@].))/s, ""));

const withMark = (number: string, mark: DecimalMark) => (mark === "comma" ? number.replace(".", ",") : number);

/** A cell of the sheet as a spreadsheet should be given it. */
export const forSpreadsheet = (cell: string, mark: DecimalMark, guard = guarded) =>
  NUMBER.test(cell) ? withMark(cell, mark) : guard(cell);

/** A label such as -N or +P-K starts as a formula does, but calls nothing and works nothing out. */
const SIGNED_LABEL = /^[-+](?!.*(?:[(|!=@*^&]|\d\s*[-+/]\s*[A-Z]{0,3}\d))/is;

/** CSV for another program, which may yet be opened in a spreadsheet. Only what could run there is guarded. */
export function tableForProgram({ columns }: Table): string {
  const written = (cell: string) => (SIGNED_LABEL.test(cell) ? cell : guardedInFile(cell));
  return tableAsCsv({
    columns: columns.map(({ name, cells }) => ({ name: written(name), cells: cells.map(written) })),
  });
}

/** CSV for a spreadsheet to open. Where the comma is the decimal mark, semicolons separate the cells. */
export function tableForSpreadsheet({ columns }: Table, mark: DecimalMark = "point"): string {
  const written = (cell: string) => forSpreadsheet(cell, mark, guardedInFile);
  const safe = columns.map(({ name, cells }) => ({ name: guardedInFile(name), cells: cells.map(written) }));
  return `\ufeff${tableAsCsv({ columns: safe }, mark === "comma" ? ";" : ",")}`;
}
