// Noise, and what the design did about it.
import { say } from "../../language/say.ts";
import { type Entries, subjectIn } from "./entry.ts";

export const variances: Entries = {
  sd: {
    title: say("Standard deviation"),
    is: ({ y }) =>
      say("This is the typical distance of one unit from what the model expects of it, in the units of {y}.", { y }),
    read: say("About two thirds of the units lie within one standard deviation, and 95% within two."),
  },
  root_mse: {
    title: say("Root mean square error"),
    is: say("This is the square root of the residual mean square: the standard deviation of a single run."),
    read: ({ y }) => say("It is in the units of {y}, so you can set it beside the differences that matter.", { y }),
  },
  cv: {
    title: say("Coefficient of variation"),
    is: ({ y }) => say("This is the standard deviation of the noise as a share of the mean of {y}.", { y }),
    read: say("Compare it with what is usual in your kind of work, to see how precise the experiment was."),
  },
  variance_component: {
    title: say("Variance component"),
    is: ({ y }) => say("This is the variance that one random source adds to {y}, by itself.", { y }),
    read: say("Its square root is a standard deviation; the largest component shows where more replication would pay."),
  },
  moment_estimate: {
    title: say("Variance from the mean squares"),
    is: say("This is found by setting each mean square equal to its expected value."),
    read: say("It can come out below 0 by chance, which means only that the source is small."),
  },
  expected_ms: {
    title: say("Expected mean square"),
    is: say("This is what a mean square would be on average, over many repeats of the experiment."),
    read: say("A term is tested against the line that has the same expected value but for that term's own part."),
  },
  variance_ratio: {
    title: say("Ratio of variances"),
    is: say("This says how many times as large one variance is as another."),
    read: say("Variances are poorly estimated, so with few degrees of freedom even a ratio of 3 can be chance."),
  },
  share: {
    title: say("Share of the variance"),
    is: say("This is the part of a single run's variance that comes from one source."),
    read: say("The shares add up to 100%."),
  },
  covariance: {
    title: say("Covariance of the estimates"),
    is: say(`This says how the errors of two estimated variances go together; on the diagonal it is a squared
      standard error.`),
    read: say("You need it only to find the standard error of a sum or ratio of variances."),
  },
  blup: {
    title: say("Predicted random effect"),
    is: ({ y }) => say("This is a level's result, drawn toward the overall mean of {y} to allow for luck.", { y }),
    read: say("It forecasts that level's future results better than its own average does."),
  },
  heritability: {
    title: say("Heritability"),
    is: ({ y }) => say("This is the share of the variation in {y} between entries that is real, and not noise.", { y }),
    read: say("Near 1, the best entries in this trial are very likely the best in truth."),
  },
  relative_efficiency: {
    title: say("Relative efficiency"),
    is: say("This compares the precision with a grouping and without it."),
    read: say("Above 1 the grouping helped, and below 1 it cost precision."),
    here: (seen) =>
      say(
        `{named, select, true {For {subject},} other {Here}} it would have taken {ratio} times the runs to do as well
        without it.`,
        { ...subjectIn(seen), ratio: seen.shown },
      ),
  },
  efficiency: {
    title: say("Efficiency factor"),
    is: say(`This is the share of the information on a comparison that is found at one level of the design, usually
      within blocks.`),
    read: say("At 1 nothing is lost to the grouping, and at 0.75 a quarter is."),
  },
  blocking_efficiency: {
    title: say("Efficiency of a blocking"),
    is: say("This compares the error that blocks of one shape leave with that of the other shapes."),
    read: say("The highest marks the shape that suits this ground best."),
  },
  range: {
    title: say("Range"),
    is: ({ y }) => say("This rests on the largest value of {y} in a group, less the smallest.", { y }),
    read: say("In small groups the range measures the noise nearly as well as the standard deviation."),
  },
  d2: {
    title: say("d₂"),
    is: say("This is the average range of so many values of a standard normal variable."),
    read: say("A mean range divided by it estimates the standard deviation."),
  },
};
