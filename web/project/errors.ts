// How the errors vary and go together, as options for the command's flags and the page's controls.

import { type Covariance, type Model, Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import {
  type ChoiceOption,
  type ListOption,
  type Option,
  type Settings,
  type SwitchOption,
  settingOf,
  type TextOption,
} from "./options.ts";
import type { ModelChoices } from "./project.ts";

type ErrorFields = Pick<Model, "repeated" | "covariance" | "baseline" | "variance_by" | "spatial" | "spatial_model">;

/** Independent and equally variable. */
export const PLAIN_ERRORS: ErrorFields = {
  repeated: "",
  covariance: null,
  baseline: false,
  variance_by: "",
  spatial: [],
  spatial_model: "ar1_nugget",
};

export const REPEATED: TextOption = {
  kind: "text",
  key: "repeated",
  label: say("Measured again at"),
  help: say("The column of the times at which each subject was measured. The subject is the lowest block term."),
  default: "",
};

export const COVARIANCE: ChoiceOption<Covariance | "auto"> = {
  kind: "choice",
  key: "covariance",
  label: say("Covariance of the times"),
  help: say("How one subject's results at different times go together."),
  choices: [
    { value: "auto", label: say("Whichever suits") },
    { value: "equal", label: say("All times alike (split plot)") },
    { value: "power", label: say("Falling with time (power)") },
    { value: "unstructured", label: say("Any pattern (unstructured)") },
  ],
  default: "auto",
};

export const BASELINE: SwitchOption = {
  kind: "switch",
  key: "baseline",
  label: say("The first time is a baseline"),
  help: say("Adjust the later results for each subject's first, which must have been taken before any treatment."),
  default: false,
};

export const VARIANCE_BY: TextOption = {
  kind: "text",
  key: "variance-by",
  label: say("A variance for each"),
  help: say("A column, such as the treatment or the site, each of whose levels has its own error variance."),
  default: "",
};

export const SPATIAL: ListOption = {
  kind: "list",
  key: "spatial",
  label: say("Places in the field"),
  help: say("The columns of each plot's row and column, so that neighbours are taken as alike."),
  default: [],
};

export const SPATIAL_MODEL: ChoiceOption<"ar1" | "ar1-nugget"> = {
  kind: "choice",
  key: "spatial-model",
  label: say("Model of the field"),
  help: say("Autoregression along rows and columns, with or without an independent error in each plot."),
  choices: [
    { value: "ar1-nugget", label: say("Smooth ground and each plot's own error") },
    { value: "ar1", label: say("Smooth ground alone") },
  ],
  default: "ar1-nugget",
};

export const errorOptions: readonly Option[] = [REPEATED, COVARIANCE, BASELINE, VARIANCE_BY, SPATIAL, SPATIAL_MODEL];

/** The fields that these settings give. */
export function errorChoices(settings: Settings): ModelChoices {
  const get = <O extends Option>(option: O) => settingOf(settings, option);
  const covariance = get(COVARIANCE);
  const fields = [
    [REPEATED, { repeated: get(REPEATED) }],
    [COVARIANCE, { covariance: covariance === "auto" ? null : covariance }],
    [BASELINE, { baseline: get(BASELINE) }],
    [VARIANCE_BY, { variance_by: get(VARIANCE_BY) }],
    [SPATIAL, { spatial: [...get(SPATIAL)] }],
    [SPATIAL_MODEL, { spatial_model: get(SPATIAL_MODEL) === "ar1" ? "ar1" : "ar1_nugget" }],
  ] as const;
  return Object.assign({}, ...fields.map(([{ key }, field]) => key in settings && field));
}

/** Refuses a flag that has nothing to act on, which would otherwise leave the textbook's analysis unnoticed. */
export function requireErrorsUsed(flags: Settings, { repeated, spatial }: Model): void {
  const idle = [COVARIANCE, BASELINE].find(({ key }) => flags[key] && flags[key] !== "auto" && !repeated);
  if (idle) throw new Refusal(say("--{flag} needs the column of the times. Give --repeated too.", { flag: idle.key }));
  if (SPATIAL_MODEL.key in flags && spatial.length === 0)
    throw new Refusal(say("--spatial-model needs the columns of the rows and the columns. Give --spatial too."));
}

/** What takes a model to the textbook's errors. */
export const textbookErrors = ({ repeated, variance_by, spatial }: Model): ModelChoices => ({
  ...(repeated && { covariance: "equal" }),
  ...(variance_by && { variance_by: "" }),
  ...(spatial.length > 0 && { spatial: [] }),
});
