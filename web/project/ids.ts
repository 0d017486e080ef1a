// From names to ids, and back. The id of a column or a level is the name that it first had, so most need no record.
import type { Rewriter } from "./mentions.ts";
import type { TableWork } from "./project.ts";
import { idOf, unusedId } from "./sheet.ts";

export const columnId = ({ sheet }: TableWork, name: string) =>
  idOf(sheet.columns.find((column) => column.name === name) ?? { name });

export const columnName = ({ sheet }: TableWork, id: string) =>
  sheet.columns.find((column) => idOf(column) === id)?.name ?? id;

const levelNames = ({ levels }: TableWork, column: string) =>
  new Map(Object.hasOwn(levels, column) ? Object.entries(levels[column] ?? {}) : []);

export const toIds = (work: TableWork): Rewriter => ({
  known: work.sheet.columns.map(({ name }) => name),
  column: (name) => columnId(work, name),
  level: (column, name) => [...levelNames(work, columnId(work, column))].find(([, own]) => own === name)?.[0] ?? name,
});

export const toNames = (work: TableWork): Rewriter => ({
  known: work.sheet.columns.map(idOf),
  column: (id) => columnName(work, id),
  level: (column, id) => levelNames(work, column).get(id) ?? id,
});

/** The record of levels after one has a new name. Two that come to share a name are merged. */
export function levelsAfter(work: TableWork, column: string, from: string, to: string): TableWork["levels"] {
  const names = levelNames(work, column);
  if (!names.has(from)) names.set(from, from);
  for (const [id, name] of names) if (name === from) names.set(id, to);
  // The old name may be used again, for another level, which then needs an id of its own.
  names.set(unusedId(from, [...names.keys()]), from);
  return { ...work.levels, [column]: Object.fromEntries(names) };
}
