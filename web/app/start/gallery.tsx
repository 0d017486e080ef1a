import Papa from "papaparse";
import { useState } from "preact/hooks";
import { DESIGNS, type Example } from "../../examples/example.ts";
import { examplesMatching, gallery } from "../../examples/gallery.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import { applyChange } from "../../project/changes.ts";
import { projectOf } from "../../project/project.ts";
import { Field } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { asset } from "../shell/assets.ts";
import { type Step, useWorkspace, type Workspace } from "../shell/workspace.ts";

const MADE_UP = say("The data are made up.");

export function openExample({ openOver }: Workspace, example: Example, step: Step = "analysis") {
  const { id, title, story, source, model, settings = {} } = example;
  const [names = [], ...rows] = Papa.parse<string[]>(asset("examples")[id] ?? "", { skipEmptyLines: true }).data;
  const columns = names.map((name, i) => ({ name, cells: rows.map((row) => row[i] ?? "") }));
  const notes = plainText(sentences(story, source ? say("Data from {source}.", { source }) : MADE_UP));
  const project = Object.entries(settings).reduce(
    (so, [key, value]) => applyChange(so, { type: "setting", key, value }),
    projectOf({ columns }, model),
  );
  openOver({ ...project, title: plainText(title), notes, example: id }, step, "sample");
}

const Remarks = ({ example: { notice, misprint } }: { example: Example }) => (
  <Fold summary={misprint ? inWords("What to notice, and a misprint") : inWords("What to notice")}>
    <p>{plainText(notice)}</p>
    {misprint && (
      <p>
        <strong>{inWords("In the book.")}</strong> {plainText(misprint)}
      </p>
    )}
  </Fold>
);

/** Nothing, unless the project began as an example. */
export function ExampleRemarks() {
  const { project } = useWorkspace();
  const example = gallery.find(({ id }) => id === project.example);
  return example ? <Remarks key={example.id} example={example} /> : null;
}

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
  const found = examplesMatching(query);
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
