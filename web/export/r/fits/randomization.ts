// Not prose: its strings are R. Its comments are messages.
// Yes-or-no results in small blocks: least squares, with P values from allotting the treatments afresh.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { comment, type Helper, strings } from "../code.ts";
import { codingLines } from "../data.ts";
import type { Design } from "../design.ts";
import type { FitLines, KindOfFit } from "./fit.ts";
import { strataLines, strataMeanLines, strataTestLines } from "./strata.ts";

const shuffled = ({ blocks }: Design): Helper => ({
  about: say("The runs in a random order that keeps each block together. Only blocks of one size change places."),
  code: `
groupings <- lapply(list(${blocks.map(({ variables }) => strings(variables)).join(", ")}), function(by) as.integer(interaction(runs[by], drop = TRUE)))
shuffled <- function() {
  keys <- lapply(groupings, function(each) (tabulate(each) + runif(max(each)))[each])
  do.call(order, c(keys, list(runif(nrow(runs)))))
}`,
});

const RANDOMIZED_P: Helper = {
  about: say("The share of the allotments, with the actual one, in which a term's F is at least as large."),
  code: `
randomized_p <- function(term, stratum, f) {
  rows <- stratum_of == match(stratum, strata)
  left <- function(terms) colSums(qr.resid(qr(cbind(0, turned[rows, term_of %in% terms])), drawn[rows, ])^2)
  ratios <- (left(fitted_before(term)) - left(c(fitted_before(term), term))) / left(labels)
  if (is.na(f)) NA else mean(is.na(ratios) | ratios >= ratios[1] * (1 - 1e-9))
}`,
};

function lines(given: AnalysisContext, design: Design): FitLines {
  const context: AnalysisContext = { ...given, overview: { ...given.overview, ss: "adjusted" } };
  return {
    tests: [
      ...codingLines(design),
      ...strataLines(context, design),
      ...strataTestLines(context, design).filter((line) => line !== "print(tests)"),
      "tests <- tests[!duplicated(tests$term, fromLast = TRUE), ]",
      shuffled(design),
      comment(say("R draws its own allotments, so its P values differ a little from the report's.")),
      "set.seed(1)",
      "drawn <- replicate(9999, runs$analysed[shuffled()][order(shuffled())])",
      "drawn <- qr.qty(turn, cbind(runs$analysed, drawn) - mean(runs$analysed))",
      RANDOMIZED_P,
      "tests$p <- mapply(randomized_p, tests$term, tests$stratum, tests$F)",
      "print(tests)",
    ],
    means: strataMeanLines(context, design),
    joint: [],
  };
}

export const randomization: KindOfFit = {
  applies: ({ overview }) => overview.fit.df_method === "randomization",
  lines,
};
