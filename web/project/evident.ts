// What each response was found to be holds until one of these changes opens it again.

import type { Distribution } from "../engine/engine.ts";
import { type Project, parted, type TableWork } from "./project.ts";
import { idOf } from "./sheet.ts";

/** Until this share of a column is filled in, its 0s and 1s may be only the first of its counts. */
const FILLED_IN = 0.75;

export const proportionKey = (column: string) => `proportion:${column}`;
export const partnerOf = (distribution?: Distribution) => distribution?.out_of || distribution?.failures || "";
export const lacksTotal = (distribution?: Distribution) =>
  distribution?.kind === "binomial" && !partnerOf(distribution);

/** Without what was found for the responses whose ids pass the test. */
function without<Work extends TableWork>(work: Work, isForgotten: (id: string) => boolean): Work {
  const [gone, evident] = parted(work.evident, isForgotten);
  return Object.keys(gone).length ? { ...work, evident } : work;
}

/** Those that were taken for measurements are looked at again. */
export const withMeasurementsOpen = <Work extends TableWork>(work: Work) =>
  without(work, (id) => !work.evident[id]?.distribution);

/** An answer goes before what was found. */
export const withAnswersHeard = (project: Project, keys: readonly string[]) =>
  without(project, (id) => keys.includes(proportionKey(id)));

const filled = (cells: readonly string[] = []) => cells.reduce((count, cell) => count + (cell ? 1 : 0), 0);

/** Cells that are filled in may show a proportion for the first time. Cells that are corrected change nothing. */
export function withNewCellsSeen(before: Project, after: Project): Project {
  if (before.sheet === after.sheet || Object.keys(after.evident).length === 0) return after;
  const old = new Map(before.sheet.columns.map((column) => [idOf(column), column.cells]));
  const grown = after.sheet.columns
    .filter((column) => column.cells !== old.get(idOf(column)) && filled(column.cells) > filled(old.get(idOf(column))))
    .map(idOf);
  if (grown.length === 0) return after;
  const isBegun = (id: string) => grown.includes(id) && filled(old.get(id)) < FILLED_IN * before.sheet.runs.length;
  return without(withMeasurementsOpen(after), (id) => isBegun(id) && lacksTotal(after.evident[id]?.distribution));
}
