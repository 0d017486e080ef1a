import Papa from "papaparse";
import { useState } from "preact/hooks";
import { DESIGNS, type Example } from "../../examples/example.ts";
import { examplesMatching, gallery } from "../../examples/gallery.ts";
import { projectOf } from "../../project/project.ts";
import { Field } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { asset } from "../shell/assets.ts";
import { useWorkspace, type Workspace } from "../shell/workspace.ts";

export function openExample({ open }: Workspace, { id, title, story, source, model }: Example) {
  const [names = [], ...rows] = Papa.parse<string[]>(asset("examples")[id] ?? "", { skipEmptyLines: true }).data;
  const columns = names.map((name, i) => ({ name, cells: rows.map((row) => row[i] ?? "") }));
  open({ ...projectOf({ columns }, model), title, notes: `${story} Data from ${source}.` }, "analysis", "sample");
}

const Remarks = ({ example: { notice, misprint } }: { example: Example }) => (
  <Fold summary={misprint ? "What to notice, and a misprint" : "What to notice"}>
    <p>{notice}</p>
    {misprint && (
      <p>
        <strong>In the book.</strong> {misprint}
      </p>
    )}
  </Fold>
);

/** Nothing, unless the project began as an example and still has its story. */
export function ExampleRemarks() {
  const { notes } = useWorkspace().project;
  const example = gallery.find(({ story }) => notes.startsWith(story));
  return example ? <Remarks key={example.id} example={example} /> : null;
}

const SUGGESTED = [
  "split plot",
  "Yates's algorithm",
  "adjusted means",
  "Tukey's test",
  "aliases",
  "bad value",
  "transformation",
  "missing value",
  "misprint",
];

export function Gallery() {
  const workspace = useWorkspace();
  const [query, setQuery] = useState("");
  const found = examplesMatching(query);
  return (
    <article class="gallery">
      <h1>Examples</h1>
      <p class="lead">Experiments from the classic texts. Open one, change anything, and see what follows.</p>
      <Field label="Search by design, method or subject">
        {(id) => (
          <input
            id={id}
            type="search"
            placeholder="Latin square, logs, potatoes"
            value={query}
            onInput={({ currentTarget }) => setQuery(currentTarget.value)}
          />
        )}
      </Field>
      <div class="suggestions">
        {SUGGESTED.map((words) => (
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
        {found.length === 0 ? "No example matches. Try fewer words." : `${found.length} of ${gallery.length} examples`}
      </p>
      {Object.entries(DESIGNS).map(([design, heading]) => {
        const group = found.filter((example) => example.design === design);
        return (
          group.length > 0 && (
            <section key={design}>
              <h2>{heading}</h2>
              <ul class="cards">
                {group.map((example) => (
                  <li key={example.id}>
                    <button type="button" class="card-title" onClick={() => openExample(workspace, example)}>
                      {example.title}
                    </button>
                    <p>{example.story}</p>
                    <Remarks example={example} />
                    <small>{example.source}</small>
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
