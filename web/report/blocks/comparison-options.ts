// The settings that tables of means, comparisons and contrasts share.
import type { Procedure, TermName } from "../../engine/engine.ts";
import type { ChoiceOption, NumberOption, Option, SwitchOption, TextOption } from "../../project/options.ts";

export const PROCEDURE: ChoiceOption<Procedure> = {
  kind: "choice",
  key: "compare",
  label: "Compare by",
  help: "The procedure for comparing means, which also gives their letters.",
  choices: [
    { value: "tukey", label: "Tukey" },
    { value: "lsd", label: "Least significant difference" },
    { value: "bonferroni", label: "Bonferroni" },
    { value: "holm", label: "Holm" },
    { value: "scheffe", label: "Scheffé" },
    { value: "dunnett", label: "Dunnett, against a control" },
    { value: "duncan", label: "Duncan" },
    { value: "snk", label: "Student–Newman–Keuls" },
  ],
  default: "tukey",
};

/** The name in a sentence, and what the procedure protects against. */
export const PROCEDURES: Record<Procedure, readonly [string, string]> = {
  tukey: ["Tukey's test", "The chance of any false finding among all the pairs is held to the level."],
  lsd: [
    "the least significant difference",
    "Each pair is tested alone, so among many pairs some will differ by chance.",
  ],
  bonferroni: ["Bonferroni's test", "The level is shared among the pairs, which is safe but finds less than Tukey's."],
  holm: ["Holm's test", "As safe as Bonferroni's and finds more, but gives no intervals."],
  scheffe: ["Scheffé's test", "It covers every contrast that the data might suggest, so it finds few pairs."],
  dunnett: ["Dunnett's test", "The chance of any false finding against the control is held to the level."],
  duncan: ["Duncan's test", "Its chance of a false finding grows with the number of means; prefer Tukey's."],
  snk: ["the Student–Newman–Keuls test", "Past three means it can pass its stated level; prefer Tukey's."],
};

export const CONTROL: TextOption = {
  kind: "text",
  key: "control",
  label: "Control",
  help: "The level that Dunnett's test compares the others with.",
  default: "",
};

export const WITHIN: TextOption = {
  kind: "text",
  key: "within",
  label: "Within each level of",
  help: "Compare the means separately at each level of this factor.",
  default: "",
};

export const UNIT_FACTOR: NumberOption<number> = {
  kind: "number",
  key: "unit-factor",
  label: "Multiply by",
  help: "Converts means and their errors to other units, such as from kg a plot to tonnes a hectare.",
  default: 1,
  min: 0,
};

export const TERM: TextOption = {
  kind: "text",
  key: "term",
  label: "Means for",
  help: "The term whose means to show, such as A or A:B. Without it, the one that matters most.",
  default: "",
};

export const RANKED: SwitchOption = {
  kind: "switch",
  key: "ranked",
  label: "Highest first",
  help: "List the means of one factor from the highest to the lowest.",
  default: false,
};

/** The option as it is for the means of one term, which keeps its own. `usual` is its value until it is set. */
export const ofTerm = <O extends Option>(option: O, term: TermName | undefined, usual = option.default): O => ({
  ...option,
  key: `${option.key}:${term?.id ?? ""}`,
  default: usual,
});
