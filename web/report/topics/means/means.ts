import { figure, listed, say, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { UNITS } from "../../blocks/anova-table.ts";
import {
  chosenTerm,
  distinct,
  hasLeft,
  lettersWithin,
  pastLimit,
  summaryOf,
  termControl,
} from "../../blocks/chosen-term.ts";
import { RANKED, TERM } from "../../blocks/comparison-options.ts";
import { figureOf } from "../../blocks/figure/figure.ts";
import { hasMargins, marginsTable } from "../../blocks/margins-table.ts";
import { meansOf, meansTable, ranked } from "../../blocks/means-blocks.ts";
import { rankingBlocks, ranksOf } from "../../blocks/ranking.ts";
import { fold, innermost, note } from "../../compose.ts";
import type { Block } from "../../section.ts";

/** Fewer means are ranked at a glance. */
const FEWEST_RANKED = 6;

/** The coefficient of variation of each stratum in which a term is tested. */
async function variationNotes({ call, model, overview, has }: AnalysisContext): Promise<Text[]> {
  if (!has("strata")) return [];
  const tested = (await call("spreads", { model })).filter(
    ({ stratum, cv }) => cv !== null && overview.terms.some((each) => each.stratum === stratum.id),
  );
  const each = tested.map(({ stratum, cv }) => {
    const size = figure(cv, "percent", "cv");
    if (tested.length === 1) return size;
    return stratum.id === UNITS
      ? say("{size} for single runs", { size })
      : say("{size} for {term}", { size, term: innermost(stratum) });
  });
  return tested.length ? [say("<cv>Coefficient of variation</cv> {sizes}.", { sizes: listed(each) })] : [];
}

export const meansTopic: AnalysisTopic = {
  id: "means",
  title: say("Means"),
  placement: "first",
  needs: [],
  options: [TERM, RANKED],
  applies: (context) => chosenTerm(context) !== undefined,
  async json(context) {
    const [means, many] = [[] as object[], {}];
    for (const name of distinct([...context.overview.mean_terms, chosenTerm(context)])) {
      if (name.factors.length > 1 && summaryOf(context, name)?.past_limit) continue;
      const table = await meansOf(context, name);
      const ranks = table.are_many ? ranksOf(context, table) : undefined;
      means.push(
        ...table.means.map(
          ({ capitals: _, original_below: __, original_above: ___, share, against_checks, ...mean }, i) => ({
            term: table.term,
            level: mean.levels.join(":"),
            ...mean,
            ...(ranks && { rank: ranks[i] }),
            ...(against_checks && { against_checks }),
            ...(share && { percent: share.percent, percent_lower: share.lower, percent_upper: share.upper }),
          }),
        ),
      );
      if (table.are_many) Object.assign(many, { checks: table.checks, average_sed: table.seds[0]?.sed ?? null });
    }
    return { means, ...many };
  },
  async build(context) {
    const [chosen, within] = [chosenTerm(context), lettersWithin(context)];
    const title = say("Means for {term}", { term: termLabel(chosen) });
    const unshown = pastLimit(context, true);
    if (unshown) return [{ id: "means", title, blocks: unshown }];
    const found = await meansOf(context, chosen, within);
    if (found.are_many) {
      const blocks = [{ kind: "controls", controls: termControl(context) } as const, ...rankingBlocks(context, found)];
      return [{ id: "means", title, blocks }];
    }
    const isOneWay = found.factors.length === 1;
    const isRanked = isOneWay && context.get(RANKED);
    const table = isRanked ? ranked(found) : found;
    const ranking = isRanked || (isOneWay && found.means.length >= FEWEST_RANKED) ? [context.control(RANKED)] : [];
    const shown = meansTable(context, table, within);
    const notes = [...(shown.notes ?? []), ...(await variationNotes(context))];
    const blocks: Block[] = [
      { kind: "controls", controls: [...termControl(context), ...ranking] },
      ...(context.asked.term && hasLeft(context, context.asked.term)
        ? [
            note(
              say("There are no means for {term}, which is not in the model.", { term: termLabel(context.asked.term) }),
            ),
          ]
        : []),
      { kind: "beside", parts: [[{ ...shown, notes }], [await figureOf(context, chosen)]] },
      ...(hasMargins(table)
        ? [
            fold(
              table.factors.length === 2
                ? say("As a two-way table, with margins")
                : say("As a three-way table, with margins"),
              [await marginsTable(context, within ? await meansOf(context, chosen) : table)],
            ),
          ]
        : []),
    ];
    return [{ id: "means", title, blocks }];
  },
};
