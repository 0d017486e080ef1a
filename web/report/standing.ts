// A topic stands in spite of a setting that it cannot use: the setting is left out, and a typed one is pointed at.

import { Refusal } from "../engine/engine.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { parted } from "../project/project.ts";
import { kindOf } from "../project/setting-kinds.ts";
import { warning } from "./compose.ts";
import type { Block, Section } from "./section.ts";
import type { Context, Topic } from "./topic.ts";
import { unlessRefused } from "./topic.ts";

/** Others, such as a control or a contrast, are read in the light of these. */
const isBasis = (key: string) => kindOf(key).value === "term";

/** Does the work with as many of the settings as it can take. `refused` has the reason for each of the rest. */
export async function despiteSettings<Given extends Context, Result>(
  context: Given,
  work: (context: Given) => Result | Promise<Result>,
): Promise<{ result: Result; refused: Map<string, Text> }> {
  const resultWithout = async (left: readonly string[]) => {
    const settings = parted(context.settings, (key) => left.includes(key))[1];
    return { result: await work(left.length ? ((await context.under(context.engine, settings)) as Given) : context) };
  };
  const attempt = (left: readonly string[]) => unlessRefused(resultWithout(left));
  const refused = new Map<string, Text>();
  const first = await attempt([]);
  if (!(first instanceof Refusal)) return { ...first, refused };
  const doubtful = Object.keys(context.settings)
    .filter((key) => (kindOf(key).value || kindOf(key).isTyped) && !(key in context.insisted))
    .sort((a, b) => Number(isBasis(b)) - Number(isBasis(a)));
  let best = doubtful.length ? await attempt(doubtful) : first;
  if (best instanceof Refusal) throw first;
  for (const [i, key] of doubtful.entries()) {
    const next = await attempt([...refused.keys(), ...doubtful.slice(i + 1)]);
    if (next instanceof Refusal) refused.set(key, next.text);
    else best = next;
  }
  return { ...best, refused };
}

/** Puts the text back in its field, with the reason under it. Where there is no field, the reason comes first. */
function withRefusal(sections: readonly Section[], key: string, typed: string, reason: Text): Section[] {
  const note = warning(sentences(say("“{typed}” is not applied.", { typed: typed.replaceAll("\n", "; ") }), reason));
  let isPlaced = false;
  const placed = (blocks: readonly Block[]): Block[] =>
    blocks.flatMap((block): Block[] => {
      if (block.kind === "fold") return [{ ...block, blocks: placed(block.blocks) }];
      if (block.kind !== "controls" || !block.controls.some(({ option }) => option.key === key)) return [block];
      isPlaced = true;
      const controls = block.controls.map((each) => (each.option.key === key ? { ...each, value: typed } : each));
      return [{ ...block, controls }, note];
    });
  const made = sections.map((section) => ({ ...section, blocks: placed(section.blocks) }));
  return isPlaced ? made : made.map((section, i) => (i ? section : { ...section, blocks: [note, ...section.blocks] }));
}

/** Throws Refusal only where the data, or a setting that is insisted on, do not allow the topic. */
export async function builtSections<Given extends Context>(topic: Topic<Given>, context: Given): Promise<Section[]> {
  const { result, refused } = await despiteSettings(context, (given) => topic.build(given));
  return [...refused]
    .filter(([key]) => kindOf(key).isTyped)
    .reduce((sections, [key, reason]) => withRefusal(sections, key, String(context.settings[key]), reason), result);
}
