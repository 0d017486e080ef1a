import Papa from "papaparse";
import { useState } from "preact/hooks";
import { examples } from "../../examples/catalogue.ts";
import { DESIGNS, type Example } from "../../examples/example.ts";
import { projectOf } from "../../project/project.ts";
import { assets } from "../assets.ts";
import { Field } from "../fields.tsx";
import { useWorkspace, type Workspace } from "../workspace.ts";

export function openExample({ open }: Workspace, { id, title, story, source, model }: Example) {
  const [names = [], ...rows] = Papa.parse<string[]>(assets.examples[id] ?? "", { skipEmptyLines: true }).data;
  const columns = names.map((name, i) => ({ name, cells: rows.map((row) => row[i] ?? "") }));
  open({ ...projectOf({ columns }, model), title, notes: `${story} Data from ${source}.` }, "analysis", "sample");
}

const matches = (example: Example, words: string[]) => {
  const text = [example.title, example.story, example.source, DESIGNS[example.design]].join(" ").toLowerCase();
  return words.every((word) => text.includes(word));
};

export function Gallery() {
  const workspace = useWorkspace();
  const [query, setQuery] = useState("");
  const found = examples.filter((example) => !example.variant && matches(example, query.toLowerCase().split(/\s+/)));
  return (
    <article class="gallery">
      <h1>Examples</h1>
      <p class="lead">Experiments from the classic texts. Open one, change anything, and see what follows.</p>
      <Field label="Search">
        {(id) => (
          <input
            id={id}
            type="search"
            placeholder="split plot, Yates, potatoes"
            value={query}
            onInput={({ currentTarget }) => setQuery(currentTarget.value)}
          />
        )}
      </Field>
      {found.length === 0 && <p role="status">No example matches. Try fewer words.</p>}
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
