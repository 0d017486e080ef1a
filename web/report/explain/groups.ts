// Groups as they were recorded, their tests, and the sizes of effects.

import { say } from "../../language/say.ts";
import type { Entries } from "./entry.ts";

export const groups: Entries = {
  group_sd: {
    title: say("Standard deviation"),
    is: say("This is how far single values typically lie from their own mean."),
    read: say("It describes the spread, and does not shrink as more values are taken."),
  },
  sem: {
    title: say("Standard error of the mean"),
    is: say("This is the group's own SD divided by the root of its n."),
    read: say("It takes no account of blocks or pairs, so overlapping SEM bars do not show that means are alike."),
  },
  sem_of_analysis: {
    title: say("SEm"),
    is: say("This is the standard error of a mean, from the error with which these means are compared."),
    read: say("Times √2 it is the SE of a difference, and that times t is the critical difference."),
  },
  median: {
    title: say("Median"),
    is: say("Half of the group's values lie below this, and half above."),
    read: say("Where it is far from the mean, the values are skewed or one of them is wild."),
  },
  one_sample_t: {
    title: say("One-sample t test"),
    is: say("This asks whether a mean could be a stated value, by its distance from that value in standard errors."),
    read: say("It needs independent values whose spread is roughly normal."),
  },
  paired_t: {
    title: say("Paired t test"),
    is: say("This is the one-sample t test of the differences within pairs."),
    read: say("Whatever the two members of a pair share drops out, so it is often far sharper than an unpaired test."),
  },
  welch: {
    title: say("Welch's t test"),
    is: say("This compares two means with each group's own variance, and lowers the df to suit."),
    read: say("Prefer it to the pooled test when the spreads may differ, above all if the groups differ in size."),
  },
  f_of_variances: {
    title: say("Variance ratio"),
    is: say("This tests whether two groups have the same variance, by referring the ratio of theirs to F."),
    read: say("Errors that are not normal mislead it badly, and in small groups it misses large differences."),
  },
  mann_whitney: {
    title: say("Mann–Whitney test"),
    is: say("This counts the pairs, one value from each group, in which the later group has the higher value."),
    read: say(
      "It needs no normal errors and is little moved by a wild value, but it does need spreads that are alike.",
    ),
  },
  wilcoxon: {
    title: say("Wilcoxon signed-rank test"),
    is: say("This ranks the departures from the stated value by size, and adds the ranks of those that are above it."),
    read: say("It needs the departures to be symmetric, but not normal."),
  },
  effect_size: {
    title: say("Effect size"),
    is: say(
      "This is the size of the difference with no units, so that studies of different responses can be compared.",
    ),
    read: say("Unlike P, it does not grow more striking merely because the study is larger."),
  },
  cohen_d: {
    title: say("Cohen's d"),
    is: say(
      "This is the difference in standard deviations; Hedges's g is the same with its bias in small samples removed.",
    ),
    read: say("By a rough convention 0.2 is small, 0.5 medium and 0.8 large, but what matters depends on the subject."),
  },
  rank_biserial: {
    title: say("Rank-biserial correlation"),
    is: say("This is the share of the comparisons that go up, less the share that go down."),
    read: say("It runs from −1 to 1, and is 0 when neither way is favoured."),
  },
  partial_eta2: {
    title: say("Partial η²"),
    is: say("This is the term's sum of squares as a share of itself plus that of its own error."),
    read: say("It grows as the error is made smaller, so it cannot be compared between different designs."),
  },
  of_control: {
    title: say("Percentage of the control"),
    is: say("This is the mean divided by that of the control, times 100."),
    read: say("Its limits allow for the doubt in the control's mean too."),
  },
  turning_point: {
    title: say("Turning point"),
    is: say("This is the amount at which the fitted curve is level."),
    read: say("It is often poorly fixed, since the curve is nearly flat over a wide range on each side."),
  },
  trend_r_squared: {
    title: say("R² on the means"),
    is: say("This is the share of the variation among the means that the polynomial accounts for."),
    read: say("It always rises with the degree, so choose the degree by the tests and not by this."),
  },
  trait_correlation: {
    title: say("Correlation of two responses"),
    is: say("This says how closely the two follow a straight line, from −1 to 1."),
    read: say("That of the means and that of the residuals answer different questions, and can differ even in sign."),
  },
  vif: {
    title: say("Variance inflation factor"),
    is: say(
      "This is how many times the variance of the term's estimate is raised by its correlation with other terms.",
    ),
    read: say("It is 1 in an orthogonal plan, and above about 10 the terms can hardly be told apart."),
  },
};
