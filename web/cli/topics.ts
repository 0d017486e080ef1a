// Printing topics, as text or as JSON.
import { Refusal } from "../engine/engine.ts";
import { sectionsAsText } from "../export/text.ts";
import { type ListOption, type Settings, settingOf } from "../project/options.ts";
import type { Section } from "../report/section.ts";
import { applicable, type Context, type Topic } from "../report/topic.ts";
import { glossary } from "./flags.ts";

export const SHOW: ListOption = {
  kind: "list",
  key: "show",
  label: "Topics",
  help: 'Print these topics too, or "all".',
  default: [],
};

/** The topics that apply, among those that are asked for by name or by a flag and those that are `usual`. */
export async function chooseTopics<Given extends Context>(
  all: readonly Topic<Given>[],
  context: Given,
  flags: Settings,
  usual: (topic: Topic<Given>) => boolean,
) {
  const named = settingOf(flags, SHOW);
  const unknown = named.find((id) => id !== "all" && !all.some((topic) => topic.id === id));
  if (unknown) throw new Refusal(`There is no topic "${unknown}". Choose from ${all.map(({ id }) => id).join(", ")}.`);
  const isAsked = ({ id, options = [] }: Topic<Given>) =>
    named.includes("all") || named.includes(id) || options.some(({ key }) => (flags[key] ?? false) !== false);
  const topics = await applicable(
    all.filter((topic) => usual(topic) || isAsked(topic)),
    context,
  );
  const idle = all.find((topic) => named.includes(topic.id) && !topics.includes(topic));
  if (idle) throw new Refusal(`The topic "${idle.id}" does not apply to this design. Leave it out of --show.`);
  return topics;
}

const isInFirstView = ({ placement }: { placement: string }) => placement !== "demand";

export async function topicsAsJson<Given extends Context>(
  all: readonly Topic<Given>[],
  context: Given,
  flags: Settings,
) {
  const topics = await chooseTopics(all, context, flags, (topic) => isInFirstView(topic) || !!topic.alwaysInJson);
  const fields = {};
  for (const topic of topics) Object.assign(fields, await topic.json?.(context));
  return fields;
}

export async function topicsAsText<Given extends Context>(
  all: readonly Topic<Given>[],
  context: Given,
  flags: Settings,
) {
  const sections: Section[] = [];
  for (const topic of await chooseTopics(all, context, flags, isInFirstView))
    sections.push(...(await topic.build(context)));
  return sectionsAsText(sections);
}

export function topicsHelp<Given extends Context>(topics: readonly Topic<Given>[]): string {
  const folded = topics.filter(({ placement }) => placement === "demand");
  return folded.length
    ? `Topics for --show:\n${glossary(folded.map(({ id, title, summary }) => [id, summary ?? title]))}`
    : "";
}
