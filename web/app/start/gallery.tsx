import { useMemo, useState } from "preact/hooks";
import { DESIGNS } from "../../examples/example.ts";
import { gallery } from "../../examples/gallery.ts";
import { locale } from "../../language/locale.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { Field } from "../controls/fields.tsx";
import { exampleEntries } from "../search/entries.ts";
import { finderOf } from "../search/finder.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { MADE_UP, openExample, Remarks } from "./example.tsx";

const SUGGESTED = [
  say("paired"),
  say("regression"),
  say("split plot"),
  say("Yates's algorithm"),
  say("adjusted means"),
  say("Tukey's test"),
  say("aliases"),
  say("bad value"),
  say("transformation"),
  say("missing value"),
  say("misprint"),
];

export function Gallery() {
  const workspace = useWorkspace();
  const [query, setQuery] = useState("");
  const find = useMemo(() => finderOf(exampleEntries()), [locale()]);
  const hits = find(query).map(({ entry }) => entry.kind === "example" && entry.example);
  const found = query.trim().length < 2 ? gallery : gallery.filter((example) => hits.includes(example));
  return (
    <article class="gallery">
      <h1>{inWords("Examples")}</h1>
      <p class="lead">
        {inWords(
          "Experiments from the classic texts, and a few made up. Open one, change anything, and see what follows.",
        )}
      </p>
      <Field label={say("Search by design, method or subject")}>
        {(id) => (
          <input
            id={id}
            type="search"
            placeholder={inWords("Latin square, logs, potatoes")}
            value={query}
            onInput={({ currentTarget }) => setQuery(currentTarget.value)}
          />
        )}
      </Field>
      <div class="suggestions">
        {SUGGESTED.map(plainText).map((words) => (
          <button
            key={words}
            class="suggestion"
            type="button"
            aria-pressed={query === words}
            onClick={() => setQuery(query === words ? "" : words)}
          >
            {words}
          </button>
        ))}
      </div>
      <p class="footnote" role="status">
        {found.length === 0
          ? inWords("No example matches. Try fewer words.")
          : inWords("{found, number} of {all, number} examples", { found: found.length, all: gallery.length })}
      </p>
      {Object.entries(DESIGNS).map(([design, heading]) => {
        const group = found.filter((example) => example.design === design);
        return (
          group.length > 0 && (
            <section key={design}>
              <h2>{plainText(heading)}</h2>
              <ul class="cards">
                {group.map((example) => (
                  <li key={example.id}>
                    <button type="button" class="card-title" onClick={() => openExample(workspace, example)}>
                      {plainText(example.title)}
                    </button>
                    <p>{plainText(example.story)}</p>
                    <Remarks example={example} />
                    <small>{plainText(example.source || MADE_UP)}</small>
                  </li>
                ))}
              </ul>
            </section>
          )
        );
      })}
    </article>
  );
}
