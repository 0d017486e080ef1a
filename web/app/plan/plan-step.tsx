import { useState } from "preact/hooks";
import type { FamilyForm, Plan, PlanFactor } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { listed, rounded, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { type Carried, carriedFactors } from "../../project/carried-factors.ts";
import { planInSheet } from "../../project/laid-out.ts";
import type { PlanDraft } from "../../project/project.ts";
import { freshSeed } from "../../project/seed.ts";
import { type PlanContext, planContext } from "../../report/planning.ts";
import { planTopics } from "../../report/topics/plan/list.ts";
import { ExerciseOnPlan } from "../classroom/exercise-on-plan.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { useSaveWorkbook } from "../data/run-sheet-menu.tsx";
import { type Host, HostContext } from "../sections/host.ts";
import { MoreTopics, useOffer } from "../sections/more-topics.tsx";
import { firstView, Topics, useWantedSections } from "../sections/topics.tsx";
import { ADVISOR, askedKind, useWanted } from "../shell/wanted.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { Advisor } from "./advisor.tsx";
import { AllKinds } from "./all-kinds.tsx";
import { FamilyPicker } from "./family-picker.tsx";
import { PlanForm } from "./plan-form.tsx";
import { ResolutionPicker } from "./resolution-picker.tsx";
import { TakeUp } from "./take-up.tsx";
import { stageOf, usePlan } from "./use-plan.ts";

const MOST_NAMED = 5;

const MoreOfPlan = ({ context }: { context: PlanContext }) => <MoreTopics offer={useOffer(planTopics, context)} />;

/** What a plan shows before there are data. */
function PlanTopics({ plan, isDraft }: { plan: Plan; isDraft?: boolean }) {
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

function Planner({ family, draft, onBack }: { family: FamilyForm; draft: PlanDraft; onBack(): void }) {
  const { project, dispatch } = useWorkspace();
  const { work, search, endSearch, longer } = usePlan(project, draft, family);
  const isDraft = !stageOf(project, draft);
  return (
    <div class="planner">
      <div class="plan-form">
        <AllKinds onBack={onBack} />
        <h1>{plainText(family.label)}</h1>
        <p>{plainText(family.help)}</p>
        <PlanForm family={family} draft={draft} plan={work.value} />
        <TakeUp draft={draft} work={work} />
        <ExerciseOnPlan draft={draft} work={work} />
      </div>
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

/** Empty when the new kind of plan took all that was typed. */
function lossesInWords({ left, trimmed }: Carried): Text {
  const named = (factors: readonly PlanFactor[]) =>
    factors.length > MOST_NAMED || factors.some(({ name }) => !name)
      ? say("{count} of your factors", { count: factors.length })
      : listed(factors.map(({ name }) => name));
  if (trimmed.length === 0)
    return left.length ? say("This kind of plan has no place for {left}.", { left: named(left) }) : "";
  return left.length
    ? say("This kind of plan has no place for {left}, and takes only two levels for {trimmed}.", {
        left: named(left),
        trimmed: named(trimmed),
      })
    : say("This kind of plan takes only two levels for {trimmed}.", { trimmed: named(trimmed) });
}

export function PlanStep() {
  const { project, dispatch, tell } = useWorkspace();
  const { draft } = project;
  const [choosing, setChoosing] = useState(false);
  const [advising, setAdvising] = useState(false);
  const work = useWork((engine) => engine.call("families", {}), []);
  const families = work.value;
  const family = families?.find(({ kind }) => kind === draft?.kind);
  const choose = (kind: string) => {
    const next = families?.find((known) => known.kind === kind);
    if (next && next !== family) {
      const carried = draft && family ? carriedFactors(family, draft, next) : undefined;
      dispatch({ type: "draft", kind, seed: freshSeed(), options: carried?.options, factors: carried?.factors });
      const text = carried && lossesInWords(carried);
      if (text) tell({ level: "note", text, offer: { label: say("Undo"), take: () => dispatch("undo") } });
    }
    setChoosing(false);
    scrollTo(0, 0);
  };
  useWanted([ADVISOR, ...(families ?? []).map(({ kind }) => askedKind(kind))], (id) => {
    const asked = families?.find(({ kind }) => askedKind(kind) === id);
    setAdvising(!asked);
    if (asked) choose(asked.kind);
    else setChoosing(true);
  });
  if (!families) return <WorkStatus work={work} label={say("Starting")} />;

  if (draft && family && !choosing) return <Planner family={family} draft={draft} onBack={() => setChoosing(true)} />;
  const inUse = !draft && !choosing && project.stages.at(-1)?.plan;
  if (inUse) {
    return (
      <article class="page">
        <AllKinds onBack={() => setChoosing(true)} />
        <h1>{inWords("The plan in use")}</h1>
        <PlanTopics plan={inUse} />
      </article>
    );
  }

  const follow = () => {
    setAdvising(false);
    setChoosing(false);
    scrollTo(0, 0);
  };
  if (advising) return <Advisor onChosen={follow} onBack={() => setAdvising(false)} />;
  return (
    <article class="gallery">
      <h1>{inWords("Plan an experiment")}</h1>
      <p class="lead">
        {inWords(
          `Say what you want to learn and compare the plans that suit, or go straight to a kind below. You will see
          what a plan can show before you run it.`,
        )}
      </p>
      <p>
        <button type="button" class="primary" onClick={() => setAdvising(true)}>
          {inWords("Help me choose")}
        </button>
      </p>
      <FamilyPicker families={families} onChoose={choose} />
    </article>
  );
}
