// What every topic of the analysis is given.

import {
  type Alternative,
  type AnovaRow,
  type Claims,
  type Engine,
  type Feature,
  type Method,
  type Model,
  type Overview,
  type Procedure,
  Refusal,
  type TermName,
} from "../engine/engine.ts";
import { say, termLabel } from "../language/say.ts";
import type { Change } from "../project/changes.ts";
import type { ChoiceOption, NumberOption, Settings, TextOption } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import type { Resolved } from "../project/resolve.ts";
import { mentionsIn } from "../project/roles.ts";
import {
  ALTERNATIVE,
  CONTROL,
  controlFor,
  PROCEDURE,
  TERM,
  UNIT_FACTOR,
  unhyphened,
  WITHIN,
} from "./blocks/comparison-options.ts";
import { innermost } from "./compose.ts";
import { type Context, contextOf, type Topic, unlessRefused } from "./topic.ts";

export const SUMS_OF_SQUARES: ChoiceOption<"sequential" | "adjusted" | "type3"> = {
  kind: "choice",
  key: "ss",
  label: say("Sums of squares"),
  help: say("Each term after those before it, after all that do not contain it, or after all others."),
  choices: [
    { value: "sequential", label: say("Sequential (type 1)") },
    { value: "adjusted", label: say("Adjusted (type 2)") },
    { value: "type3", label: say("Type 3") },
  ],
  default: "adjusted",
};

const METHODS = { auto: null, anova: "fixed", reml: "mixed" } as const;

const METHOD: ChoiceOption<keyof typeof METHODS> = {
  kind: "choice",
  key: "method",
  label: say("Method"),
  help: say("Analysis of variance by strata, or REML with every block term random."),
  choices: [
    { value: "auto", label: say("Whichever suits") },
    { value: "anova", label: say("Analysis by strata") },
    { value: "reml", label: say("REML") },
  ],
  default: "auto",
};

/** Takes the blocks as random. */
export const MIXED: Change = { type: "setting", key: METHOD.key, value: "reml" };

export const ANY_METHOD: Change = { type: "setting", key: METHOD.key, value: null };

const CONFIDENCE: NumberOption<number> = {
  kind: "number",
  key: "confidence",
  label: say("Confidence, %"),
  help: say("The level of intervals, in per cent. Tests are at 100 less this."),
  default: 95,
  min: 50,
  max: 99.99,
  percent: true,
};

export const CHOSEN_FROM: TextOption = {
  kind: "text",
  key: "chosen-from",
  label: say("Terms chosen from"),
  help: say("The formula from which the treatments' terms were picked by looking at these data."),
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
  /** What may be said of the experiment. */
  claims: Claims;
  procedure: Procedure;
  alternative: Alternative;
  /** What means in the response's own units are multiplied by. */
  unitFactor: number;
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
    throw new Refusal(
      say(`No column holds numbers that could be the response. Add the results as a column of numbers, or make a
 column of grades the response.`),
    );
  }
  const response = resolved.columns.find(({ name }) => name === resolved.model.response);
  if (response?.distinct === 0) {
    throw new Refusal(
      say('The column "{column}" is empty. Type or paste the results into it.', { column: response.name }),
    );
  }
  const fit = { model: resolved.model, method: METHODS[context.get(METHOD)] };
  const confidence = context.get(CONFIDENCE) / 100;
  const asked = {
    term: await askedTerm(context, resolved.model, TERM, insisted),
    within: await askedTerm(context, resolved.model, WITHIN, insisted),
  };
  const candidates = await candidatesOf(context, resolved);
  const procedure = unhyphened<Procedure>(context.get(PROCEDURE));
  const alternative = unhyphened<Alternative>(context.get(ALTERNATIVE));
  const unitFactor = context.get(UNIT_FACTOR) || 1;
  const factors =
    procedure === "dunnett" ? await context.call("read_terms", { model: resolved.model, typed: resolved.treated }) : [];
  const controls = factors.map((factor) => {
    const isShown = asked.term ? asked.term.id === factor.id : factors.length === 1;
    return [termLabel(factor), context.get(controlFor(factor, isShown, context.get(CONTROL), insisted))];
  });
  const { overview, claims } = await context.call("conclusions", {
    ...fit,
    ss: context.get(SUMS_OF_SQUARES),
    confidence,
    procedure,
    alternative,
    controls: Object.fromEntries(controls),
    unit_factor: unitFactor,
    candidates,
  });
  return {
    ...context,
    ...resolved,
    fit,
    confidence,
    overview,
    claims,
    procedure,
    alternative,
    unitFactor,
    asked,
    candidates,
    insisted,
    under: (other, settings) => analysisContext(other, project, { ...resolved, settings }, insisted),
    has: (feature) => fitHas(overview, feature),
  };
}

export const fitHas = ({ fit }: Overview, feature: Feature) => fit.features.includes(feature);

/** What tables of means and single results are in. With a link that is not what the estimates are in. */
export const shownResults = ({ distribution, measured, response }: Overview) => (distribution ? measured : response);

/** The runs that have no result. A row with nothing in it at all is no run. */
export const lostRows = ({ overview, table }: AnalysisContext) =>
  overview.missing.filter((row) => table.columns.some(({ cells }) => cells[row]));

/** What one of a grouping's units is called: plot, or site × variety where its last column is a treatment. */
export const unitName = ({ treated }: AnalysisContext, unit: TermName) =>
  treated.includes(innermost(unit)) ? termLabel(unit) : innermost(unit);

/** What the table of tests is called. */
export const testsTitle = ({ fit }: Overview) => fit.title;

/** Whose approximation gives the df of the tests; "" where they are the residual's own. */
export const dfMethodNote = ({ fit }: Overview) =>
  ({
    residual: "",
    randomization: "",
    corrected: "",
    kenward_roger: say("Tests and degrees of freedom are by Kenward and Roger's method."),
    satterthwaite: say("Tests and degrees of freedom are by Satterthwaite's method."),
  })[fit.df_method];

/** The covariates as they were fitted: log(baseline) for its column, and none that only repeats another. */
export const fittedCovariates = ({ terms }: Overview) =>
  terms.flatMap(({ covariate, name }) =>
    covariate && name.factors.length === 1 && !name.powers.length ? name.factors : [],
  );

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
