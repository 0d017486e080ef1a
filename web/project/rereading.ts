// Reading the source in another way. All that has a place in the new table is carried over, and the rest is shelved.
import type { Engine } from "../engine/engine.ts";
import { packCells } from "../files/cells.ts";
import { withMeasurementsOpen } from "./evident.ts";
import { readRuns } from "./intake.ts";
import { inAnswers } from "./mentions.ts";
import { noWork, type Project, parted, type SourceReading, type TableWork } from "./project.ts";
import { withColumnRenamed, withLevelMentioned } from "./renaming.ts";
import { withoutColumns } from "./role-changes.ts";
import { idOf, namedColumn, type Sheet, type SheetColumn, unusedId } from "./sheet.ts";

/** Guesses that may put the runs in another order. */
const ARRANGING = ["layout", "map"];

const chosenIn = ({ remarks }: SourceReading) =>
  Object.fromEntries(
    [...remarks.assumptions, ...remarks.repairs, ...remarks.questions]
      .map(({ key, chosen }) => [key, chosen] as const)
      .toSorted(([a], [b]) => a.localeCompare(b)),
  );

/** A column of the old reading, with its id in the project, and the same column in the new reading. */
interface Match {
  id: string;
  old: SheetColumn;
  fresh: SheetColumn;
}

/** By name, or else by place where the tables are alike in shape. */
function matchedColumns(old: Sheet, fresh: Sheet, ids: readonly string[], isAlike: boolean): Match[] {
  const isIn = (sheet: Sheet, name?: string) => sheet.columns.find((column) => column.name === name);
  return old.columns.flatMap((column, at) => {
    const placed = isAlike && !isIn(old, fresh.columns[at]?.name) ? fresh.columns[at] : undefined;
    const match = isIn(fresh, column.name) ?? placed;
    return match ? [{ id: ids[at] ?? column.name, old: column, fresh: match }] : [];
  });
}

/** For each fresh row, the id of the one run that has the same cells; 0 where there is none, or there are several. */
function runsByContent(old: Sheet, fresh: Sheet, matches: readonly Match[]): number[] {
  const keysOf = (side: "old" | "fresh", { runs }: Sheet) =>
    runs.map((_, row) => JSON.stringify(matches.map((match) => match[side].cells[row])));
  const single = (keys: string[]) => {
    const runs = new Map<string, number>();
    for (const [row, key] of keys.entries()) runs.set(key, runs.has(key) ? 0 : row + 1);
    return runs;
  };
  const keys = keysOf("fresh", fresh);
  const [before, after] = [single(keysOf("old", old)), single(keys)];
  return keys.map((key) => (after.get(key) && before.get(key)) || 0);
}

const isSame = (one?: SheetColumn, other?: SheetColumn) => one?.cells.join("\n") === other?.cells.join("\n");

/** The fresh table with the user's edits made in it, and the new id of each old run that is in it. */
function withEdits(edited: Sheet, fresh: Sheet, matches: readonly Match[], sources: readonly number[], read: number) {
  const rowOf = new Map(edited.runs.map((id, row) => [id, row]));
  const added = sources.some(Boolean) ? edited.runs.filter((id) => id > read) : [];
  const lines = [
    ...sources.map((old, row) => ({ old, id: row + 1 })).filter(({ old }) => !old || rowOf.has(old)),
    ...added.map((old, i) => ({ old, id: fresh.nextRun + i })),
  ];
  const merged = (column?: SheetColumn, own?: SheetColumn, was?: SheetColumn) =>
    lines.map(({ old, id }) => {
      const typed = own?.cells[rowOf.get(old) ?? -1];
      return typed !== undefined && typed !== was?.cells[old - 1] ? typed : (column?.cells[id - 1] ?? "");
    });
  const taken = edited.columns.map(idOf);
  const ids = fresh.columns.map(
    (column) => matches.find((match) => match.fresh === column)?.id ?? unusedId(column.name, taken),
  );
  const columns = fresh.columns.flatMap((column, at) => {
    const match = matches.find((each) => each.fresh === column);
    const own = edited.columns.find((each) => idOf(each) === match?.id);
    const name =
      own?.name ??
      unusedId(
        column.name,
        edited.columns.map((each) => each.name),
      );
    return match && !own ? [] : [namedColumn(ids[at] ?? name, name, merged(column, own, match?.old))];
  });
  const others = edited.columns.filter((own) => !matches.some(({ id }) => id === idOf(own)));
  const sheet = {
    columns: [...columns, ...others.map((own) => ({ ...own, cells: merged(undefined, own) }))],
    runs: lines.map(({ id }) => id),
    nextRun: fresh.nextRun + added.length,
  };
  return { sheet, ids, moved: new Map(lines.map(({ old, id }) => [old, id])) };
}

/** A level that is only spelt in another way, as in another encoding, keeps its settings. */
function withSpellings(project: Project, name: string, { old, fresh }: Match): Project {
  const [spelt, present] = [new Map(old.cells.map((cell, row) => [cell, fresh.cells[row]])), new Set(fresh.cells)];
  const isWord = (cell: string) => Number.isNaN(Number(cell)) && !present.has(cell);
  const changed = [...spelt].filter(([from, to]) => to && isWord(from) && Number.isNaN(Number(to)));
  return changed.slice(0, 200).reduce((so, [from, to = ""]) => withLevelMentioned(so, name, from, to), project);
}

async function carriedOver(engine: Engine, given: Project, old: TableWork, fresh: TableWork, key: string) {
  const ids = given.read?.columns ?? [];
  const isOtherSheet = key === "sheet";
  const isInPlace = !isOtherSheet && !ARRANGING.includes(key) && old.sheet.runs.length === fresh.sheet.runs.length;
  const isAlike = !isOtherSheet && old.sheet.columns.length === fresh.sheet.columns.length;
  const matches = matchedColumns(old.sheet, fresh.sheet, ids, isAlike && isInPlace);
  const isMatched = (id: string) => matches.some((match) => match.id === id);
  const lost = given.sheet.columns.filter(
    (each) => !isMatched(idOf(each)) && (isOtherSheet || ids.includes(idOf(each))),
  );
  if (!given.sheet.columns.some((each) => isMatched(idOf(each))))
    return { project: { ...given, ...fresh }, isWhole: false };

  let project = lost.length
    ? await withoutColumns(
        engine,
        given,
        lost.map(({ name }) => name),
      )
    : given;
  for (const match of matches) {
    const name = project.sheet.columns.find((each) => idOf(each) === match.id)?.name;
    if (name && isInPlace) project = withSpellings(project, name, match);
    if (name === match.old.name) project = await withColumnRenamed(engine, project, name, match.fresh.name);
  }
  // Most layouts list the results in one order, though a column of the same name may then mean something else.
  const isInOrder = isInPlace || isSame(old.sheet.columns.at(-1), fresh.sheet.columns.at(-1));
  const sources = isOtherSheet
    ? fresh.sheet.runs.map(() => 0)
    : isInOrder
      ? old.sheet.runs
      : runsByContent(old.sheet, fresh.sheet, matches);
  const edited = project.sheet.columns.map((column) => {
    const match = matches.find(({ id }) => id === idOf(column));
    if (!match || isInPlace || !isInOrder || isSame(match.old, match.fresh)) return column;
    return {
      ...column,
      cells: project.sheet.runs.map((id, row) => match.old.cells[id - 1] ?? column.cells[row] ?? ""),
    };
  });
  const {
    sheet,
    ids: columns,
    moved,
  } = withEdits({ ...project.sheet, columns: edited }, fresh.sheet, matches, sources, old.sheet.runs.length);
  const runs = (list: readonly number[]) => list.flatMap((id) => moved.get(id) ?? []);
  const bound = (answers: SourceReading["answers"], from: Sheet, to: readonly string[]) =>
    inAnswers(answers, { column: (name) => to[from.columns.findIndex((each) => each.name === name)] ?? name });
  const outdated = bound(given.read?.answers ?? {}, old.sheet, ids);
  const carried: Project = {
    ...project,
    sheet,
    read: fresh.read && { ...fresh.read, columns },
    reading: fresh.reading,
    stages: isOtherSheet ? [] : project.stages.map((stage) => ({ ...stage, runs: runs(stage.runs) })),
    answers: {
      ...parted(project.answers, (each) => each in outdated)[1],
      ...bound(fresh.answers, fresh.sheet, columns),
    },
    recognised: null,
    evident: isInPlace ? withMeasurementsOpen(project).evident : {},
    excluded: isOtherSheet ? fresh.excluded : runs(project.excluded),
    analyses: project.analyses.map((each) => ({
      ...each,
      excluded: runs(each.excluded),
      included: runs(each.included),
      notes: isOtherSheet ? {} : each.notes,
    })),
  };
  return { project: carried, isWhole: isInPlace && isAlike && matches.length === ids.length };
}

/** Gives a guess about the source another answer. Throws Refusal when that leaves no table. */
export async function reread(engine: Engine, project: Project, key: string, answer: string, pack = packCells) {
  const { source, read } = project;
  if (!source || !read) return project;
  // Guesses about one sheet of a workbook say nothing about another.
  const fresh = await readRuns(engine, source.input, { ...(key === "sheet" ? {} : read.answers), [key]: answer }, pack);
  const isWanted = ({ read: other }: TableWork) =>
    other !== null &&
    fresh.read !== null &&
    (key === "sheet"
      ? chosenIn(other).sheet === answer
      : JSON.stringify(chosenIn(other)) === JSON.stringify(chosenIn(fresh.read)));
  const back = source.shelved.findLast(isWanted);
  const [present] = parted<TableWork>(project, (field) => field in noWork);
  const shelved = [...source.shelved.filter((work) => work !== back), present];
  if (back) return { ...project, ...back, source: { ...source, shelved } };
  const old = await readRuns(engine, source.input, read.answers, pack);
  const { project: carried, isWhole } = await carriedOver(engine, project, old, fresh, key);
  return isWhole ? carried : { ...carried, source: { ...source, shelved } };
}
