// Form fields.

import type { JSX } from "preact";
import { useId, useLayoutEffect, useState } from "preact/hooks";
import { plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import { type Choice, type Option, type OptionValue, parseOption } from "../../project/options.ts";
import { withPoint } from "../../project/typed-numbers.ts";
import type { Children } from "./children.ts";
import { TextInput, type TextInputProps, useChecked } from "./text-input.tsx";

const tooltip = (title: Text = "") => plainText(title) || undefined;

interface SelectProps {
  value: string;
  choices: readonly Choice[];
  onChoose(value: string): void;
  id?: string;
  "aria-label"?: string;
}

export const Select = ({ value, choices, onChoose, ...rest }: SelectProps) => (
  <select {...rest} value={value} onChange={({ currentTarget }) => onChoose(currentTarget.value)}>
    {choices.map((choice) => (
      <option key={choice.value} value={choice.value}>
        {plainText(choice.label)}
      </option>
    ))}
  </select>
);

interface SliderProps {
  id: string;
  value: number;
  min: number;
  max: number;
  step: number;
  onMove(value: number): void;
  /** When it is let go. */
  onSettle?(value: number): void;
}

export const Slider = ({ onMove, onSettle, ...rest }: SliderProps) => (
  <input
    {...rest}
    type="range"
    onInput={({ currentTarget }) => onMove(currentTarget.valueAsNumber)}
    onChange={({ currentTarget }) => onSettle?.(currentTarget.valueAsNumber)}
  />
);

export const Tick = (props: { checked: boolean; onTick(checked: boolean): void; title?: Text; children: Children }) => (
  <label class="tick" title={tooltip(props.title)}>
    <input
      type="checkbox"
      checked={props.checked}
      onChange={({ currentTarget }) => props.onTick(currentTarget.checked)}
    />
    <span>{props.children}</span>
  </label>
);

interface FieldProps {
  label: Text;
  /** Shown under the control. */
  help?: Text;
  /** Shown there instead. */
  problem?: Text;
  title?: Text;
  class?: string;
  children(id: string): JSX.Element;
}

export function Field({ label, help, problem, title, class: kind = "", children }: FieldProps) {
  const id = useId();
  return (
    <div class={`field ${kind}${problem ? " refused" : ""}`} title={tooltip(title)}>
      <label for={id}>{plainText(label)}</label>
      {children(id)}
      {problem ? <small role="alert">{plainText(problem)}</small> : help && <small>{plainText(help)}</small>}
    </div>
  );
}

/** A field whose `onCommit` may throw Refusal. `name` tells it from the others of its step. */
export function CheckedField({
  name,
  field,
  ...input
}: { name: string; field: Omit<FieldProps, "children"> } & TextInputProps) {
  const { problem, props } = useChecked(name, input);
  return (
    <Field {...field} problem={problem}>
      {(id) => <TextInput id={id} {...input} {...props} />}
    </Field>
  );
}

interface OptionFieldProps {
  option: Option;
  value: OptionValue | null;
  /** Null asks for the default. */
  onSet(value: OptionValue | null): void;
  /** The value is no part of the project. */
  isPassing?: boolean;
}

/** The control for any option. */
export function OptionField({ option, value, onSet, isPassing }: OptionFieldProps) {
  // A section's value changes only when the section is rebuilt, but a tick must show at once.
  const [latest, setLatest] = useState<OptionValue>();
  useLayoutEffect(() => setLatest(undefined), [JSON.stringify(value)]);
  const shown = latest ?? value;
  const tick = (next: OptionValue) => {
    setLatest(next);
    onSet(next);
  };
  const { label, help } = option;
  if (option.kind === "switch") {
    return (
      <Tick checked={shown === true} onTick={tick} title={help}>
        {plainText(label)}
      </Tick>
    );
  }
  if (option.kind === "list" && option.choices) {
    const ticked: readonly string[] = Array.isArray(shown) ? shown : [];
    return (
      <fieldset class="field ticks" title={tooltip(help)}>
        <legend>{plainText(label)}</legend>
        {option.choices.map(({ value: item, label: words }) => (
          <Tick
            key={item}
            checked={ticked.includes(item)}
            onTick={(on) => tick(on ? [...ticked, item] : ticked.filter((other) => other !== item))}
          >
            {plainText(words)}
          </Tick>
        ))}
      </fieldset>
    );
  }
  const choices = "choices" in option && option.choices;
  if (choices) {
    return (
      <Field label={label} title={help} class="choice">
        {(id) => <Select id={id} value={String(value ?? "")} choices={choices} onChoose={onSet} />}
      </Field>
    );
  }
  return (
    <CheckedField
      name={option.key}
      field={{ label, title: help, class: option.kind }}
      isPassing={isPassing}
      numbers={option.kind === "number" || option.hasNumbers ? "any" : undefined}
      value={Array.isArray(value) ? value.join(", ") : String(value ?? "")}
      onCommit={(typed) =>
        onSet(typed.trim() ? parseOption(option, option.kind === "number" ? withPoint(typed) : typed, label) : null)
      }
      {...(option.kind === "text" && { placeholder: option.placeholder, multiline: option.multiline })}
      {...(option.kind === "number" && (option.min ?? -1) >= 0 && { inputMode: "decimal" })}
    />
  );
}
