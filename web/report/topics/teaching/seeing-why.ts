import type { DataPart } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { figure, name, term, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { leadingTable, UNITS } from "../../blocks/anova-table.ts";
import { counted, fold, innermost, paragraph, precisionFor, text } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";
import { randomizationCharts, randomizationOf, randomizationTopic } from "../checks/other-tests.ts";
import { besideNoise } from "../checks/residuals.ts";

const MOST_RUNS = 500;

/** A run by its blocks and treatments. */
function runLabeller({ table, treated, grouped }: AnalysisContext) {
  const used = [...grouped, ...treated];
  const columns = table.columns.filter((column) => used.includes(column.name)).slice(0, 5);
  return { columns, label: (row: number) => columns.map(({ name, cells }) => `${name} ${cells[row]}`).join(", ") };
}

function partLabel({ kind, stratum }: DataPart): string {
  if (kind === "blocks") return termLabel(stratum);
  return kind === "treatments" || stratum.id === UNITS ? kind : `${innermost(stratum)} residual`;
}

async function splitFold(context: AnalysisContext): Promise<Block[]> {
  const { overview, model } = context;
  const { rows, response, mean, total_ss, parts } = await context.call("split_data", context.fit);
  const { columns, label } = runLabeller(context);
  const labels = parts.map(partLabel);
  const digits = precisionFor([Math.sqrt(total_ss / rows.length)], 3);
  const squares = precisionFor([total_ss / rows.length], 4);
  const blanks = Array<string>(columns.length + 2).fill("");
  const footer = (heading: Text, of: (part: DataPart) => Text) => [heading, ...blanks, ...parts.map(of)];
  const table: TableBlock = {
    kind: "table",
    lists: "runs",
    headings: [
      "Row",
      ...columns.map(({ name }) => name),
      overview.response,
      "= mean",
      ...labels.map((part) => `+ ${part}`),
    ],
    rows: [
      ...rows.map((row, run) => ({
        rows: [row],
        cells: [
          String(row + 1),
          ...columns.map(({ cells }) => cells[row] ?? ""),
          figure(response[run], digits, "response"),
          figure(mean, digits, "mean"),
          ...parts.map(({ values }) => figure(values[run], digits, "part")),
        ],
      })),
      { role: "total", cells: footer(term("Sum of squares", "ss"), ({ ss }) => figure(ss, squares, "ss")) },
      { cells: footer(term("df", "df"), ({ df }) => figure(df, "df", "df")) },
    ],
    notes: [
      ...(overview.orthogonal || !model.blocks
        ? []
        : ["Blocks are taken out first, and the treatments from what is left."]),
      ...(model.replication ? [text`Each square is weighted by ${name(model.replication)}.`] : []),
    ],
  };
  const points = parts.flatMap(({ values }, i) =>
    rows.map((row, run) => ({ row, level: labels[i] ?? "", y: values[run] ?? 0, label: label(row) })),
  );
  const shares = parts.map(({ ss }, i) => text`${i ? ", " : ""}${labels[i] ?? ""} ${figure(ss, squares, "ss")}`);
  return [
    fold(`The data as mean + ${labels.join(" + ")}`, [
      paragraph(
        text`Each result is the sum of these parts. Square one part and add over the runs, and you have its ${term("sum of squares", "ss")}: ${shares}. Together they make the total, ${figure(total_ss, squares, "ss")}.`,
      ),
      {
        kind: "chart",
        chart: { type: "strip", data: { x: "", y: overview.response, levels: labels, points, guide: "zero" } },
        title: "The parts, on one scale",
        description: `The values of ${labels.join(", ")} for each run, side by side. The table below lists them.`,
      },
      table,
    ]),
  ];
}

async function blocksFold(context: AnalysisContext): Promise<Block[]> {
  const { overview, confidence, call, model } = context;
  if (overview.block_terms.length === 0) return [];
  const without = await unlessRefused(call("anova", { model: { ...model, blocks: "" }, ss: overview.ss }));
  if (without instanceof Refusal) return [];
  const layout = { alpha: 1 - confidence };
  const errors = [overview, without].map(
    ({ anova, variances }) => anova.strata.at(-1)?.error_ms ?? variances.at(-1)?.variance,
  );
  const [own, merged] = errors.map((ms) => figure(ms, precisionFor(errors, 3), "ms"));
  const change =
    own?.value && merged?.value
      ? text` Here the ${term("mean square", "ms")} of the error between single runs goes from ${own} to ${merged}.`
      : "";
  return [
    fold("The same data with and without blocks", [
      paragraph(
        text`Forget the blocks, and what they took out falls into the residual, against which every term is then tested.${change} Only the first table follows the design.`,
      ),
      {
        kind: "beside",
        parts: [
          [{ ...leadingTable(overview, layout), caption: "With blocks", notes: [] }],
          [{ ...leadingTable(without, layout), caption: "Without blocks", notes: [] }],
        ],
      },
    ]),
  ];
}

async function randomizationFold(context: AnalysisContext): Promise<Block[]> {
  const draws = context.overview.orthogonal || context.overview.runs <= 100 ? 999 : 199;
  const found = (await randomizationTopic.applies?.(context)) && (await randomizationOf(context, draws));
  const charts = found && !(found instanceof Refusal) ? await randomizationCharts(context, found, "buildUp") : [];
  if (charts.length === 0) return [];
  return [
    fold("Where the F curve comes from", [
      paragraph(
        "Suppose that the treatments did nothing. Each run would have given its result whatever it received, so any other allotment that the design allows would have been just as likely, with an F of its own. Draw some, and see how well they fill the curve of the F table.",
      ),
      ...charts,
    ]),
  ];
}

async function movingFold(context: AnalysisContext): Promise<Block[]> {
  const { overview, fit, call, table, confidence } = context;
  const cases = await call("cases", fit);
  const factors = cases.columns.filter(({ levels }) => levels.length > 0 && levels.length <= 30);
  const strongest = termsByEvidence(overview).flatMap(({ factors: names }) => names);
  const [column] = strongest.flatMap((each) => factors.filter(({ name, is_block }) => name === each && !is_block));
  const request = { ...fit, ss: overview.ss, factor: column?.name };
  const { averages } = await call("move_runs", request);
  const { label } = runLabeller(context);
  const rows = [...cases.residual.keys()].filter((row) => Number.isFinite(cases.residual[row]));
  const runs = rows.map((row) => ({
    row,
    level: column?.values[row] ?? 0,
    y: cases.response[row] ?? 0,
    label: label(row),
  }));
  const [low = 0, high = 1] = [Math.min, Math.max].map((end) => end(...runs.map(({ y }) => y)));
  const data = {
    x: column?.name ?? "",
    y: overview.response,
    levels: column?.levels ?? ["all runs"],
    runs,
    averages,
    domain: [low - (high - low) / 2, high + (high - low) / 2],
    live: { table, request, overview, alpha: 1 - confidence },
  } as const;
  return [
    fold("Move a point, and watch the table", [
      paragraph(
        "One wild result inflates the residual, and can hide a real effect. Moving all the runs of a level together changes the treatments' line instead. Your data stay as they are.",
      ),
      {
        kind: "chart",
        chart: { type: "movable", data },
        title: `Each run's ${overview.response}`,
        description: `${counted(runs.length, "run")}${column ? ` by ${column.name}, with a bar at each level's average` : ""}.`,
      },
    ]),
  ];
}

export const seeingWhyTopic: AnalysisTopic = {
  id: "seeing-why",
  title: "Seeing why",
  summary: "The analysis taken apart, to learn from or to teach with",
  placement: "demand",
  needs: ["strata"],
  applies: ({ overview }) => overview.runs <= MOST_RUNS,
  async build(context) {
    const blocks = [
      ...(await splitFold(context)),
      ...(await blocksFold(context)),
      ...(await randomizationFold(context)),
      ...besideNoise(await context.call("noise_plots", context.fit)),
      ...(await movingFold(context)),
    ];
    return [{ id: this.id, title: this.title, blocks }];
  },
};
