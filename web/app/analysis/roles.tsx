import type { Model, Role } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";

import { jobBesideCount } from "../../project/proportions.ts";
import type { Resolved } from "../../project/resolve.ts";
import { ROLE_NAMES } from "../../project/roles.ts";
import { Field, Select } from "../controls/fields.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const ON_SHOW = "shown";
const NOISE = "noise";

const ROLES: readonly { value: string; label: Text }[] = [
  { value: ON_SHOW, label: ROLE_NAMES.response },
  ...Object.entries({ ...ROLE_NAMES, response: say("Another response") }).map(([value, label]) => ({ value, label })),
].flatMap((role) => (role.value === "slope" ? [role, { value: NOISE, label: say("Noise factor") }] : [role]));

const IDLE = ["response", "run_order", "position", "label"];

const SPREADS = { sd: say("Standard deviation"), se: say("Standard error"), variance: say("Variance") };

/** The columns beside a mean or a total are in no formula, but are used all the same. */
function jobBesideMean({ summaries, replication }: Model, column: string): Text | undefined {
  if (column === replication || summaries.some(({ count }) => count === column)) return say("Number of runs");
  const kind = summaries.find(({ spread }) => spread === column)?.kind;
  return kind && SPREADS[kind];
}

/** Each column's role, as a control. */
export function Roles({ resolved }: { resolved: Resolved }) {
  const { revise } = useWorkspace();
  return (
    <fieldset class="roles">
      <legend class="unseen">{inWords("The role of each column")}</legend>
      {resolved.recognition.roles.map(({ name, role }) => {
        const isOnShow = name === resolved.model.response;
        const isNoise = resolved.model.noise.includes(name);
        const choose = (next: string) =>
          revise(
            next === ON_SHOW
              ? { type: "show", column: name }
              : next === NOISE
                ? { type: "noise", column: name }
                : { type: "role", column: name, role: next as Role },
          );
        const job =
          role === "label" ? (jobBesideCount(resolved.model, name) ?? jobBesideMean(resolved.model, name)) : undefined;
        const choices = ROLES.filter(({ value }) => !isOnShow || value !== "response").map((choice) =>
          job && choice.value === "label"
            ? { ...choice, label: job }
            : choice.value === "slope" && resolved.model.mixture.includes(name)
              ? { ...choice, label: say("Ingredient") }
              : choice,
        );
        const isUnused = IDLE.includes(role) && !job && !isNoise;
        return (
          <Field key={name} label={name} class={isOnShow ? "role-response" : isUnused ? "role-unused" : ""}>
            {(id) => (
              <Select id={id} value={isOnShow ? ON_SHOW : isNoise ? NOISE : role} choices={choices} onChoose={choose} />
            )}
          </Field>
        );
      })}
    </fieldset>
  );
}
