import { useState } from "preact/hooks";
import type { ClassSet } from "../../engine/engine.ts";
import { keyAsCsv, keyAsHtml, studentFiles, studentLinks, studentSheets } from "../../export/class-set.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { classSetOf, type Layout, studentProject } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { linkTo } from "../../project/link.ts";
import { outlookBlocks, studentBlocks, summaryTable } from "../../report/teaching/exercise-key.ts";
import { copy, NOT_COPIED } from "../controls/clipboard.ts";
import { download, fileStem, printPage } from "../controls/download.ts";
import { Field, Select } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { isLocalAddress } from "../saving/save-menu.tsx";
import { Blocks } from "../sections/blocks.tsx";
import { useWorkspace } from "../shell/workspace.ts";

/** How the exercise will turn out, what to hand out, and the key. */
export function ClassSetView({ layout, exercise }: { layout: Layout; exercise: Exercise }) {
  const { engine, project, go, tell, refuse } = useWorkspace();
  const [chosen, choose] = useState("");
  const work = useWork((own) => classSetOf(own, layout, exercise), [layout, exercise]);
  const shown = work.value;
  const studentIn = (set?: ClassSet) => set?.students.find(({ name }) => name === chosen) ?? set?.students[0];
  const student = studentIn(shown);
  if (!shown || !student) return <WorkStatus work={work} label={say("Making the data")} />;

  const title = project.title || inWords("Exercise");
  const stem = fileStem(title);
  /** The click may come straight from a field, so the set on show may be the one before. */
  const button = (label: Text, act: (set: ClassSet) => unknown, kind?: string) => (
    <button type="button" class={kind} onClick={() => classSetOf(engine, layout, exercise).then(act).catch(refuse)}>
      {plainText(label)}
    </button>
  );
  const linkIn = (set: ClassSet) =>
    linkTo(studentProject(set, studentIn(set) ?? student, title, exercise), location.href, true);
  const copyLink = (set: ClassSet) =>
    tell(
      copy({ "text/plain": linkIn(set) })
        ? {
            level: "note",
            text: say("The link for {student} is copied.", { student: (studentIn(set) ?? student).name }),
          }
        : { level: "warning", text: NOT_COPIED },
    );
  const printKey = (isWhole: boolean) => (set: ClassSet) =>
    printPage(keyAsHtml(set, layout.form, title, exercise, isWhole));
  return (
    <div aria-busy={work.busy}>
      <WorkStatus work={work} label={say("Making the data")} />
      <section data-section="outlook" class={work.busy ? "stale" : undefined}>
        <h2>{inWords("What the class will find")}</h2>
        <Blocks blocks={outlookBlocks(shown, exercise)} />
      </section>
      <section>
        <h2>{inWords("Hand out")}</h2>
        <div class="actions">
          {button(say("Print the sheets"), (set) => printPage(studentSheets(set, title, exercise)), "primary")}
          {button(say("Save the files"), (set) =>
            download(
              `${stem}.zip`,
              studentFiles(set, exercise, (name) => fileStem(name, "student")),
              "application/zip",
            ),
          )}
          {button(say("Save the links"), (set) =>
            download(`${stem}-links.csv`, studentLinks(set, title, exercise, location.href), "text/csv"),
          )}
        </div>
        <p class="footnote">
          {plainText(
            sentences(
              say(`A page, a CSV file or a link for each student. None holds the answers, the true effects or the
                seed.`),
              isLocalAddress()
                ? say(`Links made here have this computer's address, so students paste them into their own Runsheet
                  page.`)
                : "",
            ),
          )}
        </p>
      </section>
      <section>
        <h2>{inWords("Marks")}</h2>
        <div class="actions">
          <button type="button" onClick={() => go("marks")}>
            {inWords("Mark the class")}
          </button>
        </div>
        <p class="footnote">
          {project.handIns.length
            ? inWords(
                "{count, plural, one {# hand-in is} other {# hand-ins are}} here. They are marked against this set-up, so leave it as it was handed out.",
                { count: project.handIns.length },
              )
            : inWords("Students fill in the practice table, and hand in a file or a link. You add them all at once.")}
        </p>
      </section>
      <section data-section="key" class={work.busy ? "stale" : undefined}>
        <h2>{inWords("The key")}</h2>
        <div class="actions">
          {button(say("Print the key"), printKey(true))}
          {button(say("Print a line for each student"), printKey(false))}
          {button(say("Save the key as CSV"), (set) => download(`${stem}-key.csv`, keyAsCsv(set), "text/csv"))}
        </div>
        <Fold summary={inWords("The whole class, a line each")}>
          <Blocks blocks={[summaryTable(shown)]} />
        </Fold>
        <div class="controls">
          <Field label={say("Student")}>
            {(id) => (
              <Select
                id={id}
                value={student.name}
                choices={shown.students.map(({ name }) => ({ value: name, label: name }))}
                onChoose={choose}
              />
            )}
          </Field>
          {button(say("Copy their link"), copyLink)}
          {button(say("Open it"), (set) => open(linkIn(set)))}
        </div>
        <div data-section="student">
          <Blocks blocks={studentBlocks(shown, student)} />
        </div>
      </section>
    </div>
  );
}
