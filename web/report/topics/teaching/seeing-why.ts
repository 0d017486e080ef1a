import type { DataPart } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { inWords, plainText } from "../../../language/plain.ts";
import { commaList, figure, listed, name, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { leadingTable, UNITS } from "../../blocks/anova-table.ts";
import { fold, innermost, paragraph, precisionFor, screenOnly } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";
import { runLabel } from "../../teaching/run-label.ts";
import { unlessRefused } from "../../topic.ts";
import { randomizationCharts, randomizationOf, randomizationTopic } from "../checks/randomization.ts";
import { besideNoise } from "../checks/residuals.ts";

const MOST_RUNS = 500;

/** A run by its blocks and treatments. */
function runLabeller({ table, treated, grouped }: AnalysisContext) {
  const used = [...grouped, ...treated];
  const columns = table.columns.filter((column) => used.includes(column.name)).slice(0, 5);
  return { columns, label: (row: number) => plainText(runLabel(columns, row)) };
}

function partLabel({ kind, stratum }: DataPart): Text {
  if (kind === "blocks") return termLabel(stratum);
  if (kind === "treatments") return say("treatments");
  return stratum.id === UNITS ? say("residual") : say("{unit} residual", { unit: innermost(stratum) });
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
      say("Row"),
      ...columns.map(({ name }) => name),
      overview.response,
      say("= mean"),
      ...labels.map((part) => ["+ ", part]),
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
      { role: "total", cells: footer(term(say("Sum of squares"), "ss"), ({ ss }) => figure(ss, squares, "ss")) },
      { cells: footer(term(say("df"), "df"), ({ df }) => figure(df, "df", "df")) },
    ],
    notes: [
      ...(overview.orthogonal || !model.blocks
        ? []
        : [say("Blocks are taken out first, and the treatments from what is left.")]),
      ...(model.replication ? [say("Each square is weighted by {column}.", { column: name(model.replication) })] : []),
    ],
  };
  const levels = labels.map(plainText);
  const points = parts.flatMap(({ values }, i) =>
    rows.map((row, run) => ({ row, level: levels[i] ?? "", y: values[run] ?? 0, label: label(row) })),
  );
  const shares = parts.map((part) => say("{part} {ss}", { part: partLabel(part), ss: figure(part.ss, squares, "ss") }));
  const chart: Block = {
    kind: "chart",
    chart: { type: "strip", data: { x: "", y: overview.response, levels, points, guide: "zero" } },
    title: say("The parts, on one scale"),
    description: say("The values of {parts} for each run, side by side. The table lists them.", {
      parts: listed(labels),
    }),
  };
  return [
    fold(say("The data as mean + {parts}", { parts: labels.map((part, i) => [i ? " + " : "", part]) }), [
      paragraph(
        say(
          `Each result is the sum of these parts. Square one part and add over the runs, and you have its <ss>sum of
          squares</ss>: {shares}. Together they make the total, {total}.`,
          { shares: commaList(shares), total: figure(total_ss, squares, "ss") },
        ),
      ),
      { kind: "beside", parts: [[chart], [table]] },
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
      ? say("Here the <ms>mean square</ms> of the error between single runs goes from {own} to {merged}.", {
          own,
          merged,
        })
      : "";
  return [
    fold(say("The same data with and without blocks"), [
      paragraph(
        sentences(
          say(`Forget the blocks, and what they took out falls into the residual, against which every term is then
            tested.`),
          change,
          say("Only the first table follows the design."),
        ),
      ),
      {
        kind: "beside",
        parts: [
          [{ ...leadingTable(overview, layout), caption: say("With blocks"), notes: [] }],
          [{ ...leadingTable(without, layout), caption: say("Without blocks"), notes: [] }],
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
    fold(say("Where the F curve comes from"), [
      paragraph(
        say(`Suppose that the treatments did nothing. Each run would have given its result whatever it received, so
          any other allotment that the design allows would have been just as likely, with an F of its own. Draw
          some, and see how well they fill the curve of the F table.`),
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
    levels: column?.levels ?? [inWords("all runs")],
    runs,
    averages,
    domain: [low - (high - low) / 2, high + (high - low) / 2],
    live: { table, request, overview, alpha: 1 - confidence },
  } as const;
  return [
    fold(say("Move a point, and watch the table"), [
      paragraph(
        say(`One wild result inflates the residual, and can hide a real effect. Moving all the runs of a level
          together changes the treatments' line instead. Your data stay as they are.`),
      ),
      {
        kind: "chart",
        chart: { type: "movable", data },
        title: say("Each run's {response}", { response: overview.response }),
        description: column
          ? say("{count, plural, one {# run} other {# runs}} by {factor}, with a bar at each level's average.", {
              count: runs.length,
              factor: column.name,
            })
          : say("{count, plural, one {# run} other {# runs}}.", { count: runs.length }),
      },
    ]),
  ].map(screenOnly);
}

export const seeingWhyTopic: AnalysisTopic = {
  id: "seeing-why",
  title: say("Seeing why"),
  summary: say("The analysis taken apart, to learn from or to teach with"),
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
