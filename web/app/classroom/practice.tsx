// Practice mode: the data, and an empty table to fill in. It stands in for every view that shows results.

import { type Engine, Refusal } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { assignmentIn, copyOfGiven, differences } from "../../project/assignment.ts";
import type { Change } from "../../project/changes.ts";
import { leadResponse } from "../../project/design.ts";
import { byHand } from "../../project/distribution.ts";
import { columnsInUse } from "../../project/hand-in.ts";
import { columnId } from "../../project/ids.ts";
import { SCALE } from "../../project/model-options.ts";
import { inputsOf, type Project } from "../../project/project.ts";
import type { Resolved } from "../../project/resolve.ts";
import { type AnalysisContext, analysisContext } from "../../report/analysis.ts";
import type { TableBlock } from "../../report/section.ts";
import { type Paper, paperOn, paperSet } from "../../report/teaching/practice.ts";
import { unlessRefused } from "../../report/topic.ts";
import { residualsTopic } from "../../report/topics/checks/residuals.ts";
import { workingTopic } from "../../report/topics/teaching/working.ts";
import { ModelSettings } from "../analysis/model-settings.tsx";
import { PickedRuns } from "../analysis/picked-runs.tsx";
import { Roles } from "../analysis/roles.tsx";
import { forResponse } from "../analysis/use-analysis.ts";
import { Field, Select } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { Linked } from "../controls/linked.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { documentHost, HostContext } from "../sections/host.ts";
import { TableView } from "../sections/table.tsx";
import { LateTopic } from "../sections/topics.tsx";
import { titleOf, useWorkspace } from "../shell/workspace.ts";
import { HandInForm } from "./hand-in.tsx";
import { Entries } from "./practice-entries.tsx";

const MOST_ROWS_SHOWN = 1000;

/** The scales that need no further setting. */
const PLAIN_SCALES = ["identity", "log", "square_root", "reciprocal"];

const TO_TABLES = say("For P values and critical values, see the <tables>statistical tables</tables>.");

function Questions({ paper }: { paper: Paper }) {
  const [first, second] = paper.questions;
  if (!first) return <p>{inWords("Every factor here is random, so there is no table of tests to fill in.")}</p>;
  return (
    <>
      <Entries paper={paper} question={first} />
      {second && (
        <Fold summary={inWords("The same as an analysis of variance")}>
          <Entries paper={paper} question={second} />
        </Fold>
      )}
    </>
  );
}

function dataTable(resolved: Resolved): TableBlock {
  const { columns } = columnsInUse(resolved);
  const all = columns[0]?.cells ?? [];
  return {
    kind: "table",
    headings: [say("Row"), ...columns.map(({ name }) => name)],
    rows: all.slice(0, MOST_ROWS_SHOWN).map((_, row) => ({
      rows: [row],
      cells: [
        resolved.model.excluded.includes(row) ? say("{row}, set aside", { row: row + 1 }) : String(row + 1),
        ...columns.map(({ cells }) => cells[row] ?? ""),
      ],
    })),
    notes: all.length > MOST_ROWS_SHOWN ? [say("The other rows are in the Data step.")] : [],
  };
}

/** An assignment is checked against its key, and anything else against the model as it stands. */
async function paperFor(
  engine: Engine,
  project: Project,
  resolved: Resolved,
  own: AnalysisContext | Refusal,
): Promise<Paper | Refusal> {
  const assignment = assignmentIn(project);
  if (assignment) return unlessRefused(paperSet(engine, assignment, resolved.settings));
  if (own instanceof Refusal) return own;
  // Each further response has entries of its own.
  const response = columnId(project, own.model.response);
  return paperOn(
    own,
    "own_model",
    [response, ""].includes(leadResponse(project)) ? "" : `@${encodeURIComponent(response)}`,
  );
}

/** Puts the project on the key's scale, with the key's runs, where its rows are still those that were handed out. */
function towardsKey({ context: { model } }: Paper, { model: own }: Resolved): Change[] {
  return [
    { type: "model", model: { scale: model.scale } },
    { type: "include", rows: own.excluded },
    { type: "exclude", rows: model.excluded },
  ];
}

function Residuals({ context, onChange }: { context: AnalysisContext; onChange(change: Change): void }) {
  const { scale } = context.model;
  const choices = SCALE.choices.filter(({ value }) => PLAIN_SCALES.includes(value) || value === scale.kind);
  const choose = (kind: string) =>
    onChange({ type: "model", model: { scale: { ...scale, kind: kind as typeof scale.kind } } });
  return (
    <>
      <div class="controls">
        <Field label={say("Try the scale")}>
          {(id) => <Select id={id} value={scale.kind} choices={choices} onChoose={choose} />}
        </Field>
        <small>{inWords("To try it without a run, click that run's point or row.")}</small>
      </div>
      <LateTopic topic={residualsTopic} context={context} />
    </>
  );
}

export function Practice() {
  const { project, resolved: resolve, dispatch, picked, pick } = useWorkspace();
  const work = useWork(async (engine) => {
    const resolved = await resolve(engine, project);
    const own = await unlessRefused(analysisContext(engine, project, byHand(resolved)));
    const paper = await paperFor(engine, project, resolved, own);
    return {
      resolved,
      own: own instanceof Refusal ? undefined : own,
      paper: paper instanceof Refusal ? undefined : paper,
      refusal: [paper, own].find((each) => each instanceof Refusal)?.text,
    };
  }, inputsOf(project));
  const { resolved, own, paper, refusal } = work.value ?? {};
  const change = (made: Change) => dispatch(forResponse(resolved?.model.response ?? "", made));
  const assignment = assignmentIn(project);
  const { lost = [], added = 0 } = assignment
    ? differences(assignment.table, copyOfGiven(project.sheet, assignment))
    : {};
  const isChanged = lost.length + added > 0;
  const end = () => {
    const hasItsRows = project.sheet.runs.every((run, row) => run === row + 1);
    const changes = assignment && paper && resolved && !isChanged && hasItsRows ? towardsKey(paper, resolved) : [];
    change({ type: "several", changes: [...changes, { type: "practice", entries: null }] });
  };
  return (
    <HostContext.Provider
      value={{
        ...documentHost,
        whole: false,
        picked,
        pick,
        set: (key, value) => change({ type: "setting", key, value }),
      }}
    >
      <article class="practice" aria-busy={work.busy}>
        <header>
          <p class="flag">{inWords("Practice")}</p>
          <h1>{titleOf(project)}</h1>
          {project.notes && <p class="user-note about">{project.notes}</p>}
        </header>
        <div>{resolved && <TableView table={dataTable(resolved)} />}</div>
        <div>
          <WorkStatus work={work} />
          {own && !assignment && resolved?.model.distribution.kind !== "normal" && (
            <p class="note">
              {inWords("By hand, use the textbook's analysis: that of {scale}.", { scale: own.overview.response })}
            </p>
          )}
          {isChanged && (
            <p class="note warning">
              {inWords("You have changed the data. Your entries are still checked against those that you were given.")}
            </p>
          )}
          {paper && <Questions paper={paper} />}
          {refusal && (
            <p class="note warning" role="alert">
              {plainText(refusal)}
            </p>
          )}
          <p class="footnote">
            {assignment &&
              `${inWords("The key may use another scale or leave out a bad value, so look at the residuals first.")} `}
            <Linked text={TO_TABLES} />
          </p>
          {own && residualsTopic.applies?.(own) && (
            <Fold summary={inWords("Look at the residuals")}>
              <Residuals context={own} onChange={change} />
            </Fold>
          )}
          {resolved && !assignment && (
            <Fold summary={inWords("Change the model or the scale")}>
              <Roles resolved={resolved} />
              <ModelSettings resolved={resolved} onChange={change} />
            </Fold>
          )}
          {resolved && (
            <Fold summary={inWords("Hand in")}>
              <HandInForm resolved={resolved} />
            </Fold>
          )}
          <div class="actions">
            <button type="button" onClick={end}>
              {inWords("End practice, and show the answers")}
            </button>
            <small>{inWords("Your entries are kept, and are here again when you next practise.")}</small>
          </div>
        </div>
        {paper && workingTopic.needs.every(paper.context.has) && (
          <Fold class="fold practice-working" summary={inWords("Show the working, which has the answers in it")}>
            <LateTopic topic={workingTopic} context={paper.context} />
          </Fold>
        )}
      </article>
      {resolved && <PickedRuns resolved={resolved} onChange={change} />}
    </HostContext.Provider>
  );
}
