import type { NoisePlots } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { name, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { shownResults } from "../../analysis.ts";
import { rowCount } from "../../blocks/adding-runs.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { type Quantity, runsByColumn, scatterOfRuns } from "../../blocks/run-charts.ts";
import { timeColumnOf } from "../../blocks/run-order.ts";
import { saturationWarning } from "../../blocks/saturation.ts";
import { hasSingleRuns } from "../../blocks/summarised.ts";
import { fold, note, paragraph, precisionFor, screenOnly, warning } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

const MOST_FACTORS = 12;
const MOST_SUBSETS = 12;

const SUBSETS: TextOption = {
  kind: "text",
  key: "subsets",
  label: say("A plot for each value of"),
  help: say("A column with up to {most} values, each of which gets a normal plot of its residuals.", {
    most: MOST_SUBSETS,
  }),
  default: "",
};

/** A column that numbers the runs in time, or failing that the order of the rows. */
function runOrder(context: AnalysisContext): Quantity {
  const { table } = context;
  const [count, time] = [rowCount(table), timeColumnOf(context)];
  const column = table.columns.find(({ name }) => name === time);
  return column
    ? { label: column.name, values: Float64Array.from(column.cells, Number) }
    : { label: say("Row of the data"), values: Float64Array.from({ length: count }, (_, row) => row + 1) };
}

const advised = (chart: ChartBlock, advice: Text): Block[] => [
  { ...chart, caption: sentences(advice, chart.caption ?? "") },
];

export function besideNoise({ scores, rows, observed, simulated }: NoisePlots): Block[] {
  if (!simulated.length) return [];
  const plot = (title: Text, values: readonly number[], own: readonly number[] = []): Block[] => {
    const points = values.map((y, i) => ({
      rows: own.slice(i, i + 1),
      x: scores[i] ?? 0,
      y,
      label: say("Rank {rank}", { rank: i + 1 }),
    }));
    const data = { x: say("Normal score"), y: say("Standardized residual"), points, guide: "diagonal" } as const;
    return [
      {
        kind: "chart",
        chart: { type: "scatter", data },
        title,
        description: say("{title}: a normal plot.", { title }),
      },
    ];
  };
  const plots = [
    plot(say("Your residuals"), observed, rows),
    ...simulated.map((each, i) => plot(say("Pure noise {number}", { number: i + 1 }), each)),
  ];
  return [
    fold(say("The normal plot beside pure noise"), [
      paragraph(
        say(
          `The other plots come from simulated normal errors in the same design. A bend no worse than theirs means
            little.`,
        ),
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
    figures(say("Residual SD"), ({ sd }) => sd, precision, "subset_sd"),
    figures(say("df"), ({ df }) => df, "df", "df"),
  ]);
  const parts = subsets.map(({ level, normal_score, standardized }) => {
    const scores = { label: say("Normal score"), values: normal_score };
    const residuals = { label: say("Standardized residual"), values: standardized };
    return [scatterOfRuns(`${column} = ${level}`, scores, residuals, "diagonal")];
  });
  const drawn: Block[] = subsets.length ? [spreads, { kind: "beside", parts }] : [];
  const choices = [{ value: "", label: say("None") }, ...names.map((value) => ({ value, label: value }))];
  const reading = paragraph(say("The line is the whole fit's noise, so a steeper subset scatters more."));
  return [
    fold(say("Normal plots by subset"), [
      subsets.length ? reading : screenOnly(reading),
      screenOnly(paragraph(say("For subsets of your own, add a column that names them; it need not be in the model."))),
      { kind: "controls", controls: [context.control(SUBSETS, { choices })] },
      ...(found instanceof Refusal ? [warning(found.text)] : drawn),
    ]),
  ];
}

export const residualsTopic: AnalysisTopic = {
  id: "residuals",
  title: say("Residuals"),
  summary: say("What the model leaves unexplained, in charts"),
  placement: "demand",
  needs: [],
  applies: hasSingleRuns,
  options: [SUBSETS],
  async build(context) {
    const cases = await context.call("cases", context.fit);
    if (cases.residual_df === 0 || !cases.standardized.some(Number.isFinite)) {
      const blocks = [note(say("The model fits every run exactly, so it leaves no residuals to look at."))];
      return [{ id: "residuals", title: say("Residuals"), blocks }];
    }
    const areQuantiles = context.has("distribution");
    const standardized = {
      label: areQuantiles ? say("Quantile residual") : say("Standardized residual"),
      values: cases.standardized,
    };
    const residual = areQuantiles ? standardized : { label: say("Residual"), values: cases.residual };
    const scores = { label: say("Normal score"), values: cases.normal_score };
    const fitted = {
      label: say("Fitted {response}", { response: shownResults(context.overview) }),
      values: cases.fitted,
    };
    const byFactor = cases.columns
      .slice(0, MOST_FACTORS)
      .map((column) => [runsByColumn(say("By {column}", { column: column.name }), column, residual, "zero")]);
    const blocks: Block[] = [
      paragraph(
        areQuantiles
          ? say(`A <quantile_residual>quantile residual</quantile_residual> says how far out each result lies in its own
              distribution. If the model suits, they are plain normal noise, with no pattern.`)
          : say(
              `A <residual>residual</residual> is a run's response less its fitted value. The tests take them to be plain
            noise, with no pattern.`,
            ),
      ),
      ...(await saturationWarning(context)),
      {
        kind: "beside",
        parts: [
          advised(
            scatterOfRuns(say("Normal plot"), scores, standardized, "diagonal"),
            say("The points should follow the line. One far from it may be a bad value."),
          ),
          advised(
            scatterOfRuns(say("Against fitted values"), fitted, residual, "zero"),
            areQuantiles
              ? say("A funnel suggests another distribution, and a curve another link or a term that is lacking.")
              : say("A funnel or a curve suggests another scale, such as logs."),
          ),
          advised(
            scatterOfRuns(say("In order"), runOrder(context), residual, "zero"),
            say("A drift or a step suggests that something changed along the way."),
          ),
        ],
      },
      ...(context.has("strata") ? besideNoise(await context.call("noise_plots", context.fit)).map(screenOnly) : []),
      ...(byFactor.length ? [fold(say("By each factor"), [{ kind: "beside", parts: byFactor }])] : []),
      ...(await subsetBlocks(context)),
    ];
    return [{ id: "residuals", title: say("Residuals"), blocks }];
  },
};
