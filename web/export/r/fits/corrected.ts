// Not prose: its strings are R. Its comments are messages.
// The split plot in time, with Greenhouse and Geisser's correction.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { comment, quoted, vector } from "../code.ts";
import { codingLines } from "../data.ts";
import type { Design } from "../design.ts";
import type { FitLines, KindOfFit } from "./fit.ts";
import { mixedLines } from "./mixed.ts";
import { strataLines, strataMeanLines, strataTestLines } from "./strata.ts";

async function lines(context: AnalysisContext, design: Design): Promise<FitLines> {
  const { call, fit, overview } = context;
  const { subject, time } = await call("error_places", fit);
  const corrected = overview.anova.rows.find(({ epsilon }) => epsilon !== null)?.stratum;
  const within = design.blocks.find(({ name }) => name.id === corrected)?.written ?? "(units)";
  const tests = [
    ...codingLines(design),
    ...strataLines(context, design),
    ...strataTestLines(context, design),
    comment(say("Epsilon comes from the residuals within subjects, as a table of subjects by times.")),
    `within_subjects <- match(${quoted(within)}, strata)`,
    "is_within <- stratum_of == within_subjects",
    "left <- qr.qy(turn, replace(0 * y, is_within, lm.fit(turned[is_within, , drop = FALSE], y[is_within])$residuals))",
    `products <- crossprod(tapply(left, list(${vector([...subject].map(String))},\n  ${vector([...time].map(String))}), mean))`,
    "epsilon <- sum(diag(products))^2 / ((ncol(products) - 1) * sum(products^2))",
    "tests$uncorrected_p <- tests$p",
    "shrink <- ifelse(tests$stratum == strata[within_subjects], epsilon, 1)",
    "tests$p <- pf(tests$F, shrink * tests$df, shrink * tests$error_df, lower.tail = FALSE)",
    "print(epsilon)",
    "print(tests)",
  ];
  if (overview.errors?.covariance !== "unstructured")
    return {
      tests,
      means: [
        "errors$df[within_subjects] <- epsilon * errors$df[within_subjects]",
        ...strataMeanLines(context, design),
      ],
      joint: [],
    };
  const own = await mixedLines(context, design);
  const fitted = own.tests.filter((line) => !codingLines(design).includes(line));
  return {
    tests,
    means: [comment(say("Each time has its own spread in the errors of the means.")), ...fitted, ...own.means],
    joint: [],
  };
}

export const corrected: KindOfFit = { applies: ({ overview }) => overview.fit.df_method === "corrected", lines };
