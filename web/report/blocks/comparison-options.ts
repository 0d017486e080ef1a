// The settings that tables of means, comparisons and contrasts share.

import type { Alternative, Procedure, TermName } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type {
  ChoiceOption,
  ListOption,
  NumberOption,
  Option,
  Settings,
  SwitchOption,
  TextOption,
} from "../../project/options.ts";

/** A name of the engine's as the command and its JSON spell it. */
export type Hyphened<Name> = Name extends `${infer Head}_${infer Rest}` ? `${Head}-${Hyphened<Rest>}` : Name;
export const hyphened = <Name extends string>(given: Name) => given.replaceAll("_", "-") as Hyphened<Name>;
export const unhyphened = <Name extends string>(given: Hyphened<Name>) => given.replaceAll("-", "_") as Name;

export const PROCEDURE: ChoiceOption<Hyphened<Procedure>> = {
  kind: "choice",
  key: "compare",
  label: say("Compare by"),
  help: say("The procedure for comparing means, which also gives their letters."),
  choices: [
    { value: "tukey", label: say("Tukey") },
    { value: "lsd", label: say("Least significant difference") },
    { value: "bonferroni", label: say("Bonferroni") },
    { value: "sidak", label: say("Šídák") },
    { value: "holm", label: say("Holm") },
    { value: "scheffe", label: say("Scheffé") },
    { value: "dunnett", label: say("Dunnett, against a control") },
    { value: "duncan", label: say("Duncan") },
    { value: "snk", label: say("Student–Newman–Keuls") },
    { value: "scott-knott", label: say("Scott–Knott") },
    { value: "games-howell", label: say("Games–Howell, for unequal spreads") },
    { value: "dunn", label: say("Dunn, by ranks") },
  ],
  default: "tukey",
};

export const ALTERNATIVE: ChoiceOption<Hyphened<Alternative>> = {
  kind: "choice",
  key: "alternative",
  label: say("Alternative"),
  help: say(`What the tests of one or two groups, and Dunnett's test, look for. Choose one side only if that was
    decided before the results were seen.`),
  choices: [
    { value: "two-sided", label: say("Either way") },
    { value: "greater", label: say("Greater") },
    { value: "less", label: say("Less") },
  ],
  default: "two-sided",
};

export const PERCENT_OF: TextOption = {
  kind: "text",
  key: "percent-of",
  label: say("As a percentage of"),
  help: say("A level, such as the control. Means are also given as percentages of its mean."),
  default: "",
};

/** The name in a sentence, and what the procedure protects against. */
export const PROCEDURES: Record<Procedure, { name: Text; protection: Text }> = {
  tukey: {
    name: say("Tukey's test"),
    protection: say("The chance of any false finding among all the pairs is held to the level."),
  },
  lsd: {
    name: say("the least significant difference"),
    protection: say("Each pair is tested alone, so among many pairs some will differ by chance."),
  },
  bonferroni: {
    name: say("Bonferroni's test"),
    protection: say("The level is shared among the pairs, which is safe but finds less than Tukey's."),
  },
  sidak: {
    name: say("Šídák's test"),
    protection: say("The level is shared among the pairs, a little less strictly than by Bonferroni's."),
  },
  holm: {
    name: say("Holm's test"),
    protection: say("As safe as Bonferroni's and finds more, but gives no intervals."),
  },
  scheffe: {
    name: say("Scheffé's test"),
    protection: say("It covers every contrast that the data might suggest, so it finds few pairs."),
  },
  dunnett: {
    name: say("Dunnett's test"),
    protection: say("The chance of any false finding against the control is held to the level."),
  },
  duncan: {
    name: say("Duncan's test"),
    protection: say("Its chance of a false finding grows with the number of means; prefer Tukey's."),
  },
  snk: {
    name: say("the Student–Newman–Keuls test"),
    protection: say("Past three means it can pass its stated level; prefer Tukey's."),
  },
  scott_knott: {
    name: say("the Scott–Knott test"),
    protection: say(`Its groups never overlap. Two close means may fall on either side of a cut, so a cut is weaker
      evidence about one pair than Tukey's test gives.`),
  },
  games_howell: {
    name: say("the Games–Howell test"),
    protection: say("Each pair has its own error, from those two groups alone, so the spreads may differ."),
  },
  dunn: {
    name: say("Dunn's test"),
    protection: say("It compares mean ranks, with Holm's correction for the number of pairs."),
  },
};

export const CONTROL: TextOption = {
  kind: "text",
  key: "control",
  label: say("Control"),
  help: say("The level that Dunnett's test compares the others with."),
  default: "",
};

export const WITHIN: TextOption = {
  kind: "text",
  key: "within",
  label: say("Within each level of"),
  help: say("Compare the means separately at each level of this factor."),
  default: "",
};

export const UNIT_FACTOR: NumberOption<number> = {
  kind: "number",
  key: "unit-factor",
  label: say("Multiply by"),
  help: say("Converts means and their errors to other units, such as from kg a plot to tonnes a hectare."),
  default: 1,
  min: 1e-12,
  max: 1e12,
};

export const TERM: TextOption = {
  kind: "text",
  key: "term",
  label: say("Means for"),
  help: say("The term whose means to show, such as A or A × B. Without it, the one that matters most."),
  default: "",
};

export const RANKED: SwitchOption = {
  kind: "switch",
  key: "ranked",
  label: say("Highest first"),
  help: say("List the means of one factor from the highest to the lowest."),
  default: false,
};

/** The option as it is for the means of one term, which keeps its own. `usual` is its value until it is set. */
export const ofTerm = <O extends Option>(option: O, term: TermName | undefined, usual = option.default): O => ({
  ...option,
  key: `${option.key}:${term?.id ?? ""}`,
  default: usual,
});

/** A control that names no term is a level of the term on show. */
export const controlFor = (term: TermName | undefined, isShown: boolean, given: string, insisted: Settings) =>
  isShown && CONTROL.key in insisted ? CONTROL : ofTerm(CONTROL, term, isShown ? given : "");

export const ALL_PAIRS: SwitchOption = {
  kind: "switch",
  key: "all-pairs",
  label: say("All the cells together"),
  help: say("Compare every pair of an interaction's means, and not just those at one level of a factor."),
  default: false,
};

export const CHECKS: ListOption = {
  kind: "list",
  key: "checks",
  label: say("Checks"),
  help: say(
    "The entries to set the others against. By default, those that are replicated most or are named as checks.",
  ),
  default: [],
};
