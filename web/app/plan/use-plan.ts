import { useRef, useState } from "preact/hooks";
import type { FamilyForm, Plan, PlanSearch } from "../../engine/engine.ts";
import { withOwnNames } from "../../project/own-names.ts";
import type { PlanDraft, Project } from "../../project/project.ts";
import { useWork } from "../controls/work.tsx";

/** The stage that was made from this very draft. */
export const stageOf = ({ stages }: Project, draft: PlanDraft) =>
  stages.find((stage) => JSON.stringify(stage.draft) === JSON.stringify(draft));

/** Two drafts with the same key search for the same thing, though maybe not for as long. */
function searchKey({ options, ...draft }: PlanDraft, family: FamilyForm): string {
  const bearing = family.options.filter(({ name, after_search }) => name !== "effort" && !after_search);
  return JSON.stringify([draft, bearing.map(({ name, initial }) => options[name] ?? initial)]);
}

/**
 * The draft's plan. A search runs round by round, so that it shows progress and can be ended with its best so far.
 * With more effort it goes on from where it ended; `longer` is the options that ask for that, while it could help.
 */
export function usePlan(project: Project, draft: PlanDraft, family: FamilyForm) {
  const [search, setSearch] = useState<PlanSearch | null>(null);
  const enough = useRef(false);
  const ended = useRef<{ key: string; effort: number; found: PlanSearch } | null>(null);
  const taken = stageOf(project, draft)?.plan;
  const effort = Number(draft.options.effort ?? 1);
  const work = useWork<Plan>(
    async (engine, signal) => {
      enough.current = false;
      setSearch(null);
      if (taken) return taken;
      const key = searchKey(draft, family);
      const before = ended.current?.key === key && ended.current.effort <= effort ? ended.current : null;
      let found = before?.found;
      if (!found || (before?.effort !== effort && found.can_improve)) {
        do {
          found = await engine.call("search_plan", { ...draft, search: found });
          if (found.done < found.rounds) setSearch(found);
        } while (found.done < found.rounds && !enough.current && !signal.aborted);
      }
      if (!signal.aborted) ended.current = { key, effort, found };
      return withOwnNames(engine, await engine.call("plan", { ...draft, search: found.rounds ? found : null }), draft);
    },
    [draft, taken],
  );
  const endSearch = () => {
    enough.current = true;
  };
  const mostEffort = family.options.find(({ name }) => name === "effort")?.most ?? 0;
  const canImprove = !work.busy && work.value && !taken && ended.current?.found.can_improve && 2 * effort <= mostEffort;
  return {
    work,
    search: work.busy ? search : null,
    endSearch,
    longer: canImprove ? { effort: String(2 * effort) } : null,
  };
}
