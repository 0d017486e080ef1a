// What every topic of the analysis is given.

import {
  type AnovaRow,
  type Engine,
  type Feature,
  type Method,
  type Model,
  type Overview,
  Refusal,
  type TermName,
} from "../engine/engine.ts";
import type { Change } from "../project/changes.ts";
import type { ChoiceOption, NumberOption, Settings, TextOption } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import type { Resolved } from "../project/resolve.ts";
import { mentionsIn } from "../project/roles.ts";
import { TERM, WITHIN } from "./blocks/comparison-options.ts";
import { type Context, contextOf, type Topic, unlessRefused } from "./topic.ts";

export const SUMS_OF_SQUARES: ChoiceOption<"sequential" | "adjusted" | "type3"> = {
  kind: "choice",
  key: "ss",
  label: "Sums of squares",
  help: "Each term after those before it, after all that do not contain it, or after all others.",
  choices: [
    { value: "sequential", label: "Sequential (type 1)" },
    { value: "adjusted", label: "Adjusted (type 2)" },
    { value: "type3", label: "Type 3" },
  ],
  default: "adjusted",
};

const METHODS = { auto: null, anova: "fixed", reml: "mixed" } as const;

const METHOD: ChoiceOption<keyof typeof METHODS> = {
  kind: "choice",
  key: "method",
  label: "Method",
  help: "Analysis of variance by strata, or REML with every block term random.",
  choices: [
    { value: "auto", label: "Whichever suits" },
    { value: "anova", label: "Analysis by strata" },
    { value: "reml", label: "REML" },
  ],
  default: "auto",
};

/** Takes the blocks as random. */
export const MIXED: Change = { type: "setting", key: METHOD.key, value: "reml" };

const CONFIDENCE: NumberOption<number> = {
  kind: "number",
  key: "confidence",
  label: "Confidence, %",
  help: "The level of intervals, in per cent. Tests are at 100 less this.",
  default: 95,
  min: 50,
  max: 99.99,
};

export const CHOSEN_FROM: TextOption = {
  kind: "text",
  key: "chosen-from",
  label: "Terms chosen from",
  help: "The formula from which the treatments' terms were picked by looking at these data.",
  default: "",
};

/** The options that bear on every topic. */
export const analysisOptions = [SUMS_OF_SQUARES, METHOD, CONFIDENCE];

export interface AnalysisContext extends Context, Resolved {
  /** The start of every request about the fit: call("cases", fit), call("means", { ...fit, term }). */
  fit: { model: Model; method: Method | null };
  /** As a fraction: 0.95. */
  confidence: number;
  /** The analysis of variance, with the sums of squares that the user chose. */
  overview: Overview;
  /** The terms that the user named for the means and to compare within, as the engine reads them. */
  asked: { term?: TermName; within?: TermName };
  /** The formula that the terms were chosen from, for as long as its columns can be treatments; otherwise "". */
  candidates: string;
}

type Start = ReturnType<typeof contextOf>;

export type AnalysisTopic = Topic<AnalysisContext> & { needs: readonly Feature[] };

/** A term that is not of these columns lies idle, unless a flag gave it. */
async function askedTerm({ call, get }: Start, model: Model, option: TextOption, insisted: Settings) {
  if (!get(option)) return undefined;
  const read = call("read_terms", { model, typed: [get(option)] });
  const terms = option.key in insisted ? await read : await unlessRefused(read);
  return !(terms instanceof Refusal) && terms[0]?.id ? terms[0] : undefined;
}

async function candidatesOf({ engine, get }: Start, { model, columns, grouped }: Resolved): Promise<string> {
  const formula = get(CHOSEN_FROM);
  const taken = [model.response, ...model.covariates, ...grouped];
  const isFree = (column: string) => columns.some((each) => each.name === column) && !taken.includes(column);
  return formula && (await mentionsIn(engine, { treatments: formula })).treated.every(isFree) ? formula : "";
}

/** Throws Refusal when the model cannot be fitted. */
export async function analysisContext(
  engine: Engine,
  project: Project,
  resolved: Resolved,
  insisted: Settings = {},
): Promise<AnalysisContext> {
  const context = contextOf(engine, project, resolved.table, resolved.settings);
  if (!resolved.model.response) {
    throw new Refusal("No column holds numbers that could be the response. Add the results as a column of numbers.");
  }
  const response = resolved.columns.find(({ name }) => name === resolved.model.response);
  if (response?.distinct === 0) {
    throw new Refusal(`The column "${response.name}" is empty. Type or paste the results into it.`);
  }
  const fit = { model: resolved.model, method: METHODS[context.get(METHOD)] };
  const confidence = context.get(CONFIDENCE) / 100;
  const overview = await context.call("anova", { ...fit, ss: context.get(SUMS_OF_SQUARES), confidence });
  const asked = {
    term: await askedTerm(context, resolved.model, TERM, insisted),
    within: await askedTerm(context, resolved.model, WITHIN, insisted),
  };
  const candidates = await candidatesOf(context, resolved);
  return {
    ...context,
    ...resolved,
    fit,
    confidence,
    overview,
    asked,
    candidates,
    insisted,
    under: (other, settings) => analysisContext(other, project, { ...resolved, settings }, insisted),
    has: (feature) => fitHas(overview, feature),
  };
}

export const fitHas = ({ fit }: Overview, feature: Feature) => fit.features.includes(feature);

/** What the table of tests is called. */
export const testsTitle = (overview: Overview) =>
  fitHas(overview, "sums_of_squares") ? "Analysis of variance" : `Tests by ${overview.fit.name}`;

/** Whose approximation gives the df of the tests; "" where they are the residual's own. */
export const dfAuthors = ({ fit }: Overview) =>
  ({ residual: "", kenward_roger: "Kenward and Roger's", satterthwaite: "Satterthwaite's" })[fit.df_method];

/** The column with which a two-level plan marks its centre runs. Its effect is curvature, and no treatment's. */
export const marksCentre = ({ model }: AnalysisContext, { id }: TermName) =>
  id === "centre" && model.numeric.length > 1;

/** Whether a table of its means is shown without being asked for. */
export const hasMeans = ({ mean_terms }: Overview, { id }: TermName) => mean_terms.some((each) => each.id === id);

/** For each factor of a term, the term of that factor alone; a nested factor has none. */
export const mainEffectsOf = ({ terms }: Overview, { factors, powers }: TermName) =>
  factors.map((factor, i) =>
    terms.find(
      ({ name }) =>
        name.factors.length === 1 && name.factors[0] === factor && (name.powers[0] ?? 1) === (powers[i] ?? 1),
    ),
  );

/** By each term's id, the row that holds the test to report: the one in the lowest stratum with information on it. */
export function testsOf({ anova }: Overview): Map<string, AnovaRow> {
  const tests = new Map<string, AnovaRow>();
  for (const row of anova.rows) if (row.df > 0 || !tests.has(row.term.id)) tests.set(row.term.id, row);
  return tests;
}

function rankedTerms(overview: Overview) {
  const tests = testsOf(overview);
  return overview.terms
    .flatMap((term) => {
      const test = tests.get(term.name.id);
      return test && !term.covariate ? [{ ...term, factors: term.name.factors, test }] : [];
    })
    .sort((a, b) => (a.test.p ?? 2) - (b.test.p ?? 2) || (b.test.ms ?? 0) - (a.test.ms ?? 0));
}

const rankings = new WeakMap<Overview, ReturnType<typeof rankedTerms>>();

/** The terms of the treatments, the strongest evidence first; where there are no tests, the largest mean square. */
export function termsByEvidence(overview: Overview) {
  const ranked = rankings.get(overview) ?? rankedTerms(overview);
  rankings.set(overview, ranked);
  return [...ranked];
}
