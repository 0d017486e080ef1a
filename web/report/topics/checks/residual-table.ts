import type { CaseColumn, ResidualClusters } from "../../../engine/engine.ts";
import { figure, name, pValue, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { ChoiceOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const TABLE_ORDER: ChoiceOption<"levels" | "means"> = {
  kind: "choice",
  key: "table-order",
  label: say("Order"),
  help: say("How to order the rows and columns of the table of residuals."),
  choices: [
    { value: "levels", label: say("By level") },
    { value: "means", label: say("By mean") },
  ],
  default: "levels",
};

const MOST_RUNS = 1200;
const MOST_COLUMNS = 31;
const STANDS_OUT = 2.3;
const title = say("The table of residuals");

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

function clusterLines({ large, factors }: ResidualClusters, confidence: number): Block[] {
  return factors.map(({ factor, chi_square, df, p, level, count, expected }) => {
    const test = {
      large,
      factor: name(factor),
      statistic: figure(chi_square, { decimals: 1 }, "statistic"),
      df: figure(df, "df", "df"),
      p: pValue(p),
    };
    return paragraph(
      p < 1 - confidence
        ? sentences(
            say("The {large} starred residuals cluster by {factor} (chi-square {statistic} on {df} df, {p}).", test),
            say("Level {level} has {count}, where an even share is {expected}.", {
              level: name(level),
              count,
              expected: figure(expected, { decimals: 1 }, "expected_count"),
            }),
          )
        : say(
            `The {large} starred residuals do not clearly cluster by {factor} (chi-square {statistic} on {df} df,
              {p}).`,
            test,
          ),
    );
  });
}

export const residualTableTopic: AnalysisTopic = {
  id: "residual-table",
  title,
  summary: say("Residuals by row and column, and the differences between rows"),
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
        caption: say("Residuals"),
        rows: downs.map((i) => ({ cells: [label(i), ...acrosses.map((j) => residual(i, j))] })),
        notes: [
          say("A star marks one of {size} standard errors or more. About one in fifty is, by chance.", {
            size: STANDS_OUT,
          }),
        ],
      },
      ...clusterLines(await context.call("residual_clusters", context.fit), context.confidence),
      {
        ...heading,
        caption: say("Differences between neighbouring rows"),
        rows: downs.slice(1).map((i, place) => {
          const above = downs[place] ?? 0;
          const differences = acrosses.map((j) => figure(response(above, j) - response(i, j), precision, "difference"));
          return { cells: [say("{first} less {second}", { first: label(above), second: label(i) }), ...differences] };
        }),
        notes: [
          say(
            `Where the effects add, each line is nearly constant. One odd entry marks a cell, and an odd line a row.`,
          ),
        ],
      },
    ];
    return [{ id: "residual-table", title, blocks }];
  },
};
