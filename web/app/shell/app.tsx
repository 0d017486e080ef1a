import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";
import type { QueuedEngine } from "../../engine/queue.ts";
import { rootSignStyle } from "../../export/root-sign.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { AnalysisStep } from "../analysis/analysis-step.tsx";
import { Exercises } from "../classroom/exercises.tsx";
import { Marks } from "../classroom/marks.tsx";
import { Practice } from "../classroom/practice.tsx";
import { Tables } from "../classroom/tables.tsx";
import { DataStep } from "../data/data-step.tsx";
import { Help } from "../help/help.tsx";
import { PlanStep } from "../plan/plan-step.tsx";
import { ReportStep } from "../report/report-step.tsx";
import { StorageWarning } from "../saving/save-menu.tsx";
import { Explainer } from "../sections/explainer.tsx";
import { Gallery } from "../start/gallery.tsx";
import { Start } from "../start/start.tsx";
import { Header } from "./header.tsx";
import { isTyping, useIntake } from "./intake.ts";
import { useLocale } from "./languages.ts";
import { useDesk } from "./use-desk.ts";
import { type Step, type Workspace, WorkspaceContext } from "./workspace.ts";

const VIEWS: Record<Step, FunctionComponent> = {
  start: Start,
  examples: Gallery,
  plan: PlanStep,
  data: DataStep,
  analysis: AnalysisStep,
  report: ReportStep,
  exercises: Exercises,
  marks: Marks,
  tables: Tables,
};

function useUndoKeys({ dispatch }: Workspace) {
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      const key = event.key?.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || isTyping(event.target)) return;
      if (key !== "z" && key !== "y") return;
      event.preventDefault();
      dispatch(key === "y" || event.shiftKey ? "redo" : "undo");
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [dispatch]);
}

export function App({ engine }: { engine: QueuedEngine }) {
  const workspace = useDesk(engine);
  const { step, project, notice, tell } = workspace;
  const { language } = useLocale();
  useIntake(workspace);
  useUndoKeys(workspace);
  useEffect(() => {
    document.title = project.title ? inWords("{title} – Runsheet", { title: project.title }) : inWords("Runsheet");
  }, [project.title, language]);

  const isHidden = project.practice && project.sheet.columns.length > 0 && (step === "analysis" || step === "report");
  const View = isHidden ? Practice : VIEWS[step];
  return (
    <WorkspaceContext.Provider value={workspace}>
      <style>{rootSignStyle("var(--ink)")}</style>
      <Header />
      <StorageWarning />
      <main class={`step-${step}`} aria-busy={workspace.isRevising}>
        <View />
        <Explainer />
        <div class="messages" aria-live="polite">
          {notice && (
            <p class={`message ${notice.level}`}>
              <span>{plainText(notice.text)}</span>
              {notice.offer && (
                <button type="button" onClick={notice.offer.take}>
                  {plainText(notice.offer.label)}
                </button>
              )}
              <button type="button" class="quiet" aria-label={inWords("Dismiss")} onClick={() => tell(null)}>
                ×
              </button>
            </p>
          )}
        </div>
      </main>
      <Help />
    </WorkspaceContext.Provider>
  );
}
