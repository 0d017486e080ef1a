import type { AnalysisContext, AnalysisTopic } from "../../report/analysis.ts";
import { useAnalysis } from "../analysis/use-analysis.ts";
import { Field, TextInput, Tick } from "../fields.tsx";
import { Sections } from "../sections/blocks.tsx";
import { type FirstView, sectionsOf, through } from "../sections/topics.tsx";
import { NoData } from "../start/no-data.tsx";
import { useWork, WorkStatus } from "../work.tsx";
import { useWorkspace } from "../workspace.ts";

function Report({ view }: { view: FirstView<AnalysisContext> }) {
  const { project, dispatch } = useWorkspace();
  const isIn = ({ id, placement }: AnalysisTopic) => project.report.topics[id] ?? placement !== "demand";
  const work = useWork(
    async (engine) =>
      (
        await Promise.all(view.topics.filter(isIn).map((topic) => sectionsOf(topic, through(engine, view.context))))
      ).flat(),
    [view, project.report],
  );
  return (
    <div class="planner">
      <div class="plan-form">
        <Field label="Title">
          {(id) => (
            <TextInput id={id} value={project.title} onCommit={(title) => dispatch({ type: "describe", title })} />
          )}
        </Field>
        <Field label="About the experiment">
          {(id) => (
            <TextInput
              id={id}
              multiline
              rows={5}
              value={project.notes}
              onCommit={(notes) => dispatch({ type: "describe", notes })}
            />
          )}
        </Field>
        <fieldset class="field contents">
          <legend>Contents</legend>
          {view.topics.map((topic) => (
            <Tick
              key={topic.id}
              checked={isIn(topic)}
              onTick={(on) => dispatch({ type: "report", choices: { topics: { [topic.id]: on } } })}
            >
              {topic.title}
            </Tick>
          ))}
        </fieldset>
        <button type="button" class="primary" onClick={() => print()}>
          Print, or save as PDF
        </button>
      </div>
      <article class="page paper" aria-busy={work.busy}>
        <h1>{project.title || "Untitled experiment"}</h1>
        {project.notes && <p class="user-note">{project.notes}</p>}
        <Sections sections={work.value ?? []} />
        <WorkStatus work={work} />
      </article>
    </div>
  );
}

function ReportOfData() {
  const work = useAnalysis();
  const { view, problem } = work.value ?? {};
  if (view) return <Report view={view} />;
  return (
    <article class="page" aria-busy={work.busy}>
      <h1>Report</h1>
      {problem && <p class="note warning">{problem}</p>}
      <WorkStatus work={work} />
    </article>
  );
}

export function ReportStep() {
  return useWorkspace().project.sheet.columns.length ? <ReportOfData /> : <NoData title="Report" />;
}
