// One number for each subject, analysed as an experiment of its own.

import type { SubjectSummary } from "../../../engine/engine.ts";
import { tableForSpreadsheet } from "../../../files/csv.ts";
import { say } from "../../../language/say.ts";
import type { ChoiceOption } from "../../../project/options.ts";
import { projectOf } from "../../../project/project.ts";
import { resolve } from "../../../project/resolve.ts";
import { type AnalysisContext, type AnalysisTopic, analysisContext } from "../../analysis.ts";
import { leadingTable } from "../../blocks/anova-table.ts";
import { chosenTerm, lettersWithin } from "../../blocks/chosen-term.ts";
import { meansOf, meansTable } from "../../blocks/means-blocks.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";
import { hasTimes } from "./repeated.ts";

export const SUMMARY: ChoiceOption<SubjectSummary> = {
  kind: "choice",
  key: "subject-summary",
  label: say("Summary"),
  help: say(
    "One number for each subject: its slope over time, its change from first to last, or the area under its line.",
  ),
  choices: [
    { value: "slope", label: say("Slope") },
    { value: "change", label: say("Change from first to last") },
    { value: "area", label: say("Area under the line") },
  ],
  default: "slope",
};

const MEANINGS = {
  slope: say("The response here is the slope of the straight line through each subject's results."),
  change: say("The response here is each subject's last result less its first."),
  area: say("The response here is the area under each subject's line, from the first time to the last."),
};

/** It takes the report's confidence and its way of comparing. */
async function summarised(context: AnalysisContext) {
  const { engine, call, fit, get, settings } = context;
  const { table, model, lacking } = await call("subject_summaries", { ...fit, summary: get(SUMMARY) });
  const kept = Object.entries(settings).filter(([key]) => ["confidence", "compare", "ss"].includes(key));
  const project = { ...projectOf(table, model), settings: Object.fromEntries(kept) };
  return { table, lacking, own: await analysisContext(engine, project, await resolve(engine, project)) };
}

/** Its rows are not those of the user's table. */
const unlinked = (table: TableBlock): TableBlock => ({ ...table, rows: table.rows.map(({ rows: _, ...row }) => row) });

export const summariesTopic: AnalysisTopic = {
  id: "subject-summaries",
  title: say("A summary for each subject"),
  summary: say("Slope, change or area, analysed as the response"),
  placement: "demand",
  needs: [],
  options: [SUMMARY],
  applies: hasTimes,
  async json(context) {
    const { table, own } = await summarised(context);
    const tables = await Promise.all(own.overview.mean_terms.map((term) => meansOf(own, term)));
    const means = tables.flatMap(({ term, means: all }) =>
      all.map(({ levels, mean, se, letters }) => ({ term, level: levels.join(":"), mean, se, letters })),
    );
    return { subject_summary: { kind: context.get(SUMMARY), table, anova: own.overview.anova.rows, means } };
  },
  async build(context) {
    const { table, lacking, own } = await summarised(context);
    const [term, within] = [chosenTerm(own), lettersWithin(own)];
    const file = { name: `${own.model.response}.csv`, type: "text/csv", content: tableForSpreadsheet(table) } as const;
    const blocks: Block[] = [
      { kind: "controls", controls: [context.control(SUMMARY)] },
      paragraph(MEANINGS[context.get(SUMMARY)]),
      ...(lacking
        ? [
            note(
              say("{lacking, plural, one {# subject lacks} other {# subjects lack}} the results for it.", { lacking }),
            ),
          ]
        : []),
      leadingTable(own.overview, { alpha: 1 - own.confidence }),
      ...(term ? [unlinked(meansTable(own, await meansOf(own, term, within), within))] : []),
      { kind: "actions", actions: [{ label: say("Save the summaries as CSV"), file }] },
    ];
    return [{ id: "subject-summaries", title: this.title, blocks }];
  },
};
