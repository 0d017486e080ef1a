// What the topics need to know of noise factors.

import type { AnalysisContext } from "../analysis.ts";

/** The formula of the response on show, where it sums up another over the noise. */
export async function summaryOnShow({ project, model, call }: AnalysisContext) {
  const expression = project.sheet.columns.find(({ name }) => name === model.response)?.formula;
  return expression && model.noise.length ? call("summary_in", { expression }) : null;
}

const MOST_CONDITIONS = 16;

/** The combinations of the noise factors that were run; none where there are no such factors, or too many. */
export function noiseConditions({ table, model }: AnalysisContext): Record<string, string>[] {
  const columns = table.columns.filter(({ name }) => model.noise.includes(name));
  const rows =
    columns[0]?.cells.map((_, row) => columns.map(({ name, cells }) => [name, cells[row] ?? ""] as const)) ?? [];
  const distinct = new Map(
    rows.filter((row) => row.every(([, cell]) => cell)).map((row) => [JSON.stringify(row), row]),
  );
  return distinct.size > MOST_CONDITIONS ? [] : [...distinct.values()].map((row) => Object.fromEntries(row));
}
