import { useEffect, useState } from "preact/hooks";
import type { Plan } from "../../engine/engine.ts";
import { applyChange } from "../../project/changes.ts";
import { emptyProject, type PlanDraft } from "../../project/project.ts";
import { Field, TextInput } from "../fields.tsx";
import type { Work } from "../work.tsx";
import { messageOf, useWorkspace } from "../workspace.ts";
import { stageOf } from "./use-plan.ts";

/** Turns the draft's plan into the project's run sheet. */
export function TakeUp({ draft, work }: { draft: PlanDraft; work: Work<Plan> }) {
  const { project, dispatch, open, go, say } = useWorkspace();
  const [responses, setResponses] = useState("response");
  const [wanted, setWanted] = useState(false);
  const hasData = project.sheet.columns.length > 0;

  // The click may come straight from a field, while the plan for its new value is still being made.
  useEffect(() => {
    if (!wanted || work.busy) return;
    setWanted(false);
    if (!work.value) return;
    const names = responses.split(",").flatMap((name) => name.trim() || []);
    const change = {
      type: "use_plan",
      plan: work.value,
      draft,
      responses: names.length ? names : ["response"],
    } as const;
    try {
      if (hasData) open(applyChange({ ...emptyProject, draft, planSettings: project.planSettings }, change), "data");
      else if (dispatch(change)) go("data");
    } catch (fault) {
      say({ level: "warning", text: messageOf(fault) });
    }
  }, [wanted, work.busy]);

  return stageOf(project, draft) ? (
    <div class="take-up">
      <button type="button" class="primary" onClick={() => go("data")}>
        Go to the run sheet
      </button>
      <small>This is the plan in use.</small>
    </div>
  ) : (
    <div class="take-up">
      <Field label="What you will measure" help="One name, or several with commas between.">
        {(id) => <TextInput id={id} value={responses} onCommit={setResponses} />}
      </Field>
      <button type="button" class="primary" disabled={!work.busy && !work.value} onClick={() => setWanted(true)}>
        Make the run sheet
      </button>
      {hasData && <small>It starts a new project.</small>}
    </div>
  );
}
