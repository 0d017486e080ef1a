// Statistical tables: the options of a look-up, and its answer.
import type { Engine, Tabulated, Tail, TailAnswer } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { figure } from "../../language/say.ts";
import type { Figure } from "../../language/text.ts";
import { type ChoiceOption, type NumberOption, type Option, type Settings, settingOf } from "../../project/options.ts";
import { text } from "../compose.ts";
import type { Block, Control } from "../section.ts";

const numberOption = <Default extends number | null>(
  key: string,
  label: string,
  help: string,
  initial: Default,
  more: Partial<NumberOption<Default>> = { min: 1, max: 1_000_000 },
): NumberOption<Default> => ({ kind: "number", key, label, help, default: initial, ...more });

const errorDf = (label: string) => numberOption("error-df", label, "Leave it empty for infinity.", null);
const groups = (label: string, help: string, min: number) =>
  numberOption("groups", label, help, 4, { min, max: 1000, whole: true });

interface Distribution {
  label: string;
  symbol: string;
  tails: Partial<Record<Tail, string>>;
  df?: NumberOption<number>;
  error_df?: NumberOption<null>;
  groups?: NumberOption<number>;
}

const ONE_TAIL = { upper: "Upper", lower: "Lower" };
const ANY_TAILS = { ...ONE_TAIL, both: "Both" };

const DISTRIBUTIONS: Record<Tabulated, Distribution> = {
  normal: { label: "Normal", symbol: "z", tails: ANY_TAILS },
  t: { label: "Student's t", symbol: "t", tails: ANY_TAILS, error_df: errorDf("df") },
  chi_square: { label: "Chi-square", symbol: "χ²", tails: ONE_TAIL, df: numberOption("df", "df", "", 3) },
  f: {
    label: "F",
    symbol: "F",
    tails: ONE_TAIL,
    df: numberOption("df", "Numerator df", "Of the term that is tested.", 3),
    error_df: errorDf("Denominator df"),
  },
  range: {
    label: "Studentized range",
    symbol: "q",
    tails: { upper: "Upper" },
    groups: groups("Means", "How many are compared.", 2),
    error_df: errorDf("Error df"),
  },
  dunnett: {
    label: "Dunnett's statistic",
    symbol: "d",
    tails: { both: "Two-sided", upper: "One-sided" },
    groups: groups("Treatments", "Not counting the control. All are equally replicated.", 1),
    error_df: errorDf("Error df"),
  },
};

function choice<Value extends string>(key: string, label: string, labels: Partial<Record<Value, string>>) {
  const choices = Object.entries(labels).map(([value, words]) => ({ value: value as Value, label: String(words) }));
  return { kind: "choice", key, label, help: "", choices, default: choices[0]?.value } as ChoiceOption<Value>;
}

const DISTRIBUTION = choice<Tabulated>(
  "distribution",
  "Distribution",
  Object.fromEntries(Object.entries(DISTRIBUTIONS).map(([key, { label }]) => [key, label])),
);
const FIND = choice("find", "Find", { value: "The critical value", area: "The tail area" });
const AREA = numberOption("area", "Area", "As a fraction: 0.05 for 5%.", 0.05, { min: 0, max: 1 });
const VALUE = numberOption("value", "Value", "Of the statistic.", 2, {});

export const FIRST_LOOK_UP: Settings = { distribution: "f", "error-df": 15 };

/** The question that the settings ask, with the controls that bear on it. */
export function tailQuestion(settings: Settings) {
  const distribution = settingOf(settings, DISTRIBUTION);
  const { df, error_df, groups, tails } = DISTRIBUTIONS[distribution];
  const tail = choice<Tail>(distribution === "dunnett" ? "sides" : "tail", "Tail", tails);
  const given = settingOf(settings, FIND) === "area" ? VALUE : AREA;
  const controlsOf = (options: (Option | undefined)[]): Control[] =>
    options.flatMap((option) => (option ? [{ option, value: settingOf(settings, option) }] : []));
  return {
    controls: [
      controlsOf([DISTRIBUTION, groups, df, error_df]),
      controlsOf([FIND, given, tail.choices.length > 1 ? tail : undefined]),
    ],
    question: {
      distribution,
      tail: settingOf(settings, tail),
      df: df && settingOf(settings, df),
      error_df: error_df && settingOf(settings, error_df),
      groups: groups && settingOf(settings, groups),
      [given.key]: settingOf(settings, given),
    },
  };
}

function inWords(question: ReturnType<typeof tailQuestion>["question"], { point, below, above }: TailAnswer) {
  const { distribution, df, error_df, groups, tail } = question;
  const { symbol } = DISTRIBUTIONS[distribution];
  const isArea = "value" in question;
  const value = (at: number) =>
    figure(at, isArea ? "exact" : Math.abs(at) < 0.1 ? { digits: 3 } : { decimals: 3 }, "critical");
  const area = figure(point.area, isArea ? { digits: 4 } : "exact", "tail_area");
  const dfs = [df, error_df === null ? "infinite" : error_df].filter((each) => each !== undefined).join(" and ");
  const among = distribution === "range" ? ` for ${groups} means` : groups ? ` for ${groups} against a control` : "";
  const sides = distribution === "dunnett" ? (tail === "both" ? "two-sided " : "one-sided ") : "";
  const where = [below === null ? [] : text`below ${value(below)}`, above === null ? [] : text`above ${value(above)}`];
  const amount = isArea && point.area < 1e-300 ? "less than 1e−300" : area;
  return text`The chance that ${sides}${symbol}${among}${dfs && ` on ${dfs} df`} lies ${where[0] ?? ""}${below !== null && above !== null ? " or " : ""}${where[1] ?? ""} is ${amount}.`;
}

export async function tailBlocks(engine: Engine, settings: Settings): Promise<Block[]> {
  const { question } = tailQuestion(settings);
  const answer = await engine.call("tail_area", question);
  const { x, density, below, above, usual, point } = answer;
  const { label, symbol } = DISTRIBUTIONS[question.distribution];
  const sentence = inWords(question, answer);
  const isOff = point.value > (x.at(-1) ?? 0) || (point.value !== 0 && point.value < (x[0] ?? 0));
  const critical = (value: number): Figure =>
    figure(value, Math.abs(value) < 0.1 ? { digits: 3 } : { decimals: 3 }, "critical");
  const remarks = [
    isOff ? "The value lies off the chart." : "",
    question.distribution === "dunnett" && question.tail === "upper" ? "The part below 0 is not drawn." : "",
  ];
  return [
    { kind: "paragraph", text: sentence, lead: true },
    {
      kind: "chart",
      chart: { type: "density", data: { x: symbol, curve: { x, density }, below, above } },
      title: `${label}, with the area shaded`,
      description: plainText(sentence),
      caption: remarks.join(" ").trim(),
    },
    {
      kind: "table",
      caption: "Critical values",
      headings: ["Area", ...usual.map(({ area }) => String(area))],
      rows: [{ cells: [symbol, ...usual.map(({ value }) => critical(value))] }],
    },
  ];
}
