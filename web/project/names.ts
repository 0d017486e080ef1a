// Columns' names in formulas.
import type { Model } from "../engine/engine.ts";

const NAME = /`(?:\\.|[^`\\])*`|[\p{L}_][\p{L}\p{N}_.]*(?![\p{L}\p{N}_.(])/gsu;

/** The name as a formula needs it: in backticks unless it is a plain word. */
export const formulaName = (name: string) =>
  /^[A-Za-z][A-Za-z0-9_]*$/.test(name) ? name : `\`${name.replace(/[`\\]/g, "\\$&")}\``;

/** The name that a word of a formula stands for. */
export const bare = (written: string) => written.replace(/\\(.)|`/gs, "$1");

/** The columns that a formula mentions, each once. */
export const namesIn = (formula: string) => [...new Set((formula.match(NAME) ?? []).map(bare))];

export function renamedIn<Fields extends Partial<Model>>(model: Fields, from: string, to: string): Fields {
  const one = (name: string) => (name === from ? to : name);
  const formula = (text: string) => text.replace(NAME, (name) => (bare(name) === from ? formulaName(to) : name));
  const renamed: Partial<Model> = {};
  for (const key of ["treatments", "blocks"] as const) if (model[key]) renamed[key] = formula(model[key]);
  for (const key of ["response", "replication"] as const) if (model[key]) renamed[key] = one(model[key]);
  for (const key of ["numeric", "covariates", "random"] as const) if (model[key]) renamed[key] = model[key].map(one);
  if (model.pooled) renamed.pooled = model.pooled.map((term) => term.split(":").map(one).join(":"));
  if (model.orders) {
    renamed.orders = Object.fromEntries(Object.entries(model.orders).map(([name, levels]) => [one(name), levels]));
  }
  if (model.dummies) {
    renamed.dummies = model.dummies.map(({ factor, when, level }) => ({ factor: one(factor), when: one(when), level }));
  }
  return { ...model, ...renamed };
}
