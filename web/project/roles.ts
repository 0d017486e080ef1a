// Columns' roles. A role that the user gives is an answer like any other, and the engine writes the formulas.
import type { ColumnRole, Model, Role } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import type { Change } from "./changes.ts";
import { namesIn } from "./names.ts";
import type { Resolved } from "./resolve.ts";

const ROLE = "role:";

export const roleKey = (column: string) => ROLE + column;

export const givesRoles = (answers: Answers) =>
  Object.entries(answers).some(([key, role]) => key.startsWith(ROLE) && role !== "response");

/** The roles that these fields of a model give to the columns that they mention. */
export function rolesIn({ treatments = "", blocks = "", numeric = [], covariates = [] }: Partial<Model>) {
  const having = (names: readonly string[], role: Role) => names.map((name): [string, Role] => [name, role]);
  return new Map([
    ...having(namesIn(blocks), "block"),
    ...having(namesIn(treatments), "treatment"),
    ...having(numeric, "slope"),
    ...having(covariates, "covariate"),
  ]);
}

export const asAnswers = (roles: Iterable<readonly [string, Role]>): Answers =>
  Object.fromEntries([...roles].map(([name, role]) => [roleKey(name), role]));

/** Under formulas that are stated, a column that they leave out is not used, whatever it looks like. */
export function statedRoles(model: Model, guessed: readonly { name: string; role?: Role }[]): ColumnRole[] {
  const stated = rolesIn(model);
  const unused = (role: Role) => (["response", "run_order", "position"].includes(role) ? role : "label");
  return guessed.map(({ name, role = "label" }) => ({
    name,
    role: name === model.response ? "response" : (stated.get(name) ?? unused(role)),
    given: true,
  }));
}

/** Gives a column a role. Stated formulas give way to those that the roles imply. */
export function roleChange({ recognition: { roles }, model, stated }: Resolved, column: string, role: Role): Change {
  const kept = stated ? roles.map((each) => [each.name, each.role] as const) : [];
  const answer: Change = { type: "answer", answers: asAnswers([...kept, [column, role]]), recognize: true };
  return column === model.response ? { type: "several", changes: [answer, { type: "response", name: "" }] } : answer;
}

/** Turns to another response. The one that was on show stays a response. */
export function responseChange(resolved: Resolved, column: string): Change {
  const { model } = resolved;
  const { roles } = resolved.recognition;
  const isFree = ["response", "label"].includes(roles.find(({ name }) => name === column)?.role ?? "");
  const responses = [model.response, column].flatMap((name) => (name ? [[name, "response"] as const] : []));
  const changes: Change[] = [
    ...(isFree ? [] : [roleChange(resolved, column, "response")]),
    { type: "answer", answers: asAnswers(responses) },
    { type: "response", name: column },
  ];
  return { type: "several", changes };
}
