// The tests of one or two groups: how they are asked for, named and told.

import type { GroupTest, GroupTestKind, GroupTests } from "../../engine/engine.ts";
import { figure, name, pValue, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { NumberOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { confidenceLevel, precisionFor } from "../compose.ts";
import { conversionNote, scaleNote } from "./units.ts";

export const NULL: NumberOption<null> = {
  kind: "number",
  key: "null",
  label: say("Test against"),
  help: say("The mean, or the later level less the earlier, under the null hypothesis. Without it, 0."),
  default: null,
};

export const WORTH_FINDING: NumberOption<null> = {
  kind: "number",
  key: "difference",
  label: say("Difference worth finding"),
  help: say("For the power of a t test: the smallest departure from the null hypothesis that matters."),
  default: null,
  min: 1e-50,
  max: 1e50,
};

export const hypothesisOf = ({ alternative, get }: AnalysisContext) => ({ alternative, value: get(NULL) ?? 0 });

/** In the units of the table, in which hand working is done. */
export const hypothesisAsTyped = (context: AnalysisContext) => ({
  alternative: context.alternative,
  value: hypothesisOf(context).value / (context.model.scale.kind === "identity" ? context.unitFactor : 1),
});

/** Whether the user has said what to test, beyond that two means are equal. */
export const isStated = ({ alternative, get }: AnalysisContext) => alternative !== "two_sided" || get(NULL) !== null;

/** Null for any other experiment, and for one that has no error. Samples within batches are tested only on request. */
export async function groupTestsOf(context: AnalysisContext): Promise<GroupTests | null> {
  const { call, fit, overview, confidence, unitFactor, get } = context;
  const terms = overview.terms.filter(({ covariate }) => !covariate);
  if (terms.length > 1 || terms.some(({ two_level }) => !two_level)) return null;
  if (terms.length === 0 && overview.block_terms.length > 0 && !isStated(context)) return null;
  const options = {
    hypothesis: hypothesisOf(context),
    confidence,
    unit_factor: unitFactor,
    difference: get(WORTH_FINDING),
  };
  const found = await call("group_tests", { ...fit, options });
  return found?.tests.length ? found : null;
}

const NAMES: Record<GroupTestKind, Text> = {
  one_sample_t: say("One-sample t test"),
  t: say("Two-sample t test, pooled"),
  paired_t: say("Paired t test"),
  welch: say("Welch's t test"),
  variance_ratio: say("Variance ratio (F test)"),
  mann_whitney: say("Mann–Whitney test"),
  wilcoxon: say("Wilcoxon signed-rank test"),
};

export function testName({ layout }: GroupTests, { test, df }: GroupTest): Text {
  if (df === Infinity) return say("z test, with the variance known");
  return layout === "adjusted" ? say("t test, on the analysis's error") : NAMES[test];
}

export const estimatePrecision = ({ tests }: GroupTests) => precisionFor([tests[0]?.se]);

/** What is estimated: "the mean of fill", or "modified less plain". */
export const estimandOf = ({ overview }: AnalysisContext, { levels: [earlier, later] }: GroupTests): Text =>
  earlier === undefined || later === undefined
    ? say("the mean of {y}", { y: name(overview.response) })
    : say("{later} less {earlier}", { later: name(later), earlier: name(earlier) });

function estimateInWords(context: AnalysisContext, found: GroupTests, { estimate, lower, upper }: GroupTest): Text {
  const precision = estimatePrecision(found);
  const [from, to] = [figure(lower, precision, "interval"), figure(upper, precision, "interval")];
  const level = confidenceLevel(context.confidence);
  const limits =
    lower === null
      ? say("{level} upper limit {to}", { level, to })
      : upper === null
        ? say("{level} lower limit {from}", { level, from })
        : say("{level} limits {from} to {to}", { level, from, to });
  const y = name(context.overview.response);
  return found.factor
    ? say("The difference in {y}, {estimand}, is {size} ({limits}).", {
        y,
        estimand: estimandOf(context, found),
        size: figure(estimate, precision, "difference"),
        limits,
      })
    : say("The mean of {y} is {size} ({limits}).", { y, size: figure(estimate, precision, "mean"), limits });
}

/** The estimate, and the test where there is something to test. */
export function groupVerdict(context: AnalysisContext, found: GroupTests): Text {
  const [own] = found.tests;
  if (!own) return "";
  const { alternative, value } = hypothesisOf(context);
  const given = { alternative, value: figure(value, "exact", "given"), p: pValue(own.p) };
  const verdict =
    own.p < 1 - context.confidence
      ? say(
          `It {alternative, select, greater {is clearly above {value} (one-sided {p})} less {is clearly below {value}
          (one-sided {p})} other {clearly differs from {value} ({p})}}.`,
          given,
        )
      : say(
          `It {alternative, select, greater {is not clearly above {value} (one-sided {p})} less {is not clearly below
          {value} (one-sided {p})} other {does not clearly differ from {value} ({p})}}.`,
          given,
        );
  return sentences(
    estimateInWords(context, found, own),
    found.factor || isStated(context) ? verdict : "",
    scaleNote(context) ? "" : conversionNote(context),
  );
}
