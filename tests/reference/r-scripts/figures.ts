// The report's figures, under the keys that driver.R gives R's.

import { comparedIn } from "../../../web/export/r/comparisons.ts";
import { designOf } from "../../../web/export/r/design.ts";
import { avoidsBounds } from "../../../web/export/r/means.ts";
import { namesFor } from "../../../web/export/r/names.ts";
import { slicesIn } from "../../../web/export/r/slices.ts";
import { trendsIn } from "../../../web/export/r/trends.ts";
import { type AnalysisContext, testsOf } from "../../../web/report/analysis.ts";
import { chosenTerm, isSameTerm } from "../../../web/report/blocks/chosen-term.ts";
import { groupTestsOf } from "../../../web/report/blocks/group-tests.ts";
import { meansOf } from "../../../web/report/blocks/means-blocks.ts";

/** R writes a level that is a number in its own way. */
export const keyOf = (parts: readonly (string | number)[]) =>
  parts.join("\t").replace(/(?<=^|[\t: ])[-+]?[\d.]+(e[-+]?\d+)?(?=$|[\t:])/gi, (number) => `${Number(number)}`);

export async function figuresOf(context: AnalysisContext): Promise<Map<string, number>> {
  const { overview } = context;
  const design = await designOf(context);
  const { column, variables } = namesFor(context);
  const figures = new Map<string, number>();
  const keep = (place: (string | number)[], values: Record<string, number | null | undefined>) => {
    for (const [name, value] of Object.entries(values)) {
      if (typeof value === "number") figures.set(keyOf([...place, name]), value);
    }
  };
  const isMixed = context.has("variances");

  for (const { term, df, ss, deviance, f, p, error_df } of testsOf(overview).values()) {
    if (df === 0 || !overview.terms.some(({ name }) => name.id === term.id)) continue;
    const place = ["test", variables(term).sort().join(":")];
    // R's chi-square tests have no F.
    const isChiSquare = deviance !== null && error_df === Infinity;
    keep(place, { df, ss: ss ?? deviance, F: isChiSquare ? null : f, p, error_df: isMixed ? error_df : null });
  }
  const { distribution } = overview;
  keep(["distribution"], { theta: distribution?.theta, dispersion: isMixed ? null : distribution?.dispersion });
  const variances = overview.variances.map(({ variance }) => variance).sort((a, b) => a - b);
  const total = variances.reduce((sum, each) => sum + each, 0);
  if (isMixed && variances.length > 1 && !(distribution && context.has("covariance"))) {
    keep(["variance", "all"], { total });
    for (const [i, variance] of variances.entries()) keep(["variance", i + 1], { share: variance / total });
  }
  const shown = chosenTerm(context);
  const isListed = overview.mean_terms.some((each) => isSameTerm(each, shown));
  for (const term of [...overview.mean_terms, ...(shown && !isListed ? [shown] : [])]) {
    if (await avoidsBounds(context, term)) continue;
    for (const { levels, mean, se, df, lower, upper, original } of (await meansOf(context, term)).means) {
      const place = ["mean", term.factors.map(column).join(":"), levels.join(":")];
      // What the report cannot estimate, R must not give either.
      keep(place, { emmean: mean ?? NaN, SE: se ?? NaN, df, original });
      // clm cannot profile a mean score that is at the end of the scale.
      if (se !== null || distribution?.kind !== "ordinal") keep(place, { lower, upper });
    }
  }
  for (const { table, key, within: by } of await comparedIn(context, design)) {
    for (const { within, first, second, difference, sed, df, p } of table.comparisons.pairs) {
      keep(["pair", key, by.length ? within : "all", first, second], { difference, SE: sed, df, p });
    }
  }
  for (const { test, statistic, df, p, lower, upper, is_exact } of (await groupTestsOf(context))?.tests ?? []) {
    // With ties R finds the limits of a rank test by a rough search, so the script does not ask for them.
    keep(["group", test], { statistic, df, p, ...(df !== null || is_exact ? { lower, upper } : {}) });
  }
  for (const { term, within, df, ss, f, error_df, p } of await slicesIn(context)) {
    keep(["slice", column(term), within], { df, ss, F: f, error_df, p });
  }
  for (const { at, parts, lack_of_fit, coefficients, degree, r2, turning_point } of (await trendsIn(context))?.trends ??
    []) {
    const place = ["trend", at.join(":") || "all"];
    keep(place, { degree, r2, turning_point });
    for (const [i, coefficient] of coefficients.entries()) keep([...place, i + 1], { coefficient });
    for (const { degree: own, df, ss, test } of [...parts, ...(lack_of_fit ? [lack_of_fit] : [])]) {
      keep([...place, own], { df, ss, F: test?.f, error_df: test?.error_df, p: test?.p });
    }
  }
  return figures;
}
