// The topics that flags ask for, and their JSON.

import { Refusal, type TermName } from "../engine/engine.ts";
import { isUnworded, plainText } from "../language/plain.ts";
import { commaList, say, sentences } from "../language/say.ts";
import { type ListOption, type Settings, settingOf } from "../project/options.ts";
import { despiteSettings } from "../report/standing.ts";
import { applicable, type Context, type Topic } from "../report/topic.ts";

export const SHOW: ListOption = {
  kind: "list",
  key: "show",
  label: say("Topics"),
  help: say('Print these topics too, or "all".'),
  default: [],
};

/** The topics that apply, among those that are asked for by name or by a flag and those that are `usual`. */
export async function chooseTopics<Given extends Context, Each extends Topic<Given>>(
  all: readonly Each[],
  context: Given,
  flags: Settings,
  usual: (topic: Each) => boolean,
) {
  const named = settingOf(flags, SHOW);
  const unknown = named.find((id) => id !== "all" && !all.some((topic) => topic.id === id));
  if (unknown)
    throw new Refusal(
      say('There is no topic "{unknown}". Choose from {ids}.', { unknown, ids: commaList(all.map(({ id }) => id)) }),
    );
  const isAsked = ({ id, options = [] }: Topic<Given>) =>
    named.includes("all") || named.includes(id) || options.some(({ key }) => (flags[key] ?? false) !== false);
  const topics = await applicable(
    all.filter((topic) => usual(topic) || isAsked(topic)),
    context,
  );
  const idle = all.find((topic) => named.includes(topic.id) && !topics.includes(topic));
  if (idle)
    throw new Refusal(
      sentences(
        say('The topic "{id}" does not apply to this design. Leave it out of --show.', { id: idle.id }),
        idle.requires ?? "",
      ),
    );
  return topics;
}

export const isInFirstView = ({ placement }: { placement: string }) => placement !== "demand";

export async function topicsAsJson<Given extends Context>(
  all: readonly Topic<Given>[],
  context: Given,
  flags: Settings,
) {
  const topics = await chooseTopics(all, context, flags, (topic) => isInFirstView(topic) || !!topic.alwaysInJson);
  const fields = {};
  for (const topic of topics)
    Object.assign(fields, (await despiteSettings(context, (given) => topic.json?.(given))).result);
  return fields;
}

const isTerm = (value: unknown): value is TermName =>
  typeof value === "object" && value !== null && "factors" in value && "powers" in value && "negative" in value;

/** What JSON would hold of it, with a term as its id, such as A:B, and a message in words. */
export function asData(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => asData(item) ?? null);
  if (isTerm(value)) return value.id;
  if (isUnworded(value)) return plainText(value);
  // A key may be the user's, and the spread keeps even "__proto__" an ordinary one.
  const fields: Record<string, unknown> = { ...value };
  for (const key in fields) {
    if (fields[key] === undefined) delete fields[key];
    else fields[key] = asData(fields[key]);
  }
  return fields;
}

export const asJson = (whole: unknown) => `${JSON.stringify(asData(whole), null, 2)}\n`;
