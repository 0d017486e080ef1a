// The fields of a model as options, for the command's flags and the page's controls.

import { type Model, Refusal, type ScaleKind } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { distributionIn, distributionOptions } from "./distribution.ts";
import { errorChoices, errorOptions } from "./errors.ts";
import { type ChoiceOption, type NumberOption, type Option, parseOption, type Settings, settingOf } from "./options.ts";
import type { ModelChoices } from "./project.ts";

const described = (key: string, label: Text, help: Text) => ({ key, label, help });
const text = (key: string, label: Text, help: Text) =>
  ({ kind: "text", default: "", ...described(key, label, help) }) as const;
const list = (key: string, label: Text, help: Text) =>
  ({ kind: "list", default: [], ...described(key, label, help) }) as const;
const number = <Default extends number | null>(key: string, label: Text, help: Text, usual: Default) =>
  ({ kind: "number", default: usual, ...described(key, label, help) }) as NumberOption<Default>;

export const TREATMENTS = text(
  "treatments",
  say("Treatments"),
  say("What was applied, as a formula: variety*nitrogen."),
);
export const BLOCKS = text("blocks", say("Blocks"), say("How the runs are grouped, as a formula: block/plot."));
const NUMERIC = list("numeric", say("Slopes"), say("Columns to fit as slopes. All others in a formula are factors."));
const COVARIATES = list("covariates", say("Covariates"), say("Measured columns to adjust for."));
export const RANDOM = list("random", say("Random factors"), say("Treatment factors whose levels are a sample."));
export const REPLICATION = text(
  "replication",
  say("Plots in each row"),
  say("A column that says how many plots each row stands for."),
);
export const TOTALS = {
  kind: "switch",
  default: false,
  ...described(
    "totals",
    say("Rows hold totals"),
    say("Where a row stands for several plots, the response is their total, not their mean."),
  ),
} as const;

export const MIXTURE = list(
  "mixture",
  say("Ingredients of a mixture"),
  say("Columns whose amounts add up to the same total in every run."),
);
export const NOISE = list(
  "noise",
  say("Noise factors"),
  say("Factors that were set in the experiment, and cannot be held in use."),
);

const POOL = list("pool", say("Pooled terms"), say("Terms that join the error, with all that contain them."));
export const DUMMY = {
  ...text(
    "dummy",
    say("Dummy treatments"),
    say('A factor that means nothing at one level of another: "kind when dose=0"; ";" between several.'),
  ),
  // Not prose: what is typed.
  placeholder: "kind when dose=0",
};

const ORDER = text(
  "level-order",
  say("Order of levels"),
  say('Levels that are words, from low to high: "catalyst=old,new"; ";" between factors.'),
);

export const SCALE: ChoiceOption<ScaleKind> = {
  kind: "choice",
  ...described("scale", say("Scale"), say("The scale on which to analyse the response.")),
  choices: [
    { value: "identity", label: say("As measured") },
    { value: "log", label: say("Logarithm") },
    { value: "square_root", label: say("Square root") },
    { value: "reciprocal", label: say("Reciprocal") },
    { value: "power", label: say("Box-Cox power") },
    { value: "logit", label: say("Logit") },
    { value: "arcsine", label: say("Arcsine") },
  ],
  default: "identity",
};
export const SHIFT = number<number>("shift", say("Add first"), say("A constant added before the scale is changed."), 0);
export const LAMBDA = number<number>("lambda", say("Exponent"), say("Box and Cox's lambda, for the scale power."), 1);
export const WHOLE = number<number>(
  "whole",
  say("All is"),
  say("What stands for all, for logit and arcsine: 1 or 100."),
  1,
);

export const ERROR_VARIANCE = {
  ...number(
    "error-variance",
    say("Known error variance"),
    say("The variance of single runs, known from elsewhere."),
    null,
  ),
  min: 0,
};
export const ERROR_DF = {
  ...text("error-df", say("Its df"), say('The degrees of freedom of that variance, or "known".')),
  hasNumbers: true,
  placeholder: "known",
};

export const modelOptions: readonly Option[] = [
  ...[TREATMENTS, BLOCKS, NUMERIC, COVARIATES, RANDOM, REPLICATION, TOTALS, POOL, DUMMY, ORDER, MIXTURE, NOISE],
  ...distributionOptions,
  ...errorOptions,
  ...[SCALE, SHIFT, LAMBDA, WHOLE, ERROR_VARIANCE, ERROR_DF],
];

function outsideError(settings: Settings): Model["error"] {
  const variance = settingOf(settings, ERROR_VARIANCE);
  const df = settingOf(settings, ERROR_DF);
  if (variance === null) {
    if (df) throw new Refusal(say("The error's df are given without its variance. Give both, or neither."));
    return null;
  }
  if (df === "" || df === "known") return { variance, df: null };
  return { variance, df: Number(parseOption({ ...ERROR_VARIANCE, min: 1 }, df, say("The error's df"))) };
}

// Not prose: what is typed, which `parseDummies` reads back.
export const dummiesText = (dummies: Model["dummies"]) =>
  dummies.map(({ factor, when, level }) => `${factor} when ${when}=${level}`).join("; ");

const parseDummies = (typed: string): Model["dummies"] =>
  typed.split(";").flatMap((part) => {
    const [, factor, when, level] = /^\s*(.+?) when (.+?)\s*=\s*(.+?)\s*$/.exec(part) ?? [];
    if (factor && when && level) return [{ factor, when, level }];
    if (part.trim() === "") return [];
    throw new Refusal(
      say('"{typed}" does not say which treatments are dummies. Write it as "kind when dose=0".', {
        typed: part.trim(),
      }),
    );
  });

export const ordersText = (orders: Model["orders"]) =>
  Object.entries(orders)
    .map(([name, levels]) => `${name}: ${levels.join(", ")}`)
    .join("; ");

const parseOrders = (typed: string): Model["orders"] =>
  Object.fromEntries(
    typed.split(";").flatMap((part) => {
      const [, factor, levels] = /^\s*(.+?)\s*=(.*\S.*)$/.exec(part) ?? [];
      if (factor && levels) return [[factor, levels.split(",").flatMap((level) => level.trim() || [])]];
      if (part.trim() === "") return [];
      throw new Refusal(
        say('"{typed}" does not give an order of levels. Write it as "catalyst=old,new".', { typed: part.trim() }),
      );
    }),
  );

/** The fields that these settings give. */
export function modelChoices(settings: Settings): ModelChoices {
  const get = <O extends Option>(option: O) => settingOf(settings, option);
  const given = (...options: Option[]) => options.some(({ key }) => key in settings);
  const choices = errorChoices(settings);
  if (given(TREATMENTS)) choices.treatments = get(TREATMENTS);
  if (given(BLOCKS)) choices.blocks = get(BLOCKS);
  if (given(NUMERIC)) choices.numeric = [...get(NUMERIC)];
  if (given(COVARIATES)) choices.covariates = [...get(COVARIATES)];
  if (given(RANDOM)) choices.random = [...get(RANDOM)];
  if (given(REPLICATION)) choices.replication = get(REPLICATION);
  if (given(TOTALS)) choices.totals = get(TOTALS);
  if (given(MIXTURE)) choices.mixture = [...get(MIXTURE)];
  if (given(NOISE)) choices.noise = [...get(NOISE)];
  if (given(POOL)) choices.pooled = [...get(POOL)];
  if (given(DUMMY)) choices.dummies = parseDummies(get(DUMMY));
  if (given(ORDER)) choices.orders = parseOrders(get(ORDER));
  if (given(...distributionOptions)) choices.distribution = distributionIn(settings);
  if (given(SCALE, SHIFT, LAMBDA, WHOLE)) {
    choices.scale = { kind: get(SCALE), shift: get(SHIFT), power: get(LAMBDA), whole: get(WHOLE) };
  }
  if (given(ERROR_VARIANCE, ERROR_DF)) choices.error = outsideError(settings);
  return choices;
}
