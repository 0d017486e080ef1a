import { namesIn } from "../../../project/names.ts";
import { type AnalysisContext, type AnalysisTopic, marksCentre, termsByEvidence } from "../../analysis.ts";
import { UNITS } from "../../blocks/anova-table.ts";
import { RANKED, TERM } from "../../blocks/comparison-options.ts";
import { hasMargins, marginsTable } from "../../blocks/margins-table.ts";
import { highestFirst, meansChart, meansOf, meansTable } from "../../blocks/means-blocks.ts";
import { figure, fold, listed, note, term, termLabel, text } from "../../compose.ts";
import type { Block, Control, Text } from "../../section.ts";

const MOST_OFFERED = 200;
/** Fewer means are ranked at a glance. */
const FEWEST_RANKED = 6;

const offeredTerms = ({ overview }: AnalysisContext) => [
  ...overview.terms
    .filter(({ numeric }) => !numeric)
    .map(({ name }) => name)
    .slice(0, MOST_OFFERED),
  ...overview.block_terms,
];

/** True when the term names a column that the model does not use, as after a change of roles. */
function hasLeft({ model, columns }: AnalysisContext, term: string): boolean {
  const used = namesIn(`${model.treatments} ${model.blocks}`);
  return term.split(":").some((part) => !used.includes(part) && columns.some(({ name }) => name === part));
}

/** The user's choice while its columns are in the model; else a significant interaction; else the strongest factor. */
export function chosenTerm(context: AnalysisContext): string | undefined {
  const { overview, get } = context;
  const chosen = get(TERM);

  if (chosen && !hasLeft(context, chosen)) return chosen;
  const suggested = termsByEvidence(overview).filter(
    ({ name }) => overview.mean_terms.includes(name) && !marksCentre(context, name),
  );
  const [strongest] = suggested;
  const qualifying = suggested.find(
    ({ factors }) => factors.length > 1 && factors.some((factor) => strongest?.factors.includes(factor)),
  );
  return (qualifying ?? strongest)?.name;
}

export function termControl(context: AnalysisContext, value = chosenTerm(context) ?? ""): Control[] {
  const choices = [...new Set([...offeredTerms(context), value])].map((name) => ({
    value: name,
    label: termLabel(name),
  }));
  return choices.length > 1 ? [context.control(TERM, { choices, value })] : [];
}

/** The coefficient of variation of each stratum in which a term is tested. */
async function variationNotes({ call, model, overview, has }: AnalysisContext): Promise<Text[]> {
  if (!has("strata")) return [];
  const tested = (await call("spreads", { model })).filter(
    ({ stratum, cv }) => cv !== null && overview.terms.some((each) => each.stratum === stratum),
  );
  const each = tested.map(({ stratum, cv }) => [
    figure(cv, "percent", "cv"),
    tested.length === 1 ? "" : ` for ${stratum === UNITS ? "single runs" : stratum.split(":").at(-1)}`,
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
    for (const name of new Set([...context.overview.mean_terms, chosenTerm(context) ?? ""])) {
      const table = await meansOf(context, name);
      means.push(...table.means.map((mean) => ({ term: table.term, level: mean.levels.join(":"), ...mean })));
    }
    return { means };
  },
  async build(context) {
    const found = await meansOf(context, chosenTerm(context) ?? "");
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
      ...(hasLeft(context, context.get(TERM))
        ? [note(`There are no means for ${termLabel(context.get(TERM))}, which is not in the model.`)]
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
