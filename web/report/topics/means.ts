import { namesIn } from "../../project/names.ts";
import type { TextOption } from "../../project/options.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../analysis.ts";
import { note, termLabel } from "../compose.ts";
import { meansChart, meansOf, meansTable } from "../means-blocks.ts";
import type { Block } from "../section.ts";

export const TERM: TextOption = {
  kind: "text",
  key: "term",
  label: "Means for",
  help: "The term whose means to show, such as A or A:B. Without it, the one that matters most.",
  default: "",
};

const MOST_OFFERED = 200;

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
  const suggested = termsByEvidence(overview).filter(({ name }) => overview.mean_terms.includes(name));
  const [strongest] = suggested;
  const qualifying = suggested.find(
    ({ factors }) => factors.length > 1 && factors.some((factor) => strongest?.factors.includes(factor)),
  );
  return (qualifying ?? strongest)?.name;
}

export const meansTopic: AnalysisTopic = {
  id: "means",
  title: "Means",
  placement: "first",
  options: [TERM],
  applies: (context) => chosenTerm(context) !== undefined,
  async json(context) {
    const means = [];
    for (const term of new Set([...context.overview.mean_terms, chosenTerm(context) ?? ""])) {
      const table = await meansOf(context, term);
      means.push(...table.means.map((mean) => ({ term: table.term, level: mean.levels.join(":"), ...mean })));
    }
    return { means };
  },
  async build(context) {
    const table = await meansOf(context, chosenTerm(context) ?? "");
    const choices = [...new Set([...offeredTerms(context), table.term])].map((value) => ({
      value,
      label: termLabel(value),
    }));
    const blocks: Block[] = [
      { kind: "controls", controls: choices.length > 1 ? [context.control(TERM, { choices, value: table.term })] : [] },
      ...(hasLeft(context, context.get(TERM))
        ? [note(`There are no means for ${termLabel(context.get(TERM))}, which is not in the model.`)]
        : []),
      { kind: "beside", parts: [[meansTable(context, table)], [meansChart(context, table)]] },
    ];
    return [{ id: "means", title: `Means for ${termLabel(table.term)}`, blocks }];
  },
};

export const allMeansTopic: AnalysisTopic = {
  id: "all-means",
  title: "All tables of means",
  summary: "Every factor, and the strongest interactions",
  placement: "demand",
  applies: ({ overview }) => overview.mean_terms.length > 1,
  async build(context) {
    const blocks: Block[] = [];
    for (const term of context.overview.mean_terms) {
      blocks.push({ ...meansTable(context, await meansOf(context, term)), caption: termLabel(term) });
    }
    return [{ id: "all-means", title: "All tables of means", blocks }];
  },
};
