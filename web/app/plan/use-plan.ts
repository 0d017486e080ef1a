import { useRef, useState } from "preact/hooks";
import type { Plan, PlanSearch } from "../../engine/engine.ts";
import type { PlanDraft, Project } from "../../project/project.ts";
import { useWork } from "../work.tsx";

/** The stage that was made from this very draft. */
export const stageOf = ({ stages }: Project, draft: PlanDraft) =>
  stages.find((stage) => JSON.stringify(stage.draft) === JSON.stringify(draft));

/** The draft's plan. A search runs round by round, so that it shows progress and can be ended with its best so far. */
export function usePlan(project: Project, draft: PlanDraft) {
  const [search, setSearch] = useState<PlanSearch | null>(null);
  const enough = useRef(false);
  const taken = stageOf(project, draft)?.plan;
  const work = useWork<Plan>(
    async (engine, signal) => {
      enough.current = false;
      setSearch(null);
      if (taken) return taken;
      let found = await engine.call("search_plan", draft);
      while (found.done < found.rounds && found.can_improve && !enough.current && !signal.aborted) {
        setSearch(found);
        found = await engine.call("search_plan", { ...draft, search: found });
      }
      return engine.call("plan", { ...draft, search: found.rounds ? found : null });
    },
    [draft, taken],
  );
  const endSearch = () => {
    enough.current = true;
  };
  return { work, search: work.busy ? search : null, endSearch };
}
