// A workbook that Runsheet wrote, coming back with results in it. Its design sheet holds the project as it left.

import type { Column } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { withNewCellsSeen } from "./evident.ts";
import { inWork } from "./mentions.ts";
import { unpackProject } from "./packing.ts";
import { headingOf, type Project, unitOf } from "./project.ts";
import { idOf, namedColumn, unusedId } from "./sheet.ts";

// Not prose: the marks by which a workbook of ours is known again, in any language.
export const RUNS_SHEET = "Runs";
export const DESIGN_SHEET = "Design";
export const PACKED_ROW = "Runsheet project";

/** A spreadsheet gives the number 1.50 back as 1.5. */
const plain = (cell = "") => (/^-?\d+\.\d+$/.test(cell) ? String(Number(cell)) : cell.trim());

const keyAt = (columns: readonly Column[], row: number) =>
  JSON.stringify(columns.map(({ cells }) => plain(cells[row])));

const MOST_PAIRS = 1e6;

/** A row that was corrected is the `left` run that it is most like, if most of its cells agree and so does any run number. */
function withCorrected(sources: number[], left: number[], old: readonly Column[], now: readonly Column[]): number[] {
  const pairs = now.flatMap(({ name, cells }) => {
    const was = old.find((column) => column.name === name)?.cells;
    return was?.some(Boolean) ? [{ name, was, cells }] : [];
  });
  const likeness = (row: number, source: number) => {
    const agreeing = pairs.filter(({ was, cells }) => plain(was[source]) === plain(cells[row]));
    const number = pairs.find(({ name, was }) => name === "run" && was[source]);
    if (number) return agreeing.includes(number) ? pairs.length : 0;
    return agreeing.length + (row === source ? 0.5 : 0);
  };
  const free = new Set(left.length * sources.filter((source) => source < 0).length > MOST_PAIRS ? [] : left);
  return sources.map((known, row) => {
    if (known >= 0) return known;
    const best = [...free].reduce(
      (one, other) => (one < 0 || likeness(row, other) > likeness(row, one) ? other : one),
      -1,
    );
    return best >= 0 && 2 * likeness(row, best) > pairs.length && free.delete(best) ? best : -1;
  });
}

/** How many of the rows of `now` are rows of `old`, each of which counts once. The columns correspond. */
function rowsShared(old: readonly Column[], now: readonly Column[]): number {
  const spare = new Map<string, number>();
  const keysOf = (columns: readonly Column[]) => (columns[0]?.cells ?? []).map((_, row) => keyAt(columns, row));
  for (const key of keysOf(old)) spare.set(key, (spare.get(key) ?? 0) + 1);
  return keysOf(now).filter((key) => (spare.set(key, (spare.get(key) ?? 0) - 1).get(key) ?? 0) >= 0).length;
}

/** Of the rows, the share that must be as they left for a column to be known by its cells. */
const UNCHANGED = 0.8;

/** By its old name, each column that has come back under a heading that the project does not know. It is the one that
 * has the same cells, row for row with the columns that are known already. */
function underNewHeadings(left: readonly Column[], back: readonly Column[], names: readonly string[]) {
  const renamed = new Map<string, Column>();
  const partnerOf = ({ name }: Column) => renamed.get(name) ?? back.find((column) => column.name === name);
  for (const lost of left.filter((column) => !partnerOf(column))) {
    const known = left.filter(partnerOf);
    const enough = UNCHANGED * Math.min(lost.cells.length, back[0]?.cells.length ?? 0);
    const isSame = (column: Column) =>
      rowsShared([...known, lost], [...known.flatMap((each) => partnerOf(each) ?? []), column]) >= enough;
    const [found, another] = back.filter(
      (column) => !names.includes(column.name) && ![...renamed.values()].includes(column) && isSame(column),
    );
    if (found && !another) renamed.set(lost.name, found);
  }
  return renamed;
}

export interface Returned {
  project: Project;
  /** The new name of each column whose heading was changed. The project still has the old. */
  renamed: ReadonlyMap<string, string>;
}

/** Rows may have been sorted, added or deleted, so a run is known by its cells in the columns that name it. */
function withRuns(project: Project, [headings = [], ...lines]: string[][]): Returned | undefined {
  const { sheet, stages } = project;
  const rows = lines.filter((line) => line.some(Boolean));
  const known = new Map(sheet.columns.map(({ name }) => [headingOf(project.stages, name).trim(), name]));
  const back = headings.flatMap((heading, at) => {
    const cells = rows.map((row) => row[at] ?? "");
    const name = known.get(heading.trim()) ?? heading.trim();
    return name || cells.some(Boolean) ? [{ name: name || `column_${at + 1}`, cells }] : [];
  });
  const planned = stages[0]?.plan.runs.columns.map(({ name }) => name);
  const before = sheet.columns.filter(({ name, cells }) => planned?.includes(name) ?? cells.every(Boolean));
  const reheaded = [...underNewHeadings(before, back, [...known.values()])];
  const columns = back.map((column) => ({
    ...column,
    name: reheaded.find(([, own]) => own === column)?.[0] ?? column.name,
  }));
  const after = before.flatMap(({ name }) => columns.find((column) => column.name === name) ?? []);
  if (after.length < before.length || new Set(back.map(({ name }) => name)).size < back.length) return undefined;

  const rowsByKey = new Map<string, number[]>();
  for (let row = sheet.runs.length - 1; row >= 0; row--) {
    const key = keyAt(before, row);
    if (!rowsByKey.get(key)?.push(row)) rowsByKey.set(key, [row]);
  }
  const exact = rows.map((_, row) => rowsByKey.get(keyAt(after, row))?.pop() ?? -1);
  const sources = withCorrected(exact, [...rowsByKey.values()].flat(), sheet.columns, columns);
  let { nextRun } = sheet;
  const runs = sources.map((source) => sheet.runs[source] ?? nextRun++);
  const asTyped = columns.map(({ name, cells }) => {
    const known = sheet.columns.find((column) => column.name === name);
    const old = known?.cells ?? [];
    const typed = (cell: string, was?: string) => (was !== undefined && plain(was) === cell.trim() ? was : cell);
    const id = known ? idOf(known) : unusedId(name, sheet.columns.map(idOf));
    const kept = cells.map((cell, row) => typed(cell, old[sources[row] ?? -1]));
    // A computed column goes on being worked out, unless values of its own were typed into it.
    const isComputed = known?.formula && kept.every((cell, row) => !cell || cell === old[sources[row] ?? -1]);
    return { ...namedColumn(id, name, kept), ...(isComputed && { formula: known.formula }) };
  });
  // A response that was renamed in the spreadsheet is found afresh.
  const ids = asTyped.map(idOf);
  const kept = inWork(project, { known: sheet.columns.map(idOf), column: (id) => (ids.includes(id) ? id : undefined) });
  const isSame = JSON.stringify(asTyped) === JSON.stringify(sheet.columns);
  const returned = { ...kept, sheet: { columns: asTyped, runs, nextRun }, recognised: isSame ? kept.recognised : null };
  const renamed = reheaded.map(([old, { name }]) => {
    const bare = name.replace(` (${unitOf(stages, old)})`, "");
    return [old, back.some((column) => column.name === bare) ? name : bare] as const;
  });
  return { project: withNewCellsSeen(project, returned), renamed: new Map(renamed) };
}

/** Nothing for any other workbook. "altered" when the runs no longer fit the design that is recorded with them. */
export function returnedProject(grids: ReadonlyMap<string, string[][]>): Returned | "altered" | undefined {
  const chunks = grids.get(DESIGN_SHEET)?.filter(([label]) => label === PACKED_ROW) ?? [];
  if (chunks.length === 0) return undefined;
  const project = unpackProject(
    chunks.map(([, chunk = ""]) => chunk.slice(1)).join(""),
    say(
      `The record on this workbook's sheet "{sheet}" is damaged. Delete that sheet, and the runs will be read
      alone.`,
      { sheet: DESIGN_SHEET },
    ),
  );
  return withRuns(project, grids.get(RUNS_SHEET) ?? []) ?? "altered";
}
