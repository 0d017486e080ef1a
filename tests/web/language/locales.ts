// The languages of the catalogues, for tests that run the source.
import { readdirSync, readFileSync } from "node:fs";
import { type Catalogue, packCatalogue, translator } from "../../../web/language/catalogue.ts";
import { ENGLISH, type Locale, markOf, setLocale } from "../../../web/language/locale.ts";

const FOLDER = new URL("../../../web/language/catalogues/", import.meta.url);

export const catalogues = readdirSync(FOLDER).map((file) => ({
  tag: file.replace(/\.json$/, ""),
  ...(JSON.parse(readFileSync(new URL(file, FOLDER), "utf8")) as Catalogue),
}));

export const localeOf = (language: string, messages: Catalogue["messages"]): Locale => ({
  language,
  mark: markOf(language),
  translate: translator(packCatalogue({ messages })),
});

export function within<Result>(given: Locale, work: () => Result): Result {
  setLocale(given);
  try {
    return work();
  } finally {
    setLocale(ENGLISH);
  }
}

export const withCommas = <Result>(work: () => Result) => within({ ...ENGLISH, mark: "comma" }, work);
