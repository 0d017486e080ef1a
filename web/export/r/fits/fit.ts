// What a kind of fit writes. The rest of the script knows a fit only by what these lines define.

import type { AnalysisContext } from "../../../report/analysis.ts";
import type { Line } from "../code.ts";
import type { Design } from "../design.ts";

export interface FitLines {
  /** Fits the model to `runs`, and prints the table of tests, which it leaves in `tests`. */
  tests: Line[];
  /** Defines `means_of(factors)`, which gives emmeans's grid of their means, or for "1" the mean of all. */
  means: Line[];
  /** Defines `test_jointly(L)`, for rows of weights on the coefficients, as `df`, `ss`, `F`, `error_df` and `p`. */
  joint: Line[];
  /** Defines `table_of(means)`, where the means are carried back from a link. */
  table?: Line[];
  /** Of a fit by likelihood: defines `best`, its `columns`, `held_at(L)` and `test_of(deviance, df)`. */
  likelihood?: Line[];
  /** Where some means may be infinite: defines `tests_of(contrasts)`, which is their summary with a `t`. */
  contrasts?: Line[];
}

export interface KindOfFit {
  applies(context: AnalysisContext): boolean;
  lines(context: AnalysisContext, design: Design): FitLines | Promise<FitLines>;
}
