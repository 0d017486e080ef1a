import { say } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { shownResults } from "../../analysis.ts";
import { meansOf } from "../../blocks/means-blocks.ts";
import { runsByColumn } from "../../blocks/run-charts.ts";
import { hasSingleRuns } from "../../blocks/summarised.ts";
import { paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const MOST_CHARTS = 12;

export const dataTopic: AnalysisTopic = {
  id: "data",
  title: say("The data"),
  summary: say("Every run, by treatment"),
  placement: "demand",
  needs: [],
  applies: (context) => context.overview.terms.length > 0 && hasSingleRuns(context),
  async build(context) {
    const { overview, call, fit } = context;
    const cases = await call("cases", fit);
    const response = { label: shownResults(overview), values: cases.response };
    const parts: Block[][] = [];
    for (const column of cases.columns.filter(({ is_block }) => !is_block).slice(0, MOST_CHARTS)) {
      const block = runsByColumn(
        say("{response} by {column}", { response: response.label, column: column.name }),
        column,
        response,
      );
      const main = overview.mean_terms.find(({ factors }) => factors.length === 1 && factors[0] === column.name);
      if (block.chart.type === "strip" && main) {
        block.chart.data.centres = (await meansOf({ ...context, unitFactor: 1 }, main)).means.map(({ raw }) => raw);
      }
      parts.push([block]);
    }
    const blocks: Block[] = [
      paragraph(say("Each point is a run, and a bar is the plain average at its level.")),
      { kind: "beside", parts },
    ];
    return [{ id: "data", title: say("The data"), blocks }];
  },
};
