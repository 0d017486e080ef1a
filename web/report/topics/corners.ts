// A two-level factorial at its corners, at its centre and over time.
import type { CornerMean } from "../../engine/engine.ts";
import type { ChoiceOption, ListOption, TextOption } from "../../project/options.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../analysis.ts";
import {
  counted,
  figure,
  fold,
  name,
  note,
  paragraph,
  precisionFor,
  pValue,
  term,
  termLabel,
  text,
} from "../compose.ts";
import { plainText } from "../plain.ts";
import { optimismNotes, twoLevelOf } from "../screening.ts";
import type { Block, ChartBlock, TableBlock } from "../section.ts";

const CUBE: ListOption = {
  kind: "list",
  key: "cube",
  label: "Factors of the cube",
  help: "Two or three two-level factors.",
  default: [],
};

const TIME: TextOption = {
  kind: "text",
  key: "time",
  label: "Time",
  help: "The column that gives each run's time or place in the order. Without one, the order of the rows.",
  default: "",
};

const DRIFT: ChoiceOption<"linear" | "quadratic"> = {
  kind: "choice",
  key: "drift",
  label: "Trend",
  help: "The drift in time to adjust two-level effects for.",
  choices: [
    { value: "linear", label: "Linear" },
    { value: "quadratic", label: "Linear and quadratic" },
  ],
  default: "quadratic",
};

const FACTORS_IN_A_CHART = 8;
const MOST_PAIRS = 4;
const MOST_TABULATED = 7;

const cornersOf = ({ call, fit }: AnalysisContext, factors: readonly string[]) =>
  call("corners", { ...fit, factors: [...factors] });
const factorsOf = async ({ call, model }: AnalysisContext) => (await call("two_level", { model })).factors;

const precisionOf = (corners: readonly CornerMean[]) =>
  corners.some(({ se }) => se)
    ? precisionFor(corners.map(({ se }) => se))
    : precisionFor([Math.max(...corners.map(({ fitted }) => Math.abs((fitted ?? 0) - (corners[0]?.fitted ?? 0))))], 3);

async function mainEffectCharts(context: AnalysisContext, factors: readonly string[]): Promise<Block[]> {
  const shown = factors.slice(0, FACTORS_IN_A_CHART);
  const points = [];
  for (const factor of shown) {
    for (const { levels, fitted, rows } of await cornersOf(context, [factor]))
      points.push({ factor, level: levels[0] ?? "", mean: fitted, rows });
  }
  const chart: ChartBlock = {
    kind: "chart",
    title: shown.length < factors.length ? `The ${shown.length} strongest main effects` : "Main effects",
    description: "The fitted mean at the low and the high level of each factor.",
    chart: { type: "mainEffects", data: { y: context.overview.response, points } },
  };
  return [chart];
}

async function interactionChart(context: AnalysisContext, [x = "", by = ""]: readonly string[]): Promise<ChartBlock> {
  const corners = await cornersOf(context, [x, by]);
  const points = corners.map(({ levels: [level = "", series = ""], fitted, rows }) => ({
    level,
    series,
    mean: fitted,
    rows,
  }));
  const distinct = (labels: string[]) => [...new Set(labels)];
  const [levels, series] = [distinct(points.map(({ level }) => level)), distinct(points.map((point) => point.series))];
  return {
    kind: "chart",
    title: `${x} × ${by}`,
    description: `The fitted means against ${x}, with a line for each level of ${by}.`,
    chart: { type: "interaction", data: { x, by, y: context.overview.response, levels, series, points } },
  };
}

async function cubeChart(context: AnalysisContext, factors: readonly string[]): Promise<ChartBlock> {
  const corners = await cornersOf(context, factors);
  const precision = precisionOf(corners);
  const axes = factors.map((factor, i) => ({
    factor,
    low: corners[0]?.levels[i] ?? "",
    high: corners.at(-1)?.levels[i] ?? "",
  }));
  const points = corners.map(({ levels, fitted, rows }) => ({
    corner: levels.map((level, i) => `${factors[i]} ${level}`).join(", "),
    fitted: fitted === null ? "not estimable" : plainText(figure(fitted, precision)),
    rows,
  }));
  return {
    kind: "chart",
    title: `Fitted ${context.overview.response} at the corners`,
    description: `The model's mean at each combination of ${factors.join(", ")}.`,
    chart: { type: "cube", data: { axes, points } },
    caption: corners.some(({ rows }) => rows.length === 0)
      ? "Hollow corners were not run: their values rest on the model alone."
      : undefined,
  };
}

async function fittedTable(context: AnalysisContext, factors: readonly string[]): Promise<TableBlock> {
  const corners = await cornersOf(context, factors);
  const precision = precisionOf(corners);
  const withErrors = corners.some(({ se }) => se);
  const withSigns = corners.some(({ signs }) => signs !== null);
  return {
    kind: "table",
    headings: [
      ...factors.map(name),
      term("Fitted", "mean"),
      ...(withErrors ? [term("SE", "se")] : []),
      "Observed",
      ...(withSigns ? ["Sum of signs"] : []),
    ],
    rows: corners.map(({ levels, fitted, se, observed, signs, rows }) => ({
      rows,
      cells: [
        ...levels,
        fitted === null ? "not estimable" : figure(fitted, precision, "mean"),
        ...(withErrors ? [figure(se, precision, "se")] : []),
        figure(observed, precision, "raw_mean"),
        ...(withSigns ? [figure(signs, "exact", "signs")] : []),
      ],
    })),
    notes: [
      "Each fitted value is the mean, plus or minus half of each effect in the model: the reverse of Yates's algorithm.",
      ...(withSigns
        ? [
            "The effects are of like size, so the last column counts each as 1 or −1. Where a few combinations stand apart in it, name those rather than the effects.",
          ]
        : []),
    ],
  };
}

export const cornersTopic: AnalysisTopic = {
  id: "corners",
  title: "Main-effect and cube charts",
  summary: "The fitted means at every combination of two-level factors",
  placement: "demand",
  options: [CUBE],
  applies: async (context) => (await factorsOf(context)).length > 1,
  async build(context) {
    const factors = await factorsOf(context);
    const terms = termsByEvidence(context.overview).filter((each) =>
      each.factors.every((factor) => factors.includes(factor)),
    );
    const strongest = [...new Set([...terms.flatMap((each) => each.factors), ...factors])];
    const inOrder = (some: readonly string[]) => factors.filter((factor) => some.includes(factor));
    const asked = context.get(CUBE).filter((factor) => factors.includes(factor));
    const cube = asked.length > 1 ? asked.slice(-3) : inOrder(strongest.slice(0, 3));
    const pairs: Block[][] = [];
    for (const pair of terms.filter((each) => each.factors.length === 2 && each.test.df > 0).slice(0, MOST_PAIRS)) {
      pairs.push([await interactionChart(context, pair.factors)]);
    }
    const choices = factors.map((value) => ({ value, label: value }));
    const blocks: Block[] = [
      ...(await mainEffectCharts(context, factors.length > FACTORS_IN_A_CHART ? strongest : factors)),
      { kind: "beside", parts: pairs },
      {
        kind: "controls",
        controls:
          factors.length > 2 ? [context.control(CUBE, { choices, value: asked.length ? asked.slice(-3) : cube })] : [],
      },
      await cubeChart(context, cube),
      ...(factors.length <= MOST_TABULATED
        ? [fold("Fitted values at every combination (reverse Yates)", [await fittedTable(context, factors)])]
        : []),
    ];
    return [{ id: "corners", title: "Main-effect and cube charts", blocks }];
  },
};

export const curvatureTopic: AnalysisTopic = {
  id: "curvature",
  title: "Curvature",
  placement: "first",
  applies: async (context) => context.model.numeric.length > 0 && (await twoLevelOf(context)).centre_runs > 0,
  json: async ({ call, fit }) => ({ curvature: await call("curvature", fit) }),
  async build({ call, fit, confidence }) {
    const found = await call("curvature", fit);
    if (!found) return [];
    const { difference, se, p, df, centre_runs } = found;
    const precision = se ? precisionFor([se]) : precisionFor([difference], 3);
    const gap = text`The centre (${counted(centre_runs, "run")}) lies ${figure(Math.abs(difference), precision, "curvature")} ${difference < 0 ? "below" : "above"} the mean of the corners`;
    const words =
      p === null
        ? text`${gap}. There is no error to judge that by.`
        : text`${gap} (SE ${figure(se, precision, "se")} on ${figure(df, "df", "df")} df, ${pValue(p)}). ${
            p < 1 - confidence
              ? text`The response is ${term("curved", "curvature")}, so do not interpolate between the corners. These runs cannot tell which factor bends it: add axial runs for that.`
              : text`That is no clear evidence of ${term("curvature", "curvature")}.`
          }`;
    const sum = text` The factors' quadratic coefficients add up to ${figure(-difference, precision, "curvature")} in coded units.`;
    return [{ id: "curvature", title: "Curvature", blocks: [paragraph([words, sum])] }];
  },
};

function trendRequest({ get, model, columns }: AnalysisContext) {
  const time =
    get(TIME) ||
    (columns.find((column) => column.numeric && column.missing === 0 && /^(run|order|run.?order)$/i.test(column.name))
      ?.name ??
      "");
  return { model, time, degree: get(DRIFT) === "linear" ? 1 : 2 };
}

export const trendTopic: AnalysisTopic = {
  id: "trend",
  title: "Adjustment for trend",
  summary: "The effects, were the response drifting in time",
  placement: "demand",
  options: [TIME, DRIFT],
  applies: async (context) => context.overview.runs > 3 && (await factorsOf(context)).length > 1,
  json: async (context) => ({ trend: await context.call("trend", trendRequest(context)) }),
  async build(context) {
    const request = trendRequest(context);
    const { effects, trends, notes } = await context.call("trend", request);
    const errors = effects.map(({ se }) => se);
    const precision = errors.some(Boolean)
      ? precisionFor(errors)
      : precisionFor([Math.max(...effects.map(({ unadjusted }) => Math.abs(unadjusted ?? 0)))], 4);
    const factors = await factorsOf(context);
    const times = context.columns.filter(
      (column) =>
        column.numeric &&
        column.distinct > 2 &&
        column.name !== context.model.response &&
        !factors.includes(column.name),
    );
    const choices = [
      ...(request.time && !context.get(TIME) ? [] : [{ value: "", label: "The order of the rows" }]),
      ...times.map((column) => ({ value: column.name, label: column.name })),
    ];
    const columns = (
      [
        ["linear", "r², linear", { decimals: 2 }, "trend_share"],
        ["quadratic", "r², quadratic", { decimals: 2 }, "trend_share"],
        ["unadjusted", "Effect", precision, "effect"],
        ["adjusted", "Adjusted", precision, "effect"],
        ["se", "SE", precision, "se"],
        ["p", "P", "p", "p"],
        ["efficiency", "Efficiency", { decimals: 2 }, "plan_efficiency"],
      ] as const
    ).filter(([key]) => effects.some((effect) => effect[key] !== null));
    const slopes = trends.map(
      ({ name: degree, estimate, p }) =>
        text`The ${degree} coefficient is ${figure(estimate, { digits: 3 }, "trend")}${p === null ? "" : text` (${pValue(p)})`}. `,
    );
    const blocks: Block[] = [
      { kind: "controls", controls: [context.control(TIME, { choices, value: request.time }), context.control(DRIFT)] },
      ...(slopes.length ? [paragraph(slopes)] : []),
      {
        kind: "table",
        headings: ["Term", ...columns.map(([, heading, , explain]) => term(heading, explain))],
        rows: effects.map((effect) => ({
          cells: [termLabel(effect.term), ...columns.map(([key, , digits]) => figure(effect[key], digits))],
        })),
        notes: ["r² is the share of an effect's contrast that follows the trend.", ...optimismNotes(context)],
      },
      ...notes.map(note),
    ];
    return [{ id: "trend", title: "Adjustment for trend", blocks }];
  },
};
