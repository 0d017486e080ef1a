// Means, differences and their precision.

import { typeset } from "../../language/numbers.ts";
import { counted } from "../compose.ts";
import { agrees, type Entries, numberOf, opening, type Seen } from "./entry.ts";

function mean(seen: Seen): string | undefined {
  const [[raw], [runs]] = [seen.beside("raw_mean"), seen.beside("runs")];
  if (raw && typeset(raw) !== seen.shown)
    return `${opening(seen)}it is ${seen.shown}, where the plain average is ${typeset(raw)}.`;
  return runs && `${opening(seen)}it is ${seen.shown}, with ${counted(numberOf(runs), "run")} at that level.`;
}

function interval(seen: Seen) {
  const limits = seen.beside("interval");
  const at = limits.findIndex(({ value }) => value === seen.value);
  const [lower, upper] = limits.slice(at - (at % 2));
  if (at < 0 || !lower || !upper) return undefined;
  const range = `${opening(seen)}it runs from ${typeset(lower)} to ${typeset(upper)}.`;
  if (["effect", "difference", "contrast"].flatMap(seen.beside).length === 0) return range;
  return [
    range,
    numberOf(lower) * numberOf(upper) > 0
      ? "It leaves out 0, so the direction of the difference is clear."
      : "It takes in 0, so the difference could go either way.",
  ] as const;
}

export const estimates: Entries = {
  mean: {
    title: "Mean",
    is: "This is the model's estimate of {y} on average, with equal weight on each level of the other factors and blocks.",
    read: "In a balanced experiment it is just the average of the runs.",
    here: mean,
  },
  raw_mean: {
    title: "Plain average",
    is: "This is the total of {y} at a level, divided by its number of runs.",
    read: "It also reflects the blocks and other factors that those runs happened to meet, so compare the adjusted means.",
  },
  original_mean: {
    title: "Mean in original units",
    is: "This is the mean on the scale of the analysis, carried back to the units of measurement.",
    read: "It is a typical value, like a median; from logs it is the geometric mean.",
  },
  level_effect: {
    title: "Effect of a level",
    is: "This is how far a level's mean lies above the average of all the levels.",
    read: "The effects of all the levels add up to 0.",
  },
  se: {
    title: "Standard error",
    is: "This is how much the estimate would typically change if the whole experiment were repeated.",
    read: "The true value usually lies within two or three standard errors of the estimate.",
  },
  sed: {
    title: "Standard error of a difference",
    is: "This is how much the difference between two means would typically change if the experiment were repeated.",
    read: "Use this to compare two means, and not the standard errors of the means themselves.",
  },
  interval: {
    title: "Confidence interval",
    is: "Intervals that are made this way take in the true value in at least {confidence} of experiments.",
    read: "The values inside it are those that the data cannot rule out.",
    here: interval,
  },
  confidence: {
    title: "Confidence",
    is: "This is the share of experiments in which such an interval takes in the true value.",
    read: "More confidence makes wider intervals; you can change it under Formulas and options.",
  },
  lsd: {
    title: "Least significant difference",
    is: "This is the standard error of a difference times the value of t at the {alpha} level.",
    read: "It suits a pair that was chosen beforehand; among many pairs, some will pass it by chance.",
    here: ({ shown }) => `Two of these means must be more than ${shown} apart to pass it.`,
  },
  allowance: {
    title: "Allowance",
    is: "This is the gap that two means must pass to count as different by the chosen procedure.",
    read: "Procedures that allow for many comparisons ask for a wider gap than a single t test.",
  },
  span: {
    title: "Means spanned",
    is: "With the means in order, this counts those from one of a pair to the other, both included.",
    read: "The more they span, the wider the gap that chance alone can make.",
  },
  letters: {
    title: "Groups",
    is: "Two means of {y} that share a letter are not clearly different, and two that share none are.",
    read: "The highest mean has the letter a; sharing a letter does not prove that two means are equal.",
  },
  difference: {
    title: "Difference",
    is: "This is one value of {y} less another.",
    read: "Judge its size by its standard error, and by what would matter in practice.",
  },
  contrast: {
    title: "Contrast",
    is: "This is a weighted sum of means of {y} whose weights add up to 0, so that it asks one question.",
    read: "It would be 0 if the means were all equal.",
  },
  weight: {
    title: "Weight in a contrast",
    is: "This multiplies one level's mean before the means are added up.",
    read: "Levels with positive weights are compared with those that have negative ones.",
  },
  interaction: {
    title: "Interaction",
    is: "Two factors interact when the effect of one on {y} depends on the level of the other.",
    read: "Their averages then mislead, so read the means of the combinations.",
  },
  effect: {
    title: "Effect",
    is: "This is the mean of {y} where the term is high, less its mean where the term is low.",
    read: "For two factors together, it is half the change in one's effect as the other goes from low to high.",
    here: (seen) =>
      `${opening(seen)}the high side lies ${seen.shown.replace("−", "")} ${seen.value < 0 ? "below" : "above"} the low side.`,
  },
  coefficient: {
    title: "Coefficient",
    is: "This multiplies the term in the fitted equation for {y}, with each factor coded from −1 to +1.",
    read: "On that coding the coefficients can be compared with each other, whatever the factors' units.",
    here(seen) {
      const [effect] = seen.beside("effect");
      return effect && agrees(numberOf(effect) / 2, seen.value)
        ? `${opening(seen)}it is half of the effect: ${typeset(effect)} ÷ 2 = ${seen.shown}.`
        : undefined;
    },
  },
  inter_block: {
    title: "Estimate between blocks",
    is: "This estimates a treatment's mean from the totals of the blocks that hold it.",
    read: "It carries the variation between blocks, so alone it is usually much less precise.",
  },
  combined_mean: {
    title: "Combined mean",
    is: "This joins the estimates within and between blocks, each weighted by its precision.",
    read: "The more the blocks differ, the closer it stays to the estimate within them.",
  },
  missing_value: {
    title: "Estimate of a missing value",
    is: "This is the value of {y} that the other runs imply: put in the gap, it would have a residual of 0.",
    read: "It adds no information, so the exact analysis leaves the run out.",
  },
  weighing: {
    title: "Weight",
    is: "This is an object's weight, estimated from all the weighings that it took part in.",
    read: "Weighing objects together makes each estimate more precise than one weighing alone.",
  },
};
