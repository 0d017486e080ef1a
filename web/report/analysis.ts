// What every topic of the analysis is given.

import {
  type AnovaRow,
  type Engine,
  type Feature,
  type Method,
  type Model,
  type Overview,
  Refusal,
} from "../engine/engine.ts";
import type { Change } from "../project/changes.ts";
import type { ChoiceOption, NumberOption } from "../project/options.ts";
import { currentAnalysis, type Project } from "../project/project.ts";
import type { Resolved } from "../project/resolve.ts";
import { type Context, contextOf, type Topic } from "./topic.ts";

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

/** The options that bear on every topic. */
export const analysisOptions = [SUMS_OF_SQUARES, METHOD, CONFIDENCE];

export interface AnalysisContext extends Context, Resolved {
  /** The start of every request about the fit: call("cases", fit), call("means", { ...fit, term }). */
  fit: { model: Model; method: Method | null };
  /** As a fraction: 0.95. */
  confidence: number;
  /** The analysis of variance, with the sums of squares that the user chose. */
  overview: Overview;
}

export type AnalysisTopic = Topic<AnalysisContext> & { needs: readonly Feature[] };

/** Throws Refusal when the model cannot be fitted. */
export async function analysisContext(engine: Engine, project: Project, resolved: Resolved): Promise<AnalysisContext> {
  const context = contextOf(engine, project, resolved.table, currentAnalysis(project).settings);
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
  return { ...context, ...resolved, fit, confidence, overview, has: (feature) => fitHas(overview, feature) };
}

export const fitHas = ({ fit }: Overview, feature: Feature) => fit.features.includes(feature);

/** What the table of tests is called. */
export const testsTitle = (overview: Overview) =>
  fitHas(overview, "sums_of_squares") ? "Analysis of variance" : `Tests by ${overview.fit.name}`;

/** Whose approximation gives the df of the tests; "" where they are the residual's own. */
export const dfAuthors = ({ fit }: Overview) =>
  ({ residual: "", kenward_roger: "Kenward and Roger's", satterthwaite: "Satterthwaite's" })[fit.df_method];

/** The column with which a two-level plan marks its centre runs. Its effect is curvature, and no treatment's. */
export const marksCentre = ({ model }: AnalysisContext, term: string) => term === "centre" && model.numeric.length > 1;

/** For each term, the row that holds the test to report: the one in the lowest stratum with information on it. */
export function testsOf({ anova }: Overview): Map<string, AnovaRow> {
  const tests = new Map<string, AnovaRow>();
  for (const row of anova.rows) if (row.df > 0 || !tests.has(row.term)) tests.set(row.term, row);
  return tests;
}

function rankedTerms(overview: Overview) {
  const tests = testsOf(overview);
  return overview.terms
    .flatMap((term) => {
      const test = tests.get(term.name);
      return test && !term.covariate ? [{ ...term, test }] : [];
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
