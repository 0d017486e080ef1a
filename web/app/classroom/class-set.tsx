import { useState } from "preact/hooks";
import type { ClassSet } from "../../engine/engine.ts";
import { keyAsCsv, studentFiles, studentLinks, studentSheets } from "../../export/class-set.ts";
import { reportAsHtml } from "../../export/html.ts";
import { classSetOf, type Layout, studentProject } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { linkTo } from "../../project/link.ts";
import { keySections, outlookBlocks, studentBlocks, summaryTable } from "../../report/teaching/exercise-key.ts";
import { copy, NOT_COPIED } from "../controls/clipboard.ts";
import { download, fileStem, printPage } from "../controls/download.ts";
import { Field, Select } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { isLocalAddress } from "../saving/save-menu.tsx";
import { Blocks } from "../sections/blocks.tsx";
import { messageOf, useWorkspace } from "../shell/workspace.ts";

/** How the exercise will turn out, what to hand out, and the key. */
export function ClassSetView({ layout, exercise }: { layout: Layout; exercise: Exercise }) {
  const { engine, project, say } = useWorkspace();
  const [chosen, choose] = useState("");
  const work = useWork((own) => classSetOf(own, layout, exercise), [layout, exercise]);
  const shown = work.value;
  const studentIn = (set?: ClassSet) => set?.students.find(({ name }) => name === chosen) ?? set?.students[0];
  const student = studentIn(shown);
  if (!shown || !student) return <WorkStatus work={work} label="Making the data" />;

  const title = project.title || "Exercise";
  const stem = fileStem(title);
  /** The click may come straight from a field, so the set on show may be the one before. */
  const button = (label: string, act: (set: ClassSet) => unknown, kind?: string) => (
    <button
      type="button"
      class={kind}
      onClick={() =>
        classSetOf(engine, layout, exercise)
          .then(act)
          .catch((fault) => say({ level: "warning", text: messageOf(fault) }))
      }
    >
      {label}
    </button>
  );
  const linkIn = (set: ClassSet) =>
    linkTo(studentProject(set, studentIn(set) ?? student, title, exercise), location.href, true);
  const copyLink = (set: ClassSet) =>
    say(
      copy({ "text/plain": linkIn(set) })
        ? { level: "note", text: `The link for ${(studentIn(set) ?? student).name} is copied.` }
        : { level: "warning", text: NOT_COPIED },
    );
  const printKey = (isWhole: boolean) => (set: ClassSet) => {
    const sections = keySections(set, layout.form, exercise, isWhole);
    printPage(reportAsHtml({ title: `Key: ${title}`, notes: "", sections }, () => ""));
  };
  return (
    <div aria-busy={work.busy}>
      <WorkStatus work={work} label="Making the data" />
      <section data-section="outlook" class={work.busy ? "stale" : undefined}>
        <h2>What the class will find</h2>
        <Blocks blocks={outlookBlocks(shown, exercise)} />
      </section>
      <section>
        <h2>Hand out</h2>
        <div class="actions">
          {button("Print the sheets", (set) => printPage(studentSheets(set, title, exercise)), "primary")}
          {button("Save the files", (set) =>
            download(
              `${stem}.zip`,
              studentFiles(set, exercise, (name) => fileStem(name, "student")),
              "application/zip",
            ),
          )}
          {button("Save the links", (set) =>
            download(`${stem}-links.csv`, studentLinks(set, title, exercise, location.href), "text/csv"),
          )}
        </div>
        <p class="footnote">
          A page, a CSV file or a link for each student. None holds the answers, the true effects or the seed.
          {isLocalAddress() &&
            " Links made here have this computer's address, so students paste them into their own Runsheet page."}
        </p>
      </section>
      <section data-section="key" class={work.busy ? "stale" : undefined}>
        <h2>The key</h2>
        <div class="actions">
          {button("Print the key", printKey(true))}
          {button("Print a line for each student", printKey(false))}
          {button("Save the key as CSV", (set) => download(`${stem}-key.csv`, keyAsCsv(set), "text/csv"))}
        </div>
        <Fold summary="The whole class, a line each">
          <Blocks blocks={[summaryTable(shown)]} />
        </Fold>
        <div class="controls">
          <Field label="Student">
            {(id) => (
              <Select
                id={id}
                value={student.name}
                choices={shown.students.map(({ name }) => ({ value: name, label: name }))}
                onChoose={choose}
              />
            )}
          </Field>
          {button("Copy their link", copyLink)}
          {button("Open it", (set) => open(linkIn(set)))}
        </div>
        <div data-section="student">
          <Blocks blocks={studentBlocks(shown, student)} />
        </div>
      </section>
    </div>
  );
}
