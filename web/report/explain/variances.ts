// Noise, and what the design did about it.
import { type Entries, opening } from "./entry.ts";

export const variances: Entries = {
  sd: {
    title: "Standard deviation",
    is: "This is the typical distance of one unit from what the model expects of it, in the units of {y}.",
    read: "About two thirds of the units lie within one standard deviation, and 95% within two.",
  },
  root_mse: {
    title: "Root mean square error",
    is: "This is the square root of the residual mean square: the standard deviation of a single run.",
    read: "It is in the units of {y}, so you can set it beside the differences that matter.",
  },
  cv: {
    title: "Coefficient of variation",
    is: "This is the standard deviation of the noise as a share of the mean of {y}.",
    read: "Compare it with what is usual in your kind of work, to see how precise the experiment was.",
  },
  variance_component: {
    title: "Variance component",
    is: "This is the variance that one random source adds to {y}, by itself.",
    read: "Its square root is a standard deviation; the largest component shows where more replication would pay.",
  },
  moment_estimate: {
    title: "Variance from the mean squares",
    is: "This is found by setting each mean square equal to its expected value.",
    read: "It can come out below 0 by chance, which means only that the source is small.",
  },
  expected_ms: {
    title: "Expected mean square",
    is: "This is what a mean square would be on average, over many repeats of the experiment.",
    read: "A term is tested against the line that has the same expected value but for that term's own part.",
  },
  variance_ratio: {
    title: "Ratio of variances",
    is: "This says how many times as large one variance is as another.",
    read: "Variances are poorly estimated, so with few degrees of freedom even a ratio of 3 can be chance.",
  },
  share: {
    title: "Share of the variance",
    is: "This is the part of a single run's variance that comes from one source.",
    read: "The shares add up to 100%.",
  },
  covariance: {
    title: "Covariance of the estimates",
    is: "This says how the errors of two estimated variances go together; on the diagonal it is a squared standard error.",
    read: "You need it only to find the standard error of a sum or ratio of variances.",
  },
  blup: {
    title: "Predicted random effect",
    is: "This is a level's result, drawn toward the overall mean of {y} to allow for luck.",
    read: "It forecasts that level's future results better than its own average does.",
  },
  heritability: {
    title: "Heritability",
    is: "This is the share of the variation in {y} between entries that is real, and not noise.",
    read: "Near 1, the best entries in this trial are very likely the best in truth.",
  },
  relative_efficiency: {
    title: "Relative efficiency",
    is: "This compares the precision with a grouping and without it.",
    read: "Above 1 the grouping helped, and below 1 it cost precision.",
    here: (seen) => `${opening(seen)}it would have taken ${seen.shown} times the runs to do as well without it.`,
  },
  efficiency: {
    title: "Efficiency factor",
    is: "This is the share of the information on a comparison that is found at one level of the design, usually within blocks.",
    read: "At 1 nothing is lost to the grouping, and at 0.75 a quarter is.",
  },
  blocking_efficiency: {
    title: "Efficiency of a blocking",
    is: "This compares the error that blocks of one shape leave with that of the other shapes.",
    read: "The highest marks the shape that suits this ground best.",
  },
  range: {
    title: "Range",
    is: "This rests on the largest value of {y} in a group, less the smallest.",
    read: "In small groups the range measures the noise nearly as well as the standard deviation.",
  },
  d2: {
    title: "d₂",
    is: "This is the average range of so many values of a standard normal variable.",
    read: "A mean range divided by it estimates the standard deviation.",
  },
};
