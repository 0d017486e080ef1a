// The language and the decimal mark in which text is now put into words. Nothing that is stored depends on them.

export type DecimalMark = "point" | "comma";

export interface Locale {
  /** A tag, such as pt-BR. */
  language: string;
  mark: DecimalMark;
  /** The template that stands for this English one. */
  translate(english: string): string;
}

export const ENGLISH: Locale = { language: "en", mark: "point", translate: (english) => english };

let current = ENGLISH;

/** It is a new object after every change, so what was made from the old one can be told to be out of date. */
export const locale = () => current;

export function setLocale(next: Locale): void {
  current = next;
}

/** The language with the country in which it is most used, as es-ES. Runsheet's English is British. */
export function regionalTag({ language } = current): string {
  if (language === ENGLISH.language) return "en-GB";
  const likely = new Intl.Locale(language).maximize();
  return [likely.language, likely.region].filter(Boolean).join("-");
}

/** The mark that is usual where this tag is used: es-ES has a comma, and es-MX a point. */
export function markOf(tag: string): DecimalMark {
  try {
    const parts = new Intl.NumberFormat(tag).formatToParts(1.5);
    return parts.some(({ type, value }) => type === "decimal" && value === ",") ? "comma" : "point";
  } catch {
    return "point";
  }
}

/** The known language that serves the earliest of these wishes. Any variety of it will do: pt-BR serves pt-PT. */
export function languageFor(wishes: readonly string[], known: readonly string[]): string | undefined {
  const isSame = (one: string, other: string) => one.toLowerCase() === other.toLowerCase();
  const stem = (tag: string) => tag.split("-")[0] ?? "";
  return wishes
    .map((wish) => known.find((tag) => isSame(tag, wish)) ?? known.find((tag) => isSame(stem(tag), stem(wish))))
    .find(Boolean);
}
