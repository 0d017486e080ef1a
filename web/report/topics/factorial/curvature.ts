import type { Curvature } from "../../../engine/engine.ts";
import { figure, pValue, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { twoLevelOf } from "../../blocks/screening.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";

const title = say("Curvature");

function curvatureText({ difference, se, p, df, centre_runs: runs }: Curvature, confidence: number): Text {
  const precision = se ? precisionFor([se]) : precisionFor([difference], 3);
  const gap = { runs, isBelow: difference < 0, size: figure(Math.abs(difference), precision, "curvature") };
  const sum = say("The factors' quadratic coefficients add up to {sum} in coded units.", {
    sum: figure(-difference, precision, "curvature"),
  });
  if (p === null) {
    return sentences(
      say(
        `The centre ({runs, plural, one {# run} other {# runs}}) lies {size} {isBelow, select, true {below} other
        {above}} the mean of the corners. There is no error to judge that by.`,
        gap,
      ),
      sum,
    );
  }
  return sentences(
    say(
      `The centre ({runs, plural, one {# run} other {# runs}}) lies {size} {isBelow, select, true {below} other
      {above}} the mean of the corners (SE {se} on {df} df, {p}).`,
      { ...gap, se: figure(se, precision, "se"), df: figure(df, "df", "df"), p: pValue(p) },
    ),
    p < 1 - confidence
      ? say(
          `The response is <curvature>curved</curvature>, so do not interpolate between the corners. These runs
          cannot tell which factor bends it: add axial runs for that.`,
        )
      : say("That is no clear evidence of <curvature>curvature</curvature>."),
    sum,
  );
}

const whyUntested = async ({ call, model }: AnalysisContext) =>
  (await call("two_level", { model })).centre_runs > 0
    ? say(
        `Curvature cannot be estimated: the blocks or other terms of the model take up the difference between the
        centre and the corners.`,
      )
    : say(
        "Curvature is not tested, because the factors left in the model do not tell the centre runs from the corners.",
      );

export const curvatureTopic: AnalysisTopic = {
  id: "curvature",
  title,
  placement: "first",
  needs: ["strata"],
  applies: async (context) => context.model.numeric.length > 0 && (await twoLevelOf(context)).centre_runs > 0,
  json: async ({ call, fit }) => ({ curvature: await call("curvature", fit) }),
  async build(context) {
    const found = await context.call("curvature", context.fit);
    const block = found ? paragraph(curvatureText(found, context.confidence)) : note(await whyUntested(context));
    return [{ id: "curvature", title, blocks: [block] }];
  },
};
