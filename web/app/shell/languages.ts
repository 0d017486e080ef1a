// The page's language and decimal mark. They follow the browser until the user chooses, and are no part of a project.
import { useLayoutEffect, useState } from "preact/hooks";
import { unpacked } from "../../engine/unpack.ts";
import { translator } from "../../language/catalogue.ts";
import { type DecimalMark, ENGLISH, languageFor, locale, markOf, setLocale } from "../../language/locale.ts";
import { jot, jotted } from "../saving/typed.ts";

const catalogues = [...document.querySelectorAll<HTMLElement>("script[data-language]")];

// Not prose: each language goes by its own name.
export const languages = [
  { tag: ENGLISH.language, name: "English" },
  ...catalogues.map(({ dataset }) => ({ tag: dataset.language ?? "", name: dataset.name ?? "" })),
];

const changes = new EventTarget();

/** The choices of this visit, which hold even where the browser stores nothing. */
const chosen = { language: jotted("language"), mark: jotted("mark") };

/** Unpacks the one catalogue that is wanted, and has the views drawn again. */
export async function applyLocale(): Promise<void> {
  const wish = chosen.language;
  const tags = languages.map(({ tag }) => tag);
  const language = languageFor([wish, ...navigator.languages], tags) ?? ENGLISH.language;
  const packed = catalogues.find(({ dataset }) => dataset.language === language)?.textContent;
  const translate = packed ? translator(await unpacked(packed).json()) : ENGLISH.translate;
  if (wish !== chosen.language) return;
  const mark = chosen.mark === "comma" || chosen.mark === "point" ? chosen.mark : markOf(navigator.language);
  setLocale({ language, mark, translate });
  document.documentElement.lang = language;
  changes.dispatchEvent(new Event("change"));
}

export function chooseLocale(choice: { language: string } | { mark: DecimalMark }): Promise<void> {
  Object.assign(chosen, choice);
  for (const [name, value] of Object.entries(choice)) jot(name, value);
  return applyLocale();
}

/** Dates are in the page's language, and in the browser's variety of it where it has one. */
export const datesLocale = () =>
  languageFor([locale().language.split("-")[0] ?? ""], navigator.languages) ?? locale().language;

/** The locale, for a view that must be drawn again when it changes. */
export function useLocale() {
  const [, setShown] = useState(locale);
  useLayoutEffect(() => {
    const listening = new AbortController();
    changes.addEventListener("change", () => setShown(locale()), listening);
    return () => listening.abort();
  }, []);
  return locale();
}
