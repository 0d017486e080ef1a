import type { Model, Role } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { listed, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";

import { jobBesideCount } from "../../project/proportions.ts";
import type { Resolved } from "../../project/resolve.ts";
import { ROLE_NAMES } from "../../project/roles.ts";
import { Field, Select } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { PHONE, useMedia } from "../controls/media.ts";
import { bringIntoView, ROLES_OF_COLUMNS, useWanted } from "../shell/wanted.ts";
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

function RoleFields({ resolved }: { resolved: Resolved }) {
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

/** More do not fit on a line. */
const MOST_UNFOLDED = { wide: 8, phone: 3 };
const MOST_NAMED = 3;

function RolesInBrief({ resolved: { recognition, model } }: { resolved: Resolved }) {
  const roleOf = ({ name, role }: { name: string; role: Role }) =>
    name === model.response ? ON_SHOW : model.noise.includes(name) ? NOISE : role === "response" ? ON_SHOW : role;
  return (
    <>
      <span class="topic-title">
        {inWords("{count, plural, one {# column} other {# columns}}", { count: recognition.roles.length })}
      </span>
      {ROLES.map(({ value, label }) => {
        const names = recognition.roles.filter((each) => roleOf(each) === value).map(({ name }) => name);
        const isMixture = value === "slope" && names.every((name) => model.mixture.includes(name));
        const words = say("{role}: {columns}", {
          role: isMixture ? say("Ingredient") : label,
          columns: listed(names, MOST_NAMED),
        });
        return (
          names.length > 0 && (
            <span key={value} class="role-in-brief">
              {" "}
              {plainText(words)}
            </span>
          )
        );
      })}
    </>
  );
}

/** Each column's role, as a control. More than fit on a line fold into a summary. */
export function Roles({ resolved }: { resolved: Resolved }) {
  const isFolded = resolved.recognition.roles.length > MOST_UNFOLDED[useMedia(PHONE) ? "phone" : "wide"];
  useWanted(isFolded ? [] : [ROLES_OF_COLUMNS], () => bringIntoView(document.querySelector(".roles")));
  return isFolded ? (
    <Fold class="fold many-roles" answers={[ROLES_OF_COLUMNS]} summary={<RolesInBrief resolved={resolved} />}>
      <RoleFields resolved={resolved} />
    </Fold>
  ) : (
    <RoleFields resolved={resolved} />
  );
}
