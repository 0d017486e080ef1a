import type { CaseColumn, ResidualClusters } from "../../../engine/engine.ts";
import { figure, name, pValue } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { ChoiceOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { paragraph, precisionFor, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

const TABLE_ORDER: ChoiceOption<"levels" | "means"> = {
  kind: "choice",
  key: "table-order",
  label: "Order",
  help: "How to order the rows and columns of the table of residuals.",
  choices: [
    { value: "levels", label: "By level" },
    { value: "means", label: "By mean" },
  ],
  default: "levels",
};

const MOST_RUNS = 1200;
const MOST_COLUMNS = 31;
const STANDS_OUT = 2.3;
const title = "The table of residuals";

/** One row for each combination of two columns' levels. */
const joined = (outer: CaseColumn, inner: CaseColumn): CaseColumn => ({
  ...outer,
  name: `${outer.name}, ${inner.name}`,
  levels: outer.levels.flatMap((first) => inner.levels.map((second) => `${first}, ${second}`)),
  values: outer.values.map((level, row) => level * inner.levels.length + (inner.values[row] ?? 0)),
});

/** For runs that leave residuals, and form a two-way table with at most one in a cell or a three-way one with just one. */
async function twoWayTable({ call, fit, overview }: AnalysisContext) {
  if (overview.runs > MOST_RUNS) return;
  const cases = await call("cases", fit);
  const [first, across, third, fourth] = cases.columns.toSorted((a, b) => b.levels.length - a.levels.length);
  if (!first || !across?.levels.length || fourth || across.levels.length > MOST_COLUMNS || cases.residual_df === 0)
    return;
  if (third && first.levels.length * across.levels.length * third.levels.length !== overview.runs) return;
  const down = third ? joined(first, third) : first;
  const rowAt = new Map<string, number>();
  for (const [row, level] of down.values.entries()) if (level >= 0) rowAt.set(`${level} ${across.values[row]}`, row);
  return rowAt.size === overview.runs ? { cases, down, across, rowAt } : undefined;
}

function clusterLines({ large, factors }: ResidualClusters): Block[] {
  return factors.map(({ factor, chi_square, df, p, level, count, expected }) => {
    const test = text`chi-square ${figure(chi_square, { decimals: 1 }, "statistic")} on ${figure(df, "df", "df")} df, ${pValue(p)}`;
    return paragraph(
      p < 0.05
        ? text`The ${String(large)} starred residuals cluster by ${name(factor)} (${test}). Level ${name(level)} has ${String(count)}, where an even share is ${figure(expected, { decimals: 1 }, "expected_count")}.`
        : text`The ${String(large)} starred residuals do not clearly cluster by ${name(factor)} (${test}).`,
    );
  });
}

export const residualTableTopic: AnalysisTopic = {
  id: "residual-table",
  title,
  summary: "Residuals by row and column, and the differences between rows",
  placement: "demand",
  needs: ["strata"],
  options: [TABLE_ORDER],
  applies: async (context) => (await twoWayTable(context)) !== undefined,
  async build(context) {
    const found = await twoWayTable(context);
    if (!found) return [];
    const { cases, down, across, rowAt } = found;
    const [downs = [], acrosses = []] = [down, across].map(({ levels, values }) => {
      const meanOf = (level: number) => {
        const own = cases.response.filter((_, row) => values[row] === level);
        return own.reduce((sum, value) => sum + value, 0) / own.length;
      };
      const keys = levels.map((_, level) => (context.get(TABLE_ORDER) === "means" ? meanOf(level) : level));
      return [...levels.keys()].sort((a, b) => (keys[a] ?? 0) - (keys[b] ?? 0));
    });
    const precision = precisionFor([Math.max(...cases.residual.filter(Number.isFinite).map(Math.abs))], 3);
    const residual = (i: number, j: number): Text => {
      const row = rowAt.get(`${i} ${j}`);
      if (row === undefined) return "";
      const mark = Math.abs(cases.standardized[row] ?? 0) >= STANDS_OUT ? "*" : "";
      return [figure(cases.residual[row], precision, "residual", { rows: [row] }), mark];
    };
    const response = (i: number, j: number) => cases.response[rowAt.get(`${i} ${j}`) ?? -1] ?? Number.NaN;
    const heading = {
      kind: "table",
      spans: [
        { heading: "", columns: 1 },
        { heading: name(across.name), columns: acrosses.length },
      ],
      headings: [name(down.name), ...acrosses.map((j) => name(across.levels[j] ?? ""))],
    } as const;
    const label = (i: number) => name(down.levels[i] ?? "");
    const blocks: Block[] = [
      { kind: "controls", controls: [context.control(TABLE_ORDER)] },
      {
        ...heading,
        caption: "Residuals",
        rows: downs.map((i) => ({ cells: [label(i), ...acrosses.map((j) => residual(i, j))] })),
        notes: [`A star marks one of ${STANDS_OUT} standard errors or more. About one in fifty is, by chance.`],
      },
      ...clusterLines(await context.call("residual_clusters", context.fit)),
      {
        ...heading,
        caption: "Differences between neighbouring rows",
        rows: downs.slice(1).map((i, place) => {
          const above = downs[place] ?? 0;
          const differences = acrosses.map((j) => figure(response(above, j) - response(i, j), precision, "difference"));
          return { cells: [text`${label(above)} less ${label(i)}`, ...differences] };
        }),
        notes: [
          "Where the effects add, each line is nearly constant. One odd entry marks a cell, and an odd line a row.",
        ],
      },
    ];
    return [{ id: "residual-table", title, blocks }];
  },
};
