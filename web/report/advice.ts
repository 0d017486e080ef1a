// The advisor's words, for the page and the command.

import type { AdvisedPlan } from "../engine/engine.ts";
import { rounded, say, sentences } from "../language/say.ts";

export const planInFigures = ({ runs, error_df, power }: AdvisedPlan) =>
  power === null
    ? say("{runs} runs, {error_df} error df, no test of effects", { runs, error_df })
    : say("{runs} runs, {error_df} error df, power {power}", { runs, error_df, power: rounded(power, "percent") });

/** What the plan estimates, and at what price. */
export const planInWords = ({ estimates, trade_off }: AdvisedPlan) =>
  sentences(say("{estimates}.", { estimates }), trade_off);

export const POWER_BASIS = say(
  `Power is the chance that the weakest test of a main effect finds the difference that matters, at the 5% level. It
  and the error df take the terms that you did not ask for as noise.`,
);
