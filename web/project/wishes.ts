// What the user tells the advisor. The page's form and the command's flags share these descriptions.

import type { AdviceRequest, AdvisedPlan, Purpose } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Change } from "./changes.ts";
import type { ChoiceOption, ListOption, NumberOption, TextOption } from "./options.ts";

export const FIRST_WISHES: AdviceRequest = {
  purpose: "screen",
  factors: Array.from({ length: 4 }, () => ({ name: "", unit: "", levels: [] })),
  hard: [],
  interactions: "",
  block_size: 0,
  budget: 0,
  sd: 1,
  difference: 2,
};

export const PURPOSE: ChoiceOption<Purpose> = {
  kind: "choice",
  key: "purpose",
  label: say("What you want to do"),
  help: say("To compare treatments, find the factors that matter, measure interactions, or find the best settings."),
  choices: [
    { value: "compare", label: say("Compare treatments") },
    { value: "screen", label: say("Find the factors that matter") },
    { value: "model", label: say("Measure effects and interactions") },
    { value: "optimize", label: say("Find the best settings") },
  ],
  default: FIRST_WISHES.purpose,
};

export const MEASURE: ListOption = {
  kind: "list",
  key: "measure",
  label: say("What you will measure"),
  help: say(
    "The names of the responses, with commas between. The run sheet has an empty column for each. Printed CSV has them only if they are given.",
  ),
  default: ["response"],
};

export const HARD_TO_CHANGE: ListOption = {
  kind: "list",
  key: "hard-to-change",
  label: say("Hard to change"),
  help: say("The factors that are costly to reset for every run."),
  default: [],
};

export const SUSPECTED: TextOption = {
  kind: "text",
  key: "suspected",
  label: say("Suspected interactions"),
  help: say("Pairs of factors, such as A × B, A × C."),
  default: "",
};

export const POWER_MODEL: TextOption = {
  kind: "text",
  key: "power-model",
  label: say("Terms to fit"),
  help: say("A formula in every factor, such as A+B+C, in place of the plan's. All other terms are taken as noise."),
  default: "",
};

const RUNS = { kind: "number", default: null, min: 2, max: 1000, whole: true } as const;
const SIZE = { kind: "number", default: null, min: 0 } as const;

export const NUMBERED_WISHES = [
  ["budget", { ...RUNS, key: "budget", label: say("Most runs"), help: say("Your budget, if there is one.") }],
  [
    "block_size",
    {
      ...RUNS,
      key: "block-size",
      label: say("Runs in a day or batch"),
      help: say("If runs come in groups that may differ."),
    },
  ],
  ["sd", { ...SIZE, key: "sd", label: say("Noise"), help: say("The standard deviation of repeated runs.") }],
  [
    "difference",
    { ...SIZE, key: "difference", label: say("Difference that matters"), help: say("The least change worth finding.") },
  ],
] as const satisfies readonly (readonly [keyof AdviceRequest, NumberOption])[];

/** Opens the plan's form, and carries the answers over to its planning sheet and its power. */
export function following(
  wishes: AdviceRequest,
  names: readonly string[],
  { request, terms }: AdvisedPlan,
  seed: number,
): Change {
  const settings = {
    [HARD_TO_CHANGE.key]: wishes.hard.flatMap((factor) => names[factor] ?? []),
    [SUSPECTED.key]: wishes.interactions,
    [POWER_MODEL.key]: terms,
    sd: wishes.sd,
    difference: wishes.difference,
  };
  const changes: Change[] = [
    // Changing the kind first clears the options of any earlier draft.
    { type: "draft", kind: "" },
    { type: "draft", kind: request.kind, options: request.options, factors: request.factors, seed },
    ...Object.entries(settings).map(([key, value]) => ({ type: "plan_setting", key, value }) as const),
  ];
  return { type: "several", changes };
}
