// The languages of the command and the library. The build leaves a packed catalogue for each beside them.
import { readdirSync, readFileSync } from "node:fs";
import { Refusal } from "../engine/engine.ts";
import { translator } from "../language/catalogue.ts";
import { ENGLISH, type Locale, languageFor, markOf } from "../language/locale.ts";
import { commaList, say } from "../language/say.ts";
import type { TextOption } from "../project/options.ts";

export const LANGUAGE: TextOption = {
  kind: "text",
  key: "language",
  label: say("Language"),
  help: say(`The language of all text, such as es or pt-BR. It sets the decimal mark of that text too. The translations
    were made by a language model, and no native speaker has reviewed them.`),
  default: ENGLISH.language,
};

/** `home` is the address of a file beside the folder of catalogues. The mark is that of the tag, unless it is given. */
export function localeCalled(home: string, tag: string, given?: unknown): Locale {
  const stated = given === "comma" || given === "point" ? given : undefined;
  if (tag === ENGLISH.language) return { ...ENGLISH, mark: stated ?? ENGLISH.mark };
  const folder = new URL("catalogues/", home);
  const known = [ENGLISH.language, ...readdirSync(folder).map((file) => file.replace(/\.json$/, ""))];
  // A shell's way to write it, es_AR.UTF-8, is taken too.
  const wish = tag.replace(/\..*/, "").replaceAll("_", "-");
  const language = languageFor([wish], known);
  if (!language)
    throw new Refusal(say('There is no language "{tag}". Choose from {names}.', { tag, names: commaList(known) }));
  const packed = language !== ENGLISH.language && readFileSync(new URL(`${language}.json`, folder), "utf8");
  return {
    language,
    mark: stated ?? markOf(wish),
    translate: packed ? translator(JSON.parse(packed)) : ENGLISH.translate,
  };
}
