import type { PlanFactor, PlanOption } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { areNumbered, levelsOf, MOST_COUNTED, numbered } from "../../project/factor-text.ts";
import { CheckedField, Field } from "../controls/fields.tsx";
import { TextInput, useChecked } from "../controls/text-input.tsx";

function levelsText(levels: readonly string[], separator: string, counts = true): string {
  if (counts && areNumbered(levels)) return String(levels.length);
  return levels.join(separator === ", " && levels.some((level) => level.includes(",")) ? "; " : separator);
}

interface EditorProps {
  option: PlanOption;
  factors: readonly PlanFactor[];
  /** The names that unnamed factors get. */
  unnamed: readonly string[];
  /** A large number by itself is a count, as of varieties, even where levels may be left out. */
  countsMany?: boolean;
  onEdit(factors: PlanFactor[]): void;
}

function EntriesEditor({
  option,
  factors: [factor = { name: "", unit: "", levels: [] }],
  unnamed,
  onEdit,
}: EditorProps) {
  const edit = (part: Partial<PlanFactor>) => onEdit([{ ...factor, ...part }]);
  const listed = levelsText(factor.levels, "\n");
  return (
    <div class="entries">
      <CheckedField
        name={option.name}
        field={{ label: option.label, help: say("How many, or their names: one to a line, or with commas between.") }}
        multiline
        numbers="several"
        rows={Math.min(8, Math.max(2, listed.split("\n").length))}
        value={listed}
        onCommit={(typed) => edit({ levels: levelsOf(typed) })}
      />
      <Field label={say("Their column's name")}>
        {(id) => <TextInput id={id} value={factor.name} placeholder={unnamed[0]} onCommit={(name) => edit({ name })} />}
      </Field>
      <Field label={say("Unit")}>
        {(id) => <TextInput id={id} value={factor.unit} onCommit={(unit) => edit({ unit })} />}
      </Field>
    </div>
  );
}

function FactorRow(props: EditorProps & { at: number }) {
  const { option, factors, unnamed, onEdit, at } = props;
  const factor = factors[at] ?? { name: "", unit: "", levels: [] };
  const optional = option.kind === "factor_list";
  const edit = (part: Partial<PlanFactor>) => onEdit(factors.with(at, { ...factor, ...part }));
  const which = say("{list} {number}", { list: option.label, number: at + 1 });
  const levels = useChecked(`${option.name} ${at}`, {
    value: levelsText(factor.levels, ", ", !optional || factor.levels.length > MOST_COUNTED),
    onCommit: (typed) => edit({ levels: levelsOf(typed, optional && !props.countsMany ? MOST_COUNTED : undefined) }),
  });
  return (
    <div class="factor">
      <TextInput
        aria-label={inWords("{which}: name", { which })}
        value={factor.name}
        placeholder={unnamed[at]}
        onCommit={(name) => edit({ name })}
      />
      <TextInput
        aria-label={inWords("{which}: levels", { which })}
        placeholder={optional ? say("low, high") : ""}
        numbers="several"
        {...levels.props}
      />
      <TextInput
        aria-label={inWords("{which}: unit", { which })}
        value={factor.unit}
        onCommit={(unit) => edit({ unit })}
      />
      <button
        type="button"
        class="quiet"
        aria-label={inWords("Remove {which}", { which })}
        disabled={factors.length <= option.least}
        onClick={() => onEdit(factors.toSpliced(at, 1))}
      >
        ×
      </button>
      {levels.problem && <small role="alert">{plainText(levels.problem)}</small>}
    </div>
  );
}

/** The user's own names, levels and units for an option of one of the factor kinds. */
export function FactorEditor(props: EditorProps) {
  const { option, factors, onEdit } = props;
  if (option.kind === "entries") return <EntriesEditor {...props} />;
  const optional = option.kind === "factor_list";
  const isBlend = option.name === "ingredients";
  const added = { name: "", unit: "", levels: optional ? [] : numbered(2) };
  return (
    <fieldset class="factors">
      <legend>{plainText(option.label)}</legend>
      <div class="factor headings" aria-hidden="true">
        <span>{inWords("Name")}</span>
        <span>{isBlend ? inWords("Bounds") : inWords("Levels")}</span>
        <span>{inWords("Unit")}</span>
      </div>
      {factors.map((_, at) => (
        <FactorRow {...props} at={at} />
      ))}
      <div class="factor-foot">
        <button
          type="button"
          class="link"
          disabled={factors.length >= option.most}
          onClick={() => onEdit([...factors, added])}
        >
          {isBlend ? inWords("Add an ingredient") : inWords("Add a factor")}
        </button>
        <small>
          {isBlend
            ? inWords("Bounds, such as 0.1, 0.6, may be left out.")
            : optional
              ? inWords("Levels, such as 150, 180, may be left out.")
              : inWords("Levels: how many, or a list such as 150, 180.")}
        </small>
      </div>
    </fieldset>
  );
}
