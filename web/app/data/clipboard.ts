// Ranges of the sheet, to and from the clipboard.
import { forSpreadsheet, rowsAsCsv, unguarded } from "../../files/csv.ts";
import { rangeCells } from "../../files/range.ts";
import { locale } from "../../language/locale.ts";
import { takeIn } from "../../project/intake.ts";
import { isShareLink } from "../../project/link.ts";
import { headingOf, type Project } from "../../project/project.ts";
import { isUnnamed, type Sheet } from "../../project/sheet.ts";
import { looksNumeric, storedCell } from "../../project/typed-numbers.ts";
import { openInput } from "../shell/intake.ts";
import type { Workspace } from "../shell/workspace.ts";
import type { CellRange, SheetGrid } from "./sheet-grid.ts";

export const rowsIn = ({ top, bottom }: CellRange, sheet: Sheet) =>
  Array.from({ length: Math.max(0, Math.min(bottom + 1, sheet.runs.length) - top) }, (_, i) => top + i);

/** The last range that was copied. Pasted back, it gives the cells as they were, whatever a spreadsheet was to get. */
let last: { text: string; cells: string[][] } | undefined;

export function copied(range: CellRange, sheet: Sheet): string {
  const columns = sheet.columns.slice(range.left, range.right + 1);
  const rows = rowsIn(range, sheet).map((row) => columns.map(({ cells }) => cells[row] ?? ""));
  const isWhole = rows.length === sheet.runs.length && rows.length > 1;
  const cells = isWhole ? [columns.map(({ name }) => name), ...rows] : rows;
  const { mark } = locale();
  const written = cells.map((row) => row.map((cell) => forSpreadsheet(cell, mark)));
  last = { text: rowsAsCsv(written, "\t"), cells };
  return last.text;
}

/** Whether the first row repeats the names of columns, or names those that have none. */
function isHeaded([first = [], ...rows]: string[][], { top, left }: CellRange, { sheet, stages }: Project): boolean {
  const isName = (cell: string, i: number) => {
    const name = sheet.columns[left + i]?.name;
    const isWhole = top === 0 && rows.length === sheet.runs.length;
    if (isWhole && sheet.columns.some((column) => column.name === cell.trim())) return true;
    if (name && !isUnnamed(name)) return [name, headingOf(stages, name)].includes(cell.trim());
    return isWhole && cell.trim() !== "" && !looksNumeric(cell);
  };
  return rows.length > 0 && first.every(isName);
}

/** A whole table, or anything else that the first screen would take, for a sheet with nothing in it. */
const isTable = ([first = [], ...rows]: string[][], { sheet }: Project) =>
  rows.length > 0 &&
  sheet.columns.every(({ cells }) => !cells.some(Boolean)) &&
  (first.length > 1 || /[,;]/.test(first[0] ?? "")) &&
  !first.some(looksNumeric);

export async function pasteInto(workspace: Workspace, grid: SheetGrid, range: CellRange, text: string): Promise<void> {
  const { engine, project, dispatch, refuse } = workspace;
  if (!text) return;
  if (isShareLink(text)) return void (await openInput(workspace, text));
  const isOwn = text.replaceAll("\r\n", "\n") === last?.text;
  const cells = isOwn && last ? last.cells : rangeCells(text).map((row) => row.map(unguarded).map(storedCell));
  const at = { type: "cells", row: range.top, column: range.left } as const;
  if (cells.length === 1 && cells[0]?.length === 1) grid.fill(range, cells[0][0] ?? "");
  else if (isHeaded(cells, range, project)) dispatch({ ...at, cells: cells.slice(1), headings: cells[0] });
  else if (!isTable(cells, project)) dispatch({ ...at, cells });
  else {
    const { title, notes } = project;
    await takeIn(engine, text).then(
      (read) => dispatch({ type: "replace", project: { ...read.project, title, notes } }),
      refuse,
    );
  }
}
