// Options described as data. The page's controls and the command's flags both come from these descriptions.

import { Refusal } from "../engine/engine.ts";
import { commaList, rounded, say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";

export type OptionValue = string | number | boolean | readonly string[];

/** The values that the user has set, by key. An option that is not here has its default. */
export type Settings = Readonly<Record<string, OptionValue>>;

export interface Choice<Value extends string = string> {
  value: Value;
  label: Text;
}

interface Described {
  /** In kebab-case. It is the flag's name too, and is saved in project files, so it never changes. */
  key: string;
  label: Text;
  help: Text;
  /** Of text or a list: numbers are typed in it, which the page takes and shows with the user's decimal mark. */
  hasNumbers?: boolean;
}

export interface ChoiceOption<Value extends string = string> extends Described {
  kind: "choice";
  choices: readonly Choice<Value>[];
  default: Value;
}

export interface NumberOption<Default extends number | null = number | null> extends Described {
  kind: "number";
  default: Default;
  min?: number;
  max?: number;
  whole?: boolean;
  /** It is in per cent, so it may be typed with the sign. */
  percent?: boolean;
}

/** Free text. Where `choices` are given the page offers just those, as it does for the terms of a model. */
export interface TextOption extends Described {
  kind: "text";
  default: string;
  placeholder?: Text;
  multiline?: boolean;
  choices?: readonly Choice[];
}

export interface SwitchOption extends Described {
  kind: "switch";
  default: boolean;
}

/** Several names, with commas between them in the command. Where `choices` are given the page shows tick boxes. */
export interface ListOption extends Described {
  kind: "list";
  default: readonly string[];
  /** The command takes the flag once for each item instead, so an item may hold commas. */
  repeated?: boolean;
  choices?: readonly Choice[];
}

export type Option = ChoiceOption | NumberOption | TextOption | SwitchOption | ListOption;

export type ValueOf<O extends Option> =
  O extends ChoiceOption<infer Value>
    ? Value
    : O extends NumberOption
      ? number | O["default"]
      : O extends TextOption
        ? string
        : O extends SwitchOption
          ? boolean
          : readonly string[];

function suits(option: Option, value: OptionValue | undefined): boolean {
  if (option.kind === "choice") return option.choices.some((choice) => choice.value === value);
  if (option.kind === "list") return Array.isArray(value);
  return typeof value === { number: "number", text: "string", switch: "boolean" }[option.kind];
}

export function settingOf<O extends Option>(settings: Settings, option: O): ValueOf<O> {
  const value = settings[option.key];
  return (suits(option, value) ? value : option.default) as ValueOf<O>;
}

const refusalOf = (place: Text, typed: string, cure: Text) =>
  new Refusal(sentences(say('{place} cannot be "{typed}".', { place, typed }), cure));

function numberWanted({ min, max, whole = false }: NumberOption): Text {
  const [least, most] = [min, max].map(
    (limit) => limit !== undefined && Number.isFinite(limit) && rounded(limit, "exact"),
  );
  if (least && most)
    return whole
      ? say("Give a whole number from {least} to {most}.", { least, most })
      : say("Give a number from {least} to {most}.", { least, most });
  if (least)
    return whole
      ? say("Give a whole number of at least {least}.", { least })
      : say("Give a number of at least {least}.", { least });
  if (most)
    return whole
      ? say("Give a whole number of at most {most}.", { most })
      : say("Give a number of at most {most}.", { most });
  return whole ? say("Give a whole number.") : say("Give a number.");
}

function parseNumber(option: NumberOption, typed: string, place: Text): number {
  const { min = -Infinity, max = Infinity, whole } = option;
  const digits = option.percent ? typed.replace(/\s*%$/, "") : typed;
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits) ? Number(digits) : Number.NaN;
  if (Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
  throw refusalOf(place, typed, numberWanted(option));
}

/** The value that typed text stands for. `place` names the flag or the control in a refusal. */
export function parseOption(option: Option, text: string, place: Text): OptionValue {
  const typed = text.trim();
  if (option.kind === "number") return parseNumber(option, typed, place);
  if (option.kind === "list") return typed.split(",").flatMap((item) => item.trim() || []);
  if (option.kind === "text") return typed;
  const allowed = option.kind === "switch" ? ["true", "false"] : option.choices.map(({ value }) => value);
  if (!allowed.includes(typed))
    throw refusalOf(place, typed, say("Choose from {names}.", { names: commaList(allowed) }));
  return option.kind === "switch" ? typed === "true" : typed;
}
