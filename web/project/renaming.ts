// New names for a column or a level, carried into the formulas, plans and other text that use names.

import { type Engine, type Plan, Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { withModel } from "./choices.ts";
import { withFormulasEdited } from "./computed.ts";
import { levelOrders } from "./design.ts";
import { columnId, levelsAfter } from "./ids.ts";
import { inModel, inSettings, inWork, type Rewriter } from "./mentions.ts";
import type { Project } from "./project.ts";
import { levelsInOrder, resolve } from "./resolve.ts";
import { renameColumn } from "./sheet.ts";

type TextRewriter = Rewriter & Required<Pick<Rewriter, "text">>;

const rekeyed = <Value>(record: Readonly<Record<string, Value>>, keyOf: (key: string) => string) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [keyOf(key), value]));

const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** Replaces whole names. The longest of the names that are `known` is the one meant, and a number may come before it. */
function withNames(text: string, known: readonly string[], renamed: ReadonlyMap<string, string>): string {
  const names = known.toSorted((a, b) => b.length - a.length).map(literal);
  const pattern = new RegExp(`(?<![\\p{L}_][\\d_]*)(?:${names.join("|")})(?![\\p{L}\\d_])`, "gu");
  return text.replace(pattern, (name) => renamed.get(name) ?? name);
}

function inPlan(plan: Plan, by: Rewriter): Plan {
  const { model, factors, runs, randomization, facts } = plan;
  const column = (name: string) => by.column?.(name) ?? name;
  const levels = (name: string, labels: string[]) => labels.map((label) => by.level?.(name, label) ?? label);
  return {
    ...plan,
    model: inModel(model, by),
    factors: factors.map((each) => ({ ...each, name: column(each.name), levels: levels(each.name, each.levels) })),
    runs: { columns: runs.columns.map(({ name, cells }) => ({ name: column(name), cells: levels(name, cells) })) },
    randomization: {
      ...randomization,
      layout: by.text?.("formula", randomization.layout) ?? randomization.layout,
      fixed: randomization.fixed.map(column),
      relabelled: randomization.relabelled.map(column),
    },
    facts: facts.map((fact) =>
      ["constraints", "forbidden"].includes(fact.id) && typeof fact.text === "string"
        ? { ...fact, text: by.text?.("rules", fact.text) ?? fact.text }
        : fact,
    ),
  };
}

/** Plans and their settings have no ids, so they take all of the rewriter. The rest takes only its `text`. */
function rewritten(project: Project, by: TextRewriter): Project {
  const { stages, planSettings, exercise, practice, practised } = project;
  const term = (id: string) => by.text("term", id);
  // An entry's key is its stratum, its term and then its column in the table, with a stroke between.
  // Those of an assignment keep the names that were handed out.
  const cell = (key: string) =>
    project.assignment ? key : key.replace(/.*(?=\/)/s, (names) => by.text("rules", names));
  return {
    ...inWork(project, { text: by.text }),
    stages: stages.map((stage) => ({ ...stage, plan: inPlan(stage.plan, by) })),
    planSettings: inSettings(planSettings, by),
    exercise: exercise && {
      ...exercise,
      effects: rekeyed(exercise.effects, term),
      noise: rekeyed(exercise.noise, term),
    },
    practice: practice && rekeyed(practice, cell),
    practised: rekeyed(practised, cell),
  };
}

/** Gives the columns their new names. Only the engine can read formulas and terms, so `walk` is first made to gather them. */
async function renamerFor(
  engine: Engine,
  known: readonly string[],
  names: ReadonlyMap<string, string>,
  walk: (by: TextRewriter) => unknown,
): Promise<TextRewriter> {
  const [formulas, terms]: [string[], string[]] = [[], []];
  walk({
    text(kind, text) {
      if (kind === "formula" || kind === "term") (kind === "term" ? terms : formulas).push(text);
      return text;
    },
  });
  const made = await engine.call("rename_columns", {
    columns: known,
    renamed: Object.fromEntries(names),
    formulas,
    terms,
  });
  return {
    known,
    column: (name) => names.get(name) ?? name,
    text(kind, text) {
      if (kind === "formula") return made.formulas[formulas.indexOf(text)] ?? text;
      if (kind === "term") return made.terms[terms.indexOf(text)] ?? text;
      return kind === "rules" ? withNames(text, known, names) : text;
    },
  };
}

export async function withColumnRenamed(
  engine: Engine,
  project: Project,
  from: string,
  typed: string,
): Promise<Project> {
  const to = typed.trim();
  if (to === from) return project;
  const sheet = await withFormulasEdited(
    engine,
    renameColumn(project.sheet, from, to),
    { [from]: to },
    ({ text }) => text,
  );
  const known = project.sheet.columns.map(({ name }) => name);
  const renamer = await renamerFor(engine, known, new Map([[from, to]]), (by) => rewritten(project, by));
  return { ...rewritten(project, renamer), sheet };
}

/** For a plan that is not yet in a project. */
export async function withPlanColumnsRenamed(engine: Engine, plan: Plan, names: ReadonlyMap<string, string>) {
  const columns = plan.runs.columns.map(({ name }) => name);
  return inPlan(plan, await renamerFor(engine, columns, names, (by) => inPlan(plan, by)));
}

/** Gives a level its new name wherever it is mentioned, but leaves the cells as they are. */
export function withLevelMentioned(project: Project, column: string, from: string, to: string): Project {
  const among = (before: string, after: string) => new RegExp(`(?<=${before})${literal(from)}(?=${after})`, "gi");
  const replaced = (text: string, pattern: RegExp) => text.replace(pattern, (level) => (level === from ? to : level));
  // Not prose: the way in which contrasts are typed.
  const inLine = (line: string) =>
    / vs /i.test(line) ? replaced(line, among("(?:^|[,:=]| vs )\\s*", "\\s*(?:$|[,:]| vs )")) : line;
  const renamed = rewritten(project, {
    level: (name, level) => (name === column && level === from ? to : level),
    text(kind, text, term) {
      if (kind === "rules") return replaced(text, among(`${literal(column)}\\s*=\\s*`, "\\s*(?:$|[;&])"));
      if (term !== undefined && !term.includes(column)) return text;
      if (kind === "cell") return replaced(text, among("^|:", "$|:"));
      return kind === "contrasts" ? text.replace(/[^;\n]+/g, inLine) : text;
    },
  });
  return { ...renamed, levels: levelsAfter(project, columnId(project, column), from, to) };
}

/** In every cell that is read as that level. If the column has the new name already, the two levels become one. */
export async function withLevelRenamed(engine: Engine, project: Project, name: string, shown: string, typed: string) {
  const to = typed.trim();
  if (!to) throw new Refusal(say("A level needs a name. Type one."));
  const at = project.sheet.columns.findIndex((column) => column.name === name);
  const { table, columns, evident } = await resolve(engine, project);
  const [summary, tidy, column] = [columns[at], table.columns[at]?.cells ?? [], project.sheet.columns[at]];
  const from = tidy[column?.cells.indexOf(shown) ?? -1];
  if (!column || !summary || !from || to === shown) return project;
  if (column.formula)
    throw new Refusal(say("The levels of a computed column come from its formula. Clear that first."));
  // Words may be put in order by their meaning, so the order is stated before it is lost.
  const order = levelsInOrder(summary, { ...evident.get(name)?.orders, ...levelOrders(project) });
  const isWorded = (!summary.numeric || Number.isNaN(Number(to))) && order.length === summary.distinct;
  const orders = {
    ...levelOrders(project),
    [name]: order.includes(to) ? order.filter((each) => each !== from) : order,
  };
  const renamed = withLevelMentioned(isWorded ? withModel(project, { orders }) : project, name, from, to);
  const cells = column.cells.map((cell, row) => (tidy[row] === from ? to : cell));
  return {
    ...renamed,
    sheet: { ...project.sheet, columns: project.sheet.columns.with(at, { ...column, cells }) },
    recognised: order.includes(to) ? null : renamed.recognised,
  };
}
