import { useState } from "preact/hooks";
import type { FamilyForm, Plan } from "../../engine/engine.ts";
import { applyChange } from "../../project/changes.ts";
import { emptyProject, type PlanDraft } from "../../project/project.ts";
import { freshSeed } from "../../project/seed.ts";
import { planTopics } from "../../report/plan-topics/list.ts";
import { planContext } from "../../report/planning.ts";
import { Field, TextInput } from "../fields.tsx";
import { type Host, HostContext } from "../sections/host.ts";
import { firstView, Topics } from "../sections/topics.tsx";
import { useWork, WorkStatus } from "../work.tsx";
import { messageOf, useWorkspace } from "../workspace.ts";
import { FamilyPicker } from "./family-picker.tsx";
import { PlanForm } from "./plan-form.tsx";
import { stageOf, usePlan } from "./use-plan.ts";

/** What a plan shows before there are data. */
function PlanTopics({ plan }: { plan: Plan }) {
  const { project, dispatch, go } = useWorkspace();
  const [picked, pick] = useState<readonly number[]>([]);
  const work = useWork(
    (engine) => firstView(planTopics, planContext(engine, project, plan)),
    [plan, project.planSettings],
  );
  const host: Host = {
    act: ({ change, step }) => dispatch(change) && step && go(step),
    set: (key, value) => dispatch({ type: "plan_setting", key, value }),
    picked,
    pick,
  };
  const view = work.value;
  return (
    <HostContext.Provider value={host}>
      <div aria-busy={work.busy}>
        {view &&
          (["head", "first", "demand"] as const).map((placement) => (
            <Topics key={placement} view={view} placement={placement} />
          ))}
      </div>
      <WorkStatus work={work} />
    </HostContext.Provider>
  );
}

/** `plan` is absent while the draft has none. */
function TakeUp({ draft, plan }: { draft: PlanDraft; plan?: Plan }) {
  const { project, dispatch, open, go, say } = useWorkspace();
  const [responses, setResponses] = useState("response");
  if (stageOf(project, draft)) {
    return (
      <div class="take-up">
        <button type="button" class="primary" onClick={() => go("data")}>
          Go to the run sheet
        </button>
        <small>This is the plan in use.</small>
      </div>
    );
  }
  const hasData = project.sheet.columns.length > 0;
  const takeUp = () => {
    if (!plan) return;
    const names = responses.split(",").flatMap((name) => name.trim() || []);
    const change = { type: "use_plan", plan, draft, responses: names.length ? names : ["response"] } as const;
    try {
      if (hasData) open(applyChange({ ...emptyProject, draft, planSettings: project.planSettings }, change), "data");
      else if (dispatch(change)) go("data");
    } catch (fault) {
      say({ level: "warning", text: messageOf(fault) });
    }
  };
  return (
    <div class="take-up">
      <Field label="What you will measure" help="One name, or several with commas between.">
        {(id) => <TextInput id={id} value={responses} onCommit={setResponses} />}
      </Field>
      <button type="button" class="primary" disabled={!plan} onClick={takeUp}>
        Make the run sheet
      </button>
      {hasData && <small>It starts a new project.</small>}
    </div>
  );
}

function Planner({ family, draft, onBack }: { family: FamilyForm; draft: PlanDraft; onBack(): void }) {
  const { work, search, endSearch } = usePlan(useWorkspace().project, draft);
  return (
    <div class="planner">
      <div class="plan-form">
        <button type="button" class="link back" onClick={onBack}>
          All kinds of plan
        </button>
        <h1>{family.label}</h1>
        <p>{family.help}</p>
        <PlanForm family={family} draft={draft} plan={work.value} />
        <TakeUp draft={draft} plan={work.busy ? undefined : work.value} />
      </div>
      <article class="page" aria-busy={work.busy}>
        {search ? (
          <p class="working" role="status">
            <progress aria-label="Search" value={search.done} max={search.rounds} /> Searching. Best so far:{" "}
            {search.merit.toFixed(4)}
            <button type="button" onClick={endSearch}>
              Stop and keep the best
            </button>
          </p>
        ) : (
          <WorkStatus work={work} label="Making the plan" />
        )}
        <div class={work.busy ? "stale" : undefined}>{work.value && <PlanTopics plan={work.value} />}</div>
      </article>
    </div>
  );
}

export function PlanStep() {
  const { project, dispatch } = useWorkspace();
  const { draft } = project;
  const [choosing, setChoosing] = useState(false);
  const work = useWork((engine) => engine.call("families", {}), []);
  const families = work.value;
  if (!families) return <WorkStatus work={work} label="Starting" />;

  const family = families.find(({ kind }) => kind === draft?.kind);
  if (draft && family && !choosing) return <Planner family={family} draft={draft} onBack={() => setChoosing(true)} />;
  const pasted = !draft && !choosing && project.stages.at(-1)?.plan;
  if (pasted) {
    return (
      <article class="page">
        <button type="button" class="link back" onClick={() => setChoosing(true)}>
          All kinds of plan
        </button>
        <h1>The plan in use</h1>
        <PlanTopics plan={pasted} />
      </article>
    );
  }
  const choose = (kind: string) => {
    if (kind !== draft?.kind) dispatch({ type: "draft", kind, seed: freshSeed() });
    setChoosing(false);
    scrollTo(0, 0);
  };
  return (
    <article class="gallery">
      <h1>Plan an experiment</h1>
      <p class="lead">
        Choose the kind that fits how your runs can be made. You will see what it can show before you run it.
      </p>
      <FamilyPicker families={families} onChoose={choose} />
    </article>
  );
}
