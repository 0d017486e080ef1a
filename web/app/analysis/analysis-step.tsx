import { useState } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import type { Change } from "../../project/changes.ts";
import { textbookModel } from "../../project/distribution.ts";
import { responseNames } from "../../project/resolve.ts";
import { whyTopic } from "../../report/topics/overview/why.ts";
import { ClassroomLinks } from "../classroom/links.tsx";
import { Fold } from "../controls/fold.tsx";
import { WorkStatus } from "../controls/work.tsx";
import { Grid } from "../data/grid.tsx";
import { type Host, HostContext } from "../sections/host.ts";
import { LateTopic, Topics } from "../sections/topics.tsx";
import { Title } from "../shell/title.tsx";
import { ALL_KINDS, want } from "../shell/wanted.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { ExampleRemarks } from "../start/example.tsx";
import { NoData } from "../start/no-data.tsx";
import { Guesses } from "./guesses.tsx";
import { ModelSettings } from "./model-settings.tsx";
import { PickedRuns } from "./picked-runs.tsx";
import { Results } from "./results.tsx";
import { Roles } from "./roles.tsx";
import { forResponse, useAnalysis } from "./use-analysis.ts";

function Analysis() {
  const { project, dispatch, go, picked, pick } = useWorkspace();
  const [withData, setWithData] = useState(false);
  const work = useAnalysis();
  const { resolved, view, problem } = work.value ?? {};
  const change = (made: Change) => dispatch(forResponse(resolved?.model.response ?? "", made));
  const host: Host = {
    act({ change: made, step }) {
      if (!change(made) || !step) return;
      go(step);
      // What an analysis hands on is for the next plan, not for the one that gave these data.
      if (step === "plan") want(ALL_KINDS);
    },
    set: (key, value) => change({ type: "setting", key, value }),
    picked,
    pick,
    show(rows) {
      pick(rows, resolved?.model.response);
      go("data");
    },
  };
  return (
    <HostContext.Provider value={host}>
      <div class={withData ? "with-data" : "with-contents"}>
        <article class="page" aria-busy={work.busy}>
          <Title>
            <button type="button" class="wide-only" aria-pressed={withData} onClick={() => setWithData(!withData)}>
              {inWords("Data beside")}
            </button>
          </Title>
          {project.notes && <p class="user-note about">{project.notes}</p>}
          {view && <Topics view={view} placement="head" />}
          {resolved && (
            <div class="set-up">
              <Roles resolved={resolved} />
              <Guesses resolved={resolved} onChange={change} />
              {view && view.context.recognition.reasons.length > 0 && (
                <Fold id="topic-why" class="fold why" answers={[whyTopic.id]} summary={plainText(whyTopic.title)}>
                  <LateTopic topic={whyTopic} context={view.context} />
                </Fold>
              )}
              <ModelSettings resolved={resolved} onChange={change} />
              <ExampleRemarks />
            </div>
          )}
          <WorkStatus work={work} />
          {problem && (
            <p class="note warning" role="alert">
              {plainText(problem)}
            </p>
          )}
          {problem && resolved && resolved.model.distribution.kind !== "normal" && (
            <button type="button" onClick={() => change({ type: "model", model: textbookModel(resolved) })}>
              {inWords("Use the textbook's analysis")}
            </button>
          )}
          {view && <Results view={view} isStale={work.busy} />}
          {resolved && <ClassroomLinks onData={view !== undefined} />}
        </article>
        {withData && (
          <div class="data-beside">
            <Grid responses={resolved ? responseNames(resolved) : []} />
          </div>
        )}
      </div>
      {resolved && <PickedRuns resolved={resolved} onChange={change} />}
    </HostContext.Provider>
  );
}

export function AnalysisStep() {
  return useWorkspace().project.sheet.columns.length ? <Analysis /> : <NoData title={inWords("Analysis")} />;
}
