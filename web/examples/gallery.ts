import { plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import { cameron } from "./cameron.ts";
import { curvesAndGauges } from "./curves-and-gauges.ts";
import { daniel } from "./daniel.ts";
import type { Example } from "./example.ts";
import { DESIGNS } from "./example.ts";
import { madeUp } from "./made-up.ts";
import { montgomery } from "./montgomery.ts";
import { natrella } from "./natrella.ts";
import { yates } from "./yates.ts";

export const gallery: readonly Example[] = [
  ...yates,
  ...montgomery,
  ...natrella,
  ...daniel,
  ...cameron,
  ...madeUp,
  ...curvesAndGauges,
];

const plain = (words: string) => words.toLowerCase().replace(/[-'’]/g, " ").replaceAll("ise", "ize");

/** The examples that have every word of the query somewhere in their description. */
export function examplesMatching(query: string): Example[] {
  const words = plain(query).split(/[\s,]+/);
  return gallery.filter(({ title, story, notice, misprint, source, design, methods }) => {
    const erratum = misprint ? [say("misprint"), misprint] : [];
    const text = plain(
      [title, story, notice, ...erratum, source, DESIGNS[design], ...methods].map(plainText).join(" "),
    );
    return words.every((word) => text.includes(word));
  });
}
