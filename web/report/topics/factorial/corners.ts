// The fitted means of a two-level factorial at its corners.

import type { CornerMean } from "../../../engine/engine.ts";
import { commaList, figure, listed, name, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { ListOption } from "../../../project/options.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { twoLevelFactors } from "../../blocks/screening.ts";
import { fold, note, precisionFor } from "../../compose.ts";
import type { Block, ChartBlock, TableBlock } from "../../section.ts";

const CUBE: ListOption = {
  kind: "list",
  key: "cube",
  label: say("Factors of the cube"),
  help: say("Two or three two-level factors."),
  default: [],
};

const FACTORS_IN_A_CHART = 8;
const MOST_PAIRS = 4;
const MOST_TABULATED = 7;
const MOST_NAMED = 8;

const cornersOf = ({ call, fit }: AnalysisContext, factors: readonly string[]) =>
  call("corners", { ...fit, factors: [...factors] });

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
    title:
      shown.length < factors.length
        ? say("The {count} strongest main effects", { count: shown.length })
        : say("Main effects"),
    description: say("The fitted mean at the low and the high level of each factor."),
    chart: { type: "mainEffects", data: { y: context.overview.response, points } },
  };
  const others = listed(factors.slice(FACTORS_IN_A_CHART).map(name), MOST_NAMED);
  return others ? [chart, note(say("The chart has no room for {others}.", { others }))] : [chart];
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
    description: say("The fitted means against {x}, with a line for each level of {by}.", { x, by }),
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
    corner: commaList(levels.map((level, i) => say("{factor} {level}", { factor: factors[i] ?? "", level }))),
    fitted: fitted === null ? say("not estimable") : figure(fitted, precision),
    rows,
  }));
  return {
    kind: "chart",
    title: say("Fitted {response} at the corners", { response: context.overview.response }),
    description: say("The model's mean at each combination of {factors}.", { factors: listed(factors) }),
    chart: { type: "cube", data: { axes, points } },
    caption: corners.some(({ rows }) => rows.length === 0)
      ? say("Hollow corners were not run: their values rest on the model alone.")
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
      term(say("Fitted"), "mean"),
      ...(withErrors ? [term(say("SE"), "se")] : []),
      say("Observed"),
      ...(withSigns ? [say("Sum of signs")] : []),
    ],
    rows: corners.map(({ levels, fitted, se, observed, signs, rows }) => ({
      rows,
      cells: [
        ...levels,
        fitted === null ? say("not estimable") : figure(fitted, precision, "mean"),
        ...(withErrors ? [figure(se, precision, "se")] : []),
        figure(observed, precision, "raw_mean"),
        ...(withSigns ? [figure(signs, "exact", "signs")] : []),
      ],
    })),
    notes: [
      say(
        `Each fitted value is the mean, plus or minus half of each effect in the model: the reverse of Yates's
        algorithm.`,
      ),
      ...(withSigns
        ? [
            say(
              `The effects are of like size, so the last column counts each as 1 or −1. Where a few combinations
              stand apart in it, name those rather than the effects.`,
            ),
          ]
        : []),
    ],
  };
}

export const cornersTopic: AnalysisTopic = {
  id: "corners",
  title: say("Main-effect and cube charts"),
  summary: say("The fitted means at every combination of two-level factors"),
  placement: "demand",
  needs: ["strata"],
  options: [CUBE],
  applies: async (context) => (await twoLevelFactors(context)).length > 1,
  async build(context) {
    const factors = await twoLevelFactors(context);
    const terms = termsByEvidence(context.overview).filter((each) =>
      each.factors.every((factor) => factors.includes(factor)),
    );
    const strongest = [...new Set([...terms.flatMap((each) => each.factors), ...factors])];
    const inOrder = (some: readonly string[]) => factors.filter((factor) => some.includes(factor));
    const asked = context.get(CUBE).filter((factor) => factors.includes(factor));
    const cube = asked.length > 1 ? asked.slice(-3) : inOrder(strongest.slice(0, 3));
    const pairs: Block[][] = [];
    const interactions = terms.filter((each) => each.factors.length === 2);
    const estimable = interactions.filter(({ test }) => test.df > 0);
    for (const pair of estimable.slice(0, MOST_PAIRS)) pairs.push([await interactionChart(context, pair.factors)]);
    const labels = (some: typeof terms) =>
      listed(
        some.map((each) => name(termLabel(each.name))),
        MOST_NAMED,
      );
    const weaker = labels(estimable.slice(MOST_PAIRS));
    const lost = labels(interactions.filter(({ test }) => test.df === 0));
    const undrawn = sentences(
      weaker &&
        say("Only the {most} strongest interactions are drawn, and not {weaker}.", { most: MOST_PAIRS, weaker }),
      lost && say("There is no chart of {lost}, which these runs cannot separate from other terms.", { lost }),
    );
    const choices = factors.map((value) => ({ value, label: value }));
    const blocks: Block[] = [
      ...(await mainEffectCharts(context, factors.length > FACTORS_IN_A_CHART ? strongest : factors)),
      { kind: "beside", parts: pairs },
      ...(undrawn ? [note(undrawn)] : []),
      {
        kind: "controls",
        controls:
          factors.length > 2 ? [context.control(CUBE, { choices, value: asked.length ? asked.slice(-3) : cube })] : [],
      },
      await cubeChart(context, cube),
      factors.length <= MOST_TABULATED
        ? fold(say("Fitted values at every combination (reverse Yates)"), [await fittedTable(context, factors)])
        : note(
            say(
              "The fitted values at every combination are listed for at most {most} factors, and there are {count}.",
              { most: MOST_TABULATED, count: factors.length },
            ),
          ),
    ];
    return [{ id: "corners", title: say("Main-effect and cube charts"), blocks }];
  },
};
