// Single runs, and how well the model fits them.
import { say } from "../../language/say.ts";
import { type Entries, percent, sizeIn, subjectIn } from "./entry.ts";

export const diagnostics: Entries = {
  response: {
    title: say("Observed value"),
    is: ({ y }) => say("This is {y} as it was measured, on the scale of the analysis.", { y }),
    read: say("The model splits it into a fitted value and a residual."),
  },
  fitted: {
    title: say("Fitted value"),
    is: ({ y }) => say("This is what the model expects of {y} for a run with these treatments, in this block.", { y }),
    read: say("The observed value less this is the residual."),
  },
  residual: {
    title: say("Residual"),
    is: ({ y }) => say("This is what is left of {y} when all that the model accounts for is taken away.", { y }),
    read: say("The residuals measure the noise, and should show no pattern."),
    here: (seen) =>
      say(
        `{named, select, true {For {subject},} other {Here}} the result lies {size} {negative, select, true {below}
        other {above}} its fitted value.`,
        { ...subjectIn(seen), ...sizeIn(seen) },
      ),
  },
  leverage: {
    title: say("Leverage"),
    is: say("This is the weight that a run has in its own fitted value."),
    read: say("At 1 the fit passes through the run whatever its value, so a mistake in it cannot show."),
  },
  standardized: {
    title: say("Standardized residual"),
    is: say("This is a residual over its own standard error."),
    read: say("About one in twenty lies beyond ±2 by chance."),
  },
  studentized: {
    title: say("Studentized residual"),
    is: say("This is a residual over its standard error, with the noise estimated from the other runs."),
    read: say("A bad value cannot hide by inflating its own yardstick, so look twice at any beyond about ±3."),
  },
  cooks_distance: {
    title: say("Cook's distance"),
    is: say("This measures how far all the fitted values would move if one run were left out."),
    read: say("Near 1 or above, the conclusions lean heavily on that run."),
  },
  r_squared: {
    title: say("R²"),
    is: ({ y }) => say("This is the share of the variation in {y} that the model accounts for.", { y }),
    read: say("It rises with every term that is added, useful or not."),
    here: (seen) =>
      say("{named, select, true {For {subject},} other {Here}} that is {share}.", {
        ...subjectIn(seen),
        share: percent(seen.value),
      }),
  },
  adjusted_r_squared: {
    title: say("Adjusted R²"),
    is: say("This is R² with a charge for each degree of freedom that the model uses."),
    read: say("It falls when a term is added that does no better than noise."),
  },
  predicted_r_squared: {
    title: say("Predicted R²"),
    is: say("This is R² when each run is predicted from all the others."),
    read: say("If it is far below the adjusted R², the model is fitting noise or leans on a few runs."),
  },
  press: {
    title: say("PRESS"),
    is: say("This is the sum of the squared errors when each run is predicted from all the others."),
    read: ({ y }) => say("Among models for {y}, the one with the least predicts best.", { y }),
  },
  adequate_precision: {
    title: say("Adequate precision"),
    is: say("This is the range of the fitted values over their average standard error."),
    read: say("By a common rule, above 4 the model tells settings apart well enough to be used."),
  },
  box_cox: {
    title: say("Power of the response"),
    is: say(`This is the power to which the response is raised: 1 leaves it alone, ½ is its square root, 0 its log
      and −1 its reciprocal.`),
    read: say("Choose a familiar power inside the interval, and not the very best."),
  },
  scaled_ss: {
    title: say("Scaled sum of squares"),
    is: say("This is the residual sum of squares on one scale, put back into units that all the scales share."),
    read: say("The scale with the least fits best."),
  },
  normality: {
    title: say("Shapiro and Wilk's W"),
    is: say("This says how straight the normal plot of the residuals is."),
    read: say("At 1 it is perfectly straight; judge a lower value by its P."),
  },
  expected_count: {
    title: say("Even share"),
    is: say("This is how many large residuals a level would hold if they fell at random."),
    read: say("A level that holds many more behaves unlike the others."),
  },
  part: {
    title: say("A part of a result"),
    is: ({ y }) => say("Each value of {y} is split into the mean, a part for each source and a residual.", { y }),
    read: say("The squares of a column add up to that source's sum of squares."),
  },
  normed: {
    title: say("Maximum normed residual"),
    is: say("This is the largest residual over the square root of the residual sum of squares."),
    read: say("Past its 5% point, that run is further out than the largest of clean data would be."),
  },
  disturbance: {
    title: say("Disturbance"),
    is: ({ y }) => say("This is how far a run lies from the value of {y} that the other runs imply.", { y }),
    read: say("It is larger than the run's residual, because the run pulls the fit toward itself."),
  },
  nonadditivity: {
    title: say("Tukey's G"),
    is: say("This says how strongly the residuals follow the product of the main effects."),
    read: say("Far from 0, the effects multiply more than they add, and another scale may be simpler."),
  },
  subset_sd: {
    title: say("Standard deviation of a subset"),
    is: say(`This is the root of some runs' residual sum of squares over their share of the residual degrees of
      freedom.`),
    read: say("If the subsets differ widely in it, one pooled error suits none of them."),
  },
  residual_size: {
    title: say("Size of the residuals"),
    is: say(`This rests on the residuals with their signs dropped, averaged at a factor's low and high levels, or at
      an interaction's two signs.`),
    read: say("A large gap between the two says that the factor changes the noise."),
  },
};
