// Runs that were added along a steepest path, to confirm an optimum or to decide between aliases are compared with the
// fit and kept out of it.
import { columnName } from "./ids.ts";
import type { TableWork } from "./project.ts";
import { idOf, type Sheet } from "./sheet.ts";

/** The id of the column that marks them, and what it holds for the other runs. */
export const PURPOSE = "purpose";
export const IN_PLAN = "plan";

export const purposeName = (work: TableWork) => columnName(work, PURPOSE);

const marksIn = ({ columns }: Sheet) => columns.find((column) => idOf(column) === PURPOSE)?.cells ?? [];

/** Why a row was added; nothing for the other rows. */
export function purposesIn(sheet: Sheet) {
  const cells = marksIn(sheet);
  return (row: number) => (["ascent", "confirmation", "deciding"] as const).find((purpose) => purpose === cells[row]);
}

/** The ids of those runs, in a sheet that has come back with its marks as they were written. */
export function markedRuns(sheet: Sheet): number[] {
  const [cells, purposeOf] = [marksIn(sheet), purposesIn(sheet)];
  const isOurs = cells.includes(IN_PLAN) && cells.every((cell, row) => cell === IN_PLAN || purposeOf(row));
  return isOurs ? sheet.runs.filter((_, row) => purposeOf(row)) : [];
}
