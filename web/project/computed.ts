// Columns that are worked out from others. The engine does so afresh for every analysis.

import { type CellProblem, type Engine, Refusal, type Table } from "../engine/engine.ts";
import { listed, say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { columnId } from "./ids.ts";
import { analysisOf, asideFor, type Project, parted } from "./project.ts";
import { purposeName, purposesIn } from "./purposes.ts";
import { roleKey } from "./roles.ts";
import { addColumn, idOf, type Sheet, type SheetColumn } from "./sheet.ts";

const MOST_ROWS_NAMED = 6;

/** "index = 100 * grain / biomass". With no name, the formula is its own. */
export function definitionIn(typed: string): { name: string; formula: string } {
  const [, name = typed, formula = typed] = /^([^=]*)=(.*)$/s.exec(typed) ?? [];
  return { name: (name.trim() || formula.trim()).replace(/^`(.*)`$/, "$1"), formula: formula.trim() };
}

/** Throws Refusal where the formula would overwrite what was typed. */
export function requireComputable({ columns }: Sheet, name: string): void {
  if (columns.some((each) => each.name === name && !each.formula && each.cells.some(Boolean)))
    throw new Refusal(say('There is already a column called "{name}". Choose another name.', { name }));
}

/** A formula that cannot even be split into names is kept as it was typed, and its column says what is wrong. */
export const spelt = (engine: Engine, typed: string, known: readonly string[], renamed: Record<string, string> = {}) =>
  engine.call("spell_expression", { typed, known: [...known], renamed }).catch((fault) => {
    if (fault instanceof Refusal) return { text: typed, columns: [] as string[] };
    throw fault;
  });

const withFormula = ({ formula: _, ...column }: SheetColumn, formula: string): SheetColumn =>
  formula ? { ...column, formula } : column;

/** Adds the column, as a response, unless it is there. With no formula it keeps its last values, as if typed. */
export function withFormulaColumn(project: Project, name: string, text: string): Project {
  const names = project.sheet.columns.map((column) => column.name);
  const isNew = !project.sheet.columns.some((column) => column.name === name && column.formula);
  if (isNew && !text) return project;
  requireComputable(project.sheet, name);
  const sheet = names.includes(name) ? project.sheet : addColumn(project.sheet, name);
  const columns = sheet.columns.map((column) => (column.name === name ? withFormula(column, text) : column));
  // An empty column that was added for the purpose has had no role till now.
  const answers = parted(
    project.answers,
    (key) => isNew && names.includes(name) && key === roleKey(columnId(project, name)),
  )[1];
  const role = columns.flatMap((column) =>
    isNew && column.name === name ? [[roleKey(idOf(column)), "response"]] : [],
  );
  return { ...project, sheet: { ...sheet, columns }, answers: { ...Object.fromEntries(role), ...answers } };
}

/** The same, for a formula as it was typed. */
export async function withComputed(engine: Engine, project: Project, name: string, typed: string): Promise<Project> {
  const names = project.sheet.columns.map((column) => column.name);
  return withFormulaColumn(project, name, (await spelt(engine, typed, names)).text);
}

/** With each formula as `edit` gives it, from its spelling under the new names. */
export async function withFormulasEdited(
  engine: Engine,
  sheet: Sheet,
  renamed: Record<string, string>,
  edit: (spelling: { text: string; columns: string[] }) => string,
): Promise<Sheet> {
  if (!sheet.columns.some(({ formula }) => formula)) return sheet;
  const edited = async (column: SheetColumn) =>
    column.formula ? withFormula(column, edit(await spelt(engine, column.formula, [], renamed))) : column;
  return { ...sheet, columns: await Promise.all(sheet.columns.map(edited)) };
}

/** The cells that were typed or read, which alone need tidying. */
export const typedCells = (sheet: Sheet): Table =>
  sheet.columns.some(({ formula }) => formula)
    ? {
        columns: sheet.columns.map(({ name, cells, formula }) => ({
          name,
          cells: formula ? cells.map(() => "") : cells,
        })),
      }
    : sheet;

export interface Computed {
  table: Table;
  problems: CellProblem[];
  /** By column, why its formula cannot be worked out. */
  faults: Map<string, Text>;
  /** By column, the cells that the sheet does not yet show. */
  unshown: Record<string, string[]>;
}

/** A summary of several rows leaves out those that are set aside, and does not mix added runs with those of the plan. A
 * value that is set aside for its own column is doubted, and so is all that would be worked out from it. */
function keptApart(project: Project) {
  const { sheet } = project;
  const purposeOf = purposesIn(sheet);
  const byColumn = (runsOf: (id: string) => Set<number>) =>
    Object.fromEntries(
      sheet.columns.flatMap((column) => {
        const ids = runsOf(idOf(column));
        const rows = ids.size ? sheet.runs.flatMap((id, row) => (ids.has(id) && !purposeOf(row) ? [row] : [])) : [];
        return rows.length ? [[column.name, rows] as const] : [];
      }),
    );
  return {
    aside: byColumn((id) => asideFor(project, id)),
    doubted: byColumn((id) => new Set(analysisOf(project, id).excluded)),
    apart: sheet.runs.some((_, row) => purposeOf(row)) ? purposeName(project) : "",
  };
}

const worked = new WeakMap<object, Table>();

/** `tidy` is the sheet's typed cells, as the engine reads them. */
export async function computedIn(engine: Engine, project: Project, tidy: Table): Promise<Computed> {
  const { sheet } = project;
  const expressions = Object.fromEntries(
    sheet.columns.flatMap(({ name, formula }) => (formula ? [[name, formula]] : [])),
  );
  if (Object.keys(expressions).length === 0) return { table: tidy, problems: [], faults: new Map(), unshown: {} };
  const results = await engine.call("compute_columns", { expressions, ...keptApart(project) }, tidy);
  const found = new Map(Object.entries(results));
  // The engine knows a table by its identity, so the same results must give the same one.
  const table = worked.get(results) ?? {
    columns: tidy.columns.map((column) => ({
      name: column.name,
      cells: found.get(column.name)?.cells ?? column.cells,
    })),
  };
  worked.set(results, table);
  const problems = [...found].flatMap(([column, { problem, undefined: rows }]): CellProblem[] => {
    const message = problem
      ? sentences(say('The column "{column}" cannot be worked out.', { column }), problem)
      : say(
          `Its formula has no value in {count, plural, one {row} other {rows}} {rows}, as after dividing by 0 or taking
          the log of a negative number. Correct those rows, or they count as missing.`,
          {
            count: rows.length,
            rows: listed(
              rows.map((row) => String(row + 1)),
              MOST_ROWS_NAMED,
            ),
          },
        );
    return problem || rows.length ? [{ message, column, rows, suggestion: "", totals: [], line: 0 }] : [];
  });
  const unshown = sheet.columns.flatMap(({ name, cells }) => {
    const fresh = found.get(name)?.cells;
    return fresh?.some((cell, row) => cell !== cells[row]) ? [[name, fresh] as const] : [];
  });
  const faults = new Map([...found].flatMap(([name, { problem }]) => (problem ? [[name, problem] as const] : [])));
  return { table, problems, faults, unshown: Object.fromEntries(unshown) };
}

export const withCellsShown = (sheet: Sheet, cells: Computed["unshown"]): Sheet => ({
  ...sheet,
  columns: sheet.columns.map((column) =>
    column.formula && Object.hasOwn(cells, column.name)
      ? { ...column, cells: cells[column.name] ?? column.cells }
      : column,
  ),
});
