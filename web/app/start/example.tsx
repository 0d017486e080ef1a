// An example of the gallery, as a project.

import Papa from "papaparse";
import type { Example } from "../../examples/example.ts";
import { gallery } from "../../examples/gallery.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import { applyChange } from "../../project/changes.ts";
import { projectOf } from "../../project/project.ts";
import { Fold } from "../controls/fold.tsx";
import { asset } from "../shell/assets.ts";
import { type Step, useWorkspace, type Workspace } from "../shell/workspace.ts";

export const MADE_UP = say("The data are made up.");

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

export const Remarks = ({ example: { notice, misprint } }: { example: Example }) => (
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
