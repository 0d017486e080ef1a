// The advisor's words, for the page and the command.
import type { AdvisedPlan } from "../engine/engine.ts";
import { plainFigure } from "../language/numbers.ts";
import { figure } from "../language/say.ts";

export const planInFigures = ({ runs, error_df, power }: AdvisedPlan) =>
  `${runs} runs, ${error_df} error df, ${power === null ? "no test of effects" : `power ${plainFigure(figure(power, "percent"))}`}`;

export const POWER_BASIS =
  "Power is the chance that the weakest test of a main effect finds the difference that matters, at the 5% level. It and the error df take the terms that you did not ask for as noise.";
