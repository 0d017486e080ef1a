import { pValue, term, termLabel } from "../../../language/say.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { meansChart, meansOf } from "../../blocks/means-blocks.ts";
import { paragraph, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

const MOST_CHARTS = 6;

const pairsOf = ({ overview }: AnalysisContext) =>
  termsByEvidence(overview).filter(
    ({ factors, numeric, random, test }) => factors.length === 2 && !numeric && !random && test.df > 0,
  );

export const interactionsTopic: AnalysisTopic = {
  id: "interactions",
  title: "Interactions",
  summary: "Does the effect of one factor depend on another?",
  placement: "demand",
  needs: [],
  applies: (context) => pairsOf(context).length > 0,
  async build(context) {
    const pairs = pairsOf(context);
    const parts: Block[][] = [];
    for (const { name, test } of pairs.slice(0, MOST_CHARTS)) {
      const caption = test.p === null ? undefined : text`${termLabel(name)}: ${pValue(test.p)}.`;
      parts.push([{ ...meansChart(context, await meansOf(context, name)), caption }]);
    }
    const cut = pairs.length > MOST_CHARTS ? ` These are the ${MOST_CHARTS} strongest of ${pairs.length}.` : "";
    const blocks: Block[] = [
      paragraph(text`With no ${term("interaction", "interaction")} the lines would be parallel, but for noise.${cut}`),
      { kind: "beside", parts },
    ];
    return [{ id: "interactions", title: "Interactions", blocks }];
  },
};
