// A column's new name, carried into all that mentions it.
import type { Engine, Model, Plan } from "../engine/engine.ts";
import type { Project } from "./project.ts";
import { renameColumn } from "./sheet.ts";

export interface Renaming {
  from: string;
  to: string;
  /** The project's formulas and terms, each with what it becomes. Only the engine can read them. */
  formulas: ReadonlyMap<string, string>;
  terms: ReadonlyMap<string, string>;
}

type Rewriter = Record<"column" | "formula" | "term", (text: string) => string>;

const rekeyed = <Value>(record: Readonly<Record<string, Value>>, keyOf: (key: string) => string) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [keyOf(key), value]));

function inModel<Fields extends Partial<Model>>(model: Fields, { column, formula, term }: Rewriter): Fields {
  const fields: Partial<Model> = {};
  for (const key of ["treatments", "blocks"] as const) if (model[key]) fields[key] = formula(model[key]);
  for (const key of ["response", "replication"] as const) if (model[key]) fields[key] = column(model[key]);
  for (const key of ["numeric", "covariates", "random"] as const) if (model[key]) fields[key] = model[key].map(column);
  if (model.pooled) fields.pooled = model.pooled.map(term);
  if (model.orders) fields.orders = rekeyed(model.orders, column);
  if (model.dummies) {
    fields.dummies = model.dummies.map((dummy) => ({
      ...dummy,
      factor: column(dummy.factor),
      when: column(dummy.when),
    }));
  }
  return { ...model, ...fields };
}

function inPlan(plan: Plan, rewriter: Rewriter): Plan {
  const { model, factors, runs, randomization } = plan;
  const named = <Item extends { name: string }>(item: Item) => ({ ...item, name: rewriter.column(item.name) });
  return {
    ...plan,
    model: inModel(model, rewriter),
    factors: factors.map(named),
    runs: { columns: runs.columns.map(named) },
    randomization: {
      ...randomization,
      layout: rewriter.formula(randomization.layout),
      fixed: randomization.fixed.map(rewriter.column),
      relabelled: randomization.relabelled.map(rewriter.column),
    },
  };
}

function rewritten(project: Project, rewriter: Rewriter): Project {
  const { column, term } = rewriter;
  const { stages, analyses, answers, exercise, response } = project;
  return {
    ...project,
    response: column(response),
    stages: stages.map((stage) => ({ ...stage, plan: inPlan(stage.plan, rewriter) })),
    analyses: analyses.map((each) => ({
      ...each,
      response: column(each.response),
      model: inModel(each.model, rewriter),
    })),
    answers: Object.fromEntries(
      Object.entries(answers).map(([key, answer]) => [
        key.replace(/(?<=:).*/s, column),
        key === "whole-plots" ? column(answer) : answer,
      ]),
    ),
    exercise: exercise && {
      ...exercise,
      effects: rekeyed(exercise.effects, term),
      noise: rekeyed(exercise.noise, term),
    },
  };
}

/** The change that renames a column. */
export async function renaming(engine: Engine, project: Project, from: string, typed: string) {
  const [formulas, terms]: [string[], string[]] = [[], []];
  const noting = (list: string[]) => (text: string) => {
    list.push(text);
    return text;
  };
  rewritten(project, { column: (name) => name, formula: noting(formulas), term: noting(terms) });
  const to = typed.trim();
  const columns = project.sheet.columns.map(({ name }) => name);
  const found = await engine.call("rename_columns", { columns, renamed: { [from]: to }, formulas, terms });
  const paired = (old: string[], made: string[]) => new Map(old.map((text, i) => [text, made[i] ?? text]));
  return {
    type: "rename_column",
    from,
    to,
    formulas: paired(formulas, found.formulas),
    terms: paired(terms, found.terms),
  } as const;
}

export function withColumnRenamed(project: Project, { from, to, formulas, terms }: Renaming): Project {
  if (to === from) return project;
  const rewriter: Rewriter = {
    column: (name) => (name === from ? to : name),
    formula: (text) => formulas.get(text) ?? text,
    term: (text) => terms.get(text) ?? text,
  };
  return { ...rewritten(project, rewriter), sheet: renameColumn(project.sheet, from, to) };
}
