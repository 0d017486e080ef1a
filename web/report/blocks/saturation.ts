import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../analysis.ts";
import { warning } from "../compose.ts";
import type { Block } from "../section.ts";

const AMPLE_DF = 30;

/** For a model that takes more than two thirds of the degrees of freedom, and leaves only a few. */
export async function saturationWarning({ call, fit }: AnalysisContext): Promise<Block[]> {
  const { residual_df: df, response } = await call("cases", fit);
  const runs = response.filter(Number.isFinite).length;
  if (df === 0 || df >= AMPLE_DF || 3 * df >= runs) return [];
  return [
    warning(
      say(
        `The fit is nearly saturated: its {runs} residuals share only {df, plural, one {# degree} other {# degrees}}
        of freedom, so they say little. A bad value or a missing term goes mostly into the estimates, and small, tidy
        residuals do not show that the model is right.`,
        { runs, df },
      ),
    ),
  ];
}
