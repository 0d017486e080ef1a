// What the explanation of a word or a number is made from.
import type { Overview } from "../../engine/engine.ts";
import { typeset } from "../../language/numbers.ts";
import { figure } from "../../language/say.ts";
import type { Figure, Text } from "../../language/text.ts";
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
  subject: Text;
  /** The figures of its row or sentence, in order, and its own place among them. */
  around: readonly Figure[];
  place: number;
  /** Those that have this key. */
  beside(key: string): Figure[];
  table?: TableBlock;
  row?: TableRow;
  column?: number;
}

/** A sentence, which may name the response as analysed and as measured, the level of tests and that of intervals. */
export type General = Text | ((values: { y: Text; measured: Text; alpha: Text; confidence: Text }) => Text);

export interface Entry {
  title: Text;
  /** One sentence on what it is. */
  is: General;
  /** One sentence on how to read it. */
  read: General;
  /** One sentence on this number. Without any, it is just quoted. */
  here?(seen: Seen): Text | undefined;
  /** One sentence on how to read this number, in place of `read`. */
  readHere?(seen: Seen): Text | undefined;
  /** One sentence on this experiment, for a word that has no number beside it. */
  overall?(facts: Facts, place: { row?: TableRow }): Text | undefined;
}

export type Entries = Readonly<Record<string, Entry>>;

/** The values of a sentence that names the number's subject where it has one. */
export const subjectIn = ({ subject }: Seen) => ({ named: subject !== "", subject });

/** The number as it is printed, less its sign. */
export const sizeIn = ({ shown, value }: Seen) => ({ size: shown.replace("−", ""), negative: value < 0 });

/** Arithmetic is quoted only where it really gives the number, since one key serves many tables. */
export const agrees = (worked: number, value: number) => Math.abs(worked - value) <= 1e-7 * Math.abs(value);

export const percent = (share: number) => typeset(figure(share, "percent"));

export const numberOf = (shown: Figure | undefined) => shown?.value ?? Number.NaN;
