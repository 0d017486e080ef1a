import { Refusal, type TermName } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { hasLeft, summaryOf } from "../../blocks/chosen-term.ts";
import { correlationBlocks, correlationsOf } from "../../blocks/traits/correlations.ts";
import { meanSquaresTable } from "../../blocks/traits/mean-squares.ts";
import { MEANS_STYLE, traitMeansTable } from "../../blocks/traits/means.ts";
import { type Trait, traitNames, traitsOf } from "../../blocks/traits/traits.ts";
import { note } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

const MOST_FACTORS = 6;
const MOST_INTERACTIONS = 7;

/** The main effects, and the interactions of two or three factors, in the order of the table. */
function tabulatedTerms(context: AnalysisContext) {
  const { overview, asked } = context;
  const usable = termsByEvidence(overview).filter(
    ({ numeric, random, derived, marks_centre, past_limit, test }) =>
      !numeric && !random && !derived && !marks_centre && !past_limit && test.df > 0,
  );
  const strongest = (some: typeof usable, most: number) => {
    const kept = new Set(some.slice(0, most).map(({ name }) => name.id));
    return overview.terms.map(({ name }) => name).filter(({ id }) => kept.has(id));
  };
  const mains = strongest(
    usable.filter(({ factors }) => factors.length === 1),
    MOST_FACTORS,
  );
  const interactions = strongest(
    usable.filter(({ factors }) => factors.length === 2 || factors.length === 3),
    MOST_INTERACTIONS,
  );
  const chosen =
    asked.term && !hasLeft(context, asked.term) && !summaryOf(context, asked.term)?.past_limit ? asked.term : undefined;
  return { mains, interactions, chosen };
}

function meansTables(
  context: AnalysisContext,
  traits: readonly Trait[],
  { mains, interactions, chosen }: ReturnType<typeof tabulatedTerms>,
): Block[] {
  const isClear =
    ({ id }: TermName) =>
    (trait: Trait) =>
      (trait.means.get(id)?.p ?? 1) < 1 - context.confidence;
  const further = chosen && ![...mains, ...interactions].some(({ id }) => id === chosen.id) ? [chosen] : [];
  return [
    ...(mains.length ? [traitMeansTable(context, traits, mains, interactions)] : []),
    ...[...interactions, ...further].flatMap((term) => {
      const shown = term.id === chosen?.id ? traits : traits.filter(isClear(term));
      return shown.length ? [traitMeansTable(context, shown, [term])] : [];
    }),
  ];
}

export const responsesTopic: AnalysisTopic = {
  id: "responses",
  title: say("All responses"),
  summary: say("Mean squares with stars, means with letters or CD, and correlations"),
  placement: "demand",
  needs: [],
  reported: true,
  options: [MEANS_STYLE],
  applies: (context) => traitNames(context).length > 1 && context.overview.terms.length > 0,
  async json(context) {
    const { traits } = await traitsOf(context, traitNames(context));
    const pairs = await unlessRefused(correlationsOf(context, traits));
    return {
      responses: traits.flatMap(({ response, overview }) => overview.anova.rows.map((row) => ({ response, ...row }))),
      trait_correlations: pairs instanceof Refusal ? null : pairs,
    };
  },
  async build(context) {
    const terms = tabulatedTerms(context);
    const wanted = [...terms.mains, ...terms.interactions, ...(terms.chosen ? [terms.chosen] : [])];
    const { traits, leftOut } = await traitsOf(context, traitNames(context), wanted);
    const pairs = await unlessRefused(correlationsOf(context, traits));
    const means = meansTables(context, traits, terms);
    const blocks: Block[] = [
      ...leftOut.map(note),
      meanSquaresTable(traits),
      { kind: "controls", controls: means.length ? [context.control(MEANS_STYLE)] : [] },
      ...means,
      ...(pairs instanceof Refusal ? [note(pairs.text)] : pairs.length ? correlationBlocks(traits, pairs) : []),
    ];
    return [{ id: "responses", title: this.title, blocks }];
  },
};
