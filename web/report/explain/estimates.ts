// Means, differences and their precision.

import { typeset } from "../../language/numbers.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { agrees, type Entries, numberOf, type Seen, sizeIn, subjectIn } from "./entry.ts";

function mean(seen: Seen): Text | undefined {
  const [[raw], [runs]] = [seen.beside("raw_mean"), seen.beside("runs")];
  if (raw && typeset(raw) !== seen.shown)
    return say(
      "{named, select, true {For {subject},} other {Here}} it is {mean}, where the plain average is {average}.",
      { ...subjectIn(seen), mean: seen.shown, average: typeset(raw) },
    );
  return (
    runs &&
    say(
      `{named, select, true {For {subject},} other {Here}} it is {mean}, with {count, plural, one {# run} other {#
      runs}} at that level.`,
      { ...subjectIn(seen), mean: seen.shown, count: numberOf(runs) },
    )
  );
}

/** Two limits stand side by side. One that has no neighbour is of a one-sided interval. */
function limitsOf({ around, place }: Seen) {
  const first = around[place - 1]?.explain === "interval" ? place - 1 : place;
  const [lower, upper] = [around[first], around[first + 1]];
  return lower && upper?.explain === "interval" ? { lower, upper } : undefined;
}

function interval(seen: Seen): Text | undefined {
  const limits = limitsOf(seen);
  return (
    limits &&
    say("{named, select, true {For {subject},} other {Here}} it runs from {lower} to {upper}.", {
      ...subjectIn(seen),
      lower: typeset(limits.lower),
      upper: typeset(limits.upper),
    })
  );
}

// Not prose: the keys of explanations.
const DIFFERENCES = ["effect", "difference", "contrast"];
const RATIOS = ["ratio", "odds_ratio", "variance_ratio", "potency"];

/** Limits are those of the nearest estimate before them. */
function direction(seen: Seen): Text | undefined {
  const limits = limitsOf(seen);
  const keys = seen.around.slice(0, seen.place).map(({ explain = "" }) => explain);
  const estimate = keys.findLast((key) => DIFFERENCES.includes(key) || RATIOS.includes(key));
  if (!limits || !estimate) return undefined;
  if (RATIOS.includes(estimate)) {
    return numberOf(limits.lower) > 1 || numberOf(limits.upper) < 1
      ? say("It leaves out 1, so the direction of the difference is clear.")
      : say("It takes in 1, so the difference could go either way.");
  }
  return numberOf(limits.lower) * numberOf(limits.upper) > 0
    ? say("It leaves out 0, so the direction of the difference is clear.")
    : say("It takes in 0, so the difference could go either way.");
}

export const estimates: Entries = {
  mean: {
    title: say("Mean"),
    is: ({ y }) =>
      say(
        `This is the model's estimate of {y} on average, with equal weight on each level of the other factors and
        blocks.`,
        { y },
      ),
    read: say("In a balanced experiment it is just the average of the runs."),
    here: mean,
  },
  raw_mean: {
    title: say("Plain average"),
    is: ({ y }) => say("This is the total of {y} at a level, divided by its number of runs.", { y }),
    read: say(`It also reflects the blocks and other factors that those runs happened to meet, so compare the
      adjusted means.`),
  },
  original_mean: {
    title: say("Mean in original units"),
    is: say("This is the mean on the scale of the analysis, carried back to the units of measurement."),
    read: say("It is a typical value, like a median; from logs it is the geometric mean."),
  },
  level_effect: {
    title: say("Effect of a level"),
    is: say("This is how far a level's mean lies above the average of all the levels."),
    read: say("The effects of all the levels add up to 0."),
  },
  se: {
    title: say("Standard error"),
    is: say("This is how much the estimate would typically change if the whole experiment were repeated."),
    read: say("The true value usually lies within two or three standard errors of the estimate."),
  },
  sed: {
    title: say("Standard error of a difference"),
    is: say(`This is how much the difference between two means would typically change if the experiment were
      repeated.`),
    read: say("Use this to compare two means, and not the standard errors of the means themselves."),
  },
  interval: {
    title: say("Confidence interval"),
    is: ({ confidence }) =>
      say("Intervals that are made this way take in the true value in at least {confidence} of experiments.", {
        confidence,
      }),
    read: say("The values inside it are those that the data cannot rule out."),
    here: interval,
    readHere: direction,
  },
  confidence: {
    title: say("Confidence"),
    is: say("This is the share of experiments in which such an interval takes in the true value."),
    read: say("More confidence makes wider intervals; you can change it under Formulas and options."),
  },
  lsd: {
    title: say("Least significant difference"),
    is: ({ alpha }) =>
      say("This is the standard error of a difference times the value of t at the {alpha} level.", { alpha }),
    read: say("It suits a pair that was chosen beforehand; among many pairs, some will pass it by chance."),
    here: ({ shown }) => say("Two of these means must be more than {gap} apart to pass it.", { gap: shown }),
  },
  allowance: {
    title: say("Allowance"),
    is: say("This is the gap that two means must pass to count as different by the chosen procedure."),
    read: say("Procedures that allow for many comparisons ask for a wider gap than a single t test."),
  },
  span: {
    title: say("Means spanned"),
    is: say("With the means in order, this counts those from one of a pair to the other, both included."),
    read: say("The more they span, the wider the gap that chance alone can make."),
  },
  letters: {
    title: say("Groups"),
    is: ({ y }) =>
      say("Two means of {y} that share a letter are not clearly different, and two that share none are.", { y }),
    read: say("The highest mean has the letter a; sharing a letter does not prove that two means are equal."),
  },
  margin: {
    title: say("Margin of error"),
    is: say("This is half the width of the confidence interval for the difference before it."),
    read: say("Add it and take it away for the limits; a difference that is smaller than its margin is not clear."),
  },
  ratio: {
    title: say("Ratio"),
    is: ({ measured: y }) =>
      say("This is one mean of {y} divided by another, which is what a difference of logs comes to.", { y }),
    read: say("A ratio of 1 is no difference, and 1.25 is a quarter more."),
  },
  difference: {
    title: say("Difference"),
    is: ({ y }) => say("This is one value of {y} less another.", { y }),
    read: say("Judge its size by its standard error, and by what would matter in practice."),
  },
  contrast: {
    title: say("Contrast"),
    is: ({ y }) =>
      say("This is a weighted sum of means of {y} whose weights add up to 0, so that it asks one question.", { y }),
    read: say("It would be 0 if the means were all equal."),
  },
  weight: {
    title: say("Weight in a contrast"),
    is: say("This multiplies one level's mean before the means are added up."),
    read: say("Levels with positive weights are compared with those that have negative ones."),
  },
  interaction: {
    title: say("Interaction"),
    is: ({ y }) => say("Two factors interact when the effect of one on {y} depends on the level of the other.", { y }),
    read: say("Their averages then mislead, so read the means of the combinations."),
  },
  effect: {
    title: say("Effect"),
    is: ({ y }) => say("This is the mean of {y} where the term is high, less its mean where the term is low.", { y }),
    read: say("For two factors together, it is half the change in one's effect as the other goes from low to high."),
    here: (seen) =>
      say(
        `{named, select, true {For {subject},} other {Here}} the high side lies {size} {negative, select, true {below}
        other {above}} the low side.`,
        { ...subjectIn(seen), ...sizeIn(seen) },
      ),
  },
  coefficient: {
    title: say("Coefficient"),
    is: ({ y }) =>
      say("This multiplies the term in the fitted equation for {y}, with each factor coded from −1 to +1.", { y }),
    read: say("On that coding the coefficients can be compared with each other, whatever the factors' units."),
    here(seen) {
      const [effect] = seen.beside("effect");
      return effect && agrees(numberOf(effect) / 2, seen.value)
        ? say(
            `{named, select, true {For {subject},} other {Here}} it is half of the effect: {effect} ÷ 2 =
            {coefficient}.`,
            { ...subjectIn(seen), effect: typeset(effect), coefficient: seen.shown },
          )
        : undefined;
    },
  },
  inter_block: {
    title: say("Estimate between blocks"),
    is: say("This estimates a treatment's mean from the totals of the blocks that hold it."),
    read: say("It carries the variation between blocks, so alone it is usually much less precise."),
  },
  combined_mean: {
    title: say("Combined mean"),
    is: say("This joins the estimates within and between blocks, each weighted by its precision."),
    read: say("The more the blocks differ, the closer it stays to the estimate within them."),
  },
  missing_value: {
    title: say("Estimate of a missing value"),
    is: ({ y }) =>
      say("This is the value of {y} that the other runs imply: put in the gap, it would have a residual of 0.", { y }),
    read: say("It adds no information, so the exact analysis leaves the run out."),
  },
  weighing: {
    title: say("Weight"),
    is: say("This is an object's weight, estimated from all the weighings that it took part in."),
    read: say("Weighing objects together makes each estimate more precise than one weighing alone."),
  },
};
