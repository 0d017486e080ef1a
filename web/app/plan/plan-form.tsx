import type { FamilyForm, Plan, PlanOption } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { draftFactors, holdsFactors } from "../../project/factor-text.ts";
import type { PlanDraft } from "../../project/project.ts";
import { freshSeed, SEED } from "../../project/seed.ts";
import { Field, OptionField, Select, Tick } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { TextInput } from "../controls/text-input.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { FactorEditor } from "./factor-editor.tsx";

/** The options of text in which measured values are typed. In the others, a comma between digits parts two counts. */
const WITH_NUMBERS = ["constraints", "forbid"];

function ValueField({ option, value, onSet }: { option: PlanOption; value: string; onSet(value: string): void }) {
  const { kind, label, help, choices, initial } = option;
  if (kind === "flag") {
    return (
      <div class="field">
        <Tick checked={value === "true"} onTick={(on) => onSet(String(on))}>
          {plainText(label)}
        </Tick>
        {help && <small>{plainText(help)}</small>}
      </div>
    );
  }
  return (
    <Field label={label} help={help} class={kind === "count" ? "number" : kind}>
      {(id) =>
        kind === "choice" ? (
          <Select id={id} value={value} choices={choices} onChoose={onSet} />
        ) : (
          <TextInput
            id={id}
            value={value}
            placeholder={initial}
            numbers={kind === "number" || WITH_NUMBERS.includes(option.name) ? "any" : undefined}
            inputMode={kind === "count" ? "numeric" : undefined}
            onCommit={(typed) =>
              onSet((kind === "number" ? typed.replace(/^(\s*-?\d*),(?=\d+\s*$)/, "$1.") : typed).trim() || initial)
            }
          />
        )
      }
    </Field>
  );
}

/** The form of any family, made from the description of its options. `plan` is the last one that it gave. */
export function PlanForm({ family, draft, plan }: { family: FamilyForm; draft: PlanDraft; plan?: Plan }) {
  const { dispatch } = useWorkspace();
  const textOf = ({ name, initial }: PlanOption) => draft.options[name] ?? initial;
  const factorsFor = (option: PlanOption) => draftFactors(draft, option);
  const named = family.options.filter(holdsFactors);
  const planned = plan?.kind === family.kind ? plan.factors.map(({ name }) => name) : [];

  const fieldOf = (option: PlanOption) => {
    const key = `${family.kind} ${option.name}`;
    if (!holdsFactors(option)) {
      return (
        <ValueField
          key={key}
          option={option}
          value={textOf(option)}
          onSet={(value) => dispatch({ type: "draft", options: { [option.name]: value } })}
        />
      );
    }
    const before = named.slice(0, named.indexOf(option)).flatMap(factorsFor).length;
    return (
      <FactorEditor
        key={key}
        option={option}
        factors={factorsFor(option)}
        unnamed={planned.slice(before)}
        onEdit={(factors) => dispatch({ type: "draft", factors: { [option.name]: factors } })}
      />
    );
  };
  const rare = family.options.filter((option) => option.rare);
  const hidesMap = rare.some(({ name }) => name === "field-width");
  return (
    <>
      {family.options.filter((option) => !option.rare).map(fieldOf)}
      {rare.length > 0 && (
        <Fold summary={hidesMap ? inWords("More options, and a field map") : inWords("More options")}>
          {rare.map(fieldOf)}
        </Fold>
      )}
      <div class="controls">
        <OptionField
          option={SEED}
          value={draft.seed}
          onSet={(seed) => dispatch({ type: "draft", seed: Number(seed ?? freshSeed()) })}
        />
        <button type="button" onClick={() => dispatch({ type: "draft", seed: freshSeed() })}>
          {inWords("Randomize again")}
        </button>
      </div>
    </>
  );
}
