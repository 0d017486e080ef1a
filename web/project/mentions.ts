// Every place where a model, a setting or an answer mentions a column or a level, and one way to rewrite them all.
import type { Model } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import type { OptionValue, Settings } from "./options.ts";
import type { TableWork } from "./project.ts";
import { kindOf, type Mention, partsOfKey } from "./setting-kinds.ts";

/** Whatever it leaves out stays as it is. */
export interface Rewriter {
  /** The columns, as they are written before the change. */
  known?: readonly string[];
  /** Undefined drops what mentions the column. */
  column?(written: string): string | undefined;
  level?(column: string, written: string): string;
  /** `subject` is that of the setting's key. */
  text?(kind: Mention, written: string, subject?: string): string;
}

function rewritten(by: Rewriter, kind: Mention | undefined, written: string, subject?: string): string | undefined {
  if (!kind || !written) return written;
  if (kind === "column") return by.column ? by.column(written) : written;
  if (kind === "level") return by.level?.(subject ?? "", written) ?? written;
  if (kind !== "held" && kind !== "goal") return by.text?.(kind, written, subject) ?? written;
  const mark = kind === "held" ? "=" : ",";
  const [column] = (by.known ?? [])
    .filter((name) => written.startsWith(name + mark))
    .sort((a, b) => b.length - a.length);
  if (column === undefined) return written;
  const [name, rest] = [rewritten(by, "column", column), written.slice(column.length + 1)];
  return name && name + mark + (kind === "held" ? rewritten(by, "level", rest, column) : rest);
}

const all = (by: Rewriter, kind: Mention | undefined, items: readonly string[], subject?: string) =>
  items.flatMap((item) => rewritten(by, kind, item, subject) ?? []);

export function inModel<Fields extends Partial<Model>>(model: Fields, by: Rewriter): Fields {
  const fields: Partial<Model> = {};
  const one = (kind: Mention, written: string, subject?: string) => rewritten(by, kind, written, subject) ?? "";
  for (const key of ["treatments", "blocks"] as const) if (model[key]) fields[key] = one("formula", model[key]);
  for (const key of ["response", "replication", "repeated"] as const)
    if (model[key]) fields[key] = one("column", model[key]);
  for (const key of ["numeric", "covariates", "random", "noise"] as const)
    if (model[key]) fields[key] = all(by, "column", model[key]);
  if (model.variance_by) fields.variance_by = one("term", model.variance_by);
  if (model.spatial) {
    const places = all(by, "column", model.spatial);
    fields.spatial = places.length < model.spatial.length ? [] : places;
  }
  if (model.mixture) {
    const ingredients = all(by, "column", model.mixture);
    fields.mixture = ingredients.length < model.mixture.length ? [] : ingredients;
  }
  if (model.pooled) fields.pooled = all(by, "term", model.pooled);
  if (model.orders) {
    const orders = Object.entries(model.orders).map(([column, levels]): [string, string[]] => [
      one("column", column),
      [...new Set(all(by, "level", levels, column))],
    ]);
    fields.orders = Object.fromEntries(orders.filter(([column]) => column));
  }
  if (model.dummies) {
    fields.dummies = model.dummies
      .map(({ factor, when, level }) => ({
        factor: one("column", factor),
        when: one("column", when),
        level: one("level", level, when),
      }))
      .filter(({ factor, when }) => factor && when);
  }
  if (model.distribution) {
    const { out_of, failures, exposure } = model.distribution;
    const column = (name: string) => name && one("column", name);
    const trials = /^\d+$/.test(out_of) ? out_of : column(out_of);
    fields.distribution = {
      ...model.distribution,
      out_of: trials,
      failures: column(failures),
      exposure: column(exposure),
    };
  }
  if (model.summaries) {
    fields.summaries = model.summaries
      .map(({ mean, count, spread, kind }) => ({
        mean: one("column", mean),
        count: one("column", count),
        spread: one("column", spread),
        kind,
      }))
      .filter(({ mean, count, spread }) => mean && count && spread);
  }
  return { ...model, ...fields };
}

/** The entries of a record whose keys may have a subject. One whose subject or value is dropped goes. */
function inEntries<Value>(
  record: Readonly<Record<string, Value>>,
  subjectOf: (key: string, subject: string) => string | undefined,
  valueFor: (key: string, value: Value, subject?: string) => Value | undefined,
): Record<string, Value> {
  return Object.fromEntries(
    Object.entries(record).flatMap(([key, old]) => {
      const [stem, subject] = partsOfKey(key);
      const [named, value] = [subject === undefined ? "" : subjectOf(key, subject), valueFor(key, old, subject)];
      return named === undefined || value === undefined
        ? []
        : [[subject === undefined ? key : `${stem}:${named}`, value]];
    }),
  );
}

export const inSettings = (settings: Settings, by: Rewriter): Settings =>
  inEntries<OptionValue>(
    settings,
    (key, subject) => rewritten(by, kindOf(key).subject, subject),
    (key, value, subject) => {
      if (typeof value === "object") return all(by, kindOf(key).value, value, subject);
      return typeof value === "string" ? rewritten(by, kindOf(key).value, value, subject) : value;
    },
  );

export const inAnswers = (answers: Answers, by: Rewriter): Answers =>
  inEntries(
    answers,
    (_, subject) => rewritten(by, "column", subject),
    (key, answer) => (key === "whole-plots" && by.known?.includes(answer) ? rewritten(by, "column", answer) : answer),
  );

/** All but the sheet and the plans. */
export function inWork<Work extends TableWork>(work: Work, by: Rewriter): Work {
  const analyses = work.analyses.flatMap((analysis) => {
    const response = rewritten(by, "column", analysis.response);
    const [model, settings] = [inModel(analysis.model, by), inSettings(analysis.settings, by)];
    return response === undefined ? [] : [{ ...analysis, response, model, settings }];
  });
  // A count that has lost its total is looked at afresh.
  const evident = Object.entries(work.evident).flatMap(([id, old]) => {
    const [response, found] = [rewritten(by, "column", id), inModel(old, by)];
    const isWhole = (["out_of", "failures"] as const).every(
      (key) => found.distribution?.[key] || !old.distribution?.[key],
    );
    return response && isWhole ? [[response, found] as const] : [];
  });
  return {
    ...work,
    evident: Object.fromEntries(evident),
    answers: inAnswers(work.answers, by),
    design: inModel(work.design, by),
    recognised: work.recognised && inModel(work.recognised, by),
    settings: inSettings(work.settings, by),
    response: rewritten(by, "column", work.response) ?? analyses[0]?.response ?? "",
    analyses,
  };
}
