import type { NoisePlots } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { name, term } from "../../../language/say.ts";
import type { TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { type Quantity, runsByColumn, scatterOfRuns } from "../../blocks/run-charts.ts";
import { saturationWarning } from "../../blocks/saturation.ts";
import { fold, note, paragraph, precisionFor, text, warning } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

const MOST_FACTORS = 12;
const MOST_SUBSETS = 12;

const SUBSETS: TextOption = {
  kind: "text",
  key: "subsets",
  label: "A plot for each value of",
  help: `A column with up to ${MOST_SUBSETS} values, each of which gets a normal plot of its residuals.`,
  default: "",
};

/** A column that numbers the runs in time, or failing that the order of the rows. */
function runOrder({ table, columns, model }: AnalysisContext): Quantity {
  const count = table.columns[0]?.cells.length ?? 0;
  const numbered = columns.filter(
    ({ name, numeric, distinct }) => numeric && distinct === count && name !== model.response,
  );
  const named = [/run.?order/i, /^(run|order|sequence)$/i].flatMap((word) =>
    numbered.filter(({ name }) => word.test(name)),
  );
  const column = table.columns.find(({ name }) => name === named[0]?.name);
  return column
    ? { label: column.name, values: Float64Array.from(column.cells, Number) }
    : { label: "Row of the data", values: Float64Array.from({ length: count }, (_, row) => row + 1) };
}

const advised = (chart: ChartBlock, advice: string): Block[] => [
  { ...chart, caption: [advice, " ", chart.caption ?? ""] },
];

export function besideNoise({ scores, rows, observed, simulated }: NoisePlots): Block[] {
  if (!simulated.length) return [];
  const plot = (title: string, values: readonly number[], own: readonly number[] = []): Block[] => {
    const points = values.map((y, i) => ({ rows: own.slice(i, i + 1), x: scores[i] ?? 0, y, label: `Rank ${i + 1}` }));
    const data = { x: "Normal score", y: "Standardized residual", points, guide: "diagonal" } as const;
    return [{ kind: "chart", chart: { type: "scatter", data }, title, description: `${title}: a normal plot.` }];
  };
  const plots = [
    plot("Your residuals", observed, rows),
    ...simulated.map((each, i) => plot(`Pure noise ${i + 1}`, each)),
  ];
  return [
    fold("The normal plot beside pure noise", [
      paragraph(
        "The other plots come from simulated normal errors in the same design. A bend no worse than theirs means little.",
      ),
      { kind: "beside", parts: plots },
    ]),
  ];
}

async function subsetBlocks(context: AnalysisContext): Promise<Block[]> {
  const { columns, model, call, fit } = context;
  const names = columns
    .filter(({ name, distinct }) => distinct > 1 && distinct <= MOST_SUBSETS && name !== model.response)
    .map(({ name }) => name);
  const column = context.get(SUBSETS);
  const found = column ? await unlessRefused(call("residual_subsets", { ...fit, column })) : [];
  const subsets = found instanceof Refusal ? [] : found;
  const precision = precisionFor(
    subsets.map(({ sd }) => sd),
    3,
  );
  const spreads = figureTable(subsets, [
    words(name(column), ({ level }) => level),
    figures("Residual SD", ({ sd }) => sd, precision, "subset_sd"),
    figures("df", ({ df }) => df, "df", "df"),
  ]);
  const parts = subsets.map(({ level, normal_score, standardized }) => {
    const scores = { label: "Normal score", values: normal_score };
    const residuals = { label: "Standardized residual", values: standardized };
    return [scatterOfRuns(`${column} = ${level}`, scores, residuals, "diagonal")];
  });
  const drawn: Block[] = subsets.length ? [spreads, { kind: "beside", parts }] : [];
  const choices = [{ value: "", label: "None" }, ...names.map((value) => ({ value, label: value }))];
  return [
    fold("Normal plots by subset", [
      paragraph(
        "The line is the whole fit's noise, so a steeper subset scatters more. For subsets of your own, add a column that names them; it need not be in the model.",
      ),
      { kind: "controls", controls: [context.control(SUBSETS, { choices })] },
      ...(found instanceof Refusal ? [warning(found.text)] : drawn),
    ]),
  ];
}

export const residualsTopic: AnalysisTopic = {
  id: "residuals",
  title: "Residuals",
  summary: "What the model leaves unexplained, in charts",
  placement: "demand",
  needs: [],
  options: [SUBSETS],
  async build(context) {
    const cases = await context.call("cases", context.fit);
    if (cases.residual_df === 0 || !cases.standardized.some(Number.isFinite)) {
      const blocks = [note("The model fits every run exactly, so it leaves no residuals to look at.")];
      return [{ id: "residuals", title: "Residuals", blocks }];
    }
    const residual = { label: "Residual", values: cases.residual };
    const standardized = { label: "Standardized residual", values: cases.standardized };
    const scores = { label: "Normal score", values: cases.normal_score };
    const fitted = { label: `Fitted ${context.overview.response}`, values: cases.fitted };
    const byFactor = cases.columns
      .slice(0, MOST_FACTORS)
      .map((column) => [runsByColumn(`By ${column.name}`, column, residual, "zero")]);
    const blocks: Block[] = [
      paragraph(
        text`A ${term("residual", "residual")} is a run's response less its fitted value. The tests take them to be plain noise, with no pattern.`,
      ),
      ...(await saturationWarning(context)),
      {
        kind: "beside",
        parts: [
          advised(
            scatterOfRuns("Normal plot", scores, standardized, "diagonal"),
            "The points should follow the line. One far from it may be a bad value.",
          ),
          advised(
            scatterOfRuns("Against fitted values", fitted, residual, "zero"),
            "A funnel or a curve suggests another scale, such as logs.",
          ),
          advised(
            scatterOfRuns("In order", runOrder(context), residual, "zero"),
            "A drift or a step suggests that something changed along the way.",
          ),
        ],
      },
      ...(context.has("strata") ? besideNoise(await context.call("noise_plots", context.fit)) : []),
      ...(byFactor.length ? [fold("By each factor", [{ kind: "beside", parts: byFactor }])] : []),
      ...(await subsetBlocks(context)),
    ];
    return [{ id: "residuals", title: "Residuals", blocks }];
  },
};
