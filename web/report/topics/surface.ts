import type { Canonical, SurfaceSummary } from "../../engine/engine.ts";
import type { Change } from "../../project/changes.ts";
import type { ListOption } from "../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../analysis.ts";
import {
  figure,
  fold,
  listed,
  name,
  note,
  paragraph,
  precisionFor,
  pValue,
  termLabel,
  text,
  warning,
} from "../compose.ts";
import { figures, figureTable, words } from "../figure-table.ts";
import type { Block, ChartBlock, Text } from "../section.ts";
import {
  AT,
  CONSTRAINTS,
  DESCEND,
  isMapped,
  levelControls,
  numericAxes,
  plainSurface,
  precisionOf,
  predictionText,
  rangeText,
  settableAxes,
  settingColumns,
  surfaceOf,
  surfaceRequest,
} from "../surface.ts";

const OVER: ListOption = {
  kind: "list",
  key: "over",
  label: "Contours over",
  help: "The two factors that contours are drawn over.",
  default: [],
};

/** The last two that were ticked, made up with the first factors. */
export function contourAxes(context: AnalysisContext, surface: SurfaceSummary) {
  const axes = numericAxes(surface);
  const chosen = context.get(OVER).flatMap((factor) => axes.find((axis) => axis.name === factor) ?? []);
  const [across, up] = new Set([...chosen.slice(-2), ...axes]);
  if (!across || !up) return null;
  const choices = axes.map((axis) => ({ value: axis.name, label: axis.name }));
  return {
    across,
    up,
    controls: axes.length > 2 ? [context.control(OVER, { choices, value: [across.name, up.name] })] : [],
  };
}

export const runPoints = ({ run_x, run_y }: { run_x: number[]; run_y: number[] }) =>
  run_x.map((x, run) => ({ x, y: run_y[run] ?? x }));

async function contourBlocks(context: AnalysisContext, surface: SurfaceSummary): Promise<Block[]> {
  const over = contourAxes(context, surface);
  if (!over) return [];
  const { across, up, controls } = over;
  const request = surfaceRequest(context);
  const grid = await context.call("surface_grid", { ...request, across: across.name, up: up.name });
  const { at } = (await context.call("surface_profile", request)).prediction;
  const { response } = context.model;
  const held = settableAxes(surface).filter((axis) => axis !== across && axis !== up);
  const holding = held.length
    ? text` Held: ${listed(held.map((axis) => text`${name(axis.name)} at ${at[axis.name] ?? ""}`))}.`
    : "";
  const shared = { across, up, side: grid.side };
  const contours = (label: string, values: number[]): ChartBlock => ({
    kind: "chart",
    title: `Contours of ${label}`,
    description: `Contour lines of ${label} over ${across.name} and ${up.name}, with the runs marked.`,
    caption: text`Darker is higher, and dots are runs. Any pale part is outside the region of the runs.${holding}`,
    chart: {
      type: "contour",
      data: { ...shared, layers: [{ label, values }], inside: grid.inside, points: runPoints(grid) },
    },
  });
  const relief: ChartBlock = {
    kind: "chart",
    title: "The surface",
    description: `The fitted ${response} as a height over ${across.name} and ${up.name}.`,
    chart: { type: "relief", data: { ...shared, response, values: grid.value } },
  };
  const errors = contours(`the standard error of ${context.overview.response}`, grid.se);
  return [
    { kind: "controls", controls },
    { kind: "beside", parts: [[contours(response, grid.value)], [relief]] },
    ...(grid.se.some(Number.isFinite) ? [fold("How well the surface is known", [errors])] : []),
  ];
}

export function lackOfFitBlocks(
  { confidence }: AnalysisContext,
  { lack_of_fit: lack, curvature_pooled }: SurfaceSummary,
): Block[] {
  if (lack.p === null)
    return [
      note(
        "Lack of fit cannot be tested: that takes repeated settings that differ in their results, and more settings than terms.",
      ),
    ];
  const test = text`F = ${figure(lack.f, { decimals: 2 }, "f")} on ${lack.df} and ${lack.pure_df} df, ${pValue(lack.p)}`;
  const cure = curvature_pooled
    ? "The surface may be curved, so an optimum may be near."
    : "Try more terms or another scale before you trust its predictions.";
  return [
    lack.p < 1 - confidence
      ? warning(text`The model misses the results by more than repeated runs differ (lack of fit: ${test}). ${cure}`)
      : paragraph(text`There is no clear lack of fit against pure error (${test}).`),
  ];
}

function shapeBlocks(
  { model }: AnalysisContext,
  surface: SurfaceSummary,
  { kind, point, doubtful }: Canonical,
): Block[] {
  if (!point)
    return [paragraph("The surface does not curve in some direction, so it has no single highest or lowest point.")];
  const where = listed(
    numericAxes(surface).map(
      (axis) =>
        text`${name(axis.name)} = ${figure(Number(point.at[axis.name]), precisionFor([axis.half], 3), "setting")}`,
    ),
  );
  const saddle =
    kind === "saddle" ? " It rises from there in some directions and falls in others, so that is no optimum." : "";
  return [
    { kind: "paragraph", lead: true, text: text`The fitted surface has a ${kind} at ${where}.${saddle}` },
    point.outside
      ? warning(
          "That point is outside the region of the runs, where the fit cannot be trusted. Follow the ridge instead.",
        )
      : paragraph(predictionText(model.response, point)),
    ...(doubtful
      ? [
          note(
            "The curvature in some direction is within the noise, so the surface may be a ridge and the point is poorly placed.",
          ),
        ]
      : []),
  ];
}

function equationBlocks({ overview }: AnalysisContext, surface: SurfaceSummary): Block[] {
  const { terms, lack_of_fit: lack } = surface;
  const precision = precisionFor(
    terms.map(({ se }) => se),
    3,
  );
  const coding = numericAxes(surface).map(({ name: factor, centre, half }): Text => {
    const [middle = "", step = ""] = [Math.abs(centre), half].map((value) =>
      figure(Number(value.toPrecision(10)), "exact", "coding"),
    );
    return text`(${name(factor)} ${centre < 0 ? "+" : "−"} ${middle})/${step}`;
  });
  const parts = [
    { source: "Lack of fit", ...lack },
    { source: "Pure error", df: lack.pure_df, ss: lack.pure_ss, f: null, p: null },
  ];
  const split = figureTable(parts, [
    words("Residual", ({ source }) => source),
    figures("df", ({ df }) => df, "df", "df"),
    figures("Sum of squares", ({ ss }) => ss, precisionFor([lack.ss, lack.pure_ss], 4), "ss"),
    figures("F", ({ f }) => f, { decimals: 2 }, "f"),
    figures("P", ({ p }) => p, "p", "p"),
  ]);
  return [
    figureTable(
      terms,
      [
        words("Term", ({ term }) => (term ? name(termLabel(term)) : "Constant")),
        figures("Coded", ({ coded }) => coded, precision, "coefficient"),
        figures("Standard error", ({ se }) => se, precision, "se"),
        figures("P", ({ p }) => p, "p", "p"),
        figures("In real units", ({ real }) => real, { digits: 8 }, "real_coefficient"),
      ],
      {
        notes: [
          text`Coefficients of ${name(overview.response)}, averaged over any blocks. The coded factors are ${listed(coding)}.`,
        ],
      },
    ),
    ...(lack.pure_df > 0 ? [split] : []),
  ];
}

function canonicalBlocks(
  context: AnalysisContext,
  surface: SurfaceSummary,
  { eigenvalues, errors, directions }: Canonical,
): Block[] {
  const precision = precisionFor(errors, 3);
  const rows = surface.ridge.map((point, i) => ({ point, distance: surface.distances[i] }));
  return [
    figureTable(
      eigenvalues.map((_, i) => i),
      [
        figures("Eigenvalue", (i) => eigenvalues[i], precision, "eigenvalue"),
        figures("Standard error", (i) => errors[i], precision, "se"),
        ...numericAxes(surface).map((axis, j) =>
          figures<number>(axis.name, (i) => directions[i]?.[j], { decimals: 3 }, "direction"),
        ),
      ],
      {
        notes: [
          "Each row is an axis of the surface, in coded units. Along one with a negative eigenvalue the surface falls away.",
        ],
      },
    ),
    { kind: "controls", controls: [context.control(DESCEND)] },
    figureTable(
      rows,
      [
        figures("Distance", ({ distance }) => distance, { decimals: 2 }, "distance"),
        ...settingColumns<(typeof rows)[number]>(surface, ({ point }) => point),
        words("Predicted", ({ point }) => figure(point.value, precisionOf(surface.ridge[0] ?? point), "prediction")),
        words("Interval", ({ point }) => rangeText(point, point.interval)),
        words("Region", ({ point }) => (point.outside ? "outside" : "")),
      ],
      {
        notes: [
          `The ridge: the ${context.get(DESCEND) ? "lowest" : "highest"} point at each coded distance from the centre.`,
        ],
      },
    ),
  ];
}

export const surfaceTopic: AnalysisTopic = {
  id: "surface",
  title: "The response surface",
  placement: "first",
  options: [OVER],
  applies: async (context) => context.model.numeric.length > 0 && Boolean((await plainSurface(context))?.canonical),
  json: async (context) => ({ surface: await surfaceOf(context) }),
  async build(context) {
    const surface = await surfaceOf(context);
    const { canonical } = surface;
    if (!canonical) return [];
    const blocks: Block[] = [
      { kind: "controls", controls: levelControls(context, surface) },
      ...shapeBlocks(context, surface, canonical),
      ...lackOfFitBlocks(context, surface),
      ...(await contourBlocks(context, surface)),
      fold("The equation", equationBlocks(context, surface)),
      fold("Canonical and ridge analysis", canonicalBlocks(context, surface, canonical)),
    ];
    return [{ id: "surface", title: "The response surface", blocks }];
  },
};

export const equationTopic: AnalysisTopic = {
  id: "equation",
  title: "Equation and contours",
  summary: "The fit in coded and real units, and its lack of fit",
  placement: "demand",
  applies: async (context) => (await isMapped(context)) && !(await plainSurface(context))?.canonical,
  json: surfaceTopic.json,
  async build(context) {
    const surface = await surfaceOf(context);
    const blocks: Block[] = [
      { kind: "controls", controls: levelControls(context, surface) },
      ...equationBlocks(context, surface),
      ...lackOfFitBlocks(context, surface),
      ...(await contourBlocks(context, surface)),
    ];
    return [{ id: "equation", title: "Equation and contours", blocks }];
  },
};

export const profilerTopic: AnalysisTopic = {
  id: "profiler",
  title: "Profiler",
  summary: "Move the factors and watch the prediction",
  placement: "demand",
  options: [AT, CONSTRAINTS],
  applies: isMapped,
  json: async (context) => ({
    prediction: (await context.call("surface_profile", surfaceRequest(context))).prediction,
  }),
  async build(context) {
    const surface = await surfaceOf(context);
    const request = surfaceRequest(context);
    const profile = await context.call("surface_profile", request);
    const { table, model } = context;
    const { response } = model;
    const results = table.columns.find((column) => column.name === response)?.cells ?? [];
    const fitted = results.flatMap((cell, row) => (cell === "" || model.excluded.includes(row) ? [] : [Number(cell)]));
    const span = [fitted.reduce((a, b) => Math.min(a, b)), fitted.reduce((a, b) => Math.max(a, b))];
    const live = { table, request, key: AT.key };
    const where = listed(
      settableAxes(surface).map((axis) => text`${name(axis.name)} = ${profile.prediction.at[axis.name] ?? ""}`),
    );
    const blocks: Block[] = [
      { kind: "controls", controls: levelControls(context, surface) },
      {
        kind: "chart",
        title: `${response} along each factor`,
        description: `The fitted ${response} with its confidence band, as each factor goes from low to high and the others stay.`,
        chart: { type: "profiler", data: { response, axes: numericAxes(surface), profile, live, span } },
        caption:
          "Each curve takes one factor from low to high while the others stay. It is dotted outside the region of the runs.",
      },
      fold("The setting in words", [paragraph(text`Set at ${where}. ${predictionText(response, profile.prediction)}`)]),
    ];
    return [{ id: "profiler", title: "Profiler", blocks }];
  },
};

export const reductionTopic: AnalysisTopic = {
  id: "reduction",
  title: "Reduce the model",
  summary: "Drop weak terms, the highest first",
  placement: "demand",
  applies: isMapped,
  json: async ({ call, fit }) => ({ reduction: await call("surface_reduction", fit) }),
  async build({ call, fit, model }) {
    const weak = await call("surface_reduction", fit);
    const pooling = (pooled: string[]): Change => ({ type: "model", model: { pooled } });
    const actions = [
      ...(weak.length ? [{ label: "Drop these terms", change: pooling([...model.pooled, ...weak]) }] : []),
      ...(model.pooled.length ? [{ label: "Bring the dropped terms back", change: pooling([]) }] : []),
    ];
    const blocks: Block[] = [
      paragraph(
        "Terms with P above 0.10 go one at a time, the weakest first. A term stays while a square or an interaction that contains it does.",
      ),
      paragraph(
        weak.length
          ? text`That drops ${listed(weak.map((term) => name(termLabel(term))))}.`
          : "No term can be dropped.",
      ),
      { kind: "actions", actions },
      note(
        "After terms are dropped by looking at the data, P values and intervals are optimistic. Confirm with new runs.",
      ),
    ];
    return [{ id: "reduction", title: "Reduce the model", blocks }];
  },
};
