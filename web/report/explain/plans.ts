// What a plan can show, before anything is measured.
import { type Entries, opening } from "./entry.ts";

export const plans: Entries = {
  power: {
    title: "Power",
    is: "This is the chance that the test finds a difference of the stated size, if there is one.",
    read: "A common aim is 80% or more; it rests on your guess of the noise.",
    here: (seen) => `${opening(seen)}about ${Math.round(100 * seen.value)} in 100 such experiments would find it.`,
  },
  detectable: {
    title: "Smallest difference found",
    is: "This is the least true difference that the plan finds with the power that you asked for.",
    read: "If smaller differences matter, you need more runs or less noise.",
  },
  replicates: {
    title: "Replicates",
    is: "A replicate is one complete set of the treatments, each applied afresh.",
    read: "Measuring the same run twice does not make another.",
  },
  block_size: {
    title: "Block size",
    is: "This is the number of runs in each block.",
    read: "Smaller blocks are more uniform, but hold fewer of the treatments.",
  },
  concurrence: {
    title: "Concurrence",
    is: "This counts the blocks in which two treatments meet.",
    read: "Pairs that meet more often are compared more precisely.",
  },
  pairs: {
    title: "Pairs",
    is: "This counts the pairs, of treatments or of terms, that the line describes.",
    read: "Among n things there are n(n − 1)/2 pairs in all.",
  },
  plan_efficiency: {
    title: "Efficiency",
    is: "This is a term's precision in this plan, against that in an ideal plan of as many runs.",
    read: "At one half, it would take twice the runs to match the ideal.",
  },
  df_efficiency: {
    title: "Use of the degrees of freedom",
    is: "This is the share of the plan's degrees of freedom that go to the terms of interest.",
    read: "The rest go to blocks and to error, so a high share leaves little to judge the noise by.",
  },
  economy: {
    title: "Economy",
    is: "This is the terms' mean efficiency, times the number of parameters for each run.",
    read: "It is 100% when no run is spare and none is wasted.",
  },
  one_at_a_time: {
    title: "One factor at a time",
    is: "This is the precision that as many runs would give if only one factor changed at once, against this plan's.",
    read: "A factorial does better because every run serves every factor.",
  },
  expected: {
    title: "Expected response",
    is: "This follows from the effects that you guessed, before anything is measured.",
    read: "Use it to spot runs that would be unsafe or beyond the instruments.",
  },
  found_by: {
    title: "Students who find it",
    is: "This counts the students whose own data give this term a P below 0.05.",
    read: "It differs from the power by the luck of this seed.",
  },
};
