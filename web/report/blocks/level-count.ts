import type { AnalysisContext } from "../analysis.ts";

/** How many levels a factor has in the fit. Its column may have more, in runs that are set aside or were added on a path. */
export function levelCount({ columns, model, table }: AnalysisContext, factor: string): number {
  const summary = columns.find(({ name }) => name === factor);
  if (!summary || model.excluded.length === 0) return summary?.distinct ?? 0;
  const aside = new Set(model.excluded);
  const cells = table.columns.find(({ name }) => name === factor)?.cells ?? [];
  const levels = cells.flatMap((cell, row) =>
    cell === "" || aside.has(row) ? [] : [summary.numeric ? Number(cell) : cell],
  );
  return Math.min(summary.distinct, new Set(levels.filter((level) => !Number.isNaN(level))).size);
}
