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
};
