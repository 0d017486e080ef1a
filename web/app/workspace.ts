// What every view shares: the engine, the project, and the means to change it.
import { createContext } from "preact";
import { useContext, useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Refusal } from "../engine/engine.ts";
import type { QueuedEngine } from "../engine/queue.ts";
import type { Change } from "../project/changes.ts";
import { type History, historyOf, reduce } from "../project/history.ts";
import { emptyProject, type Project } from "../project/project.ts";

export type Step = "start" | "examples" | "plan" | "data" | "analysis" | "report";

export interface Message {
  level: "note" | "warning";
  text: string;
}

export interface Workspace {
  engine: QueuedEngine;
  history: History;
  project: Project;
  /** False when the change was refused. The user has then been told why. */
  dispatch(change: Change | "undo" | "redo"): boolean;
  /** Turns to another project. */
  open(project: Project, step: Step): void;
  step: Step;
  go(step: Step): void;
  /** The rows that are marked in the grid and in every chart, counted from 0. */
  picked: readonly number[];
  pick(rows: readonly number[]): void;
  message: Message | null;
  say(message: Message | null): void;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("This view must be inside the App.");
  return workspace;
}

/** What to tell the user about something thrown. */
export function messageOf(fault: unknown): string {
  if (fault instanceof Refusal) return fault.message;
  console.error(fault);
  return `Runsheet failed, through no fault in your data: ${fault instanceof Error ? fault.message : fault}`;
}

const NO_ROWS: readonly number[] = [];

export function useNewWorkspace(engine: QueuedEngine): Workspace {
  const [history, showHistory] = useState(historyOf(emptyProject));
  const [step, setStep] = useState<Step>("start");
  const [picked, pick] = useState(NO_ROWS);
  const [message, say] = useState<Message | null>(null);
  // Several changes may come between two renders, and each must build on the last.
  const latest = useRef(history);

  const actions = useMemo(() => {
    const setHistory = (next: History) => {
      if (next.present.sheet.runs !== latest.current.present.sheet.runs) pick(NO_ROWS);
      latest.current = next;
      showHistory(next);
    };
    const go = (next: Step) => {
      if (window.history.state?.step !== next) window.history.pushState({ step: next }, "");
      setStep(next);
      say(null);
      scrollTo(0, 0);
    };
    const dispatch: Workspace["dispatch"] = (change) => {
      try {
        setHistory(reduce(latest.current, change));
        say(null);
        return true;
      } catch (fault) {
        say({ level: "warning", text: messageOf(fault) });
        return false;
      }
    };
    const open: Workspace["open"] = (project, next) => {
      dispatch({ type: "replace", project });
      go(next);
    };
    return { dispatch, open, go };
  }, []);

  // The browser's Back and Forward move between steps.
  useEffect(() => {
    const follow = ({ state }: PopStateEvent) => setStep(state?.step ?? "start");
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);

  return { engine, history, project: history.present, step, picked, pick, message, say, ...actions };
}
