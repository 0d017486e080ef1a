import { figure, pValue, term } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { twoLevelOf } from "../../blocks/screening.ts";
import { counted, paragraph, precisionFor, text } from "../../compose.ts";

export const curvatureTopic: AnalysisTopic = {
  id: "curvature",
  title: "Curvature",
  placement: "first",
  needs: ["strata"],
  applies: async (context) => context.model.numeric.length > 0 && (await twoLevelOf(context)).centre_runs > 0,
  json: async ({ call, fit }) => ({ curvature: await call("curvature", fit) }),
  async build({ call, fit, confidence }) {
    const found = await call("curvature", fit);
    if (!found) return [];
    const { difference, se, p, df, centre_runs } = found;
    const precision = se ? precisionFor([se]) : precisionFor([difference], 3);
    const gap = text`The centre (${counted(centre_runs, "run")}) lies ${figure(Math.abs(difference), precision, "curvature")} ${difference < 0 ? "below" : "above"} the mean of the corners`;
    const words =
      p === null
        ? text`${gap}. There is no error to judge that by.`
        : text`${gap} (SE ${figure(se, precision, "se")} on ${figure(df, "df", "df")} df, ${pValue(p)}). ${
            p < 1 - confidence
              ? text`The response is ${term("curved", "curvature")}, so do not interpolate between the corners. These runs cannot tell which factor bends it: add axial runs for that.`
              : text`That is no clear evidence of ${term("curvature", "curvature")}.`
          }`;
    const sum = text` The factors' quadratic coefficients add up to ${figure(-difference, precision, "curvature")} in coded units.`;
    return [{ id: "curvature", title: "Curvature", blocks: [paragraph([words, sum])] }];
  },
};
