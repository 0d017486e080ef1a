import type { AnalysisContext } from "../analysis.ts";

/** False for a table of means and their spreads, whose rows must not be shown as if they were runs. */
export const hasSingleRuns = ({ model, has }: AnalysisContext) =>
  has("strata") || !model.summaries.some(({ mean }) => mean === model.response);
