import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Change } from "../../project/changes.ts";
import * as fields from "../../project/model-options.ts";
import { type Option, type OptionValue, type Settings, settingOf } from "../../project/options.ts";
import type { ModelChoices } from "../../project/project.ts";
import type { Resolved } from "../../project/resolve.ts";
import { analysisOptions } from "../../report/analysis.ts";
import { OptionField } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { MODEL_SETTINGS } from "../shell/wanted.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { ErrorSettings } from "./error-settings.tsx";
import { Dummies, Formulas } from "./formulas.tsx";
import { LevelOrder } from "./level-order.tsx";
import { ResponseKind } from "./response-kind.tsx";

const { SCALE, SHIFT, LAMBDA, WHOLE, ERROR_VARIANCE, ERROR_DF, RANDOM, REPLICATION, TOTALS, MIXTURE } = fields;

const choicesOf = (names: readonly string[]) => names.map((name) => ({ value: name, label: name }));

/** The formulas, and the parts of a model that few experiments need. */
export function ModelSettings({ resolved, onChange }: { resolved: Resolved; onChange(change: Change): void }) {
  const { treated, model, columns, settings, own } = resolved;
  const { project, revise } = useWorkspace();
  const { scale, error } = model;
  const isMeasured = model.distribution.kind === "normal";
  const isScored = !isMeasured || Object.hasOwn(model.orders, model.response) || model.distribution.out_of !== "";
  const setModel = (choices: ModelChoices) => onChange({ type: "model", model: choices });

  /** Controls for options that together give one part of the model. */
  const group = (values: Settings, options: (Option | false)[]) => {
    const set = (key: string, value: OptionValue | null) => {
      const { [key]: _, ...others } = values;
      if (key === ERROR_VARIANCE.key && value === null) return setModel({ error: null });
      setModel(fields.modelChoices({ ...others, [key]: value ?? "" }));
    };
    return options.map(
      (option) =>
        option && (
          <OptionField
            key={option.key}
            option={option}
            value={settingOf(values, option)}
            onSet={(value) => set(option.key, value)}
          />
        ),
    );
  };
  const counts = columns.filter(({ name, numeric }) => numeric && name !== model.response).map(({ name }) => name);
  const factors = treated.filter((name) => !model.numeric.includes(name));

  return (
    <Fold class="fold model-settings" answers={[MODEL_SETTINGS]} summary={inWords("Formulas and options")}>
      <Formulas resolved={resolved} onChange={onChange} />
      <ResponseKind resolved={resolved} onSet={(distribution) => setModel({ distribution })} />
      <ErrorSettings resolved={resolved} onSet={setModel} />
      <div class="controls">
        {group({ scale: scale.kind, shift: scale.shift, lambda: scale.power, whole: scale.whole }, [
          isMeasured && SCALE,
          scale.kind !== "identity" && SHIFT,
          scale.kind === "power" && LAMBDA,
          (scale.kind === "logit" || scale.kind === "arcsine") && WHOLE,
        ])}
        {analysisOptions.map((option) => (
          <OptionField
            key={option.key}
            option={option}
            value={settingOf(settings, option)}
            onSet={(value) => onChange({ type: "setting", key: option.key, value })}
          />
        ))}
      </div>
      <div class="controls">
        {group(error ? { [ERROR_VARIANCE.key]: error.variance, [ERROR_DF.key]: String(error.df ?? "") } : {}, [
          isMeasured && ERROR_VARIANCE,
          error !== null && ERROR_DF,
        ])}
        {group({ replication: model.replication, totals: model.totals }, [
          { ...REPLICATION, choices: [{ value: "", label: say("One") }, ...choicesOf(counts)] },
          model.replication !== "" && TOTALS,
        ])}
        {group({ random: model.random }, [factors.length > 0 && { ...RANDOM, choices: choicesOf(factors) }])}
        {group({ mixture: model.mixture }, [(counts.length > 1 || model.mixture.length > 0) && MIXTURE])}
        {factors.length > 1 && <Dummies model={model} />}
      </div>
      <LevelOrder
        factors={columns.filter(({ name }) => factors.includes(name) || (name === model.response && isScored))}
        orders={model.orders}
        onSet={(column, levels) => revise({ type: "order", column, levels })}
      />
      {Object.keys({ ...project.design, ...own }).some((key) => key !== "orders") && (
        <button type="button" class="link" onClick={() => onChange({ type: "forget_model" })}>
          {inWords("Forget my choices of model")}
        </button>
      )}
    </Fold>
  );
}
