// Options by the names of their flags, which the library and the command share.

import { Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { type Option, parseOption, type Settings, settingOf } from "../project/options.ts";

/** A switch answers to `no-key` too. */
export function optionCalled(key: string, options: readonly Option[], command: string): Option {
  const option = options.find((known) => known.key === key || (known.kind === "switch" && `no-${known.key}` === key));
  if (!option)
    throw new Refusal(say('There is no flag --{key} here. "{command} --help" lists the flags.', { key, command }));
  return option;
}

/** A list that may be repeated grows, and any other value is replaced. */
export function withFlag(settings: Settings, option: Option, typed: string): Settings {
  const repeats = option.kind === "list" && option.repeated;
  const value = repeats ? [...settingOf(settings, option), typed] : parseOption(option, typed, `--${option.key}`);
  return { ...settings, [option.key]: value };
}
