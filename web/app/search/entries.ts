// All that the search can find, and how it finds it.

import MiniSearch from "minisearch";
import type { FamilyForm } from "../../engine/engine.ts";
import { DESIGNS, type Example } from "../../examples/example.ts";
import { gallery } from "../../examples/gallery.ts";
import { plainText } from "../../language/plain.ts";
import { sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { entries as explanations, generalSentences } from "../../report/explain/explain.ts";
import { analysisTopics } from "../../report/topics/list.ts";
import { planTopics } from "../../report/topics/plan/list.ts";
import { PREREQUISITES } from "../../report/topics/prerequisites.ts";
import type { ManualPage } from "../help/manual.ts";
import { PLAN_NAMES, PLAN_TOPIC_NAMES, TOPIC_NAMES, WAY_NAMES } from "./other-names.ts";
import { WAYS, type Way } from "./ways.ts";

type Target =
  | { kind: "topic"; id: string; needs: Text; example?: string }
  | { kind: "way"; way: Way }
  | { kind: "plan"; id: string }
  | { kind: "plan_topic"; id: string }
  | { kind: "example"; example: Example }
  | { kind: "explanation" }
  | { kind: "manual"; page: string; heading?: string };

export type Entry = Target & {
  title: Text;
  about: Text;
  /** What it is called elsewhere. */
  names: readonly string[];
};

const namesIn = (all: string | undefined) => all?.split("; ") ?? [];

export const entriesOf = (families: readonly FamilyForm[], pages: readonly ManualPage[]): Entry[] => [
  ...analysisTopics.map(
    ({ id, title, summary = "", requires = "" }): Entry => ({
      kind: "topic",
      id,
      title,
      about: summary,
      needs: requires,
      example: PREREQUISITES[id]?.example,
      names: namesIn(TOPIC_NAMES[id]),
    }),
  ),
  ...WAYS.map(
    (way): Entry => ({ kind: "way", way, title: way.title, about: way.how, names: namesIn(WAY_NAMES[way.id]) }),
  ),
  ...families.map(
    ({ kind: id, label, help }): Entry => ({
      kind: "plan",
      id,
      title: label,
      about: help,
      names: namesIn(PLAN_NAMES[id]),
    }),
  ),
  ...planTopics
    .filter(({ placement }) => placement !== "head")
    .map(
      ({ id, title, summary = "" }): Entry => ({
        kind: "plan_topic",
        id,
        title,
        about: summary,
        names: namesIn(PLAN_TOPIC_NAMES[id]),
      }),
    ),
  ...gallery.map(
    (example): Entry => ({
      kind: "example",
      example,
      title: example.title,
      about: example.story,
      names: [DESIGNS[example.design], ...example.methods].map(plainText),
    }),
  ),
  ...Object.values(explanations).map(
    (entry): Entry => ({
      kind: "explanation",
      title: entry.title,
      about: sentences(...generalSentences(entry)),
      names: [],
    }),
  ),
  ...pages.flatMap(({ id: page, title, summary, headings }): Entry[] => [
    { kind: "manual", page, title, about: summary, names: [] },
    ...headings.map(
      ({ id, text }): Entry => ({ kind: "manual", page, heading: id, title: text, about: title, names: [] }),
    ),
  ]),
];

/** Without capitals, accents or a possessive, so that "Tukey's" finds "tukey" and "analise" finds "Análise". */
const wordsIn = (text: string) =>
  text
    .normalize("NFD")
    .replace(/\p{M}|['’]s\b/gu, "")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+(?:&\p{L}+)?/gu) ?? [];

/** A thing to do comes before a thing to read. */
const WEIGHTS: Readonly<Record<Entry["kind"], number>> = {
  topic: 3,
  way: 3,
  plan: 2.5,
  plan_topic: 2,
  example: 1,
  explanation: 1,
  manual: 0.8,
};
const SHORTEST_MISSPELT = 5;

export interface Found {
  entry: Entry;
  /** The other name that the query matched, where the title does not have its words. */
  name?: string;
}

/** Gives the function that searches these, the best first. */
export function finderOf(entries: readonly Entry[]): (query: string) => Found[] {
  const index = new MiniSearch({ fields: ["title", "names", "about"], tokenize: wordsIn });
  index.addAll(
    entries.map(({ title, names, about }, id) => ({
      id,
      title: plainText(title),
      names: names.join(" "),
      about: plainText(about),
    })),
  );
  return (query) => {
    const typed = wordsIn(query).join(" ");
    const isTyped = (name: string) => wordsIn(name).join(" ") === typed;
    const search = (mayBeMisspelt: boolean) =>
      index.search(query, {
        combineWith: "AND",
        prefix: (word, i, all) => word.length > 1 && i === all.length - 1,
        fuzzy: (word) => mayBeMisspelt && word.length >= SHORTEST_MISSPELT && 0.25,
        boost: { title: 3, names: 3 },
      });
    const exact = search(false);
    return (exact.length ? exact : search(true))
      .flatMap(({ id, score, terms }) => {
        const entry = entries[id];
        if (!entry) return [];
        const title = plainText(entry.title);
        const shared = (name: string) => wordsIn(name).filter((word) => terms.includes(word)).length;
        const [closest] = entry.names.toSorted(
          (a, b) => Number(isTyped(b)) - Number(isTyped(a)) || shared(b) - shared(a),
        );
        const name = closest && shared(closest) > shared(title) ? closest : undefined;
        const weight = WEIGHTS[entry.kind];
        return [{ entry, name, whole: [title, ...entry.names].some(isTyped) ? weight : 0, score: score * weight }];
      })
      .sort((a, b) => b.whole - a.whole || b.score - a.score);
  };
}
