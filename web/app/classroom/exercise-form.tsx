import type { EffectField, ExerciseForm } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { commaList, listed, say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { classList } from "../../project/class-list.ts";
import { type Exercise, PLANTS } from "../../project/exercise.ts";
import { type NumberOption, parseOption } from "../../project/options.ts";
import { freshSeed, SEED } from "../../project/seed.ts";
import { numbersIn } from "../../project/typed-numbers.ts";
import { noiseLabel, PLANT_LABELS } from "../../report/teaching/exercise-key.ts";
import { CheckedField, Field, OptionField, Select, Tick } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { TextInput } from "../controls/text-input.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const FIRST_TERMS = 7;

const numberOption = (key: string, label: Text, more?: Partial<NumberOption>): NumberOption => ({
  kind: "number",
  key,
  label,
  help: "",
  default: null,
  ...more,
});

function EffectInput(props: { field: EffectField; sizes: readonly number[]; onSet(sizes: number[]): void }) {
  const { term, cells } = props.field;
  const label = termLabel(term);
  const order = cells.length > 5 ? [...cells.slice(0, 2), "…", ...cells.slice(-1)] : cells;
  const size = (item: string) =>
    Number(parseOption(numberOption(term.id, label), item, say("The effect of {term}", { term: label })));
  return (
    <CheckedField
      name={`effect-${term.id}`}
      field={{ label, help: order.length ? say("For {levels}.", { levels: commaList(order) }) : "" }}
      value={props.sizes.join(", ")}
      numbers="any"
      placeholder={inWords("none")}
      onCommit={(typed) => props.onSet(numbersIn(typed).map(size))}
    />
  );
}

/** Says what was made of the list, so that one that was misread shows at once. */
function listAsRead(typed: string, numbered?: string): Text {
  const { names } = classList(typed, numbered);
  const read = say("Read as {count, plural, one {# student} other {# students}}: {names}.", {
    count: names.length,
    names: listed(
      names.map((name) => say("“{name}”", { name })),
      3,
    ),
  });
  return sentences(say("A name on each line, or just the number of students."), names.length ? read : "");
}

/** The teacher's choices. */
export function ExerciseFields({ exercise, form }: { exercise: Exercise; form: ExerciseForm }) {
  const { project, dispatch, revise } = useWorkspace();
  const set = (changed: Partial<Exercise>) => dispatch({ type: "exercise", exercise: { ...exercise, ...changed } });
  const words = (label: Text, value: string, onCommit: (typed: string) => void, rows = 0, help?: Text) => (
    <Field label={label} help={help}>
      {(id) => <TextInput id={id} value={value} onCommit={onCommit} multiline={rows > 0} rows={rows} />}
    </Field>
  );
  const number = (
    key: "mean" | "decimals" | "badSize" | "seed",
    option: NumberOption,
    otherwise = () => exercise[key],
  ) => <OptionField option={option} value={exercise[key]} onSet={(value) => set({ [key]: value ?? otherwise() })} />;
  const own = <Value,>(values: Readonly<Record<string, Value>>, key: string) =>
    Object.hasOwn(values, key) ? values[key] : undefined;
  const effects = form.effects.map((field) => (
    <EffectInput
      key={field.term.id}
      field={field}
      sizes={own(exercise.effects, field.term.id) ?? []}
      onSet={(sizes) => set({ effects: { ...exercise.effects, [field.term.id]: sizes } })}
    />
  ));
  const { response } = form.model;
  return (
    <>
      {words(
        say("Class list"),
        exercise.names,
        (names) => set({ names }),
        3,
        listAsRead(exercise.names, exercise.numbered),
      )}
      {effects.length > 0 && (
        <fieldset class="exercise-group">
          <legend>{inWords("True effects")}</legend>
          <small>{inWords("One size, from the first level to the last; or a number for each level.")}</small>
          <div class="effect-fields">{effects.slice(0, FIRST_TERMS)}</div>
          {effects.length > FIRST_TERMS && (
            <Fold summary={inWords("The other terms")}>
              <div class="effect-fields">{effects.slice(FIRST_TERMS)}</div>
            </Fold>
          )}
        </fieldset>
      )}
      <fieldset class="exercise-group">
        <legend>{inWords("Noise")}</legend>
        <small>{inWords("The standard deviation that each source adds.")}</small>
        <div class="controls">
          {form.noises.map((source) => (
            <OptionField
              key={source.id}
              option={numberOption(`noise-${source.id}`, noiseLabel(form, source), { min: 0 })}
              value={own(exercise.noise, source.id) ?? 0}
              onSet={(sd) => set({ noise: { ...exercise.noise, [source.id]: Number(sd) } })}
            />
          ))}
        </div>
      </fieldset>
      <fieldset class="exercise-group">
        <legend>{inWords("Results")}</legend>
        <div class="controls">
          {number("mean", numberOption("mean", say("Mean")))}
          {number("decimals", numberOption("decimals", say("Decimals"), { min: 0, max: 8, whole: true }))}
          {number("seed", { ...SEED, help: say("Empty it for a new one, and new data for everybody.") }, freshSeed)}
          <Field label={say("Plant in the data")}>
            {(id) => (
              <Select
                id={id}
                value={exercise.plant}
                choices={PLANTS.map((value) => ({ value, label: PLANT_LABELS[value] }))}
                onChoose={(plant) => set({ plant: plant as Exercise["plant"] })}
              />
            )}
          </Field>
          {exercise.plant === "bad_value" &&
            number("badSize", numberOption("bad-size", say("Out by, in SDs"), { min: 0, max: 1000 }))}
        </div>
      </fieldset>
      <fieldset class="exercise-group">
        <legend>{inWords("What the students read")}</legend>
        {words(say("Title"), project.title, (title) => dispatch({ type: "describe", title: title.trim() }))}
        {project.sheet.columns.some(({ name }) => name === response) &&
          words(say("What is measured"), response, (to) => revise({ type: "rename_column", from: response, to }))}
        {words(say("Task"), exercise.task, (task) => set({ task }), 5)}
        <Tick checked={exercise.practice} onTick={(practice) => set({ practice })}>
          {inWords("Links open in practice mode")}
        </Tick>
      </fieldset>
    </>
  );
}
