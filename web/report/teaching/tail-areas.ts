// Statistical tables: the options of a look-up, and its answer.

import type { Engine, Tabulated, Tail, TailAnswer } from "../../engine/engine.ts";
import { figure, listed, rounded, say, sentences } from "../../language/say.ts";
import type { Figure, Text } from "../../language/text.ts";
import { type ChoiceOption, type NumberOption, type Option, type Settings, settingOf } from "../../project/options.ts";
import type { Block, Control } from "../section.ts";

const numberOption = <Default extends number | null>(
  key: string,
  label: Text,
  help: Text,
  initial: Default,
  more: Partial<NumberOption<Default>> = { min: 1, max: 1_000_000 },
): NumberOption<Default> => ({ kind: "number", key, label, help, default: initial, ...more });

const errorDf = (label: Text) => numberOption("error-df", label, say("Leave it empty for infinity."), null);
const groups = (label: Text, help: Text, min: number) =>
  numberOption("groups", label, help, 4, { min, max: 1000, whole: true });

interface Distribution {
  label: Text;
  symbol: string;
  tails: Partial<Record<Tail, Text>>;
  df?: NumberOption<number>;
  error_df?: NumberOption<null>;
  groups?: NumberOption<number>;
}

const ONE_TAIL = { upper: say("Upper"), lower: say("Lower") };
const ANY_TAILS = { ...ONE_TAIL, both: say("Both") };

const DISTRIBUTIONS: Record<Tabulated, Distribution> = {
  normal: { label: say("Normal"), symbol: "z", tails: ANY_TAILS },
  t: { label: say("Student's t"), symbol: "t", tails: ANY_TAILS, error_df: errorDf(say("df")) },
  chi_square: { label: say("Chi-square"), symbol: "χ²", tails: ONE_TAIL, df: numberOption("df", say("df"), "", 3) },
  f: {
    label: say("F"),
    symbol: "F",
    tails: ONE_TAIL,
    df: numberOption("df", say("Numerator df"), say("Of the term that is tested."), 3),
    error_df: errorDf(say("Denominator df")),
  },
  range: {
    label: say("Studentized range"),
    symbol: "q",
    tails: { upper: say("Upper") },
    groups: groups(say("Means"), say("How many are compared."), 2),
    error_df: errorDf(say("Error df")),
  },
  dunnett: {
    label: say("Dunnett's statistic"),
    symbol: "d",
    tails: { both: say("Two-sided"), upper: say("One-sided") },
    groups: groups(say("Treatments"), say("Not counting the control. All are equally replicated."), 1),
    error_df: errorDf(say("Error df")),
  },
};

function choice<Value extends string>(key: string, label: Text, labels: Partial<Record<Value, Text>>) {
  const choices = Object.entries(labels).map(([value, words]) => ({ value: value as Value, label: words as Text }));
  return { kind: "choice", key, label, help: "", choices, default: choices[0]?.value } as ChoiceOption<Value>;
}

const DISTRIBUTION = choice<Tabulated>(
  "distribution",
  say("Distribution"),
  Object.fromEntries(Object.entries(DISTRIBUTIONS).map(([key, { label }]) => [key, label])),
);
const FIND = choice("find", say("Find"), { value: say("The critical value"), area: say("The tail area") });
const AREA = numberOption("area", say("Area"), say("As a fraction: 0.05 for 5%."), 0.05, { min: 0, max: 1 });
const VALUE = numberOption("value", say("Value"), say("Of the statistic."), 2, {});

export const FIRST_LOOK_UP: Settings = { distribution: "f", "error-df": 15 };

/** The question that the settings ask, with the controls that bear on it. */
export function tailQuestion(settings: Settings) {
  const distribution = settingOf(settings, DISTRIBUTION);
  const { df, error_df, groups, tails } = DISTRIBUTIONS[distribution];
  const tail = choice<Tail>(distribution === "dunnett" ? "sides" : "tail", say("Tail"), tails);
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

type Question = ReturnType<typeof tailQuestion>["question"];

/** The statistic, with all that fixes its distribution: "F on 3 and 15 df". */
function statisticOf({ distribution, df: own, error_df: error, groups = 0, tail }: Question): Text {
  const { symbol } = DISTRIBUTIONS[distribution];
  const dfs = [own, error].flatMap((each) => (each === undefined ? [] : [rounded(each ?? Infinity, "exact")]));
  const df = listed(dfs);
  if (distribution === "range") return say("{symbol} for {groups} means on {df} df", { symbol, groups, df });
  if (distribution !== "dunnett") return df ? say("{symbol} on {df} df", { symbol, df }) : symbol;
  return tail === "both"
    ? say("two-sided {symbol} for {groups} against a control on {df} df", { symbol, groups, df })
    : say("one-sided {symbol} for {groups} against a control on {df} df", { symbol, groups, df });
}

function areaSentence(question: Question, { point, below, above }: TailAnswer): Text {
  const isArea = "value" in question;
  const value = (at: number) =>
    figure(at, isArea ? "exact" : Math.abs(at) < 0.1 ? { digits: 3 } : { decimals: 3 }, "critical");
  const area =
    isArea && point.area < 1e-300
      ? say("less than 1e−300")
      : figure(point.area, isArea ? { digits: 4 } : "exact", "tail_area");
  const values = { statistic: statisticOf(question), low: value(below ?? 0), high: value(above ?? 0), area };
  if (below === null) return say("The chance that {statistic} lies above {high} is {area}.", values);
  if (above === null) return say("The chance that {statistic} lies below {low} is {area}.", values);
  return say("The chance that {statistic} lies below {low} or above {high} is {area}.", values);
}

export async function tailBlocks(engine: Engine, settings: Settings): Promise<Block[]> {
  const { question } = tailQuestion(settings);
  const answer = await engine.call("tail_area", question);
  const { x, density, below, above, usual, point } = answer;
  const { label, symbol } = DISTRIBUTIONS[question.distribution];
  const sentence = areaSentence(question, answer);
  const isOff = point.value > (x.at(-1) ?? 0) || (point.value !== 0 && point.value < (x[0] ?? 0));
  const critical = (value: number): Figure =>
    figure(value, Math.abs(value) < 0.1 ? { digits: 3 } : { decimals: 3 }, "critical");
  const remarks = [
    isOff ? say("The value lies off the chart.") : "",
    question.distribution === "dunnett" && question.tail === "upper" ? say("The part below 0 is not drawn.") : "",
  ];
  return [
    { kind: "paragraph", text: sentence, lead: true },
    {
      kind: "chart",
      chart: { type: "density", data: { x: symbol, curve: { x, density }, below, above } },
      title: say("{distribution}, with the area shaded", { distribution: label }),
      description: sentence,
      caption: sentences(...remarks),
    },
    {
      kind: "table",
      caption: say("Critical values"),
      headings: [say("Area"), ...usual.map(({ area }) => rounded(area, "exact"))],
      rows: [{ cells: [symbol, ...usual.map(({ value }) => critical(value))] }],
    },
  ];
}
