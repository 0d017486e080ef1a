// How the terms of a design stand to each other: what is nested, what contains what, and what R's packages can take.

import type { AnalysisContext } from "../../report/analysis.ts";
import { testsOf } from "../../report/analysis.ts";
import { countOf, crossed, isNested, metWithin } from "./classes.ts";
import type { Design, Grouping, Term } from "./design.ts";

/** The most combinations of levels that emmeans takes. */
export const MOST_CELLS = 10_000;

/** For each factor, those within whose levels its own have their meaning, by the data or by the formula. */
export function parentsOf({ factors, terms }: Design): Map<string, string[]> {
  const isParent = (child: string, parent: string) => {
    const [fine = [], coarse = []] = [factors.get(child), factors.get(parent)];
    if (child === parent || isNested(coarse, fine)) return false;
    return (
      isNested(fine, coarse) ||
      (terms.every(({ variables }) => !variables.includes(child) || variables.includes(parent)) &&
        terms.some(({ written }) => written === parent) &&
        countOf(crossed(fine, coarse)) < countOf(fine) * countOf(coarse))
    );
  };
  const all = [...factors.keys()];
  const parents = all.map((child) => [child, all.filter((parent) => isParent(child, parent))] as const);
  return new Map(parents.filter(([, own]) => own.length).sort((a, b) => a[1].length - b[1].length));
}

/** For each term, the later ones that are not fitted before it. Sequential sums of squares fit none of them. */
export function leftOutFor({ overview }: AnalysisContext, design: Design): [string, string[]][] {
  const { terms, factors, slopes } = design;
  const all = [...factors, ...slopes.map(({ name, classes }) => [name, classes] as const)];
  const fixedBy = ({ variables }: Term) => {
    const own = variables.flatMap((each) => (factors.has(each) ? [factors.get(each) ?? []] : []));
    const cells = own.some((classes) => countOf(classes) > 2) ? crossed(...own) : undefined;
    return [...variables, ...all.flatMap(([name, classes]) => (cells && isNested(cells, classes) ? [name] : []))];
  };
  const fixed = new Map(terms.map((term) => [term, fixedBy(term)]));
  const parents = parentsOf(design);
  const liesIn = (child: string, { variables }: Term) =>
    !variables.includes(child) &&
    parents
      .get(child)
      ?.some((up) => variables.includes(up) && isNested(factors.get(child) ?? [], factors.get(up) ?? []));
  const isLeftOut = (later: Term, term: Term) =>
    overview.ss === "type3"
      ? later.variables.some((each) => liesIn(each, term))
      : term.variables.every((each) => fixed.get(later)?.includes(each));
  return terms.flatMap((term, i) => {
    const later = terms.slice(i + 1).filter((each) => isLeftOut(each, term));
    return later.length ? [[term.written, later.map(({ written }) => written)]] : [];
  });
}

/** Whether every term has its margins, here or in `also`, and is in the order that R would give it. */
export function isHierarchical({ terms, factors }: Design, also: Design["aliases"] = []): boolean {
  const known = new Set(["", ...[...terms, ...also].map(({ written }) => written)]);
  return terms.every(
    ({ variables }, i) =>
      variables.length >= (terms[i - 1]?.variables.length ?? 0) &&
      variables.every((out) => !factors.has(out) || known.has(variables.filter((each) => each !== out).join(":"))),
  );
}

export const cellCount = ({ factors }: Design) =>
  [...factors.values()].reduce((count, classes) => count * countOf(classes), 1);

/** Whether the factors are simply crossed and every effect can be estimated, so that emmeans's means are Runsheet's. */
export function isCrossed({ overview }: AnalysisContext, design: Design): boolean {
  const tests = testsOf(overview);
  const levels = (name: string) => countOf(design.factors.get(name) ?? ["", "-"]);
  const isWhole = ({ name, variables }: Term) =>
    tests.get(name.id)?.df === variables.reduce((df, each) => df * (levels(each) - 1), 1);
  const isUsed = (factor: string) => design.terms.some(({ variables }) => variables.includes(factor));
  return (
    parentsOf(design).size === 0 &&
    isHierarchical(design) &&
    design.terms.every(isWhole) &&
    [...design.factors.keys()].every(isUsed) &&
    cellCount(design) <= MOST_CELLS
  );
}

/** Whether each block holds as many smaller blocks as its fellows, so that it is all one which are averaged. */
export const areEven = (blocks: readonly Grouping[]) =>
  blocks.every(({ classes: fine }) =>
    blocks.every(
      ({ classes }) =>
        !isNested(fine, classes) || new Set([...metWithin(fine, classes).values()].map(({ size }) => size)).size === 1,
    ),
  );
