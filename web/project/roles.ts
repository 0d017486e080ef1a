// Columns' roles. A role that the user gives is an answer like any other, and the engine writes the formulas.
import type { ColumnRole, Engine, MadeColumn, Model, Role } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";

export const ROLE_NAMES: Readonly<Record<Role, Text>> = {
  response: say("Response"),
  treatment: say("Treatment"),
  slope: say("Treatment, as a slope"),
  block: say("Block"),
  covariate: say("Covariate"),
  run_order: say("Run order"),
  position: say("Position"),
  label: say("Not used"),
};

export const roleKey = (column: string) => `role:${column}`;

/** Whether a column with this role stays out of the formulas. */
export const isIdle = (role: string | undefined) => !["treatment", "slope", "block"].includes(role ?? "");

/** The columns that the formulas mention. */
export interface Mentions {
  treated: readonly string[];
  grouped: readonly string[];
  /** The functions that the treatments take of columns, such as log(dose). */
  made: readonly MadeColumn[];
}

export async function mentionsIn(engine: Engine, model: Partial<Model>): Promise<Mentions> {
  const { treatments = "", blocks = "", numeric = [] } = model;
  const [treated = [], grouped = []] = await engine.call("mentioned_columns", { formulas: [treatments, blocks] });
  return { treated, grouped, made: await engine.call("made_columns", { treatments, numeric }) };
}

/** A column that stands only inside a function, and is no slope, is a covariate without being listed as one. */
export const impliedCovariates = ({ made }: Mentions) =>
  made.filter(({ is_covariate }) => is_covariate).map(({ column }) => column);

/** The roles that these fields of a model give to the columns that they mention. */
export async function rolesIn(engine: Engine, model: Partial<Model>): Promise<Map<string, Role>> {
  const mentions = await mentionsIn(engine, model);
  const { treated, grouped } = mentions;
  const having = (names: readonly string[] = [], role: Role = "label") => names.map((name) => [name, role] as const);
  return new Map([
    ...having(grouped, "block"),
    ...having(treated, "treatment"),
    ...having(impliedCovariates(mentions), "covariate"),
    ...having(model.numeric, "slope"),
    ...having(model.mixture, "slope"),
    ...having(model.covariates, "covariate"),
  ]);
}

export const asAnswers = (roles: Iterable<readonly [string, Role]>): Answers =>
  Object.fromEntries([...roles].map(([name, role]) => [roleKey(name), role]));

/** Under formulas that are stated, a column that they leave out is not used, whatever it looks like. */
export function statedRoles(
  stated: Map<string, Role>,
  guessed: readonly { name: string; role?: Role }[],
): ColumnRole[] {
  const unused = (role: Role) => (["response", "run_order", "position"].includes(role) ? role : "label");
  return guessed.map(({ name, role = "label" }) => ({ name, role: stated.get(name) ?? unused(role), given: true }));
}
