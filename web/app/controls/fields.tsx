// Form fields. Typed text takes effect when the user leaves the field or presses Enter, so one edit is one undo.
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useState } from "preact/hooks";
import { type Choice, type Option, type OptionValue, parseOption } from "../../project/options.ts";
import { messageOf } from "../shell/workspace.ts";

interface TextInputProps {
  value: string;
  onCommit(value: string): void;
  multiline?: boolean;
  id?: string;
  class?: string;
  placeholder?: string;
  inputMode?: "decimal" | "numeric";
  rows?: number;
  "aria-label"?: string;
  "aria-describedby"?: string;
}

export function TextInput({ value, onCommit, multiline, rows = 3, ...rest }: TextInputProps) {
  const [typed, setTyped] = useState<string | null>(null);
  type Field = HTMLInputElement | HTMLTextAreaElement;
  const commit = ({ currentTarget }: { currentTarget: Field }) => {
    setTyped(null);
    if (typed !== null && currentTarget.value !== value) onCommit(currentTarget.value);
  };
  const shared = {
    ...rest,
    value: typed ?? value,
    spellcheck: false,
    onInput: ({ currentTarget }: { currentTarget: Field }) => setTyped(currentTarget.value),
    onBlur: commit,
    onKeyDown: (event: KeyboardEvent & { currentTarget: Field }) => {
      if (event.key === "Escape") setTyped(null);
      if (event.key === "Enter" && !multiline) commit(event);
    },
  };
  return multiline ? <textarea rows={rows} {...shared} /> : <input type="text" autocomplete="off" {...shared} />;
}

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
        {choice.label}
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

export const Tick = (props: {
  checked: boolean;
  onTick(checked: boolean): void;
  title?: string;
  children: ComponentChildren;
}) => (
  <label class="tick" title={props.title}>
    <input
      type="checkbox"
      checked={props.checked}
      onChange={({ currentTarget }) => props.onTick(currentTarget.checked)}
    />
    <span>{props.children}</span>
  </label>
);

interface FieldProps {
  label: string;
  /** Shown under the control. */
  help?: string;
  title?: string;
  class?: string;
  children(id: string): JSX.Element;
}

export function Field({ label, help, title, class: kind = "", children }: FieldProps) {
  const id = useId();
  return (
    <div class={`field ${kind}`} title={title}>
      <label for={id}>{label}</label>
      {children(id)}
      {help && <small>{help}</small>}
    </div>
  );
}

interface OptionFieldProps {
  option: Option;
  value: OptionValue | null;
  /** Null asks for the default. */
  onSet(value: OptionValue | null): void;
}

/** The control for any option. */
export function OptionField({ option, value, onSet }: OptionFieldProps) {
  const [problem, setProblem] = useState("");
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
        {label}
      </Tick>
    );
  }
  if (option.kind === "list" && option.choices) {
    const ticked: readonly string[] = Array.isArray(shown) ? shown : [];
    return (
      <fieldset class="field ticks" title={help}>
        <legend>{label}</legend>
        {option.choices.map(({ value: item, label: words }) => (
          <Tick
            key={item}
            checked={ticked.includes(item)}
            onTick={(on) => tick(on ? [...ticked, item] : ticked.filter((other) => other !== item))}
          >
            {words}
          </Tick>
        ))}
      </fieldset>
    );
  }
  const choices = "choices" in option && option.choices;
  const commit = (typed: string) => {
    try {
      const pointed = option.kind === "number" ? typed.replace(/^([^,.]*),(?!\d{3}$)/, "$1.") : typed;
      onSet(typed.trim() ? parseOption(option, pointed, label) : null);
      setProblem("");
    } catch (fault) {
      setProblem(messageOf(fault));
    }
  };
  return (
    <Field
      label={label}
      title={help}
      help={problem}
      class={`${choices ? "choice" : option.kind} ${problem && "refused"}`}
    >
      {(id) =>
        choices ? (
          <Select id={id} value={String(value ?? "")} choices={choices} onChoose={onSet} />
        ) : (
          <TextInput
            id={id}
            value={Array.isArray(value) ? value.join(", ") : String(value ?? "")}
            onCommit={commit}
            {...(option.kind === "text" && { placeholder: option.placeholder, multiline: option.multiline })}
            {...(option.kind === "number" && (option.min ?? -1) >= 0 && { inputMode: "decimal" })}
          />
        )
      }
    </Field>
  );
}
