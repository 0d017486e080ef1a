// A message's template in the present language and decimal mark, with its values put in.
import { IntlMessageFormat } from "intl-messageformat";
import { ENGLISH, type Locale, locale, regionalTag } from "./locale.ts";
import { groupedNumber, markedInProse, markedNumber, plainNumber } from "./numbers.ts";
import type { Message, MessageValue, Text } from "./text.ts";

/** What a tag of a template makes of the text that it holds. */
export type Tagged = (tag: string, parts: readonly Text[]) => Text;

type Filler = (values: Message["values"], tagged: Tagged) => Text;
type Elements = ReturnType<IntlMessageFormat["getAst"]>;

/** In "Table 4.5" the point is no decimal mark. The English tells which numbers those are, in any translation. */
const CITED = /(?<=\b(?:table|section|example|figure) )\d+\.\d+/gi;

interface Found {
  cited: readonly string[];
  tags: Set<string>;
  shown: Set<string>;
}

const [LITERAL, ARGUMENT] = [0, 1];

/** Gives the template's own numbers the decimal mark, except in code, and finds its tags and the values that it shows.
 * Tags, values that are shown and values that choose a branch share one set of names there, so the first two are renamed. */
function prepare(elements: Elements, found: Found, isCode = false): void {
  for (const element of elements) {
    if ("children" in element) {
      prepare(element.children, found, isCode || element.value === "code");
      found.tags.add(element.value);
      element.value = `<${element.value}>`;
    } else if ("options" in element) {
      for (const branch of Object.values(element.options)) prepare(branch.value, found, isCode);
    } else if (element.type === ARGUMENT && "value" in element) {
      found.shown.add(element.value);
      element.value = `{${element.value}}`;
    } else if (element.type === LITERAL && "value" in element && !isCode) {
      element.value = markedInProse(element.value, found.cited);
    }
  }
}

function shown(value: MessageValue): Text {
  if (typeof value === "number") return plainNumber(value);
  return typeof value === "object" ? value : markedNumber(String(value));
}

function compilerFor(given: Locale) {
  const tag = regionalTag(given);
  let plurals: Intl.PluralRules | undefined;
  const formatters = {
    getNumberFormat: () => ({ format: groupedNumber }) as Intl.NumberFormat,
    getDateTimeFormat: () => new Intl.DateTimeFormat(tag),
    getPluralRules: () => (plurals ??= new Intl.PluralRules(tag)),
  };
  return (english: string): Filler => {
    const source = given.translate(english);
    const cited = english.match(CITED) ?? [];
    if (!/[{<]/.test(source)) {
      const words = markedInProse(source, cited);
      return () => words;
    }
    const template = new IntlMessageFormat(source, tag, undefined, { formatters });
    const found = { cited, tags: new Set<string>(), shown: new Set<string>() };
    prepare(template.getAst(), found);
    return (values, tagged) => {
      const all: Record<string, Text | number | ((parts: Text[]) => Text)> = {};
      for (const name of found.tags) all[`<${name}>`] = (parts) => tagged(name, parts);
      for (const [name, value] of Object.entries(values)) {
        all[name] = typeof value === "boolean" ? String(value) : value;
        if (found.shown.has(name)) all[`{${name}}`] = shown(value);
      }
      return template.format<Text>(all);
    };
  };
}

const cacheFor = (given: Locale) => ({ given, compile: compilerFor(given), fillers: new Map<string, Filler>() });
let cache = cacheFor(ENGLISH);

export function filled({ key, values }: Message, tagged: Tagged): Text {
  if (cache.given !== locale()) cache = cacheFor(locale());
  const filler = cache.fillers.get(key) ?? cache.compile(key);
  cache.fillers.set(key, filler);
  return filler(values, tagged);
}
