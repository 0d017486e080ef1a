import { useState } from "preact/hooks";
import { marksAsCsv } from "../../export/class-set.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { classSetOf, layoutOf } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { inputsOf } from "../../project/project.ts";
import { markBlocks, scriptTable } from "../../report/teaching/mark-tables.ts";
import { type MarkLine, markClass, sourceLabel } from "../../report/teaching/marking.ts";
import { download, fileStem } from "../controls/download.ts";
import { Field, Select } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { Blocks } from "../sections/blocks.tsx";
import { documentHost, HostContext } from "../sections/host.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { Collect } from "./collect.tsx";
import { Exercises } from "./exercises.tsx";

const HOST = { ...documentHost, whole: false };

function OneStudent({ lines }: { lines: readonly MarkLine[] }) {
  const [chosen, choose] = useState("");
  const marked = lines.filter(({ script }) => script);
  const line = marked.find(({ student }) => student === chosen) ?? marked[0];
  if (!line?.script) return null;
  const choices = marked.map(({ student }) => ({ value: student, label: student }));
  return (
    <Fold summary={inWords("One student's entries, beside the key")}>
      <div class="controls">
        <Field label={say("Student")}>
          {(id) => <Select id={id} value={line.student} choices={choices} onChoose={choose} />}
        </Field>
      </div>
      <div data-section="script">
        <Blocks blocks={[scriptTable(line.script)]} />
      </div>
    </Fold>
  );
}

function Received({ lines }: { lines: readonly MarkLine[] }) {
  const { project, dispatch } = useWorkspace();
  const remove = (handIns: MarkLine["handIns"]) => dispatch({ type: "remove_hand_ins", handIns });
  const items = lines.flatMap(({ student, handIns }) =>
    handIns.map((handIn) => {
      const source = sourceLabel(handIn);
      const label = student ? inWords("{student}: {source}", { student, source }) : plainText(source);
      return (
        <li>
          {label}{" "}
          <button
            type="button"
            class="link"
            aria-label={inWords("Remove {label}", { label })}
            onClick={() => remove([handIn])}
          >
            {inWords("Remove")}
          </button>
        </li>
      );
    }),
  );
  return (
    <Fold summary={inWords("What was handed in")}>
      <ul class="plain received">{items}</ul>
      <button type="button" onClick={() => remove(project.handIns)}>
        {inWords("Remove all")}
      </button>
    </Fold>
  );
}

function ClassMarks({ exercise }: { exercise: Exercise }) {
  const { project, go } = useWorkspace();
  const { handIns } = project;
  const title = project.title || inWords("Exercise");
  const work = useWork(
    async (engine) =>
      handIns.length
        ? markClass(engine, await classSetOf(engine, await layoutOf(engine, project), exercise), handIns)
        : null,
    [...inputsOf(project), exercise, handIns],
  );
  const lines = work.value;
  return (
    <HostContext.Provider value={HOST}>
      <article class="page class-marks" aria-busy={work.busy}>
        <button type="button" class="link back" onClick={() => go("exercises")}>
          {inWords("Back to the exercise")}
        </button>
        <h1>{inWords("Marks: {title}", { title })}</h1>
        {handIns.length === 0 && (
          <p>
            {inWords(`Add all that the class handed in. Each entry is marked against the key, which is worked out afresh
              from your set-up. The marks stay in this project.`)}
          </p>
        )}
        <Collect />
        <WorkStatus work={work} label={say("Marking")} />
        {lines && (
          <div class={work.busy ? "stale" : undefined}>
            <div class="actions">
              <button
                type="button"
                class="primary"
                disabled={work.busy}
                onClick={() => download(`${fileStem(title)}-marks.csv`, marksAsCsv(lines), "text/csv")}
              >
                {inWords("Save the marks as CSV")}
              </button>
            </div>
            <section data-section="marks">
              <Blocks blocks={markBlocks(lines)} />
            </section>
            <OneStudent lines={lines} />
            <Received lines={lines} />
          </div>
        )}
      </article>
    </HostContext.Provider>
  );
}

export function Marks() {
  const { exercise } = useWorkspace().project;
  return exercise ? <ClassMarks exercise={exercise} /> : <Exercises />;
}
