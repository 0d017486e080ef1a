// The fields of a model as options, for the command's flags and the page's controls.
import { type Model, Refusal, type ScaleKind } from "../engine/engine.ts";
import { type ChoiceOption, type NumberOption, type Option, parseOption, type Settings, settingOf } from "./options.ts";
import type { ModelChoices } from "./project.ts";

const described = (key: string, label: string, help: string) => ({ key, label, help });
const text = (key: string, label: string, help: string) =>
  ({ kind: "text", default: "", ...described(key, label, help) }) as const;
const list = (key: string, label: string, help: string) =>
  ({ kind: "list", default: [], ...described(key, label, help) }) as const;
const number = <Default extends number | null>(key: string, label: string, help: string, usual: Default) =>
  ({ kind: "number", default: usual, ...described(key, label, help) }) as NumberOption<Default>;

export const TREATMENTS = text("treatments", "Treatments", "What was applied, as a formula: variety*nitrogen.");
export const BLOCKS = text("blocks", "Blocks", "How the runs are grouped, as a formula: block/plot.");
const NUMERIC = list("numeric", "Slopes", "Columns to fit as slopes. All others in a formula are factors.");
const COVARIATES = list("covariates", "Covariates", "Measured columns to adjust for.");
export const RANDOM = list("random", "Random factors", "Treatment factors whose levels are a sample.");
export const REPLICATION = text(
  "replication",
  "Plots in each row",
  "A column that says how many plots each row stands for.",
);
export const TOTALS = {
  kind: "switch",
  default: false,
  ...described("totals", "Rows hold totals", "With --replication: the response is the plots' total, not their mean."),
} as const;

const POOL = list("pool", "Pooled terms", "Terms that join the error, with all that contain them.");
export const DUMMY = {
  ...text(
    "dummy",
    "Dummy treatments",
    'A factor that means nothing at one level of another: "kind when dose=0"; ";" between several.',
  ),
  placeholder: "kind when dose=0",
};

const ORDER = text(
  "level-order",
  "Order of levels",
  'Levels that are words, from low to high: "catalyst=old,new"; ";" between factors.',
);

export const SCALE: ChoiceOption<ScaleKind> = {
  kind: "choice",
  ...described("scale", "Scale", "The scale on which to analyse the response."),
  choices: [
    { value: "identity", label: "As measured" },
    { value: "log", label: "Logarithm" },
    { value: "square_root", label: "Square root" },
    { value: "reciprocal", label: "Reciprocal" },
    { value: "power", label: "Box-Cox power" },
    { value: "logit", label: "Logit" },
    { value: "arcsine", label: "Arcsine" },
  ],
  default: "identity",
};
export const SHIFT = number<number>("shift", "Add first", "A constant added before the scale is changed.", 0);
export const LAMBDA = number<number>("lambda", "Power", "Box and Cox's lambda, for the scale power.", 1);
export const WHOLE = number<number>("whole", "Out of", "What stands for all, for logit and arcsine: 1 or 100.", 1);

export const ERROR_VARIANCE = {
  ...number("error-variance", "Known error variance", "The variance of single runs, known from elsewhere.", null),
  min: 0,
};
export const ERROR_DF = {
  ...text("error-df", "Its df", 'The degrees of freedom of that variance, or "known".'),
  placeholder: "known",
};

export const modelOptions: readonly Option[] = [
  ...[TREATMENTS, BLOCKS, NUMERIC, COVARIATES, RANDOM, REPLICATION, TOTALS, POOL, DUMMY, ORDER],
  ...[SCALE, SHIFT, LAMBDA, WHOLE, ERROR_VARIANCE, ERROR_DF],
];

function outsideError(settings: Settings): Model["error"] {
  const variance = settingOf(settings, ERROR_VARIANCE);
  const df = settingOf(settings, ERROR_DF);
  if (variance === null) {
    if (df) throw new Refusal("The error's df are given without its variance. Give both, or neither.");
    return null;
  }
  if (df === "" || df === "known") return { variance, df: null };
  return { variance, df: Number(parseOption({ ...ERROR_VARIANCE, min: 1 }, df, "The error's df")) };
}

export const dummiesText = (dummies: Model["dummies"]) =>
  dummies.map(({ factor, when, level }) => `${factor} when ${when}=${level}`).join("; ");

const parseDummies = (typed: string): Model["dummies"] =>
  typed.split(";").flatMap((part) => {
    const [, factor, when, level] = /^\s*(.+?) when (.+?)\s*=\s*(.+?)\s*$/.exec(part) ?? [];
    if (factor && when && level) return [{ factor, when, level }];
    if (part.trim() === "") return [];
    throw new Refusal(`"${part.trim()}" does not say which treatments are dummies. Write it as "kind when dose=0".`);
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
      throw new Refusal(`"${part.trim()}" does not give an order of levels. Write it as "catalyst=old,new".`);
    }),
  );

/** The fields that these settings give. */
export function modelChoices(settings: Settings): ModelChoices {
  const get = <O extends Option>(option: O) => settingOf(settings, option);
  const given = (...options: Option[]) => options.some(({ key }) => key in settings);
  const choices: ModelChoices = {};
  if (given(TREATMENTS)) choices.treatments = get(TREATMENTS);
  if (given(BLOCKS)) choices.blocks = get(BLOCKS);
  if (given(NUMERIC)) choices.numeric = [...get(NUMERIC)];
  if (given(COVARIATES)) choices.covariates = [...get(COVARIATES)];
  if (given(RANDOM)) choices.random = [...get(RANDOM)];
  if (given(REPLICATION)) choices.replication = get(REPLICATION);
  if (given(TOTALS)) choices.totals = get(TOTALS);
  if (given(POOL)) choices.pooled = [...get(POOL)];
  if (given(DUMMY)) choices.dummies = parseDummies(get(DUMMY));
  if (given(ORDER)) choices.orders = parseOrders(get(ORDER));
  if (given(SCALE, SHIFT, LAMBDA, WHOLE)) {
    choices.scale = { kind: get(SCALE), shift: get(SHIFT), power: get(LAMBDA), whole: get(WHOLE) };
  }
  if (given(ERROR_VARIANCE, ERROR_DF)) choices.error = outsideError(settings);
  return choices;
}
