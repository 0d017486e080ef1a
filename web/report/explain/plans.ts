// What a plan can show, before anything is measured.
import { say } from "../../language/say.ts";
import { type Entries, subjectIn } from "./entry.ts";

export const plans: Entries = {
  power: {
    title: say("Power"),
    is: say("This is the chance that the test finds a difference of the stated size, if there is one."),
    read: say("A common aim is 80% or more; it rests on your guess of the noise."),
    here: (seen) =>
      say("{named, select, true {For {subject},} other {Here}} about {count} in 100 such experiments would find it.", {
        ...subjectIn(seen),
        count: Math.round(100 * seen.value),
      }),
  },
  detectable: {
    title: say("Smallest difference found"),
    is: say("This is the least true difference that the plan finds with the power that you asked for."),
    read: say("If smaller differences matter, you need more runs or less noise."),
  },
  detectable_mean: {
    title: say("Smallest change found"),
    is: say("This is the true mean nearest to the control's that the plan finds with the power that you asked for."),
    read: say("If smaller changes matter, you need more runs, or more to count in each."),
  },
  trials_needed: {
    title: say("Trials needed"),
    is: say("This many trials in each run give the power that you asked for, with no more runs."),
    read: say("More trials cannot average away real differences between runs, so sometimes no number is enough."),
  },
  replicates: {
    title: say("Replicates"),
    is: say("A replicate is one complete set of the treatments, each applied afresh."),
    read: say("Measuring the same run twice does not make another."),
  },
  block_size: {
    title: say("Block size"),
    is: say("This is the number of runs in each block."),
    read: say("Smaller blocks are more uniform, but hold fewer of the treatments."),
  },
  concurrence: {
    title: say("Concurrence"),
    is: say("This counts the blocks in which two treatments meet."),
    read: say("Pairs that meet more often are compared more precisely."),
  },
  pairs: {
    title: say("Pairs"),
    is: say("This counts the pairs, of treatments or of terms, that the line describes."),
    read: say("Among n things there are n(n − 1)/2 pairs in all."),
  },
  plan_efficiency: {
    title: say("Efficiency"),
    is: say("This is a term's precision in this plan, against that in an ideal plan of as many runs."),
    read: say("At one half, it would take twice the runs to match the ideal."),
  },
  df_efficiency: {
    title: say("Use of the degrees of freedom"),
    is: say("This is the share of the plan's degrees of freedom that go to the terms of interest."),
    read: say("The rest go to blocks and to error, so a high share leaves little to judge the noise by."),
  },
  economy: {
    title: say("Economy"),
    is: say("This is the terms' mean efficiency, times the number of parameters for each run."),
    read: say("It is 100% when no run is spare and none is wasted."),
  },
  one_at_a_time: {
    title: say("One factor at a time"),
    is: say(`This is the precision that as many runs would give if only one factor changed at once, against this
      plan's.`),
    read: say("A factorial does better because every run serves every factor."),
  },
  expected: {
    title: say("Expected response"),
    is: say("This follows from the effects that you guessed, before anything is measured."),
    read: say("Use it to spot runs that would be unsafe or beyond the instruments."),
  },
  mark: {
    title: say("The mark"),
    is: say("This counts entries of the student's table, each checked against the key as in practice mode."),
    read: say("One that is nearly right has too few digits or was rounded too early, and is not counted as right."),
  },
  found_by: {
    title: say("Students who find it"),
    is: say("This counts the students whose own data give this term a P below 0.05."),
    read: say("It differs from the power by the luck of this seed."),
  },
};
