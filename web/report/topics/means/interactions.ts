import type { MeansTable } from "../../../engine/engine.ts";
import { listed, pValue, say, sentences, termLabel } from "../../../language/say.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { meansNotShown } from "../../blocks/chosen-term.ts";
import { meansInWords } from "../../blocks/figure/legend.ts";
import { factorHeading, meansOf, rowsOfMeans } from "../../blocks/means-blocks.ts";
import { meansTitle } from "../../blocks/units.ts";
import { paragraph } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";

const MOST_CHARTS = 6;

const pairsOf = ({ overview }: AnalysisContext) =>
  termsByEvidence(overview).filter(
    ({ factors, numeric, random, test }) => factors.length === 2 && !numeric && !random && test.df > 0,
  );

/** Across the factor with more levels, with a line for each level of the other. */
function linesChart(context: AnalysisContext, table: MeansTable): ChartBlock {
  const { means, factors } = table;
  const levelsOf = (place: number) => [...new Set(means.map(({ levels }) => levels[place] ?? ""))];
  const [across, by] = levelsOf(1).length > levelsOf(0).length ? [1, 0] : [0, 1];
  const rows = rowsOfMeans(context, table);
  const y = meansTitle(context);
  const data = {
    x: factorHeading(context, factors[across] ?? ""),
    y,
    by: factors[by] ?? "",
    levels: levelsOf(across),
    series: levelsOf(by),
    points: means.map(({ levels, mean }, i) => ({
      level: levels[across] ?? "",
      series: levels[by] ?? "",
      mean,
      rows: rows[i],
    })),
  };
  const title = say("Mean {y} by {factors}", { y, factors: listed(factors) });
  return { kind: "chart", chart: { type: "interaction", data }, title, description: meansInWords(table) };
}

export const interactionsTopic: AnalysisTopic = {
  id: "interactions",
  title: say("Interactions"),
  summary: say("Does the effect of one factor depend on another?"),
  placement: "demand",
  needs: [],
  applies: (context) => pairsOf(context).length > 0,
  async build(context) {
    const pairs = pairsOf(context);
    const parts: Block[][] = [];
    for (const { name, test, past_limit } of pairs.slice(0, MOST_CHARTS)) {
      if (past_limit) {
        parts.push([meansNotShown(name, past_limit)]);
        continue;
      }
      const caption = test.p === null ? undefined : say("{term}: {p}.", { term: termLabel(name), p: pValue(test.p) });
      parts.push([{ ...linesChart(context, await meansOf(context, name)), caption }]);
    }
    const cut =
      pairs.length > MOST_CHARTS
        ? say("These are the {shown} strongest of {count}.", { shown: MOST_CHARTS, count: pairs.length })
        : "";
    const blocks: Block[] = [
      paragraph(
        sentences(
          say("With no <interaction>interaction</interaction> the lines would be parallel, but for noise."),
          cut,
        ),
      ),
      { kind: "beside", parts },
    ];
    return [{ id: "interactions", title: say("Interactions"), blocks }];
  },
};
