import type { AdviceRequest, AdvisedPlan, PlanOption, Purpose } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { freshSeed } from "../../project/seed.ts";
import { FIRST_WISHES, following, HARD_TO_CHANGE, NUMBERED_WISHES, PURPOSE, SUSPECTED } from "../../project/wishes.ts";
import { POWER_BASIS, planInFigures, planInWords } from "../../report/advice.ts";
import { Field, OptionField, Select, Tick } from "../controls/fields.tsx";
import { SideForm } from "../controls/side-form.tsx";
import { TextInput } from "../controls/text-input.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { AllKinds } from "./all-kinds.tsx";
import { FactorEditor } from "./factor-editor.tsx";
import { MeasureField } from "./take-up.tsx";

const FACTORS: PlanOption = {
  name: "factors",
  kind: "factor_list",
  label: say("Factors"),
  help: "",
  initial: "",
  least: 1,
  most: 30,
  choices: [],
  rare: false,
  after_search: false,
};

function AdvisedCard({ plan, first, onChoose }: { plan: AdvisedPlan; first: boolean; onChoose(): void }) {
  return (
    <li>
      <button type="button" class="card-title" onClick={onChoose}>
        {plainText(plan.name)}
      </button>
      <p>
        <strong>
          {first ? inWords("Advised: {figures}", { figures: planInFigures(plan) }) : plainText(planInFigures(plan))}
        </strong>
        <br />
        {plainText(planInWords(plan))}
      </p>
    </li>
  );
}

/** A card stays the same element while its kind of plan is on offer, so that a click on it waits for the new answer. */
const keyOf = (plan: AdvisedPlan, all: readonly AdvisedPlan[]) =>
  `${plan.request.kind} ${all.filter(({ request }) => request.kind === plan.request.kind).indexOf(plan)}`;

/** From what the user wants to a few plans, side by side. */
export function Advisor({ onChosen, onBack }: { onChosen(): void; onBack(): void }) {
  const { project, dispatch } = useWorkspace();
  const wishes = project.wishes ?? FIRST_WISHES;
  const wish = (part: Partial<AdviceRequest>) => dispatch({ type: "wishes", wishes: { ...wishes, ...part } });
  const naming = useWork((engine) => engine.call("factor_names", wishes), [wishes.factors]);
  const names = naming.value ?? [];
  const work = useWork((engine) => engine.call("advice", wishes), [wishes]);
  const choose = (plan: AdvisedPlan) => dispatch(following(wishes, names, plan, freshSeed())) && onChosen();
  const { factors, hard } = wishes;
  return (
    <div class="planner">
      <SideForm>
        <AllKinds onBack={onBack} />
        <h1>{inWords("Help me choose")}</h1>
        <Field label={PURPOSE.label} class="choice">
          {(id) => (
            <Select
              id={id}
              value={wishes.purpose}
              choices={PURPOSE.choices}
              onChoose={(purpose) => wish({ purpose: purpose as Purpose })}
            />
          )}
        </Field>
        <FactorEditor
          option={FACTORS}
          factors={factors}
          unnamed={names}
          countsMany={wishes.purpose === "compare"}
          onEdit={(edited) =>
            wish({
              factors: edited,
              hard:
                edited.length < factors.length
                  ? edited.flatMap((factor, i) => (hard.includes(factors.indexOf(factor)) ? [i] : []))
                  : hard,
            })
          }
        />
        <fieldset class="field ticks">
          <legend>{plainText(HARD_TO_CHANGE.label)}</legend>
          {factors.map(({ name }, i) => (
            <Tick
              checked={hard.includes(i)}
              onTick={(on) => wish({ hard: on ? [...hard, i] : hard.filter((other) => other !== i) })}
            >
              {name || names[i] || inWords("Factor {number}", { number: i + 1 })}
            </Tick>
          ))}
        </fieldset>
        <MeasureField />
        <Field label={SUSPECTED.label} help={SUSPECTED.help} class="text">
          {(id) => (
            <TextInput id={id} value={wishes.interactions} onCommit={(interactions) => wish({ interactions })} />
          )}
        </Field>
        <div class="wishes">
          {NUMBERED_WISHES.map(([field, option]) => (
            <div key={field}>
              <OptionField
                option={option}
                value={wishes[field] || null}
                onSet={(value) => wish({ [field]: value ?? FIRST_WISHES[field] })}
              />
              <small>{plainText(option.help)}</small>
            </div>
          ))}
        </div>
      </SideForm>
      <article class="page" aria-busy={work.busy || naming.busy}>
        <h2>{inWords("Plans that suit")}</h2>
        <WorkStatus work={work} label={say("Comparing plans")} />
        <div class={work.busy ? "stale" : undefined}>
          <ul class="cards">
            {work.value?.plans.map((plan, i) => (
              <AdvisedCard
                key={keyOf(plan, work.value?.plans ?? [])}
                plan={plan}
                first={i === 0}
                onChoose={() => choose(plan)}
              />
            ))}
          </ul>
          {work.value?.notes.map((line) => (
            <p>{plainText(line)}</p>
          ))}
        </div>
        <p class="footnote">{plainText(POWER_BASIS)}</p>
      </article>
    </div>
  );
}
