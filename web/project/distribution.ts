// What kind of thing a response is, as options for the command's flags and the page's controls.

import {
  type ColumnSummary,
  type Distribution,
  type DistributionKind,
  type Link,
  type Model,
  Refusal,
} from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { textbookErrors } from "./errors.ts";
import { type ChoiceOption, type Option, type Settings, settingOf, type TextOption } from "./options.ts";
import type { ModelChoices } from "./project.ts";

export const MEASURED: Distribution = {
  kind: "normal",
  link: null,
  out_of: "",
  failures: "",
  exposure: "",
  dispersion: null,
};

type KindAsTyped = Exclude<DistributionKind, "negative_binomial"> | "negative-binomial";

export const kindAsTyped = (kind: DistributionKind): KindAsTyped =>
  kind === "negative_binomial" ? "negative-binomial" : kind;
export const kindTyped = (typed: KindAsTyped): DistributionKind =>
  typed === "negative-binomial" ? "negative_binomial" : typed;

export const DISTRIBUTION: ChoiceOption<KindAsTyped> = {
  kind: "choice",
  key: "distribution",
  label: say("Kind of response"),
  help: say("What the response is: a measurement, a count, a count out of a total, or a grade."),
  choices: [
    { value: "normal", label: say("Measurement (normal)") },
    { value: "poisson", label: say("Count (Poisson)") },
    { value: "negative-binomial", label: say("Clumped count (negative binomial)") },
    { value: "binomial", label: say("Proportion, or yes and no (binomial)") },
    { value: "gamma", label: say("Skewed measurement (gamma)") },
    { value: "ordinal", label: say("Ordered grades (ordinal)") },
  ],
  default: "normal",
};

export const LINK: ChoiceOption<Link | "usual"> = {
  kind: "choice",
  key: "link",
  label: say("Link"),
  help: say("The scale on which the terms add. The usual one is the logit for proportions, and otherwise the log."),
  choices: [
    { value: "usual", label: say("The usual one") },
    { value: "log", label: say("Log") },
    { value: "logit", label: say("Logit") },
    { value: "probit", label: say("Probit") },
    { value: "cloglog", label: say("Complementary log-log") },
    { value: "identity", label: say("Identity") },
    { value: "inverse", label: say("Inverse") },
  ],
  default: "usual",
};

/** Besides the usual one. */
export const OTHER_LINKS: Record<DistributionKind, readonly Link[]> = {
  normal: [],
  poisson: ["identity", "inverse"],
  negative_binomial: ["identity", "inverse"],
  binomial: ["probit", "cloglog", "log", "identity"],
  gamma: ["identity", "inverse"],
  ordinal: [],
};

export const OUT_OF: TextOption = {
  kind: "text",
  key: "out-of",
  label: say("Out of"),
  help: say("The number of trials behind each count, or the column that holds it."),
  default: "",
};

export const FAILURES: TextOption = {
  kind: "text",
  key: "failures",
  label: say("Failures"),
  help: say("In place of a total: the column that counts the rest of the trials."),
  default: "",
};

export const EXPOSURE: TextOption = {
  kind: "text",
  key: "exposure",
  label: say("Counted over"),
  help: say("The column of the times, areas or efforts over which each count was made. Means are then rates."),
  default: "",
};

export const DISPERSION: ChoiceOption<"estimated" | "1"> = {
  kind: "choice",
  key: "dispersion",
  label: say("Dispersion"),
  help: say("How many times as variable the counts are as chance alone would make them."),
  choices: [
    { value: "estimated", label: say("Estimated") },
    { value: "1", label: say("1, with chi-square tests") },
  ],
  default: "estimated",
};

export const distributionOptions: readonly Option[] = [DISTRIBUTION, LINK, OUT_OF, FAILURES, EXPOSURE, DISPERSION];

/** Trials make a count binomial, and an exposure makes it Poisson, unless the settings say otherwise. */
export function distributionIn(settings: Settings): Distribution {
  const get = <O extends Option>(option: O) => settingOf(settings, option);
  const [out_of, failures, exposure, link] = [get(OUT_OF), get(FAILURES), get(EXPOSURE), get(LINK)];
  const isProportion = out_of || failures || ["logit", "probit", "cloglog"].includes(link);
  const implied = isProportion ? "binomial" : exposure ? "poisson" : undefined;
  const kind = DISTRIBUTION.key in settings ? kindTyped(get(DISTRIBUTION)) : implied;
  if (!kind) throw new Refusal(say("A link or a dispersion needs its distribution. Give --distribution too."));
  const dispersion = get(DISPERSION) === "1" ? "one" : null;
  return { kind, link: link === "usual" ? null : link, out_of, failures, exposure, dispersion };
}

/** The same response taken as another kind, with what still applies. */
export function asKind({ out_of, failures, exposure }: Distribution, kind: DistributionKind): Distribution {
  const trials = kind === "binomial" || kind === "normal" ? { out_of, failures } : {};
  return { ...MEASURED, kind, ...trials, ...(kind === "binomial" || kind === "ordinal" ? {} : { exposure }) };
}

/** The textbook's analysis of such a response: angles for a proportion, roots for a count, logs for the gamma. */
export function textbookModel({ model, columns }: { model: Model; columns: readonly ColumnSummary[] }): ModelChoices {
  const { distribution, orders, response } = model;
  // Words are scored only where their order is stated.
  const worded = columns.find(({ name, numeric }) => name === response && !numeric && !Object.hasOwn(orders, name));
  const own = asKind(distribution, "normal");
  const kinds = {
    normal: "identity",
    binomial: "arcsine",
    poisson: "square_root",
    negative_binomial: "square_root",
    gamma: "log",
    ordinal: "identity",
  } as const;
  const isSingle = distribution.kind === "binomial" && !own.out_of && !own.failures;
  return {
    distribution: isSingle ? { ...own, out_of: "1" } : own,
    scale: { kind: kinds[distribution.kind], shift: 0, power: 1, whole: 1 },
    ...(worded && distribution.kind === "ordinal" && { orders: { ...orders, [response]: worded.levels } }),
  };
}

/** What can be worked by hand: the textbook's errors, and its scale for a count, a proportion or a grade. */
export function byHand<Given extends Parameters<typeof textbookModel>[0]>(given: Given): Given {
  const { model } = given;
  const changes = { ...textbookErrors(model), ...(model.distribution.kind !== "normal" && textbookModel(given)) };
  return Object.keys(changes).length ? { ...given, model: { ...model, ...changes } } : given;
}
