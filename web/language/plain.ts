// The one place where messages become words. Every renderer starts from `inlinesOf` or `plainText`.
import { locale, regionalTag } from "./locale.ts";
import { markedInProse, markedNumber, plainFigure } from "./numbers.ts";
import { say, type ValuesFor } from "./say.ts";
import { filled } from "./template.ts";
import type { Figure, Formula, Inline, List, Text } from "./text.ts";

export const isList = <Item>(value: Item | readonly unknown[]): value is readonly unknown[] => Array.isArray(value);

const SET_AS: Readonly<Record<string, "strong" | "emphasis" | "code">> = { b: "strong", i: "emphasis", code: "code" };

function tagged(tag: string, parts: readonly Text[]): Inline {
  const kind = SET_AS[tag];
  // A template's own parts have had the decimal mark where they should.
  const text = parts.map((part) => (typeof part === "string" ? part : plainText(part))).join("");
  return kind ? { kind, text } : { kind: "term", text, explain: tag };
}

const joiners: Record<string, Intl.ListFormat> = {};

/** Semicolons part items that have decimal commas. */
const separatorOf = (items: readonly Text[]) =>
  locale().mark === "comma" && items.some((item) => /\d,\d/.test(plainText(item))) ? "; " : ", ";

function joined({ joint, items }: List): Text {
  const separator = joint === "sentences" ? " " : separatorOf(items);
  if (joint === "sentences" || joint === "comma") return items.map((item, i) => (i === 0 ? item : [separator, item]));
  const type = joint === "and" ? "conjunction" : "disjunction";
  const joiner = joiners[locale().language + type] ?? new Intl.ListFormat(regionalTag(), { type });
  joiners[locale().language + type] = joiner;
  const shown = items.map(inlinesOf).filter((item) => plainText(item));
  const parts = joiner.formatToParts(shown.map(plainText));
  return parts.map((part) => (part.type === "element" ? (shown.shift() ?? "") : part.value.replace(", ", separator)));
}

/** A level that is a number, such as 0.5, takes the decimal mark as figures do. */
export function inlinesOf(content: Text): Inline[] {
  if (typeof content === "string") return [markedNumber(content)];
  if (isList(content)) return content.flatMap(inlinesOf);
  switch (content.kind) {
    case "message":
      return inlinesOf(filled(content, tagged));
    case "joined":
      return inlinesOf(joined(content));
    case "rounded":
      return [plainFigure(content)];
    case "name":
      return [{ ...content, text: markedNumber(content.text) }];
    case "marked": {
      const text = plainText(content.content);
      return [content.as === "term" ? { kind: "term", text, explain: content.explain } : { kind: "strong", text }];
    }
    default:
      return [content];
  }
}

export function plainFormula(formula: Formula): string {
  if (typeof formula === "string") return markedInProse(formula);
  if (isList(formula))
    return formula
      .map(plainFormula)
      .join(" ")
      .replace(/(?<=[([]) | (?=[)\],])|(?<=\b[A-Z]) (?=[A-Z]\b)/g, "");
  const grouped = (part: Formula) => plainFormula(part).replace(/^(?!\([^()]*\)$).*[ /].*$/, "($&)");
  switch (formula.kind) {
    case "message":
    case "figure":
      return plainText(formula);
    case "fraction":
      return `${grouped(formula.over)}/${grouped(formula.under)}`;
    case "root":
      return `sqrt(${plainFormula(formula.of)})`;
    case "script": {
      const mark = (sign: string, part?: Formula) => (part === undefined ? "" : sign + grouped(part));
      return grouped(formula.base) + mark("_", formula.sub) + mark("^", formula.sup);
    }
  }
}

export const plainText = (content: Text): string =>
  inlinesOf(content)
    .map((part) => {
      if (typeof part === "string") return part;
      if (part.kind === "figure") return plainFigure(part);
      if (part.kind === "more") return part.items.join("");
      return part.kind === "math" ? plainFormula(part.formula) : part.text;
    })
    .join("");

/** `say` and `plainText` in one, for a view or a chart that shows the words at once. */
export const inWords = <const Key extends string>(english: Key, ...values: ValuesFor<Key>) =>
  plainText(say(english, ...values));

/** The text with no more of a long series than keeps it within this many characters, and then an ellipsis. */
export const briefText = (content: Text, room: number): string =>
  inlinesOf(content).reduce<string>((before, part) => {
    if (typeof part === "string" || part.kind !== "more") return before + plainText(part);
    let kept = before;
    for (const item of part.items) {
      if (kept.length + item.length > room) return `${kept} …`;
      kept += item;
    }
    return kept;
  }, "");

function figuresOf(formula: Formula | undefined): Figure[] {
  if (formula === undefined || typeof formula === "string") return [];
  if (isList(formula)) return formula.flatMap(figuresOf);
  if (formula.kind === "figure" || formula.kind === "message") return figuresIn(formula);
  if (formula.kind === "fraction") return figuresOf([formula.over, formula.under]);
  return formula.kind === "root" ? figuresOf(formula.of) : [formula.base, formula.sub, formula.sup].flatMap(figuresOf);
}

/** Those in its formulas too. */
export const figuresIn = (content: Text): Figure[] =>
  inlinesOf(content).flatMap((part) => {
    if (typeof part === "string") return [];
    return part.kind === "figure" ? [part] : part.kind === "math" ? figuresOf(part.formula) : [];
  });

const UNWORDED = ["message", "joined", "rounded", "marked"];

/** Whether a value in a result is text that has yet to be put into words. */
export const isUnworded = (value: unknown): value is Text =>
  typeof value === "object" && value !== null && "kind" in value && UNWORDED.includes(value.kind as string);
