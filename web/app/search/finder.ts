// How the search finds things.

import MiniSearch from "minisearch";
import { plainText } from "../../language/plain.ts";
import { wordsIn } from "../../language/words.ts";
import type { Entry } from "./entries.ts";

// Not prose: spellings.
/** "R&R" stays one word, and "randomised" is "randomized". */
const termsIn = (text: string) =>
  wordsIn(text.replaceAll("&", "and")).map((word) => word.replace(/(?<=...)is(?=e|ation)/, "iz"));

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
/** Any word this long may be the start of a longer one, as the last may always be. */
const SHORTEST_STEM = 4;
const SHORTEST_MISSPELT = 5;

export interface Found {
  entry: Entry;
  /** The other name that the query matched, where the title does not have its words. */
  name?: string;
}

/** Gives the function that searches these, the best first. */
export function finderOf(entries: readonly Entry[]): (query: string) => Found[] {
  const index = new MiniSearch({ fields: ["title", "names", "about", "rest"], tokenize: termsIn });
  index.addAll(
    entries.map(({ title, names, about, rest = "" }, id) => ({
      id,
      title: plainText(title),
      names: names.join(" "),
      about: plainText(about),
      rest: plainText(rest),
    })),
  );
  return (query) => {
    const typed = termsIn(query).join(" ");
    const isTyped = (name: string) => termsIn(name).join(" ") === typed;
    const search = (mayBeMisspelt: boolean) =>
      index.search(query, {
        combineWith: "AND",
        prefix: (word, i, all) => word.length >= (i === all.length - 1 ? 2 : SHORTEST_STEM),
        fuzzy: (word) => mayBeMisspelt && word.length >= SHORTEST_MISSPELT && 0.25,
        boost: { title: 3, names: 3, rest: 0.3 },
      });
    const exact = search(false);
    return (exact.length ? exact : search(true))
      .flatMap(({ id, score, terms }) => {
        const entry = entries[id];
        if (!entry) return [];
        const title = plainText(entry.title);
        const shared = (name: string) => termsIn(name).filter((word) => terms.includes(word)).length;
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
