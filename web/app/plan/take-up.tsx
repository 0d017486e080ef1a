import type { Column, Plan } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { applyChange } from "../../project/changes.ts";
import { parseOption, settingOf } from "../../project/options.ts";
import { ownName } from "../../project/own-names.ts";
import { emptyProject, type PlanDraft, type Project } from "../../project/project.ts";
import { MEASURE } from "../../project/wishes.ts";
import { Field } from "../controls/fields.tsx";
import { TextInput } from "../controls/text-input.tsx";
import type { Work } from "../controls/work.tsx";
import { useWhenDone } from "../controls/work.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { stageOf } from "./use-plan.ts";

const measuredIn = ({ planSettings }: Project) =>
  MEASURE.key in planSettings ? settingOf(planSettings, MEASURE) : MEASURE.default.map(ownName);

export function MeasureField() {
  const { project, dispatch } = useWorkspace();
  const commit = (typed: string) => {
    const value = /[^,\s]/.test(typed) ? parseOption(MEASURE, typed, MEASURE.label) : null;
    dispatch({ type: "plan_setting", key: MEASURE.key, value });
  };
  return (
    <Field label={MEASURE.label} help={say("One name, or several with commas between.")}>
      {(id) => <TextInput id={id} value={measuredIn(project).join(", ")} onCommit={commit} />}
    </Field>
  );
}

/** Whether the sheet has anything but the runs of one plan. */
function holdsWork({ sheet, stages, levels, exercise }: Project): boolean {
  const planned = stages[0]?.plan.runs.columns ?? [];
  const isAsPlanned = ({ name, cells }: Column) =>
    !cells.some(Boolean) || planned.find((column) => column.name === name)?.cells.join("\n") === cells.join("\n");
  const isRenamed = sheet.columns.some(({ id }) => id) || Object.keys(levels).length > 0;
  return exercise !== null || isRenamed || !sheet.columns.every(isAsPlanned);
}

/** Turns the draft's plan into the project's run sheet. */
export function TakeUp({ draft, work }: { draft: PlanDraft; work: Work<Plan> }) {
  const { project, dispatch, openOver, go } = useWorkspace();

  const hasData = holdsWork(project);

  const takeUp = useWhenDone(work, (plan) => {
    const change = { type: "use_plan", plan, draft, responses: measuredIn(project) } as const;
    if (!hasData) return dispatch(change) && go("data");
    const { planSettings, wishes } = project;
    const title = project.title ? inWords("{title}, new plan", { title: project.title }) : plainText(plan.name);
    const started = applyChange({ ...emptyProject, title, draft, planSettings, wishes }, change);
    dispatch({ type: "drop_draft" });
    return openOver(started, "data");
  });

  return stageOf(project, draft) ? (
    <div class="take-up">
      <button type="button" class="primary" onClick={() => go("data")}>
        {inWords("Go to the run sheet")}
      </button>
      <small>{inWords("This is the plan in use.")}</small>
    </div>
  ) : (
    <div class="take-up">
      <MeasureField />
      <button type="button" class="primary" disabled={!work.busy && !work.value} onClick={takeUp}>
        {inWords("Make the run sheet")}
      </button>
      {hasData && <small>{inWords("It starts a new project. Your results stay in this one.")}</small>}
    </div>
  );
}
