// Short ways to write the parts of a section.
import type { TermName } from "../engine/engine.ts";
import type { Block, Figure, Inline, Precision, Text } from "./section.ts";

/** Text with figures and names in it: text`The mean of ${name(level)} is ${figure(mean, { decimals: 1 })}.` */
export const text = (strings: TemplateStringsArray, ...parts: (Text | number)[]): Text =>
  strings.flatMap((string, i) => {
    const part = parts[i] ?? "";
    return [string, typeof part === "number" ? String(part) : part];
  });

export const figure = (
  value: number | null | undefined,
  precision: Precision,
  explain?: string,
  more?: Pick<Figure, "about" | "rows">,
): Figure => ({ kind: "figure", value: value ?? null, precision, ...(explain && { explain }), ...more });

export const term = (word: string, explain: string): Inline => ({ kind: "term", text: word, explain });
export const name = (given: string): Inline => ({ kind: "name", text: given });
export const strong = (words: string): Inline => ({ kind: "strong", text: words });
export const code = (words: string): Inline => ({ kind: "code", text: words });

const RAISED = ["", "", "²", "³"];

/** Each factor of a term as a reader would write it: dose, x². */
export const factorLabels = ({ factors, powers }: TermName) =>
  factors.map((factor, i) => factor + (RAISED[powers[i] ?? 1] ?? `^${powers[i]}`));

/** dose × variety. It shows no sign. */
export const termLabel = (given: TermName | undefined) => (given ? factorLabels(given).join(" × ") : "");

/** The last column of a block term, which names its units: whole_plot of block:whole_plot. */
export const innermost = ({ factors }: TermName) => factors.at(-1) ?? "";

/** "P = 0.0123" or "P < 0.0001". */
export const pValue = (p: number): Text => [p < 0.0001 ? "P\u00a0" : "P\u00a0=\u00a0", figure(p, "p", "p")];

/** "a, b and c". */
export const listed = (items: readonly Text[], last = "and"): Text =>
  items.map((item, i) => [i === 0 ? "" : i === items.length - 1 ? ` ${last} ` : ", ", item]);

const FIRST_OF_SERIES = 3;

/** A series whose first few items are always shown. Each item starts with its separator. */
export const series = (items: readonly string[], first = FIRST_OF_SERIES): Text =>
  items.length <= first + 1
    ? items.join("")
    : [items.slice(0, first).join(""), { kind: "more", items: items.slice(first) }];

/** "1 run", "1,200 runs". */
export const counted = (count: number, one: string, many = `${one}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export const capitalized = (words: string) => words.charAt(0).toUpperCase() + words.slice(1);

export const paragraph = (content: Text): Block => ({ kind: "paragraph", text: content });
export const note = (content: Text): Block => ({ kind: "note", level: "note", text: content });
export const warning = (content: Text): Block => ({ kind: "note", level: "warning", text: content });
export const fold = (summary: Text, blocks: readonly Block[]): Block => ({ kind: "fold", summary, blocks });

/** The decimals that show the smallest of these sizes to `digits` significant digits. With standard errors and two
 * digits, it is the precision that the estimates warrant. */
export function precisionFor(sizes: readonly (number | null | undefined)[], digits = 2): Precision {
  const smallest = sizes.reduce<number>((least, size) => (size ? Math.min(least, Math.abs(size)) : least), Infinity);
  if (smallest === Infinity) return { digits: 5 };
  return { decimals: Math.max(0, digits - 1 - Math.floor(Math.log10(smallest))) };
}
