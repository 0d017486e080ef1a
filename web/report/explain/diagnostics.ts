// Single runs, and how well the model fits them.
import { type Entries, opening, percent } from "./entry.ts";

export const diagnostics: Entries = {
  response: {
    title: "Observed value",
    is: "This is {y} as it was measured, on the scale of the analysis.",
    read: "The model splits it into a fitted value and a residual.",
  },
  fitted: {
    title: "Fitted value",
    is: "This is what the model expects of {y} for a run with these treatments, in this block.",
    read: "The observed value less this is the residual.",
  },
  residual: {
    title: "Residual",
    is: "This is what is left of {y} when all that the model accounts for is taken away.",
    read: "The residuals measure the noise, and should show no pattern.",
    here: (seen) =>
      `${opening(seen)}the result lies ${seen.shown.replace("−", "")} ${seen.value < 0 ? "below" : "above"} its fitted value.`,
  },
  leverage: {
    title: "Leverage",
    is: "This is the weight that a run has in its own fitted value.",
    read: "At 1 the fit passes through the run whatever its value, so a mistake in it cannot show.",
  },
  standardized: {
    title: "Standardized residual",
    is: "This is a residual over its own standard error.",
    read: "About one in twenty lies beyond ±2 by chance.",
  },
  studentized: {
    title: "Studentized residual",
    is: "This is a residual over its standard error, with the noise estimated from the other runs.",
    read: "A bad value cannot hide by inflating its own yardstick, so look twice at any beyond about ±3.",
  },
  cooks_distance: {
    title: "Cook's distance",
    is: "This measures how far all the fitted values would move if one run were left out.",
    read: "Near 1 or above, the conclusions lean heavily on that run.",
  },
  r_squared: {
    title: "R²",
    is: "This is the share of the variation in {y} that the model accounts for.",
    read: "It rises with every term that is added, useful or not.",
    here: (seen) => `${opening(seen)}that is ${percent(seen.value)}.`,
  },
  adjusted_r_squared: {
    title: "Adjusted R²",
    is: "This is R² with a charge for each degree of freedom that the model uses.",
    read: "It falls when a term is added that does no better than noise.",
  },
  predicted_r_squared: {
    title: "Predicted R²",
    is: "This is R² when each run is predicted from all the others.",
    read: "If it is far below the adjusted R², the model is fitting noise or leans on a few runs.",
  },
  press: {
    title: "PRESS",
    is: "This is the sum of the squared errors when each run is predicted from all the others.",
    read: "Among models for {y}, the one with the least predicts best.",
  },
  adequate_precision: {
    title: "Adequate precision",
    is: "This is the range of the fitted values over their average standard error.",
    read: "By a common rule, above 4 the model tells settings apart well enough to be used.",
  },
  box_cox: {
    title: "Power of the response",
    is: "This is the power to which the response is raised: 1 leaves it alone, ½ is its square root, 0 its log and −1 its reciprocal.",
    read: "Choose a familiar power inside the interval, and not the very best.",
  },
  scaled_ss: {
    title: "Scaled sum of squares",
    is: "This is the residual sum of squares on one scale, put back into units that all the scales share.",
    read: "The scale with the least fits best.",
  },
  normality: {
    title: "Shapiro and Wilk's W",
    is: "This says how straight the normal plot of the residuals is.",
    read: "At 1 it is perfectly straight; judge a lower value by its P.",
  },
  expected_count: {
    title: "Even share",
    is: "This is how many large residuals a level would hold if they fell at random.",
    read: "A level that holds many more behaves unlike the others.",
  },
  part: {
    title: "A part of a result",
    is: "Each value of {y} is split into the mean, a part for each source and a residual.",
    read: "The squares of a column add up to that source's sum of squares.",
  },
  normed: {
    title: "Maximum normed residual",
    is: "This is the largest residual over the square root of the residual sum of squares.",
    read: "Past its 5% point, that run is further out than the largest of clean data would be.",
  },
  disturbance: {
    title: "Disturbance",
    is: "This is how far a run lies from the value of {y} that the other runs imply.",
    read: "It is larger than the run's residual, because the run pulls the fit toward itself.",
  },
  nonadditivity: {
    title: "Tukey's G",
    is: "This says how strongly the residuals follow the product of the main effects.",
    read: "Far from 0, the effects multiply more than they add, and another scale may be simpler.",
  },
  subset_sd: {
    title: "Standard deviation of a subset",
    is: "This is the root of some runs' residual sum of squares over their share of the residual degrees of freedom.",
    read: "If the subsets differ widely in it, one pooled error suits none of them.",
  },
  residual_size: {
    title: "Size of the residuals",
    is: "This rests on the residuals with their signs dropped, averaged at a factor's low and high levels, or at an interaction's two signs.",
    read: "A large gap between the two says that the factor changes the noise.",
  },
};
