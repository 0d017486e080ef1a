// The reading of a paste or a file, as a project keeps it.

import type { CellProblem, Table } from "../engine/engine.ts";
import { type Answers, guessInWords } from "../files/guess.ts";
import { withoutOrderColumns } from "../files/order-columns.ts";
import type { Reading } from "../files/read.ts";
import { noWork, type TableWork } from "./project.ts";
import { markedRuns, PURPOSE } from "./purposes.ts";
import { roleKey } from "./roles.ts";
import { idOf, type Sheet, sheetOf } from "./sheet.ts";

const asRead = new WeakSet<Sheet>();

/** True only of the very sheet that a reading gave. */
export const isAsRead = (sheet: Sheet) => asRead.has(sheet);

export function workOf({ table: given, blocks, ...remarks }: Reading, answers: Answers): TableWork {
  const { table, orders, said } = withoutOrderColumns(given, answers);
  const repairs = [...remarks.repairs, ...said];
  const sheet = sheetOf(table);
  asRead.add(sheet);
  const excluded = markedRuns(sheet);
  const place = sheet.columns.findIndex(({ name }) => name === blocks);
  return {
    ...noWork,
    sheet,
    read: {
      answers,
      remarks: { ...remarks, repairs },
      columns: sheet.columns.map(idOf),
      ...(place >= 0 && { blocks: place }),
    },
    reading: [...repairs, ...remarks.questions].map(guessInWords),
    answers: excluded.length ? { [roleKey(PURPOSE)]: "label", ...answers } : answers,
    excluded,
    design: said.length ? { orders } : {},
  };
}

/** What was wrong with the source as a whole, for as long as the cells have not been put right. `table` is the tidy sheet. */
export function sourceProblems({ read, sheet }: TableWork, table: Table): CellProblem[] {
  const problems = read?.remarks.problems.filter(({ column }) => !column) ?? [];
  if (problems.length === 0) return [];
  const rowOf = new Map(sheet.runs.map((id, row) => [id - 1, row]));
  const now = (rows: readonly number[]) => rows.flatMap((row) => rowOf.get(row) ?? []);
  const results = table.columns[sheet.columns.findIndex((column) => idOf(column) === read?.columns.at(-1))];
  const isMet = ({ rows, sum, tolerance }: CellProblem["totals"][number]) =>
    Math.abs(now(rows).reduce((total, row) => total + Number(results?.cells[row]), 0) - sum) <= tolerance;
  return problems
    .filter(({ totals }) => totals.length === 0 || (results && !totals.every(isMet)))
    .map((problem) => ({ ...problem, column: results?.name ?? "", rows: now(problem.rows) }));
}
