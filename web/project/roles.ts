// Columns' roles. A role that the user gives is an answer like any other, and the engine writes the formulas.
import type { ColumnRole, Engine, Model, Role } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";

const ROLE = "role:";

export const roleKey = (column: string) => ROLE + column;

export const givesRoles = (answers: Answers) =>
  Object.entries(answers).some(([key, role]) => key.startsWith(ROLE) && role !== "response");

/** The columns that the formulas mention. */
export interface Mentions {
  treated: readonly string[];
  grouped: readonly string[];
}

export async function mentionsIn(engine: Engine, { treatments = "", blocks = "" }: Partial<Model>): Promise<Mentions> {
  const [treated = [], grouped = []] = await engine.call("mentioned_columns", { formulas: [treatments, blocks] });
  return { treated, grouped };
}

/** The roles that these fields of a model give to the columns that they mention. */
export function rolesIn({ treated, grouped, numeric = [], covariates = [] }: Partial<Model> & Mentions) {
  const having = (names: readonly string[], role: Role) => names.map((name): [string, Role] => [name, role]);
  return new Map([
    ...having(grouped, "block"),
    ...having(treated, "treatment"),
    ...having(numeric, "slope"),
    ...having(covariates, "covariate"),
  ]);
}

export const asAnswers = (roles: Iterable<readonly [string, Role]>): Answers =>
  Object.fromEntries([...roles].map(([name, role]) => [roleKey(name), role]));

/** Under formulas that are stated, a column that they leave out is not used, whatever it looks like. */
export function statedRoles(model: Model & Mentions, guessed: readonly { name: string; role?: Role }[]): ColumnRole[] {
  const stated = rolesIn(model);
  const unused = (role: Role) => (["response", "run_order", "position"].includes(role) ? role : "label");
  return guessed.map(({ name, role = "label" }) => ({
    name,
    role: name === model.response ? "response" : (stated.get(name) ?? unused(role)),
    given: true,
  }));
}
