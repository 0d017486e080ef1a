import { useState } from "preact/hooks";
import type { AdviceRequest, AdvisedPlan, PlanOption, Purpose } from "../../engine/engine.ts";
import type { NumberOption } from "../../project/options.ts";
import { capitalized, figure } from "../../report/compose.ts";
import { plainFigure } from "../../report/plain.ts";
import { Field, OptionField, Select, TextInput, Tick } from "../fields.tsx";
import { useWork, WorkStatus } from "../work.tsx";
import { FactorEditor } from "./factor-editor.tsx";

const PURPOSES: readonly { value: Purpose; label: string }[] = [
  { value: "compare", label: "Compare treatments" },
  { value: "screen", label: "Find the factors that matter" },
  { value: "model", label: "Measure effects and interactions" },
  { value: "optimize", label: "Find the best settings" },
];

const FACTORS: PlanOption = {
  name: "factors",
  kind: "factor_list",
  label: "Factors",
  help: "",
  initial: "",
  least: 1,
  most: 30,
  choices: [],
  rare: false,
  after_search: false,
};

const NUMBERS = [
  {
    key: "budget",
    label: "Most runs",
    help: "The budget. Leave it empty for no limit.",
    min: 2,
    max: 1000,
    whole: true,
  },
  {
    key: "block_size",
    label: "Runs in a day or batch",
    help: "Leave it empty if all runs are alike.",
    min: 2,
    max: 1000,
    whole: true,
  },
  { key: "sd", label: "Noise", help: "The standard deviation of repeated runs.", min: 0 },
  { key: "difference", label: "Difference that matters", help: "In the response's units.", min: 0 },
] as const;

const FIRST_WISHES: AdviceRequest = {
  purpose: "screen",
  factors: Array.from({ length: 4 }, () => ({ name: "", unit: "", levels: [] })),
  hard: [],
  interactions: "",
  block_size: 0,
  budget: 0,
  sd: 1,
  difference: 2,
};

/** Kept while the page is open, so that a look at one plan does not lose the answers. */
let lastWishes = FIRST_WISHES;

function AdvisedCard({ plan, first, onChoose }: { plan: AdvisedPlan; first: boolean; onChoose(): void }) {
  const power = plan.power === null ? "no test of effects" : `power ${plainFigure(figure(plan.power, "percent"))}`;
  return (
    <li>
      <button type="button" class="card-title" onClick={onChoose}>
        {capitalized(plan.name)}
      </button>
      <p>
        <strong>
          {first && "Advised: "}
          {plan.runs} runs
        </strong>
        , {plan.error_df} error df, {power}
        <br />
        {plan.estimates}. {plan.trade_off}
      </p>
    </li>
  );
}

/** From what the user wants to a few plans, side by side. */
export function Advisor({ onChoose, onBack }: { onChoose(plan: AdvisedPlan): void; onBack(): void }) {
  const [wishes, setWishes] = useState(lastWishes);
  const wish = (part: Partial<AdviceRequest>) => {
    lastWishes = { ...wishes, ...part };
    setWishes(lastWishes);
  };
  const work = useWork((engine) => engine.call("advice", wishes), [wishes]);
  const { factors, hard } = wishes;
  return (
    <div class="planner">
      <div class="plan-form">
        <button type="button" class="link back" onClick={onBack}>
          All kinds of plan
        </button>
        <h1>Help me choose</h1>
        <Field label="What you want to do" class="choice">
          {(id) => (
            <Select
              id={id}
              value={wishes.purpose}
              choices={PURPOSES}
              onChoose={(purpose) => wish({ purpose: purpose as Purpose })}
            />
          )}
        </Field>
        <FactorEditor
          option={FACTORS}
          factors={factors}
          unnamed={[..."ABCDEFGHJKLMNOPQRSTUVWXYZ"]}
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
          <legend>Hard to change</legend>
          {factors.map(({ name }, i) => (
            <Tick
              checked={hard.includes(i)}
              onTick={(on) => wish({ hard: on ? [...hard, i] : hard.filter((other) => other !== i) })}
            >
              {name || `Factor ${i + 1}`}
            </Tick>
          ))}
        </fieldset>
        <Field label="Suspected interactions" help="Such as A:B, A:C." class="text">
          {(id) => (
            <TextInput id={id} value={wishes.interactions} onCommit={(interactions) => wish({ interactions })} />
          )}
        </Field>
        <div class="controls">
          {NUMBERS.map((option) => (
            <OptionField
              key={option.key}
              option={{ ...option, kind: "number", default: null } satisfies NumberOption}
              value={wishes[option.key] || null}
              onSet={(value) => wish({ [option.key]: value ?? FIRST_WISHES[option.key] })}
            />
          ))}
        </div>
      </div>
      <article class="page" aria-busy={work.busy}>
        <h2>Plans that suit</h2>
        <WorkStatus work={work} label="Comparing plans" />
        <div class={work.busy ? "stale" : undefined}>
          <ul class="cards">
            {work.value?.plans.map((plan, i) => (
              <AdvisedCard plan={plan} first={i === 0} onChoose={() => onChoose(plan)} />
            ))}
          </ul>
          {work.value?.notes.map((line) => (
            <p>{line}</p>
          ))}
        </div>
        <p class="footnote">
          Power is the chance that the weakest test of a main effect finds the difference that matters, at the 5% level.
          It and the error df take the terms that you did not ask for as noise.
        </p>
      </article>
    </div>
  );
}
