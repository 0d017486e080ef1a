import type { TermName } from "../../../engine/engine.ts";
import { figure, listed, term, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { type AnalysisContext, type AnalysisTopic, hasMeans, marksCentre, termsByEvidence } from "../../analysis.ts";
import { UNITS } from "../../blocks/anova-table.ts";
import { RANKED, TERM } from "../../blocks/comparison-options.ts";
import { hasMargins, marginsTable } from "../../blocks/margins-table.ts";
import { highestFirst, meansChart, meansOf, meansTable } from "../../blocks/means-blocks.ts";
import { fold, innermost, note, text } from "../../compose.ts";
import type { Block, Control } from "../../section.ts";

const MOST_OFFERED = 200;
/** Fewer means are ranked at a glance. */
const FEWEST_RANKED = 6;

const distinct = (terms: readonly (TermName | undefined)[]) => [
  ...new Map(terms.flatMap((each) => (each ? [[each.id, each]] : []))).values(),
];

const offeredTerms = ({ overview }: AnalysisContext) => [
  ...overview.terms
    .filter(({ numeric }) => !numeric)
    .map(({ name }) => name)
    .slice(0, MOST_OFFERED),
  ...overview.block_terms,
];

/** True when the term names a column that the model does not use, as after a change of roles. */
function hasLeft({ treated, grouped, columns }: AnalysisContext, { factors }: TermName): boolean {
  const used = [...treated, ...grouped];
  return factors.some((factor) => !used.includes(factor) && columns.some(({ name }) => name === factor));
}

/** The user's choice while its columns are in the model; else a significant interaction; else the strongest factor. */
export function chosenTerm(context: AnalysisContext): TermName | undefined {
  const { overview, asked } = context;
  const chosen = asked.term;

  if (chosen && !hasLeft(context, chosen)) return chosen;
  const suggested = termsByEvidence(overview).filter(
    ({ name }) => hasMeans(overview, name) && !marksCentre(context, name),
  );
  const [strongest] = suggested;
  const qualifying = suggested.find(
    ({ factors }) => factors.length > 1 && factors.some((factor) => strongest?.factors.includes(factor)),
  );
  return (qualifying ?? strongest)?.name;
}

export function termControl(context: AnalysisContext, chosen = chosenTerm(context)): Control[] {
  const choices = distinct([...offeredTerms(context), chosen]).map((each) => ({
    value: each.id,
    label: termLabel(each),
  }));
  return choices.length > 1 ? [context.control(TERM, { choices, value: chosen?.id })] : [];
}

/** The coefficient of variation of each stratum in which a term is tested. */
async function variationNotes({ call, model, overview, has }: AnalysisContext): Promise<Text[]> {
  if (!has("strata")) return [];
  const tested = (await call("spreads", { model })).filter(
    ({ stratum, cv }) => cv !== null && overview.terms.some((each) => each.stratum === stratum.id),
  );
  const each = tested.map(({ stratum, cv }) => [
    figure(cv, "percent", "cv"),
    tested.length === 1 ? "" : ` for ${stratum.id === UNITS ? "single runs" : innermost(stratum)}`,
  ]);
  return tested.length ? [text`${term("Coefficient of variation", "cv")} ${listed(each)}.`] : [];
}

export const meansTopic: AnalysisTopic = {
  id: "means",
  title: "Means",
  placement: "first",
  needs: [],
  options: [TERM, RANKED],
  applies: (context) => chosenTerm(context) !== undefined,
  async json(context) {
    const means = [];
    for (const name of distinct([...context.overview.mean_terms, chosenTerm(context)])) {
      const table = await meansOf(context, name);
      means.push(...table.means.map((mean) => ({ term: table.term, level: mean.levels.join(":"), ...mean })));
    }
    return { means };
  },
  async build(context) {
    const found = await meansOf(context, chosenTerm(context));
    const isOneWay = found.factors.length === 1;
    const isRanked = isOneWay && context.get(RANKED);
    const table = isRanked
      ? { ...found, means: highestFirst(found.means, ({ original, mean }) => original ?? mean) }
      : found;
    const ranking = isRanked || (isOneWay && found.means.length >= FEWEST_RANKED) ? [context.control(RANKED)] : [];
    const shown = meansTable(context, table);
    const notes = [...(shown.notes ?? []), ...(await variationNotes(context))];
    const blocks: Block[] = [
      { kind: "controls", controls: [...termControl(context), ...ranking] },
      ...(context.asked.term && hasLeft(context, context.asked.term)
        ? [note(`There are no means for ${termLabel(context.asked.term)}, which is not in the model.`)]
        : []),
      { kind: "beside", parts: [[{ ...shown, notes }], [meansChart(context, table)]] },
      ...(hasMargins(table)
        ? [
            fold(`As a ${table.factors.length === 2 ? "two" : "three"}-way table, with margins`, [
              await marginsTable(context, table),
            ]),
          ]
        : []),
    ];
    return [{ id: "means", title: `Means for ${termLabel(table.term)}`, blocks }];
  },
};

export const allMeansTopic: AnalysisTopic = {
  id: "all-means",
  title: "All tables of means",
  summary: "Every factor, and the strongest interactions",
  placement: "demand",
  needs: [],
  applies: ({ overview }) => overview.mean_terms.length > 1,
  async build(context) {
    const blocks: Block[] = [];
    for (const name of context.overview.mean_terms) {
      const table = await meansOf(context, name);
      blocks.push({ ...meansTable(context, table), caption: termLabel(name) });
      if (hasMargins(table)) blocks.push(await marginsTable(context, table));
    }
    return [{ id: "all-means", title: "All tables of means", blocks }];
  },
};
