import type { Distribution } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import * as kinds from "../../project/distribution.ts";
import type { Option, OptionValue } from "../../project/options.ts";
import type { Resolved } from "../../project/resolve.ts";
import { OptionField } from "../controls/fields.tsx";

const { DISTRIBUTION, LINK, OUT_OF, FAILURES, EXPOSURE, DISPERSION } = kinds;

/** The response's distribution, and whatever that one needs. */
export function ResponseKind({ resolved, onSet }: { resolved: Resolved; onSet(distribution: Distribution): void }) {
  const { columns, model, treated, grouped } = resolved;
  const { distribution: own } = model;
  const { kind } = own;
  const free = columns
    .filter(({ name, numeric }) => numeric && ![model.response, ...treated, ...grouped].includes(name))
    .map(({ name }) => name);
  const field = (option: Option, value: string, changed: (chosen: string) => Partial<Distribution>) => (
    <OptionField
      key={option.key}
      option={option}
      value={value}
      onSet={(chosen: OptionValue | null) => onSet({ ...own, ...changed(String(chosen ?? "")) })}
    />
  );
  const column = (option: typeof EXPOSURE) => ({
    ...option,
    choices: [{ value: "", label: say("None") }, ...free.map((value) => ({ value, label: value }))],
  });
  const hasTrials = kind === "binomial" || own.out_of !== "" || own.failures !== "";
  const isCount = kind === "poisson" || kind === "negative_binomial";
  const links = LINK.choices.filter(
    ({ value }) => value === "usual" || value === own.link || kinds.OTHER_LINKS[kind].includes(value),
  );
  return (
    <div class="controls">
      {field(DISTRIBUTION, kinds.kindAsTyped(kind), (chosen) => {
        const typed = DISTRIBUTION.choices.find(({ value }) => value === chosen)?.value ?? "normal";
        return kinds.asKind(own, kinds.kindTyped(typed));
      })}
      {hasTrials &&
        field({ ...OUT_OF, placeholder: say("50, or a column") }, own.out_of, (out_of) => ({ out_of, failures: "" }))}
      {hasTrials && free.length > 0 && field(column(FAILURES), own.failures, (failures) => ({ failures, out_of: "" }))}
      {(isCount || own.exposure !== "") &&
        free.length > 0 &&
        field(column(EXPOSURE), own.exposure, (exposure) => ({ exposure }))}
      {links.length > 1 &&
        field({ ...LINK, choices: links }, own.link ?? "usual", (chosen) => ({
          link: kinds.OTHER_LINKS[kind].find((link) => link === chosen) ?? null,
        }))}
      {(isCount || kind === "binomial") &&
        field(DISPERSION, own.dispersion === "one" ? "1" : "estimated", (chosen) => ({
          dispersion: chosen === "1" ? "one" : null,
        }))}
    </div>
  );
}
