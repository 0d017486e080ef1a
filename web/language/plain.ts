// The one place where messages become words. Every renderer starts from `inlinesOf` or `plainText`.
import { IntlMessageFormat } from "intl-messageformat";
import { groupedNumber, plainFigure, plainNumber } from "./numbers.ts";
import { say, type ValuesFor } from "./say.ts";
import type { Figure, Formula, Inline, List, Message, MessageValue, Text } from "./text.ts";

const LOCALE = "en-GB";

export const isList = <Item>(value: Item | readonly unknown[]): value is readonly unknown[] => Array.isArray(value);

let plurals: Intl.PluralRules | undefined;
const formatters = {
  getNumberFormat: () => ({ format: groupedNumber }) as Intl.NumberFormat,
  getDateTimeFormat: () => new Intl.DateTimeFormat(LOCALE),
  getPluralRules: () => (plurals ??= new Intl.PluralRules(LOCALE)),
};

const SET_AS: Readonly<Record<string, "strong" | "emphasis" | "code">> = { b: "strong", i: "emphasis", code: "code" };

function tagged(tag: string) {
  const kind = SET_AS[tag];
  return (parts: readonly Text[]): Inline =>
    kind ? { kind, text: plainText(parts) } : { kind: "term", text: plainText(parts), explain: tag };
}

function compile(key: string) {
  const namesIn = (pattern: RegExp) => [...key.matchAll(pattern)].map(([, found = ""]) => found);
  return {
    // Tags and values share one set of names there, and <sed> may well stand beside {sed}.
    template: new IntlMessageFormat(key.replace(/(<\/?)(\w+>)/g, "$1tag-$2"), LOCALE, undefined, { formatters }),
    tags: Object.fromEntries(namesIn(/<\/(\w+)>/g).map((tag) => [`tag-${tag}`, tagged(tag)])),
    // The template chooses by these, or groups their digits, so it is given them as they are.
    selectors: new Set(namesIn(/\{(\w+),/g)),
  };
}

const compiled = new Map<string, ReturnType<typeof compile>>();

function wordsOf({ key, values }: Message): Text {
  if (!/[{<]/.test(key)) return key;
  const { template, tags, selectors } = compiled.get(key) ?? compile(key);
  if (!compiled.has(key)) compiled.set(key, { template, tags, selectors });
  const given = (name: string, value: MessageValue) =>
    typeof value === "boolean"
      ? String(value)
      : typeof value === "number" && !selectors.has(name)
        ? plainNumber(value)
        : value;
  const entries = Object.entries(values).map(([name, value]) => [name, given(name, value)]);
  return template.format<Text>({ ...tags, ...Object.fromEntries(entries) });
}

const joiners: Partial<Record<List["joint"], Intl.ListFormat>> = {};

function joined({ joint, items }: List): Text {
  if (joint === "sentences" || joint === "comma") {
    return items.map((item, i) => (i === 0 ? item : [joint === "comma" ? ", " : " ", item]));
  }
  joiners[joint] ??= new Intl.ListFormat(LOCALE, { type: joint === "and" ? "conjunction" : "disjunction" });
  const shown = items.map(inlinesOf).filter((item) => plainText(item));
  const parts = joiners[joint].formatToParts(shown.map(plainText));
  return parts.map(({ type, value }) => (type === "element" ? (shown.shift() ?? "") : value));
}

export function inlinesOf(content: Text): Inline[] {
  if (typeof content === "string") return [content];
  if (isList(content)) return content.flatMap(inlinesOf);
  switch (content.kind) {
    case "message":
      return inlinesOf(wordsOf(content));
    case "joined":
      return inlinesOf(joined(content));
    case "rounded":
      return [plainFigure(content)];
    case "marked": {
      const text = plainText(content.content);
      return [content.as === "term" ? { kind: "term", text, explain: content.explain } : { kind: "strong", text }];
    }
    default:
      return [content];
  }
}

export function plainFormula(formula: Formula): string {
  if (typeof formula === "string") return formula;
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
