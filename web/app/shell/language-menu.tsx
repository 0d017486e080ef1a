import { type DecimalMark, locale } from "../../language/locale.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Choice } from "../../project/options.ts";
import { Field, Select } from "../controls/fields.tsx";
import { Menu } from "../controls/menu.tsx";
import { chooseLocale, languages } from "./languages.ts";

const MARKS: readonly Choice<DecimalMark>[] = [
  { value: "point", label: say("Point") },
  { value: "comma", label: say("Comma") },
];

export function LanguageMenu() {
  const { language, mark } = locale();
  const short = (language.split("-")[0] ?? "").toUpperCase();
  return (
    <Menu label={short} title={say("{short}: language and decimal mark", { short })} class="quiet language-switch">
      <Field label={say("Language")}>
        {(id) => (
          <select
            id={id}
            value={language}
            onChange={({ currentTarget }) => chooseLocale({ language: currentTarget.value })}
          >
            {languages.map(({ tag, name }) => (
              <option key={tag} value={tag} lang={tag}>
                {name}
              </option>
            ))}
          </select>
        )}
      </Field>
      <Field label={say("Decimal mark")}>
        {(id) => (
          <Select
            id={id}
            value={mark}
            choices={MARKS}
            onChoose={(value) => chooseLocale({ mark: value as DecimalMark })}
          />
        )}
      </Field>
      <small>
        {inWords("The translations were made by a language model, and no native speaker has reviewed them.")}
      </small>
    </Menu>
  );
}
