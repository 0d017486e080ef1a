// Runs that are added to the sheet to try a setting, and are kept out of the fit.

import type { Table } from "../../engine/engine.ts";
import { listed, name, say } from "../../language/say.ts";
import type { Change } from "../../project/changes.ts";
import { IN_PLAN, PURPOSE, purposeName, purposesIn } from "../../project/purposes.ts";
import { stating } from "../../project/resolve.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note } from "../compose.ts";
import type { Block } from "../section.ts";

/** Why settings cannot be written into the sheet as new runs, where they cannot: one is of log(dose), and not of dose. */
export function whyNoRunsAdded({ made, model }: AnalysisContext): Block | undefined {
  const slopes = made.filter(({ column }) => !model.covariates.includes(column)).map((each) => name(each.name));
  if (slopes.length === 0) return undefined;
  return note(
    say(
      "New runs cannot be added here, since the sheet has no column for {slopes}. Give it one, and fit that instead.",
      {
        slopes: listed(slopes),
      },
    ),
  );
}

export const rowCount = ({ columns }: Table) => columns[0]?.cells.length ?? 0;

/**
 * What a new run has in the columns that are not factors of the model: a new block, and all else as it was. A column
 * that marks centre runs follows an earlier run at the same `setting`, or else the most runs.
 */
export function unsetCells(
  { project, table, grouped, overview }: AnalysisContext,
  setting: Record<string, string> = {},
): Record<string, string> {
  const set = table.columns.filter((column) => column.name in setting);
  const isAlike = (a = "", b = "") => a === b || Number(a) === Number(b);
  const markOf = (marks: readonly string[]) => {
    const counts = new Map<string, number>();
    for (const mark of marks) counts.set(mark, (counts.get(mark) ?? 0) + 1);
    const alike = marks.find((_, row) => set.length && set.every((own) => isAlike(own.cells[row], setting[own.name])));
    return alike ?? [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "";
  };
  const markers = overview.terms.flatMap((term) => (term.marks_centre ? term.name.factors : []));
  const planned = project.stages.flatMap(({ plan }) => plan.runs.columns.map((column) => column.name));
  const entries = table.columns.flatMap(({ name: column, cells }) => {
    if (grouped.includes(column)) {
      return [[column, String(1 + cells.reduce((most, cell) => Math.max(most, Number(cell) || 0), 0))]];
    }
    if (column === purposeName(project)) return [[column, IN_PLAN]];
    if (column === "centre" || markers.includes(column)) return [[column, markOf(cells)]];
    return planned.includes(column) ? [[column, cells.at(-1) ?? ""]] : [];
  });
  return Object.fromEntries(entries);
}

/** Adds runs below the others, and keeps them out of the fit so that they can be judged against it. */
export function addingChecks(
  context: AnalysisContext,
  purpose: string,
  settings: readonly Record<string, string>[],
): Change {
  const { project, design, stated } = context;
  const names = project.sheet.columns.map((column) => column.name);
  const isMarked = names.includes(purposeName(project));
  const row = rowCount(project.sheet);
  const cells = settings.map((setting, i) => {
    const values = new Map(
      Object.entries({
        ...unsetCells(context, setting),
        run: String(row + i + 1),
        ...setting,
        [purposeName(project)]: purpose,
      }),
    );
    return [...names, ...(isMarked ? [] : [PURPOSE])].map((column) => values.get(column) ?? "");
  });
  const marks = project.sheet.runs.map(() => IN_PLAN);
  const changes: Change[] = [
    ...(stated ? [] : [stating(context, { blocks: design.blocks })]),
    ...(isMarked ? [] : [{ type: "add_column", name: PURPOSE, cells: marks } satisfies Change]),
    { type: "insert_rows", at: row, count: cells.length },
    { type: "cells", row, column: 0, cells },
    { type: "exclude", rows: cells.map((_, i) => row + i), responses: "all" },
  ];
  return { type: "several", changes };
}

/** The rows that were added for this purpose since the last run of the fit. */
export function checkRows({ table, model, project }: AnalysisContext, purpose: string): number[] {
  const cells = table.columns.find((column) => column.name === purposeName(project))?.cells ?? [];
  const last = cells.findLastIndex((_, row) => !model.excluded.includes(row));
  return model.excluded.filter((row) => row > last && cells[row] === purpose).sort((a, b) => a - b);
}

/** The rows that the fit leaves out, by why: they try a setting, a later stage has taken their place, or the user said so. */
export function excludedRuns({ model, project: { sheet, stages } }: AnalysisContext) {
  const purposeOf = purposesIn(sheet);
  const out = new Set(model.excluded);
  const firstUsed = sheet.runs.findIndex((_, row) => !out.has(row));
  const starts = stages.map(({ runs }) => new Set(runs)).map((own) => sheet.runs.findIndex((id) => own.has(id)));
  const start = Math.max(0, ...starts.filter((row) => row <= firstUsed));
  const others = model.excluded.filter((row) => !purposeOf(row));
  return {
    trials: model.excluded.filter((row) => purposeOf(row)),
    earlier: others.filter((row) => row < start),
    aside: others.filter((row) => row >= start),
  };
}
