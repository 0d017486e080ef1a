import { say } from "../../language/say.ts";
import * as errors from "../../project/errors.ts";
import type { Option, OptionValue } from "../../project/options.ts";
import type { ModelChoices } from "../../project/project.ts";
import type { Resolved } from "../../project/resolve.ts";
import { OptionField } from "../controls/fields.tsx";

const { REPEATED, COVARIANCE, BASELINE, VARIANCE_BY, SPATIAL, SPATIAL_MODEL } = errors;

/** Repeated measures, unequal variances and the field, each where the design allows it. */
export function ErrorSettings({ resolved, onSet }: { resolved: Resolved; onSet(choices: ModelChoices): void }) {
  const { model, treated, grouped, roles } = resolved;
  const field = (option: Option, value: OptionValue) => (
    <OptionField
      key={option.key}
      option={option}
      value={value}
      onSet={(chosen) => onSet(errors.errorChoices({ [option.key]: chosen ?? option.default ?? "" }))}
    />
  );
  const among = (option: typeof REPEATED, names: readonly string[], value: string) => {
    const choices = [...new Set([...names, value])].filter(Boolean).map((name) => ({ value: name, label: name }));
    return choices.length > 0 && field({ ...option, choices: [{ value: "", label: say("None") }, ...choices] }, value);
  };
  const factors = [...treated, ...grouped].filter((name) => ![...model.numeric, ...model.covariates].includes(name));
  const mayBeLocated = roles.filter(({ role }) => ["position", "block", "label"].includes(role)).length > 1;
  return (
    <div class="controls">
      {model.spatial.length === 0 && among(REPEATED, grouped.length ? treated : [], model.repeated)}
      {model.repeated !== "" && field(COVARIANCE, model.covariance ?? "auto")}
      {model.repeated !== "" && field(BASELINE, model.baseline)}
      {among(VARIANCE_BY, factors, model.variance_by)}
      {model.repeated === "" && (mayBeLocated || model.spatial.length > 0) && field(SPATIAL, model.spatial)}
      {model.spatial.length > 0 && field(SPATIAL_MODEL, model.spatial_model.replace("_", "-"))}
    </div>
  );
}
