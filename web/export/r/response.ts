// Not prose: its strings are R. Its comments are messages.
// From the columns of results to what is analysed: a value for each trial, unit of exposure and plot.

import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { comment, type Line, NUMBER, strings, when } from "./code.ts";

/** `plots` is the column of the number of plots that each row stands for, or "". */
export function responseOf(context: AnalysisContext, column: (name: string) => string, plots: string) {
  const { model, table, overview, treated, grouped } = context;
  const { kind, out_of, failures, exposure } = model.distribution;
  const cellsOf = (name: string) => table.columns.find((each) => each.name === name)?.cells;
  const beside = [out_of, failures, exposure].find((name) => name && cellsOf(name)) ?? "";
  const [results = [], besides = []] = [cellsOf(model.response), cellsOf(beside)];
  const isProportion = kind === "binomial" || Boolean(out_of || failures);
  const isWords = overview.categories.some((each) => !NUMBER.test(each));

  const aside = new Set([...model.excluded, ...overview.missing, ...overview.unlabelled]);
  const hasResult = (row: number) => !beside || Number(results[row]) !== 0 || Number(besides[row]) !== 0;
  const rows = [...results.keys()].filter((row) => !aside.has(row) && hasResult(row));
  const isSingle = (row: number) => {
    const y = isWords ? 0 : Number(results[row]);
    const trials = beside ? Number(besides[row]) + (failures ? y : 0) : Number(out_of || 1);
    return trials === 1 && (y === 0 || y === 1);
  };
  const areTotals = plots && model.totals && !model.summaries.some(({ mean }) => mean === model.response);
  const areTallies = plots && !areTotals && grouped.length > 0 && rows.every(isSingle);
  const isCounted = isProportion && Boolean(overview.runs < rows.length || areTallies);

  const own = column(model.response);
  const y = isWords ? `(match(${own}, ${strings(overview.categories)})${isProportion ? " - 1" : ""})` : own;
  const all = failures ? `(${y} + ${column(beside)})` : beside ? column(beside) : Number(out_of) > 1 ? out_of : "";
  const divisors = [all, areTotals && !beside ? plots : ""].filter(Boolean);
  const each = areTotals && beside ? `${all} / ${plots}` : all;
  const isAsGiven = !each || each === (beside && column(beside));
  const size = isCounted || !isAsGiven ? (isProportion ? "n.trials" : "plot.exposure") : each;
  const count = plots ? `runs$${plots}` : "rep(1, nrow(runs))";
  const counting: Line[] = [
    comment(say("Single results are counted within each plot.")),
    `plot_of <- interaction(runs[${strings([...new Set([...grouped, ...treated, ...model.covariates])].map(column))}], drop = TRUE)`,
    `runs$n.trials <- ave(${count}, plot_of, FUN = sum)`,
    `runs$analysed <- ave(${plots ? `${count} * ` : ""}runs$analysed, plot_of, FUN = sum) / runs$n.trials`,
    "runs <- runs[!duplicated(plot_of), ]",
  ];
  return {
    /** The column of trials, failures or exposure; or "". */
    beside,
    /** False for 0 out of 0. */
    hasResult,
    isWords,
    isCounted,
    /** R's code for it, before any transformation. */
    value: divisors.length ? `(${[y, ...divisors].join(" / ")})` : y,
    /** The column, in R, of the trials or the exposure of one plot; "" for 1. */
    size,
    /** What follows once the runs have been chosen. */
    lines: isCounted
      ? counting
      : when(!isAsGiven && context.has("distribution"), `runs$${size} <- with(runs, ${each})`),
  };
}
