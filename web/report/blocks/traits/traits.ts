// Every response of an experiment, each under its own model, scale and exclusions.

import { type MeansTable, type Overview, Refusal, type StratumSpread, type TermName } from "../../../engine/engine.ts";
import { say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { columnId } from "../../../project/ids.ts";
import { settingOf } from "../../../project/options.ts";
import { analysisOf } from "../../../project/project.ts";
import { modelFor, responseNames } from "../../../project/resolve.ts";
import { type AnalysisContext, fitHas, testsOf } from "../../analysis.ts";
import { unlessRefused } from "../../topic.ts";
import { isSameTerm, lettersWithin } from "../chosen-term.ts";
import { PERCENT_OF, UNIT_FACTOR } from "../comparison-options.ts";
import { type Lettering, letteringOf } from "../letters.ts";

export interface TraitMeans {
  table: MeansTable;
  lettering: Lettering;
  /** Of the test that these means are equal, or for an interaction of the interaction itself. */
  p: number | null;
}

export interface Trait {
  response: string;
  fit: AnalysisContext["fit"];
  overview: Overview;
  spreads: StratumSpread[];
  unitFactor: number;
  /** By the id of each term that was asked for, where the trait has such means. */
  means: Map<string, TraitMeans>;
}

export function traitNames(context: AnalysisContext): string[] {
  const { columns, project, evident } = context;
  // Words are results only once they are known to be yes and no, or grades.
  const isScored = (name: string) =>
    Boolean(evident.get(name)?.distribution ?? analysisOf(project, columnId(project, name)).model.distribution);
  const varied = new Set(
    columns
      .filter(({ name, numeric, distinct }) => distinct > 1 && (numeric || isScored(name)))
      .map(({ name }) => name),
  );
  return responseNames(context).filter((name) => varied.has(name));
}

/** The term's test in this trait's own table, whatever the order of its factors there. */
export const testOf = (overview: Overview, term: TermName) =>
  [...testsOf(overview).values()].find((row) => isSameTerm(row.term, term) && !row.term.powers.length);

async function meansFor(context: AnalysisContext, trait: Omit<Trait, "means">, term: TermName): Promise<TraitMeans> {
  const { call, confidence, get } = context;
  const within = lettersWithin(context, term);
  const request = { ...trait.fit, term: term.id };
  // Dunnett's test gives no letters.
  const procedure = context.procedure === "dunnett" ? "tukey" : context.procedure;
  const more = {
    within: within?.id,
    confidence,
    procedure,
    unit_factor: trait.unitFactor,
    percent_of: get(PERCENT_OF),
  };
  const table = await call("means", { ...request, ...more });
  // The table's test may leave out a control or weigh the groups otherwise; past 500 means it is the only one.
  const equality = term.factors.length === 1 ? await call("equality_of_means", request) : null;
  return {
    table,
    lettering: letteringOf(context, table, within),
    p: (equality ?? testOf(trait.overview, term))?.p ?? null,
  };
}

async function traitOf(context: AnalysisContext, response: string, terms: readonly TermName[]): Promise<Trait> {
  const { call, engine, project, confidence } = context;
  const { model, settings } =
    response === context.model.response ? context : await modelFor(engine, project, context, response);
  const fit = { ...context.fit, model };
  const overview = await call("anova", { ...fit, ss: context.overview.ss, confidence });
  const spreads =
    fitHas(overview, "strata") || fitHas(overview, "sums_of_squares")
      ? await unlessRefused(call("spreads", { model }))
      : [];
  const trait = {
    response,
    fit,
    overview,
    spreads: spreads instanceof Refusal ? [] : spreads,
    unitFactor: settingOf(settings, UNIT_FACTOR) || 1,
  };
  const means = new Map<string, TraitMeans>();
  for (const term of terms) {
    const found = await unlessRefused(meansFor(context, trait, term));
    if (!(found instanceof Refusal)) means.set(term.id, found);
  }
  return { ...trait, means };
}

/** `leftOut` says why, of each that cannot be analysed. A trait's calls come together, so that it is fitted once. */
export async function traitsOf(
  context: AnalysisContext,
  responses: readonly string[],
  terms: readonly TermName[] = [],
) {
  const [traits, leftOut]: [Trait[], Text[]] = [[], []];
  for (const response of responses) {
    const found = await unlessRefused(traitOf(context, response, terms));
    if (found instanceof Refusal) leftOut.push(sentences(say("{y} is left out.", { y: response }), found.text));
    else traits.push(found);
  }
  return { traits, leftOut };
}
