import { useState } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { responseNames } from "../../project/resolve.ts";
import type { AnalysisContext, AnalysisTopic } from "../../report/analysis.ts";
import { isReported, notesOn, withNote } from "../../report/contents.ts";
import { sectionsOnPaper } from "../../report/paper.ts";
import { applicable } from "../../report/topic.ts";
import { analysisTopics } from "../../report/topics/list.ts";
import { forResponse, useAnalysis } from "../analysis/use-analysis.ts";
import { Field, Select, Tick } from "../controls/fields.tsx";
import { SideForm } from "../controls/side-form.tsx";
import { TextInput } from "../controls/text-input.tsx";
import { useWork, type Work, WorkStatus } from "../controls/work.tsx";
import { Sections } from "../sections/blocks.tsx";
import { FactsContext } from "../sections/explainer.tsx";
import { type FirstView, sectionsOf, through } from "../sections/topics.tsx";
import { titleOf, useWorkspace } from "../shell/workspace.ts";
import { NoData } from "../start/no-data.tsx";
import { ChapterFile, ReportFiles } from "./report-files.tsx";

function Notes({ topics, response }: { topics: readonly AnalysisTopic[]; response: string }) {
  const { project, dispatch } = useWorkspace();
  const [chosen, choose] = useState("");
  const notes = notesOn(project, response);
  const topic = (topics.find(({ id }) => id === chosen) ?? topics[0])?.id;
  const choices = topics.map(({ id, title }) => ({
    value: id,
    label: notes[id] ? say("{title} (has a note)", { title }) : title,
  }));
  return topic === undefined ? null : (
    <Field label={say("Your note on {response}, under", { response })}>
      {(id) => (
        <>
          <Select id={id} value={topic} choices={choices} onChoose={choose} />
          <TextInput
            key={topic}
            aria-label={inWords("Your note")}
            multiline
            value={notes[topic] ?? ""}
            onCommit={(text) => dispatch(forResponse(response, { type: "note", topic, text }))}
          />
        </>
      )}
    </Field>
  );
}

function ResponseChoice({ context }: { context: AnalysisContext }) {
  const { revise } = useWorkspace();
  const choices = responseNames(context).map((name) => ({ value: name, label: name }));
  return choices.length < 2 ? null : (
    <Field label={say("Report on")}>
      {(id) => (
        <Select
          id={id}
          value={context.model.response}
          choices={choices}
          onChoose={(column) => revise({ type: "show", column })}
        />
      )}
    </Field>
  );
}

/** The topics stand under the questions that they answer in the analysis. */
function TopicTicks({ offered: { value: topics = [], busy } }: { offered: Work<AnalysisTopic[]> }) {
  const { project, dispatch } = useWorkspace();
  const groups = [...new Set([undefined, ...topics.map(({ group }) => group)])];
  return (
    <fieldset class="field contents" aria-busy={busy}>
      <legend>{inWords("Contents")}</legend>
      {groups.map((heading) => (
        <>
          {heading && <small>{plainText(heading)}</small>}
          {topics
            .filter(({ group }) => group === heading)
            .map((topic) => (
              <Tick
                key={topic.id}
                checked={isReported(project, topic)}
                onTick={(isIn) => dispatch({ type: "report", topic: topic.id, isIn })}
              >
                {plainText(topic.title)}
              </Tick>
            ))}
        </>
      ))}
    </fieldset>
  );
}

/** While `stale`, the view is that of the project before its last change. */
function Report({ view, stale }: { view: FirstView<AnalysisContext>; stale: boolean }) {
  const { project, dispatch } = useWorkspace();
  const { response } = view.context.model;
  const isIn = (topic: AnalysisTopic) => isReported(project, topic);
  const offered = useWork((engine) => applicable(analysisTopics, through(engine, view.context)), [view]);
  const chosen = (offered.value ?? []).filter(isIn);
  const work = useWork(
    async (engine) => {
      const context = through(engine, view.context);
      const topics = await applicable(analysisTopics.filter(isIn), context);
      return Promise.all(topics.map(async (topic) => [topic, await sectionsOf(topic, context)] as const));
    },
    [view, analysisTopics.map(isIn).join()],
  );
  const sections = (work.value ?? []).flatMap(([topic, own]) => withNote(project, response, topic, own));
  const isReady = work.value !== undefined && !work.busy && !stale;
  return (
    <div class="planner" aria-busy={!isReady}>
      <SideForm>
        <Field label={say("Title")}>
          {(id) => (
            <TextInput id={id} value={project.title} onCommit={(title) => dispatch({ type: "describe", title })} />
          )}
        </Field>
        <Field label={say("About the experiment")}>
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
        <ResponseChoice context={view.context} />
        <Notes topics={chosen} response={response} />
        <ReportFiles
          report={isReady ? { title: project.title, notes: project.notes, sections } : undefined}
          context={view.context}
        />
        <ChapterFile context={view.context} isReady={!stale} />
        <TopicTicks offered={offered} />
      </SideForm>
      <article class="page paper" aria-busy={work.busy}>
        <h1>{titleOf(project)}</h1>
        {project.notes && <p class="user-note">{project.notes}</p>}
        <FactsContext.Provider value={view.context}>
          <Sections sections={sectionsOnPaper(sections)} />
        </FactsContext.Provider>
        <WorkStatus work={work} />
      </article>
    </div>
  );
}

function ReportOfData() {
  const work = useAnalysis();
  const { view, problem } = work.value ?? {};
  if (view) return <Report view={view} stale={work.busy} />;
  return (
    <article class="page" aria-busy={work.busy}>
      <h1>{inWords("Report")}</h1>
      {problem && <p class="note warning">{plainText(problem)}</p>}
      <WorkStatus work={work} />
    </article>
  );
}

export function ReportStep() {
  return useWorkspace().project.sheet.columns.length ? <ReportOfData /> : <NoData title={say("Report")} />;
}
