import { figure, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { Precision, Text } from "../../../language/text.ts";
import { type AnalysisContext, type AnalysisTopic, testsOf } from "../../analysis.ts";
import { UNITS } from "../../blocks/anova-table.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { fold, precisionFor, testLevel } from "../../compose.ts";
import type { Block } from "../../section.ts";

const MOST_CASES = 500;

async function casesTable({ call, fit }: AnalysisContext, precision: Precision): Promise<Block> {
  const cases = await call("cases", fit);
  const used = [...cases.response.keys()].filter((row) => !Number.isNaN(cases.response[row]));
  const size = (row: number) => Math.abs(cases.standardized[row] || 0);
  const rows = used.length > MOST_CASES ? used.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_CASES) : used;
  const column = (heading: Text, values: Float64Array, digits: Precision, explain: string) =>
    figures(heading, (row: number) => (Number.isNaN(values[row]) ? null : values[row]), digits, explain);
  return figureTable(
    rows,
    [
      figures(say("Row"), (row) => row + 1, "df", "row"),
      column(say("Observed"), cases.response, precision, "response"),
      column(say("Fitted"), cases.fitted, precision, "fitted"),
      column(say("Residual"), cases.residual, precision, "residual"),
      column(say("Leverage"), cases.leverage, { decimals: 3 }, "leverage"),
      column(say("Standardized"), cases.standardized, { decimals: 2 }, "standardized"),
      column(say("Studentized"), cases.studentized, { decimals: 2 }, "studentized"),
      column(say("Cook's distance"), cases.cooks_distance, { decimals: 3 }, "cooks_distance"),
    ],
    {
      lists: "runs",
      row: (row) => ({ rows: [row] }),
      notes:
        rows.length < used.length
          ? [
              say("These are the largest {most} residuals of {runs, number} runs.", {
                most: MOST_CASES,
                runs: used.length,
              }),
            ]
          : [],
    },
  );
}

async function inflationTable({ call, model }: AnalysisContext): Promise<Block[]> {
  const found = await call("variance_inflation", { model });
  const hasSeveral = found.some(({ df }) => df > 1);
  const table = figureTable(
    found,
    [
      words(say("Term"), (each) => termLabel(each.term)),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures(say("VIF"), ({ vif }) => vif, { decimals: 2 }, "vif"),
      figures(say("For each df"), ({ per_df }) => (hasSeveral ? per_df : null), { decimals: 2 }, "vif"),
    ],
    {
      notes: [
        sentences(
          say("Slopes are coded from −1 to 1, and blocks are not counted."),
          hasSeveral ? say("For a term of several df, the VIF is Fox and Monette's generalized one.") : "",
        ),
      ],
    },
  );
  return found.length ? [fold(say("Variance inflation factors"), [table])] : [];
}

export const fitSummaryTopic: AnalysisTopic = {
  id: "fit-summary",
  title: say("Fit summary"),
  summary: say("R², CV, variance inflation factors, critical values of F, and each run's statistics"),
  placement: "demand",
  needs: ["strata"],
  async json({ call, model, fit }) {
    const { columns: _, residual_df: __, ...perRun } = await call("cases", fit);
    const cases = Object.fromEntries(Object.entries(perRun).map(([key, values]) => [key, [...values]]));
    return {
      fit_summary: await call("fit_summary", { model }),
      cases,
      inflation: await call("variance_inflation", { model }),
    };
  },
  async build(context) {
    const { call, model, overview, confidence } = context;
    const found = await call("fit_summary", { model });
    const precision = precisionFor([found.root_mse], 3);
    const blocked = overview.block_terms.length > 0;

    const share = { decimals: 3 };
    const lines: [Text, number | null, Precision, string][] = [
      [say("Mean"), found.mean, precision, "mean"],
      [say("Root mean square error"), found.root_mse, precision, "root_mse"],
      [say("R², blocks counted as explained"), blocked ? found.r_squared : null, share, "r_squared"],
      [blocked ? say("R², blocks set aside") : say("R²"), found.r_squared_within, share, "r_squared"],
      [
        blocked ? say("Adjusted R², blocks set aside") : say("Adjusted R²"),
        found.adjusted_r_squared,
        share,
        "adjusted_r_squared",
      ],
      [
        blocked ? say("Predicted R², blocks set aside") : say("Predicted R²"),
        found.predicted_r_squared,
        share,
        "predicted_r_squared",
      ],
      [say("PRESS"), found.press, { digits: 5 }, "press"],
      [say("Adequate precision"), found.adequate_precision, { decimals: 1 }, "adequate_precision"],
    ];
    const summary: Block = {
      kind: "table",
      headings: [say("Statistic"), say("Value")],
      lists: "measures",
      rows: lines.flatMap(([label, value, digits, key]) =>
        value === null ? [] : [{ cells: [term(label, key), figure(value, digits, key)] }],
      ),
    };
    const spreads = figureTable(found.strata, [
      words(say("Stratum"), ({ stratum }) => (stratum.id === UNITS ? say("single runs") : termLabel(stratum))),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures(say("SD"), ({ sd }) => sd, precision, "sd"),
      figures(say("CV"), ({ cv }) => cv, "percent", "cv"),
    ]);
    const critical = figureTable(
      [...testsOf(overview).values()].filter(({ f }) => f !== null),
      [
        words(say("Term"), (row) => termLabel(row.term)),
        figures(say("F"), ({ f }) => f, { decimals: 2 }, "f"),
        figures(say("df"), ({ df }) => df, "df", "df"),
        figures(say("Error df"), ({ error_df }) => error_df, "df", "error_df"),
        figures(say("Critical F"), ({ critical }) => critical, { decimals: 2 }, "critical_f"),
        figures(
          say("Chance of so small an F"),
          (row) => (context.has("sums_of_squares") ? found.lower_p[row.term.id] : null),
          "p",
          "lower_p",
        ),
      ],
      {
        notes: [
          say(
            "Critical values are at the {level} level. Several very small F ratios suggest that the error is wrong.",
            { level: testLevel(confidence) },
          ),
        ],
      },
    );
    const blocks: Block[] = [
      { kind: "beside", parts: [[summary], ...(found.strata.length ? [[spreads]] : [])] },
      ...(critical.rows.length ? [fold(say("Critical values"), [critical])] : []),
      ...(await inflationTable(context)),
      fold(say("Each run"), [await casesTable(context, precision)]),
    ];
    return [{ id: "fit-summary", title: say("Fit summary"), blocks }];
  },
};
