import { useState } from "preact/hooks";
import type { PlanFactor } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { listed, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { type Carried, carriedFactors } from "../../project/carried-factors.ts";
import { freshSeed } from "../../project/seed.ts";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { ADVISOR, ALL_KINDS, askedKind, useWanted } from "../shell/wanted.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { Advisor } from "./advisor.tsx";
import { AllKinds } from "./all-kinds.tsx";
import { FamilyPicker } from "./family-picker.tsx";
import { PlanTopics } from "./plan-topics.tsx";
import { Planner } from "./planner.tsx";

const MOST_NAMED = 5;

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
  useWanted([ADVISOR, ALL_KINDS, ...(families ?? []).map(({ kind }) => askedKind(kind))], (id) => {
    const asked = families?.find(({ kind }) => askedKind(kind) === id);
    setAdvising(id === ADVISOR);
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
