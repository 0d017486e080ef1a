import type { Model } from "../../engine/engine.ts";
import type { Change } from "../../project/changes.ts";
import { formulaName, namesIn } from "../../project/names.ts";
import type { Resolved } from "../../project/resolve.ts";
import { Field, Select } from "../fields.tsx";

const ROLES = [
  { value: "response", label: "Response" },
  { value: "treatment", label: "Treatment" },
  { value: "slope", label: "Treatment, as a slope" },
  { value: "block", label: "Block" },
  { value: "plot", label: "Plot within a block" },
  { value: "covariate", label: "Covariate" },
  { value: "unused", label: "Not used" },
] as const;

type Role = (typeof ROLES)[number]["value"];

function roleOf(model: Model, name: string): Role {
  if (name === model.response) return "response";
  if (model.covariates.includes(name)) return "covariate";
  if (namesIn(model.treatments).includes(name)) return model.numeric.includes(name) ? "slope" : "treatment";
  if (namesIn(model.blocks.split("/")[0] ?? "").includes(name)) return "block";
  return namesIn(model.blocks).includes(name) ? "plot" : "unused";
}

function changeOf({ columns, model }: Resolved, column: string, role: Role): Change {
  const having = (...roles: Role[]) =>
    columns.map(({ name }) => name).filter((name) => roles.includes(name === column ? role : roleOf(model, name)));
  const crossed = having("block").map(formulaName).join("+");
  const plots = having("plot").map(formulaName);
  const outer = plots.length && crossed.includes("+") ? `(${crossed})` : crossed;
  const choices = {
    treatments: having("treatment", "slope").map(formulaName).join("*"),
    blocks: [outer, ...plots].filter(Boolean).join("/"),
    numeric: having("slope"),
    covariates: having("covariate"),
  };
  const response = role === "response" ? column : column === model.response ? "" : model.response;
  return {
    type: "several",
    changes: [
      { type: "response", name: response },
      { type: "model", model: choices },
    ],
  };
}

/** Each column's role, as a control. */
export function Roles({ resolved, onChange }: { resolved: Resolved; onChange(change: Change): void }) {
  return (
    <fieldset class="roles">
      <legend class="unseen">The role of each column</legend>
      {resolved.columns.map(({ name }) => {
        const role = roleOf(resolved.model, name);
        return (
          <Field key={name} label={name} class={`role-${role}`}>
            {(id) => (
              <Select
                id={id}
                value={role}
                choices={ROLES}
                onChoose={(next) => onChange(changeOf(resolved, name, next as Role))}
              />
            )}
          </Field>
        );
      })}
    </fieldset>
  );
}
