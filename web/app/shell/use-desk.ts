// Gives the views the desk as it now stands, and tells it what happens to the window.
import { useEffect, useMemo, useReducer } from "preact/hooks";
import type { QueuedEngine } from "../../engine/queue.ts";
import { projectFromText } from "../../project/file.ts";
import { isShareLink } from "../../project/link.ts";
import { emptyProject } from "../../project/project.ts";
import { Desk, type Visit } from "./desk.ts";
import { holdClicks } from "./hold-clicks.ts";
import type { Workspace } from "./workspace.ts";

function resume(desk: Desk, visit: Visit | null): void {
  if (!visit?.id) return;
  const take = async () =>
    typeof visit.sample === "string"
      ? { project: projectFromText(visit.sample), place: "sample" as const }
      : desk.shelf.take(visit.id);
  take().then(
    ({ project, place }) => desk.sample === emptyProject && desk.open(project, visit.step, place),
    (fault) => visit.sample || desk.refuse(fault),
  );
}

export function useDesk(engine: QueuedEngine): Workspace {
  const [, redraw] = useReducer((count: number, _: undefined) => count + 1, 0);
  const desk = useMemo(() => new Desk(engine, () => redraw(undefined)), []);

  useEffect(() => {
    if (!isShareLink(location.href)) resume(desk, window.history.state);
    // Back and Forward move between the steps of the project that is open.
    const retrace = ({ state }: PopStateEvent) => {
      if (isShareLink(location.href)) return;
      desk.turnTo(state?.step ?? "start");
      desk.mark();
    };
    const isSafe = () => desk.shelf.isSaved && desk.typed?.isKept !== false;
    const listening = new AbortController();
    addEventListener("popstate", retrace, listening);
    addEventListener("beforeunload", (event) => isSafe() || event.preventDefault(), listening);
    addEventListener("focus", desk.follow, listening);
    document.addEventListener("visibilitychange", desk.follow, listening);
    holdClicks(desk, listening.signal);
    return () => listening.abort();
  }, []);

  const { history, shelf, place, file, step, picked, pickedColumn, notice } = desk;
  const { dispatch, revise, amend, resolved, typing, open, openOver, follow, go, pick, tell, refuse } = desk;
  return {
    ...{ engine, history, project: history.present, shelf, place, file, step, picked, pickedColumn, notice },
    ...{ dispatch, revise, amend, resolved, typing, open, openOver, follow, go, pick, tell, refuse },
    isRevising: desk.revisions > 0,
    canUndo: history.past.length > 0 || desk.goBack !== undefined,
  };
}
