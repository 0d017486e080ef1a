// Topics as text.

import { sectionsAsText } from "../export/text.ts";
import { inWords } from "../language/plain.ts";
import { chooseTopics, isInFirstView } from "../library/topics.ts";
import type { Settings } from "../project/options.ts";
import type { Section } from "../report/section.ts";
import { builtSections } from "../report/standing.ts";
import type { Context, Topic } from "../report/topic.ts";
import { glossary } from "./flags.ts";

export async function topicsAsText<Given extends Context>(
  all: readonly Topic<Given>[],
  context: Given,
  flags: Settings,
) {
  const sections: Section[] = [];
  for (const topic of await chooseTopics(all, context, flags, isInFirstView))
    sections.push(...(await builtSections(topic, context)));
  return sectionsAsText(sections);
}

export function topicsHelp<Given extends Context>(topics: readonly Topic<Given>[]): string {
  const listing = (heading: string, chosen: readonly Topic<Given>[]) =>
    chosen.length ? [`${heading}\n${glossary(chosen.map(({ id, title, summary }) => [id, summary ?? title]))}`] : [];
  return [
    ...listing(inWords("Topics that are printed wherever they apply:"), topics.filter(isInFirstView)),
    ...listing(
      inWords("Topics for --show:"),
      topics.filter((topic) => !isInFirstView(topic)),
    ),
  ].join("\n\n");
}
