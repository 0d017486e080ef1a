import { listed, say, termLabel } from "../../../language/say.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { lettersWithin, meansNotShown } from "../../blocks/chosen-term.ts";
import { hasMargins, marginsTable } from "../../blocks/margins-table.ts";
import { meansOf, meansTable } from "../../blocks/means-blocks.ts";
import { rankingBlocks } from "../../blocks/ranking.ts";
import { note, screenOnly } from "../../compose.ts";
import type { Block } from "../../section.ts";

const MOST_TABLES = 20;

/** Main effects first, then interactions of two and of three factors, each by the strength of its evidence. */
const termsWithMeans = ({ overview }: AnalysisContext) =>
  termsByEvidence(overview)
    .filter(
      ({ numeric, random, derived, marks_centre, factors }) =>
        !numeric && !random && !derived && !marks_centre && factors.length <= 3,
    )
    .sort((a, b) => a.factors.length - b.factors.length);

export const allMeansTopic: AnalysisTopic = {
  id: "all-means",
  title: say("All tables of means"),
  summary: say("Every factor and interaction"),
  placement: "demand",
  needs: [],
  applies: (context) => termsWithMeans(context).length > 1,
  async build(context) {
    const terms = termsWithMeans(context);
    const kept = new Set(terms.slice(0, MOST_TABLES).map(({ name }) => name.id));
    const blocks: Block[] = [];
    for (const { name, past_limit } of context.overview.terms.filter((each) => kept.has(each.name.id))) {
      if (past_limit && name.factors.length > 1) {
        blocks.push(meansNotShown(name, past_limit));
        continue;
      }
      const within = lettersWithin(context, name);
      const table = await meansOf(context, name, within);
      if (table.are_many) blocks.push({ kind: "heading", text: termLabel(name) }, ...rankingBlocks(context, table));
      else blocks.push({ ...meansTable(context, table, within), caption: termLabel(name) });
      if (hasMargins(table)) blocks.push(await marginsTable(context, within ? await meansOf(context, name) : table));
    }
    const rest = terms.slice(MOST_TABLES).map(({ name }) => termLabel(name));
    if (rest.length)
      blocks.push(
        note(say("There is no room here for {terms}.", { terms: listed(rest, 6) })),
        screenOnly(note(say("Choose any of them under “Means for”."))),
      );
    return [{ id: "all-means", title: this.title, blocks }];
  },
};
