import type { Plan } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { applyChange } from "../../project/changes.ts";
import { settingOf } from "../../project/options.ts";
import { emptyProject, type PlanDraft } from "../../project/project.ts";
import { MEASURE } from "../../project/wishes.ts";
import { Linked } from "../controls/linked.tsx";
import type { Work } from "../controls/work.tsx";
import { useWhenDone } from "../controls/work.tsx";
import { stageOf } from "../plan/use-plan.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { withOwnExercise } from "./starting-points.ts";

const OFFER = say("For the classroom: <exercises>set an exercise on this plan</exercises>.");

/** Leads from the plan on show to an exercise on it. A project that has other runs is left as it is. */
export function ExerciseOnPlan({ draft, work }: { draft: PlanDraft; work: Work<Plan> }) {
  const { engine, project, dispatch, openOver, go } = useWorkspace();

  const takeUp = useWhenDone(work, async (plan) => {
    const isInUse = stageOf(project, draft) !== undefined;
    if (isInUse && project.exercise) return go("exercises");
    const isNew = !isInUse && project.sheet.columns.length > 0;
    const start = isNew ? { ...emptyProject, title: plainText(plan.name), draft } : project;
    const responses = settingOf(project.planSettings, MEASURE).slice(0, 1);
    const made = await withOwnExercise(
      engine,
      isInUse ? project : applyChange(start, { type: "use_plan", plan, draft, responses }),
    );
    dispatch(isNew ? { type: "drop_draft" } : { type: "replace", project: made });
    if (isNew) openOver(made, "exercises");
    else go("exercises");
  });

  return (
    <p class="classroom-links">
      <Linked text={OFFER} onFollow={takeUp} />
    </p>
  );
}
