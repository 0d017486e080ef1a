// Counts, proportions and grades.
import { say } from "../../language/say.ts";
import type { Entries } from "./entry.ts";

export const counts: Entries = {
  deviance: {
    title: say("Deviance"),
    is: say("This is how much worse the model would fit without the term, and plays the part of a sum of squares."),
    read: say("With no real effect it is near the term's degrees of freedom times the dispersion."),
  },
  dispersion: {
    title: say("Dispersion"),
    is: say(`This is the variance of the results over the one that their distribution implies, and plays the part of the
      residual mean square.`),
    read: say(
      "For counts, 1 is pure chance, and more is usual, since things that share a plot or a dish tend to be alike.",
    ),
  },
  theta: {
    title: say("θ of the negative binomial"),
    is: say("This says how clumped the counts are: their variance is the mean, plus its square over θ."),
    read: say("The smaller it is, the more they clump, and a very large one gives Poisson's distribution."),
  },
  odds_ratio: {
    title: say("Odds ratio"),
    is: say(
      "The odds of a proportion are its successes for each failure, and this is one group's odds over another's.",
    ),
    read: say("It is 1 for no difference; from 50% to 75% the odds go from 1 to 3, so the odds ratio is 3."),
  },
  quantile_residual: {
    title: say("Quantile residual"),
    is: say(`This is the normal value that lies as far out as the result does in its own distribution, picked at random
      from the stretch of such values that a count covers.`),
    read: say("About one in twenty should lie beyond ±2, whatever the size of the counts."),
  },
};
