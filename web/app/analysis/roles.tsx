import type { Role } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";

import type { Resolved } from "../../project/resolve.ts";
import { ROLE_NAMES } from "../../project/roles.ts";
import { Field, Select } from "../controls/fields.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const ON_SHOW = "shown";

const ROLES: readonly { value: string; label: Text }[] = [
  { value: ON_SHOW, label: ROLE_NAMES.response },
  ...Object.entries({ ...ROLE_NAMES, response: say("Another response") }).map(([value, label]) => ({ value, label })),
];

const IDLE = ["response", "run_order", "position", "label"];

/** Each column's role, as a control. */
export function Roles({ resolved }: { resolved: Resolved }) {
  const { revise } = useWorkspace();
  return (
    <fieldset class="roles">
      <legend class="unseen">{inWords("The role of each column")}</legend>
      {resolved.recognition.roles.map(({ name, role }) => {
        const isOnShow = name === resolved.model.response;
        const choose = (next: string) =>
          revise(
            next === ON_SHOW ? { type: "show", column: name } : { type: "role", column: name, role: next as Role },
          );
        const choices = isOnShow ? ROLES.filter(({ value }) => value !== "response") : ROLES;
        return (
          <Field key={name} label={name} class={isOnShow ? "role-response" : IDLE.includes(role) ? "role-unused" : ""}>
            {(id) => <Select id={id} value={isOnShow ? ON_SHOW : role} choices={choices} onChoose={choose} />}
          </Field>
        );
      })}
    </fieldset>
  );
}
