// The state behind the workspace, and its ties to the shelf and to the browser's history.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { QueuedEngine } from "../../engine/queue.ts";
import { type History, historyOf, reduce } from "../../project/history.ts";
import { isShareLink } from "../../project/link.ts";
import { emptyProject, type Project } from "../../project/project.ts";
import { newPlace, type Place, Shelf } from "../saving/shelf.ts";
import { type Message, messageOf, type Step, type Workspace } from "./workspace.ts";

const NO_ROWS: readonly number[] = [];

const COPIED =
  "Another tab has changed this project, so your work here is now a separate copy. Both are on the first screen.";

/** What an entry of the browser's history holds, so that a reload comes back to the same work. */
interface Visit {
  step: Step;
  id: string;
  sample?: Project;
}

export function useNewWorkspace(engine: QueuedEngine): Workspace {
  const [history, showHistory] = useState(historyOf(emptyProject));
  const [step, setStep] = useState<Step>("start");
  const [picked, pick] = useState(NO_ROWS);
  const [message, say] = useState<Message | null>(null);
  const [, showEdition] = useState(0);
  // Several changes may come between two renders, and each must build on the last.
  const latest = useRef<{ history: History; place: Place; step: Step; sample?: Project }>({
    history,
    place: newPlace(),
    step,
    sample: emptyProject,
  }).current;

  const { shelf, mark, show, ...actions } = useMemo(() => {
    const mark = (how: "pushState" | "replaceState" = "replaceState") =>
      window.history[how]({ step: latest.step, id: latest.place.id, sample: latest.sample } satisfies Visit, "");
    const shelf: Shelf = new Shelf(
      () => showEdition(shelf.edition),
      () => {
        mark();
        say({ level: "warning", text: COPIED });
      },
    );
    const setHistory = (next: History) => {
      if (next.present.sheet.runs !== latest.history.present.sheet.runs) pick(NO_ROWS);
      latest.history = next;
      showHistory(next);
    };
    const show = (next: Step) => {
      latest.step = next;
      setStep(next);
    };
    const go = (next: Step) => {
      show(next);
      mark(window.history.state?.step === next ? "replaceState" : "pushState");
      say(null);
      scrollTo(0, 0);
    };
    const dispatch: Workspace["dispatch"] = (change) => {
      try {
        const next = reduce(latest.history, change);
        say(null);
        if (next === latest.history) return true;
        setHistory(next);
        shelf.keep(latest.place, next.present);
        if (latest.sample) {
          latest.sample = undefined;
          mark();
        }
        return true;
      } catch (fault) {
        say({ level: "warning", text: messageOf(fault) });
        return false;
      }
    };
    const open: Workspace["open"] = (project, next, from) => {
      latest.place = typeof from === "object" ? from : newPlace();
      latest.sample = from === "sample" ? project : undefined;
      setHistory(historyOf(project));
      if (!from) shelf.keep(latest.place, project);
      go(next);
    };
    return { shelf, mark, show, dispatch, open, go };
  }, []);

  useEffect(() => {
    const visit: Visit | null = isShareLink(location.href) ? null : window.history.state;
    if (visit?.sample) actions.open({ ...emptyProject, ...visit.sample }, visit.step, "sample");
    else if (visit?.id) {
      shelf.take(visit.id).then(
        ({ project, place }) => latest.sample === emptyProject && actions.open(project, visit.step, place),
        (fault) => say({ level: "warning", text: messageOf(fault) }),
      );
    }
    // Back and Forward move between the steps of the project that is open.
    const follow = ({ state }: PopStateEvent) => {
      if (isShareLink(location.href)) return;
      show(state?.step ?? "start");
      mark();
    };
    const listening = new AbortController();
    addEventListener("popstate", follow, listening);
    addEventListener("beforeunload", (event) => shelf.isSaved || event.preventDefault(), listening);
    return () => listening.abort();
  }, []);

  const { place } = latest;
  return { engine, history, project: history.present, shelf, place, step, picked, pick, message, say, ...actions };
}
