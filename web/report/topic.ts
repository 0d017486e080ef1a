// A topic is one subject of a report: the ANOVA, the means, a plan's aliases. To add one, write a file in a folder of
// topics/ and add a line to its list. The page, the command and the exports then all have it.

import {
  type CallName,
  type Engine,
  type Feature,
  Refusal,
  type RequestOf,
  type ResultOf,
  type Table,
} from "../engine/engine.ts";
import type { Text } from "../language/text.ts";
import { type Choice, type Option, type Settings, settingOf, type ValueOf } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import type { Control, Section } from "./section.ts";

export interface Context {
  engine: Engine;
  project: Project;
  table: Table;
  settings: Settings;
  /** The settings that the command's flags gave. One of these that cannot be used is refused, and never left out. */
  insisted: Settings;
  /** The same context, but for its settings. */
  under(engine: Engine, settings: Settings): Promise<Context>;
  /** Whether the fit has it. A plan has no fit. */
  has(feature: Feature): boolean;
  /** A call about this table. Results are remembered, so topics may ask the same thing; they must not alter them. */
  call<Name extends CallName>(name: Name, request: RequestOf<Name>): Promise<ResultOf<Name>>;
  /** The value that the user set, or the default. */
  get<O extends Option>(option: O): ValueOf<O>;
  /** The option's control, for a block of controls. `choices` are those that depend on the data. */
  control(option: Option, shown?: { choices?: readonly Choice[]; value?: Control["value"] }): Control;
}

export interface Topic<Given extends Context> {
  /** In kebab-case. The command's --show takes it and project files keep it, so it never changes. */
  id: string;
  title: Text;
  /** A few words beside the title while the topic is closed, and in the command's help. */
  summary?: Text;
  /** `head` stands above the columns' roles, `first` is in the first view, and `demand` is built when opened. */
  placement: "head" | "first" | "demand";
  /** The question under which the page offers a topic on demand. */
  group?: Text;
  /** In a report unless the user leaves it out, although it is on demand. */
  reported?: true | ((project: Project) => boolean);
  /** Built after the rest of the first view is on show, so that it holds nothing back. */
  slow?: boolean;
  /** For a slow topic: as much of it as is quick, which the page shows meanwhile. */
  draft?(context: Given): Section[] | Promise<Section[]>;
  /** The command takes each as a flag, and prints the topic when one is given. */
  options?: readonly Option[];
  /** What it asks of the fit, beyond what every fit gives. With a fit that lacks any of it, the topic is absent. */
  needs?: readonly Feature[];
  /** What it needs, in words for a reader to whom it is not offered. */
  requires?: Text;
  /** It should be quick. A topic that does not apply is not offered, and its JSON is not asked for. */
  applies?(context: Given): boolean | Promise<boolean>;
  /** May throw Refusal. The page then shows the message in the topic's place, and the command exits with it. */
  build(context: Given): Section[] | Promise<Section[]>;
  /** Fields for --json. A topic on demand gives them only when it is asked for, unless `alwaysInJson`. */
  json?(context: Given): object | Promise<object>;
  alwaysInJson?: boolean;
}

export const contextOf = (
  engine: Engine,
  project: Project,
  table: Table,
  settings: Settings,
): Omit<Context, "under" | "insisted"> => ({
  engine,
  project,
  table,
  settings,
  has: () => false,
  call: (name, request) => engine.call(name, request, table),
  get: (option) => settingOf(settings, option),
  control: (option, { choices, value = settingOf(settings, option) } = {}) => ({
    option: choices ? ({ ...option, choices } as Option) : option,
    value,
  }),
});

export async function applicable<Given extends Context, Each extends Topic<Given>>(
  topics: readonly Each[],
  context: Given,
) {
  // A topic that cannot even ask its question of these data must not stop the others.
  const ask = async (topic: Topic<Given>) =>
    (topic.needs ?? []).every(context.has) && ((await topic.applies?.(context)) ?? true);
  const applies = await Promise.all(topics.map((topic) => unlessRefused(ask(topic))));
  return topics.filter((_, i) => applies[i] === true);
}

/** The refusal in place of the result, for a part of a topic that some data do not allow. */
export async function unlessRefused<Result>(work: Promise<Result>): Promise<Result | Refusal> {
  try {
    return await work;
  } catch (fault) {
    if (fault instanceof Refusal) return fault;
    throw fault;
  }
}

/** The options of all these topics, each once. */
export const optionsOf = (topics: readonly { options?: readonly Option[] }[]) => [
  ...new Map(topics.flatMap(({ options = [] }) => options).map((option) => [option.key, option])).values(),
];
