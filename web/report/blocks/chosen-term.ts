// The term whose means are on show, and the factors within which they are compared.

import type { TermName } from "../../engine/engine.ts";
import { say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note } from "../compose.ts";
import type { Block, Control } from "../section.ts";
import { ALL_PAIRS, TERM } from "./comparison-options.ts";

const MOST_OFFERED = 200;

export const distinct = (terms: readonly (TermName | undefined)[]) => [
  ...new Map(terms.flatMap((each) => (each ? [[each.id, each]] : []))).values(),
];

export const isSameTerm = (one?: TermName, other?: TermName) =>
  one?.factors.length === other?.factors.length && !!one?.factors.every((factor) => other?.factors.includes(factor));

export const summaryOf = ({ overview }: AnalysisContext, term?: TermName) =>
  overview.terms.find(({ name }) => isSameTerm(name, term));

/** The factors within whose levels a term's means get their small letters, unless the user says otherwise. */
export function slicesFor(context: AnalysisContext, term?: TermName): TermName | undefined {
  const slices = summaryOf(context, term)?.slices;
  return slices?.id ? slices : undefined;
}

const offeredTerms = ({ overview }: AnalysisContext) => [
  ...overview.terms
    .filter(({ numeric }) => !numeric)
    .map(({ name }) => name)
    .slice(0, MOST_OFFERED),
  ...overview.block_terms,
];

/** True when the term names a column that the model does not use, as after a change of roles. */
export function hasLeft({ treated, grouped, columns }: AnalysisContext, { factors }: TermName): boolean {
  const used = [...treated, ...grouped];
  return factors.some((factor) => !used.includes(factor) && columns.some(({ name }) => name === factor));
}

/** The user's choice while its columns are in the model; else the term that shows the leading claim. */
export function chosenTerm(context: AnalysisContext): TermName | undefined {
  const { claims, asked } = context;
  if (asked.term && !hasLeft(context, asked.term)) return asked.term;
  return claims.shown.id ? claims.shown : undefined;
}

/** What the user asked to compare within; nothing when that has become the term itself. */
export function askedWithin(context: AnalysisContext): TermName | undefined {
  const { within } = context.asked;
  return within?.id === chosenTerm(context)?.id ? undefined : within;
}

/** The user's choice; else, for an interaction, its slices. */
export const chosenWithin = (context: AnalysisContext) =>
  askedWithin(context) ?? (context.get(ALL_PAIRS) ? undefined : slicesFor(context, chosenTerm(context)));

/** The same for a table of means, which is sliced only by its own factors. Every table and figure of a term takes its
 * letters from here, so that one mean has the same letters throughout a report. */
export function lettersWithin(context: AnalysisContext, term = chosenTerm(context)): TermName | undefined {
  if (!isSameTerm(term, chosenTerm(context))) return slicesFor(context, term);
  const within = chosenWithin(context);
  return !within || within.factors.every((factor) => term?.factors.includes(factor))
    ? within
    : slicesFor(context, term);
}

export const meansNotShown = (term: TermName | undefined, reason: Text): Block =>
  note(sentences(say("The means of {term} are not shown.", { term: termLabel(term) }), reason));

/** Stands in a topic's place when the chosen term has more means than can be estimated together.
 * Those of one factor can still be had apart. */
export function pastLimit(context: AnalysisContext, mayBeApart = false): Block[] | undefined {
  const chosen = chosenTerm(context);
  const reason = summaryOf(context, chosen)?.past_limit;
  if (!reason || (mayBeApart && chosen?.factors.length === 1)) return undefined;
  return [{ kind: "controls", controls: termControl(context) }, meansNotShown(chosen, reason)];
}

export function termControl(context: AnalysisContext, chosen = chosenTerm(context)): Control[] {
  const choices = distinct([...offeredTerms(context), chosen]).map((each) => ({
    value: each.id,
    label: termLabel(each),
  }));
  return choices.length > 1 ? [context.control(TERM, { choices, value: chosen?.id })] : [];
}
