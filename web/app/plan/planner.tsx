// The form of one kind of plan, beside the plan that it makes.

import type { FamilyForm } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { rounded, say } from "../../language/say.ts";
import type { PlanDraft } from "../../project/project.ts";
import { ExerciseOnPlan } from "../classroom/exercise-on-plan.tsx";
import { SideForm } from "../controls/side-form.tsx";
import { WorkStatus } from "../controls/work.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { AllKinds } from "./all-kinds.tsx";
import { PlanForm } from "./plan-form.tsx";
import { PlanTopics } from "./plan-topics.tsx";
import { ResolutionPicker } from "./resolution-picker.tsx";
import { TakeUp } from "./take-up.tsx";
import { stageOf, usePlan } from "./use-plan.ts";

function DraftNotice() {
  const { project, dispatch } = useWorkspace();
  if (project.stages.length === 0) return <p class="draft flag">{inWords("Draft")}</p>;
  return (
    <div class="note warning draft" role="status">
      <p>
        <strong class="flag">{inWords("Draft")} </strong>
        {inWords("This is not the plan of the runs in your sheet, which are as they were.")}
      </p>
      <div class="actions">
        <button type="button" onClick={() => dispatch({ type: "drop_draft" })}>
          {inWords("Back to the plan in use")}
        </button>
      </div>
    </div>
  );
}

export function Planner({ family, draft, onBack }: { family: FamilyForm; draft: PlanDraft; onBack(): void }) {
  const { project, dispatch } = useWorkspace();
  const { work, search, endSearch, longer } = usePlan(project, draft, family);
  const isDraft = !stageOf(project, draft);
  return (
    <div class="planner">
      <SideForm>
        <AllKinds onBack={onBack} />
        <h1>{plainText(family.label)}</h1>
        <p>{plainText(family.help)}</p>
        <PlanForm family={family} draft={draft} plan={work.value} />
        <TakeUp draft={draft} work={work} />
        <ExerciseOnPlan draft={draft} work={work} />
      </SideForm>
      <article class="page" aria-busy={work.busy}>
        {isDraft && <DraftNotice />}
        {family.kind === "fraction" && <ResolutionPicker family={family} draft={draft} plan={work.value} />}
        {search ? (
          <p class="working" role="status">
            <progress aria-label={inWords("Search")} value={search.done} max={search.rounds} />{" "}
            {inWords("Searching. Best so far: {merit}", { merit: rounded(search.merit, { decimals: 4 }) })}
            <button type="button" onClick={endSearch}>
              {inWords("Stop and keep the best")}
            </button>
          </p>
        ) : (
          <WorkStatus work={work} label={say("Making the plan")} />
        )}
        {longer && (
          <p class="actions">
            <button type="button" onClick={() => dispatch({ type: "draft", options: longer })}>
              {inWords("Search longer")}
            </button>
            <small>
              {inWords("This is the best plan found so far. A longer search may find a slightly better one.")}
            </small>
          </p>
        )}
        <div class={work.busy ? "stale" : undefined}>
          {work.value && <PlanTopics plan={work.value} isDraft={isDraft} />}
        </div>
      </article>
    </div>
  );
}
