// The model as the script states it: its runs, factors, slopes, terms and blocks, under their names in R.

import { type Model, Refusal, type Table, type TermName, type TermSummary } from "../../engine/engine.ts";
import { type AnalysisContext, SUMS_OF_SQUARES } from "../../report/analysis.ts";
import { unlessRefused } from "../../report/topic.ts";
import { type Classes, countOf, crossed, isNested, linked, metWithin } from "./classes.ts";
import { NUMBER, quoted } from "./code.ts";
import { namesFor } from "./names.ts";
import { responseOf } from "./response.ts";

export interface Term extends TermSummary {
  variables: string[];
  /** Its label in R, which puts variables in the order in which the formula first has them. */
  written: string;
}

export interface Grouping {
  name: TermName;
  variables: string[];
  written: string;
  classes: Classes;
}

/** The factor that sets apart a control which was added to a factorial. */
interface AddedControl {
  name: string;
  /** A column, and its levels that are the control's. */
  of: string;
  levels: string[];
}

// Not prose: the levels that the engine makes.
export const NONE = "(none)";
export const REST = "the rest";

const errorColumnsOf = ({ columns }: Table, { repeated, variance_by, spatial }: Model) =>
  columns.map(({ name }) => name).filter((name) => [repeated, variance_by, ...spatial].includes(name));

/** The columns that the model reads, in the runs that it uses. The engine takes 1 and 1.0 for one level. */
function columnsOf(
  { table, model, treated, grouped, columns: summaries }: AnalysisContext,
  weights: string,
  response: ReturnType<typeof responseOf>,
) {
  const used = [
    ...treated,
    ...grouped,
    model.response,
    response.beside,
    ...model.covariates,
    weights,
    ...errorColumnsOf(table, model),
  ];
  const columns = table.columns.filter(({ name }) => used.includes(name));
  const aside = new Set(model.excluded);
  const isRun = (_: string, row: number) =>
    !aside.has(row) && response.hasResult(row) && columns.every(({ cells }) => cells[row]);
  const numbers = new Set(
    summaries.filter(({ name, numeric }) => numeric && used.includes(name)).map(({ name }) => name),
  );
  const levelIn = (name: string, cell: string) => (numbers.has(name) && cell !== NONE ? `${Number(cell)}` : cell);
  const values = new Map<string, Classes>(
    columns.map(({ name, cells }) => [name, cells.filter(isRun).map((cell) => levelIn(name, cell))]),
  );
  const dummies = model.dummies.filter(({ factor, when }) => treated.includes(factor) && treated.includes(when));
  for (const { factor, when, level } of dummies) {
    const isDummy = (run: number) => values.get(when)?.[run] === levelIn(when, level);
    values.set(factor, values.get(factor)?.map((own, run) => (isDummy(run) ? NONE : own)) ?? []);
  }
  return { values, numbers, dummies };
}

/** Two factors have an added control when all but one of their linked sets are single combinations. */
function addControls(terms: readonly TermSummary[], values: Map<string, Classes>): AddedControl[] {
  const mains = terms.filter(({ name, numeric }) => name.factors.length === 1 && !numeric);
  const named = (isDerived: boolean) =>
    mains.flatMap(({ name, derived }) => (derived === isDerived ? name.factors : []));
  const names = named(true).sort();
  const known = named(false).map((name) => values.get(name) ?? []);
  const factors = names.length ? named(false).filter((name) => countOf(values.get(name) ?? []) > 2) : [];
  const controls: AddedControl[] = [];
  for (const [i, of] of factors.entries()) {
    for (const other of factors.slice(i + 1)) {
      const [first = [], second = [], name] = [values.get(of), values.get(other), names[controls.length]];
      const sets = linked(first, second);
      const several = [...metWithin(crossed(first, second), sets)].filter(([, cells]) => cells.size > 1);
      const isKnown = known.some((each) => isNested(each, sets) && isNested(sets, each));
      if (!name || countOf(sets) < 2 || several.length !== 1 || isKnown) continue;
      if (isNested(first, second) || isNested(second, first)) continue;
      const isRest = (run: number) => sets[run] === several[0]?.[0];
      controls.push({ name, of, levels: [...new Set(first.filter((_, run) => !isRest(run)))] });
      known.push(sets);
      values.set(name, sets);
    }
  }
  return controls;
}

/** The same analysis with one setting changed. */
export const withSetting = (context: AnalysisContext, key: string, value: string) =>
  context.under(context.engine, { ...context.settings, [key]: value }) as Promise<AnalysisContext>;

/** The sequential table lists no term for an added control, though the means rest on one. */
async function allTerms(context: AnalysisContext): Promise<TermSummary[]> {
  if (context.overview.ss !== "sequential") return context.overview.terms;
  const adjusted = await unlessRefused(withSetting(context, SUMS_OF_SQUARES.key, "adjusted"));
  return (adjusted instanceof Refusal ? context : adjusted).overview.terms;
}

/** A word of a fraction's defining relation has the same sign in every run. */
function isConstant(factors: readonly Classes[]): boolean {
  const parity = (run: number) => factors.filter((classes) => classes[run] !== classes[0]).length % 2;
  return factors.every((classes) => countOf(classes) === 2) && !factors[0]?.some((_, run) => parity(run));
}

export async function designOf(context: AnalysisContext) {
  const { model, overview, made } = context;
  const { column, variables } = namesFor(context);
  const summary = model.summaries.find(({ mean }) => mean === model.response);
  const weights = summary?.count ?? model.replication;
  const response = responseOf(context, column, weights && column(weights));
  const { values, numbers, dummies } = columnsOf(context, weights, response);
  const all = await allTerms(context);
  const controls = addControls(all, values);
  const classesOf = (name: string) => values.get(made.find((each) => each.name === name)?.column ?? name) ?? [];

  const kept = all.filter(({ name, numeric }) => numeric || !isConstant(name.factors.map(classesOf)));
  const order = [...new Set(kept.flatMap(({ name }) => variables(name)))];
  const inOrder = (name: TermName) => {
    const own = variables(name).sort((a, b) => order.indexOf(a) - order.indexOf(b));
    return { variables: own, written: own.join(":") };
  };
  const terms = kept.map((term): Term => ({ ...term, ...inOrder(term.name) }));
  const groupingOf = (name: TermName): Grouping => ({
    name,
    variables: variables(name),
    written: variables(name).join(":"),
    classes: crossed(...name.factors.map(classesOf)),
  });

  const treated = [...new Set(all.flatMap(({ name }) => name.factors))];
  const isCovariate = (name: string) =>
    model.covariates.includes(name) ||
    made.some((each) => each.is_covariate && (each.name === name || each.column === name));
  const isSlope = (name: string) =>
    isCovariate(name) ||
    model.numeric.includes(name) ||
    model.mixture.includes(name) ||
    made.some((each) => each.name === name);
  return {
    column,
    groupingOf,
    response,
    terms,
    /** The terms that only repeat others, and have merged into their rows. */
    aliases: overview.anova.rows.flatMap((row) => row.aliases.map(inOrder)),
    blocks: overview.block_terms.map(groupingOf),
    /** By name in R. */
    factors: new Map(treated.filter((name) => !isSlope(name)).map((name) => [column(name), classesOf(name)])),
    slopes: treated
      .filter(isSlope)
      .map((name) => ({ name: column(name), isCovariate: isCovariate(name), classes: classesOf(name) })),
    isSlope,
    dummies,
    controls,
    /** The column, in R, of the number of plots that each row stands for; "" for one each. */
    weights: weights && !response.isCounted ? column(weights) : "",
    /** That column as the table has it, even where its plots have been counted. */
    replication: weights,
    /** Where the error is pooled from the spreads in a table of means. */
    spreads: context.has("strata") ? undefined : summary,
    /** A run that lacks one of these is left out. */
    errorColumns: errorColumnsOf(context.table, model),
    /** A level as R's code gives it. */
    level: (name: string, level: string) => (numbers.has(name) && NUMBER.test(level) ? level : quoted(level)),
  };
}

export type Design = Awaited<ReturnType<typeof designOf>>;
