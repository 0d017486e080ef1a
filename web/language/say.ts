// The ways to write text.
import { locale } from "./locale.ts";
import type { Figure, Inline, List, Message, MessageValue, Precision, Rounded, TermName, Text } from "./text.ts";

type Flipped<Passed, IsText> = Passed extends `${string}}${infer Rest}`
  ? Flipped<Rest, IsText extends true ? false : true>
  : IsText;
type Until<Given, Mark extends string> = Given extends `${infer Head}${Mark}${string}` ? Head : Given;

/** The names of a template's arguments. Braces alternate: one opens an argument, the next a branch of its text. */
type Names<Key, IsText = true, Found = never> = Key extends `${infer Passed}{${infer Rest}`
  ? Flipped<Passed, IsText> extends true
    ? Names<Rest, false, Found | Until<Until<Rest, "}">, ",">>
    : Names<Rest, true, Found>
  : Found;

export type ValuesFor<Key> = [Names<Key>] extends [never] ? [] : [values: Record<Names<Key> & string, MessageValue>];

/** One whole sentence or label, as an ICU template:
 *
 *     say("{count, plural, one {# run is} other {# runs are}} missing from {column}.", { count, column })
 *
 * <b>, <i> and <code> set what they hold, and any other tag makes it a word of the field, with that tag as the key of
 * its explanation. A line break and its indentation count as one space. */
export const say = <const Key extends string>(english: Key, ...[values]: ValuesFor<Key>): Message => ({
  kind: "message",
  key: english.includes("\n") ? english.replace(/\n */g, " ") : english,
  values: values ?? {},
});

function list(joint: List["joint"], given: readonly Text[], most = Infinity): Text {
  const all = given.filter((item) => item !== "");
  const items =
    all.length > most
      ? [...all.slice(0, most - 1), say("{count, number} more", { count: all.length - most + 1 })]
      : all;
  return items.length < 2 ? (items[0] ?? "") : { kind: "joined", joint, items };
}

/** "a, b and c"; past `most` items, "a, b and 7 more". Lists leave out what is empty. */
export const listed = (items: readonly Text[], most?: number) => list("and", items, most);
export const eitherOf = (items: readonly Text[], most?: number) => list("or", items, most);
/** "a, b, c". */
export const commaList = (items: readonly Text[]) => list("comma", items);
/** Whole sentences, one after another. */
export const sentences = (...items: readonly Text[]) => list("sentences", items);

export const figure = (
  value: number | null | undefined,
  precision: Precision,
  explain?: string,
  more?: Pick<Figure, "about" | "rows">,
): Figure => ({ kind: "figure", value: value ?? null, precision, ...(explain && { explain }), ...more });

export const rounded = (value: number, precision: Precision): Rounded => ({ kind: "rounded", value, precision });

/** "P = 0.012" or "P < 0.0001". */
export const pValue = (p: number): Text =>
  p < 0.0001
    ? say("P\u00a0{p}", { p: figure(p, "p", "p") })
    : say("P\u00a0=\u00a0{p}", { p: figure(p, "brief_p", "p") });

export const term = (word: Text, explain: string): Text => ({ kind: "marked", as: "term", content: word, explain });
export const strong = (content: Text): Text => ({ kind: "marked", as: "strong", content });
export const name = (given: string): Inline => ({ kind: "name", text: given });
export const code = (given: string): Inline => ({ kind: "code", text: given });

const RAISED = ["", "", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];

/** The words by which the engine names what no column makes. They are in the terms' ids too, which never change. */
const OWN_TERMS = [say("units"), say("residual"), say("blending")];
const DEGREES = [say("linear"), say("quadratic"), say("cubic"), say("quartic"), say("quintic"), say("degree")];

const inLanguage = (word: string, among: readonly Message[]) =>
  among.some(({ key }) => key === word) ? locale().translate(word) : word;

/** A column of the user's that has one of those names has backticks in its id. */
const factorWords = (factor: string, id: string) =>
  (id.includes("`") ? factor : inLanguage(factor, OWN_TERMS)).replace(/(?<= \()[a-z]+(?=( \d+)?\)$)/, (word) =>
    inLanguage(word, DEGREES),
  );

/** Each factor of a term as a reader would write it: dose, x². */
export const factorLabels = ({ id, factors, powers }: TermName) =>
  factors.map((factor, i) => factorWords(factor, id) + (RAISED[powers[i] ?? 1] ?? `^${powers[i]}`));

/** A label that the engine has written already, with those words in the user's language. */
export const rewordedLabel = (label: string) =>
  label
    .split(" × ")
    .map((factor) => factorWords(factor, ""))
    .join(" × ");

/** dose × variety. It shows no sign. */
export const termLabel = (given: TermName | undefined) => (given ? factorLabels(given).join(" × ") : "");

const FIRST_OF_SERIES = 3;

/** A series whose first few items are always shown. Each item starts with its separator. */
export const series = (items: readonly string[], first = FIRST_OF_SERIES): Text =>
  items.length <= first + 1
    ? items.join("")
    : [items.slice(0, first).join(""), { kind: "more", items: items.slice(first) }];
