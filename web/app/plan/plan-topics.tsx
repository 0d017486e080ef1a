import { useState } from "preact/hooks";
import type { Plan } from "../../engine/engine.ts";
import { planInSheet } from "../../project/laid-out.ts";
import { type PlanContext, planContext } from "../../report/planning.ts";
import { planTopics } from "../../report/topics/plan/list.ts";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { useSaveWorkbook } from "../data/run-sheet-menu.tsx";
import { type Host, HostContext } from "../sections/host.ts";
import { MoreTopics, useOffer } from "../sections/more-topics.tsx";
import { firstView, Topics, useWantedSections } from "../sections/topics.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const MoreOfPlan = ({ context }: { context: PlanContext }) => <MoreTopics offer={useOffer(planTopics, context)} />;

/** What a plan shows before there are data. */
export function PlanTopics({ plan, isDraft }: { plan: Plan; isDraft?: boolean }) {
  const { project, dispatch, go } = useWorkspace();
  const [picked, pick] = useState<readonly number[]>([]);
  const work = useWork(
    async (engine) =>
      firstView(planTopics, await planContext(engine, project, plan, (!isDraft && planInSheet(project)) || null)),
    [plan, isDraft, project.planSettings, project.sheet, project.title],
  );
  const host: Host = {
    act: ({ change, step }) => dispatch(change) && step && go(step),
    set: (key, value) => dispatch({ type: "plan_setting", key, value }),
    picked,
    pick,
    saveWorkbook: useSaveWorkbook(),
  };
  const view = work.value;
  useWantedSections(work.busy || !view ? new Map() : view.sections);
  return (
    <HostContext.Provider value={host}>
      <div aria-busy={work.busy}>
        {view && (
          <>
            <Topics view={view} placement="head" />
            <Topics view={view} placement="first" />
            <MoreOfPlan context={view.context} />
          </>
        )}
      </div>
      <WorkStatus work={work} />
    </HostContext.Provider>
  );
}
