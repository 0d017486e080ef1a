// Correlated errors, and series of trials.
import { say } from "../../language/say.ts";
import type { Entries } from "./entry.ts";

export const errors: Entries = {
  epsilon: {
    title: say("Greenhouse and Geisser's ε"),
    is: say("This says how nearly all pairs of times are equally alike, as the plain F test assumes."),
    read: say("At 1 they are; the smaller it is, the fewer degrees of freedom the test really has."),
  },
  uncorrected_p: {
    title: say("Uncorrected P"),
    is: say("This is the P value if all pairs of times were equally alike."),
    read: say("It is usually too small, so report the corrected one beside it."),
  },
  error_correlation: {
    title: say("Correlation of the errors"),
    is: say("This says how alike two results are, beyond what their treatments explain."),
    read: say("At 0 they are independent; near 1, the second tells you little that the first did not."),
  },
  aic: {
    title: say("AIC"),
    is: say("This measures how badly a model of the errors fits, with a charge for each of its parameters."),
    read: say("Only differences matter: one of under 2 is a tie, and one of over 10 is clear."),
  },
  covariance_parameters: {
    title: say("Parameters"),
    is: say("This counts the variances and correlations that are estimated."),
    read: say("More of them can follow the data more closely, but need more subjects."),
  },
  field_gain: {
    title: say("Gain from the field"),
    is: say("This is how many more plots the blocks alone would need, to compare the treatments as precisely."),
    read: say("A gain of 100% is as good as doubling the trial."),
  },
  series_mean: {
    title: say("Mean over the sites"),
    is: ({ y }) => say("This is the entry's average {y}, with every site counted alike.", { y }),
    read: say("Where a site lacks the entry, it is allowed for by how the other entries did there."),
  },
  sensitivity: {
    title: say("Finlay and Wilkinson's slope"),
    is: say("This is how much the entry gains for each unit by which a site is better than average."),
    read: say("Above 1 it makes the most of good sites; below 1 it changes less than most from site to site."),
  },
  line_deviation: {
    title: say("Mean square about the line"),
    is: say("This is the variance of the entry's means that its slope does not explain."),
    read: say("The smaller it is, the better you can foresee the entry at a new site."),
  },
  ecovalence: {
    title: say("Wricke's ecovalence"),
    is: say("This is the entry's part of the interaction between entries and sites."),
    read: say("An entry with a small one keeps its place from site to site."),
  },
  ammi_ss: {
    title: say("An axis of the interaction"),
    is: say("This is the part of the interaction that one pattern over the entries and one over the sites explain."),
    read: say("Where the first two axes hold most of it, the biplot is a fair picture."),
  },
  against_checks: {
    title: say("Against the checks"),
    is: say("This sets the entry's mean against the average of the checks, or of all entries where there are none."),
    read: say("The best of many entries are partly lucky, so expect a smaller lead next time."),
  },
};
