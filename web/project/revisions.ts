// The changes that need the engine, as plain data, and the one function that makes them.

import { type Engine, Refusal, type Role } from "../engine/engine.ts";
import type { packCells } from "../files/cells.ts";
import type { Text } from "../language/text.ts";
import { applyChange, type Change } from "./changes.ts";
import { withComputed } from "./computed.ts";
import { withGaugeStated } from "./gauge.ts";
import type { Mistyped, Project } from "./project.ts";
import { withColumnRenamed, withLevelRenamed } from "./renaming.ts";
import { withOrder } from "./reordering.ts";
import { reread } from "./rereading.ts";
import { resolve, withModelKept } from "./resolve.ts";
import { withNoise, withoutColumns, withRole, withRolesKept, withShown } from "./role-changes.ts";

export type Revision =
  | { type: "rename_column"; from: string; to: string }
  | { type: "rename_level"; column: string; from: string; to: string }
  | { type: "order"; column: string; levels: readonly string[] }
  | { type: "delete_columns"; names: readonly string[] }
  /** Adds a computed column, or changes its formula. */
  | { type: "compute"; name: string; formula: string }
  | { type: "role"; column: string; role: Role }
  /** Makes a column a treatment that cannot be held in use. */
  | { type: "noise"; column: string }
  /** Shows a column as the response, whatever its role was. */
  | { type: "show"; column: string }
  | { type: "reread"; key: string; answer: string }
  /** A change to the model that was typed. If it would leave nothing to report, the text stays in its field instead. */
  | ({ type: "try"; change: Change; field: string } & Omit<Mistyped, "message">);

/** Why the model cannot be fitted, or "". */
async function obstacleIn(engine: Engine, project: Project): Promise<Text> {
  try {
    const { model, table } = await resolve(engine, project);
    await engine.call("anova", { model }, table);
    return "";
  } catch (fault) {
    if (fault instanceof Refusal) return fault.text;
    throw fault;
  }
}

async function tried(engine: Engine, project: Project, { change, field, text, over }: Revision & { type: "try" }) {
  const changed = applyChange(project, change);
  const message = await obstacleIn(engine, changed);
  return message && !(await obstacleIn(engine, project))
    ? applyChange(project, { type: "mistyped", field, entry: { text, over, message } })
    : applyChange(changed, { type: "mistyped", field, entry: null });
}

/** Throws Refusal for a change that cannot be made. */
export async function revised(engine: Engine, project: Project, revision: Revision, pack?: typeof packCells) {
  // Names help to recognise a design, so it is stored before they change.
  const kept = () => withModelKept(engine, project);
  switch (revision.type) {
    case "rename_column": {
      const before = await withGaugeStated(engine, await kept());
      return withRolesKept(engine, before, await withColumnRenamed(engine, before, revision.from, revision.to));
    }
    case "rename_level":
      return withLevelRenamed(engine, await kept(), revision.column, revision.from, revision.to);
    case "order":
      return withOrder(engine, await kept(), revision.column, revision.levels);
    case "delete_columns":
      return withoutColumns(engine, await kept(), revision.names);
    case "compute":
      return withComputed(engine, await kept(), revision.name, revision.formula);
    case "role":
      return withRole(engine, await kept(), revision.column, revision.role);
    case "noise":
      return withNoise(engine, await kept(), revision.column);
    case "show":
      return withShown(engine, await kept(), revision.column);
    case "reread":
      return reread(engine, project, revision.key, revision.answer, pack);
    case "try":
      return tried(engine, await kept(), revision);
  }
}
