import { say, termLabel } from "../../../language/say.ts";
import { type AnalysisContext, type AnalysisTopic, testsOf } from "../../analysis.ts";
import { strataTable } from "../../blocks/anova-table.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const estimatesOf = ({ call, model, overview }: AnalysisContext) => call("missing_values", { model, ss: overview.ss });

export const missingValuesTopic: AnalysisTopic = {
  id: "missing-values",
  title: say("Missing values"),
  summary: say("The classical estimates, beside the exact analysis"),
  placement: "demand",
  needs: ["strata"],
  applies: ({ overview, model }) => overview.missing.length + model.excluded.length > 0,
  json: async (context) => ({
    missing_values: (await estimatesOf(context)).values.map(({ row, value }) => ({ row: row + 1, value })),
  }),
  async build(context) {
    const { overview, table } = context;
    const { values, filled } = await estimatesOf(context);
    const factors = new Set([
      ...overview.block_terms.flatMap((name) => name.factors),
      ...overview.terms.flatMap((term) => term.name.factors),
    ]);
    const labels = table.columns.filter(({ name }) => factors.has(name));
    const estimates = figureTable(
      values,
      [
        figures(say("Row"), ({ row }) => row + 1, "df", "row"),
        ...labels.map(({ name, cells }) => words(name, ({ row }: (typeof values)[0]) => cells[row] ?? "")),
        figures(
          overview.response,
          ({ value }) => value,
          precisionFor(
            values.map(({ value }) => value),
            4,
          ),
          "missing_value",
        ),
        words("", ({ value }) => (value === null ? say("not estimable") : null)),
      ],
      { lists: "runs", row: ({ row }) => ({ rows: [row] }) },
    );
    const blocks: Block[] = values.length
      ? [
          paragraph(
            say(
              `The analysis above is exact, and uses only the runs that were observed. Working by hand, one would
                fill in the values that leave the least error, and take off one error df for each.`,
            ),
          ),
          estimates,
        ]
      : [note(say("The rows that were left out lack a label or a covariate, so there is nothing to estimate."))];
    if (filled) {
      const approximate = testsOf({ ...overview, anova: filled });
      const both = [...testsOf(overview).values()].filter(({ p }) => p !== null);
      blocks.push(
        { ...strataTable(filled), caption: say("With the estimates filled in") },
        figureTable(
          both,
          [
            words(say("Term"), ({ term }) => termLabel(term)),
            figures(say("Exact F"), ({ f }) => f, { decimals: 2 }, "f"),
            figures(say("P"), ({ p }) => p, "p", "p"),
            figures(say("Filled-in F"), ({ term }) => approximate.get(term.id)?.f, { decimals: 2 }, "f"),
            figures(say("P"), ({ term }) => approximate.get(term.id)?.p, "p", "p"),
          ],
          { notes: [say("Filling in overstates the treatments a little. Report the exact test.")] },
        ),
      );
    }
    return [{ id: "missing-values", title: say("Missing values"), blocks }];
  },
};
