// What the explanation of a word or a number is made from.
import type { Overview } from "../../engine/engine.ts";
import { typeset } from "../../language/numbers.ts";
import { figure } from "../../language/say.ts";
import type { Figure } from "../../language/text.ts";
import type { TableBlock, TableRow } from "../section.ts";

/** What is known of the whole experiment. A plan has no overview. */
export interface Facts {
  overview?: Overview;
  confidence: number;
}

/** A number as it stands in its table or sentence. */
export interface Seen extends Facts {
  value: number;
  /** As it is printed. */
  shown: string;
  about: NonNullable<Figure["about"]>;
  /** What its row is about: a term, a level, a pair. Empty in a sentence that does not say. */
  subject: string;
  /** The figures of its row or sentence that have this key. */
  beside(key: string): Figure[];
  table?: TableBlock;
  row?: TableRow;
  column?: number;
}

/** In `is` and `read`, {y} is the response, {alpha} the level of tests and {confidence} that of intervals. */
export interface Entry {
  title: string;
  /** One sentence on what it is. */
  is: string;
  /** One sentence on how to read it. */
  read: string;
  /** One sentence on this number, or two, of which the second replaces `read`. Without any, it is just quoted. */
  here?(seen: Seen): string | readonly [string, string] | undefined;
  /** One sentence on this experiment, for a word that has no number beside it. */
  overall?(facts: Facts, place: { row?: TableRow }): string | undefined;
}

export type Entries = Readonly<Record<string, Entry>>;

/** "For variety, " or "Here ". */
export const opening = ({ subject }: Seen) => (subject ? `For ${subject}, ` : "Here ");

/** A row's label inside a sentence: "the residual", "the SE of a difference". */
export const withArticle = (label: string) =>
  `the ${label.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase())}`;

/** Arithmetic is quoted only where it really gives the number, since one key serves many tables. */
export const agrees = (worked: number, value: number) => Math.abs(worked - value) <= 1e-7 * Math.abs(value);

export const percent = (share: number) => typeset(figure(share, "percent"));

export const numberOf = (shown: Figure | undefined) => shown?.value ?? Number.NaN;
