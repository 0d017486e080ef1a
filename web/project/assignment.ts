// What a student was given. It travels in the student's project, so that no later change there moves the answers.
import type { Engine, Table } from "../engine/engine.ts";
import type { Assignment } from "./exercise.ts";
import { type Project, projectOf, shownResponse } from "./project.ts";
import { idOf, type Sheet } from "./sheet.ts";

/** None while another response is on show. */
export const assignmentIn = (project: Project) =>
  project.assignment?.model.response === shownResponse(project) ? project.assignment : null;

/** The project whose analysis is the key. Throws Refusal when the assignment was altered. */
export async function keyProject(engine: Engine, { table, model, seal }: Assignment): Promise<Project> {
  const { scale, excluded } = await engine.call("key_model", { model, seal }, table);
  return projectOf(table, { ...model, scale, excluded });
}

/** These columns of the sheet, under the names that they first had. */
export const columnsById = ({ columns }: Sheet, ids: readonly string[]): Table => ({
  columns: ids.flatMap((id) => columns.filter((each) => idOf(each) === id).map(({ cells }) => ({ name: id, cells }))),
});

/** The student's present copy of what was given. */
export const copyOfGiven = (sheet: Sheet, { table }: Assignment) =>
  columnsById(
    sheet,
    table.columns.map(({ name }) => name),
  );

/** A number is the same however it is written. */
export function cellValue(cell = ""): string | number {
  const number = Number(cell.trim().replace(",", ".") || Number.NaN);
  return Number.isNaN(number) ? cell.trim() : number;
}

/** The rows of `given` that `copy` lacks, from 0, and how many others it has with a result. Each table has its results
 * last. The order of the rows does not matter, nor does a column of the layout that only one has. */
export function differences(given: Table, copy: Table): { lost: number[]; added: number } {
  const layoutOf = ({ columns }: Table) => new Map(columns.slice(0, -1).map(({ name, cells }) => [name, cells]));
  const shared = [...layoutOf(given).keys()].filter((name) => layoutOf(copy).has(name));
  const runsOf = (table: Table) => {
    const layout = shared.map((name) => layoutOf(table).get(name) ?? []);
    return (table.columns.at(-1)?.cells ?? []).map(
      (result, row) => result.trim() && [result, ...layout.map((cells) => cells[row])].map(cellValue).join("\n"),
    );
  };
  const spare = new Map<string, number>();
  for (const run of runsOf(copy).filter(Boolean)) spare.set(run, (spare.get(run) ?? 0) + 1);
  const lost = runsOf(given).flatMap((run, row) => {
    const count = spare.get(run) ?? 0;
    if (count) spare.set(run, count - 1);
    return count ? [] : [row];
  });
  return { lost, added: [...spare.values()].reduce((sum, count) => sum + count, 0) };
}
