// From a first-order fit to the next runs: along the slope, and then for a curved surface.
import {
  type Plan,
  Refusal,
  type SurfaceCheck,
  type SurfacePrediction,
  type SurfaceSummary,
} from "../../engine/engine.ts";
import type { Change } from "../../project/changes.ts";
import { formulaName, namesIn } from "../../project/names.ts";
import type { ListOption, NumberOption } from "../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../analysis.ts";
import { counted, figure, fold, listed, name, note, paragraph, text } from "../compose.ts";
import { figures, figureTable, markedIf, words } from "../figure-table.ts";
import type { Block } from "../section.ts";
import {
  AT,
  addingChecks,
  checkRows,
  DESCEND,
  hasSurface,
  levelControls,
  numericAxes,
  plainSurface,
  precisionOf,
  rowCount,
  settableAxes,
  settingAside,
  settingColumns,
  surfaceOf,
  surfaceRequest,
  unsetCells,
} from "../surface.ts";
import { lackOfFitBlocks } from "./surface.ts";

const STEP: NumberOption<number> = {
  kind: "number",
  key: "step",
  label: "Step",
  help: "The distance between runs on the steepest path, in coded units.",
  default: 1,
  min: 0.01,
  max: 100,
};

const VARY: ListOption = {
  kind: "list",
  key: "vary",
  label: "Factors to vary",
  help: "The factors of the composite plan that follows the steepest path.",
  default: [],
};

const seedOf = ({ project }: AnalysisContext) => project.stages[0]?.plan.seed ?? 1;

const pathOf = (context: AnalysisContext) =>
  context.call("surface", { ...surfaceRequest(context), descend: context.get(DESCEND), step: context.get(STEP) });

/** The plan's runs from `first` on, numbered after the sheet's, with the factors that it does not vary. */
function continuing(
  context: AnalysisContext,
  plan: Plan,
  first: number,
  held: readonly (readonly [string, string])[] = [],
): Plan {
  const { project } = context;
  const columns = plan.runs.columns.map(({ name: column, cells }) => ({
    name: column,
    cells: cells.slice(first).map((cell, i) => (column === "run" ? String(rowCount(project.sheet) + i + 1) : cell)),
  }));
  const constant = Object.entries({ ...unsetCells(context), ...Object.fromEntries(held) })
    .filter(([column]) => !columns.some((own) => own.name === column))
    .map(([column, value]) => ({ name: column, cells: columns[0]?.cells.map(() => value) ?? [] }));
  return { ...plan, runs: { columns: [...columns, ...constant] } };
}

/** A refusal becomes a note, so that what stands around it is still shown. */
async function orWhyNot(blocks: () => Promise<Block[]>): Promise<Block[]> {
  try {
    return await blocks();
  } catch (fault) {
    if (fault instanceof Refusal) return [note(fault.message)];
    throw fault;
  }
}

async function compositeBlocks(
  context: AnalysisContext,
  surface: SurfaceSummary,
  { prediction: { at } }: SurfaceCheck,
): Promise<Block[]> {
  const axes = numericAxes(surface);
  const slopeOf = (factor: string) => surface.terms.find(({ term }) => term === formulaName(factor));
  const bySize = axes
    .map((axis) => axis.name)
    .sort((a, b) => Math.abs(slopeOf(b)?.coded ?? 0) - Math.abs(slopeOf(a)?.coded ?? 0));
  const clear = bySize.filter((factor, i) => i < 2 || (slopeOf(factor)?.p ?? 1) < 1 - context.confidence);
  const value = context.get(VARY).length ? context.get(VARY) : clear;
  const varied = axes.filter((axis) => value.includes(axis.name));
  const factors = varied.map(({ name: factor, half }) => ({
    name: factor,
    unit: context.project.stages[0]?.plan.factors.find((each) => each.name === factor)?.unit,
    levels: [-half, half].map((offset) => String(Number((Number(at[factor]) + offset).toPrecision(10)))),
  }));
  const held = settableAxes(surface).flatMap((axis) =>
    varied.includes(axis) ? [] : [[axis.name, at[axis.name] ?? ""] as const],
  );
  const offer = async (): Promise<Block[]> => {
    const made = await context.call("plan", { kind: "composite", factors: { factors }, seed: seedOf(context) });
    const changes: Change[] = [
      ...settingAside(
        context,
        context.project.sheet.runs.map((_, row) => row),
      ),
      { type: "add_stage", plan: continuing(context, made, 0, held) },
      { type: "setting", key: AT.key, value: null },
    ];
    const corners = listed(factors.map(({ name: factor, levels }) => text`${name(factor)} ${levels.join(" and ")}`));
    return [
      paragraph(
        text`A composite plan of ${counted(rowCount(made.runs), "run")} around the best result has its corners at ${corners}. The runs so far stay in the sheet, and are set aside.`,
      ),
      ...made.notes.slice(1).map(note),
      {
        kind: "actions",
        actions: [{ label: "Add a composite plan there", change: { type: "several", changes }, step: "data" }],
      },
    ];
  };
  const choices = axes.map((axis) => ({ value: axis.name, label: axis.name }));
  return [{ kind: "controls", controls: [context.control(VARY, { choices, value })] }, ...(await orWhyNot(offer))];
}

async function climbBlocks(context: AnalysisContext, surface: SurfaceSummary, rows: number[]): Promise<Block[]> {
  const checks = await context.call("surface_checks", { ...surfaceRequest(context), rows });
  const sign = context.get(DESCEND) ? -1 : 1;
  const made = checks.filter(({ observed }) => observed !== null);
  const [best] = made.toSorted((a, b) => sign * ((b.observed ?? 0) - (a.observed ?? 0)));
  const table = figureTable(
    checks,
    [
      ...settingColumns<SurfaceCheck>(surface, ({ prediction }) => prediction),
      figures("Result", ({ observed }) => observed, { digits: 4 }, "response"),
    ],
    {
      caption: "The runs along the path, with the best marked",
      row: (check) => ({ rows: check.rows, ...markedIf(check === best) }),
    },
  );
  if (!best) return [table, note("Make these runs in order until the results turn, and type them into the sheet.")];
  const unturned = best === made.at(-1) ? [note("The last result is the best, so the path may lead farther.")] : [];
  return [table, ...unturned, ...(await compositeBlocks(context, surface, best))];
}

const isFirstOrder = async (context: AnalysisContext) => {
  const { model, columns } = context;
  // A plan with no slopes is not fitted again until a topic is opened.
  if (model.numeric.length === 0) {
    const factors = namesIn(model.treatments);
    const ranged = columns.filter((column) => factors.includes(column.name) && column.numeric && column.distinct === 2);
    return ranged.length > 1 && hasSurface(context);
  }
  const surface = await plainSurface(context);
  return surface !== null && !surface.canonical && surface.steepest.length > 0 && numericAxes(surface).length > 1;
};

export const ascentTopic: AnalysisTopic = {
  id: "ascent",
  title: "Steepest ascent",
  summary: "Runs along the path on which the response improves fastest",
  placement: "demand",
  options: [STEP, DESCEND],
  applies: isFirstOrder,
  json: async (context) => ({ steepest: (await pathOf(context)).steepest }),
  async build(context) {
    const surface = await pathOf(context);
    const path = surface.steepest;
    if (path.length === 0) {
      const blocks = [note("There is no path: the slopes are all zero, or are aliased with other terms of the model.")];
      return [{ id: "ascent", title: "Steepest ascent", blocks }];
    }
    const rows = checkRows(context, "ascent");
    const settings = path.map(({ at }) =>
      Object.fromEntries(settableAxes(surface).map((axis) => [axis.name, at[axis.name] ?? ""])),
    );
    const precision = precisionOf(path[0] as SurfacePrediction);
    const offer: Block[] = [
      paragraph(
        "The path leaves the centre along the fitted slopes. It soon leaves the region of the runs, so trust new results rather than predictions, and check that each setting is safe.",
      ),
      ...lackOfFitBlocks(context, surface),
      {
        kind: "controls",
        controls: [context.control(STEP), context.control(DESCEND), ...levelControls(context, surface)],
      },
      figureTable(path, [
        ...settingColumns<(typeof path)[number]>(surface, (point) => point),
        words("Predicted", (point) => (point.value === null ? null : figure(point.value, precision, "prediction"))),
        words("Region", ({ outside }) => (outside ? "outside" : "")),
      ]),
      {
        kind: "actions",
        actions: [{ label: "Add these runs", change: addingChecks(context, "ascent", settings), step: "data" }],
      },
    ];
    const blocks = rows.length
      ? [...(await climbBlocks(context, surface, rows)), fold("Make more runs on the path", offer)]
      : offer;
    return [{ id: "ascent", title: "Steepest ascent", blocks }];
  },
};

const MOST_AUGMENTED = 8;

export const augmentTopic: AnalysisTopic = {
  id: "augment",
  title: "Add runs for curvature",
  summary: "Axial or optimal runs that make this plan a second-order one",
  placement: "demand",
  applies: async (context) =>
    !context.model.blocks &&
    !context.columns.some((column) => column.name === "stage") &&
    (await isFirstOrder(context)) &&
    namesIn(context.model.treatments).length <= MOST_AUGMENTED,
  async build(context) {
    const { table, model, overview, project } = context;
    const axes = settableAxes(await surfaceOf(context));
    const factors = axes.map(({ name: factor, levels, low, high }) => ({
      name: factor,
      levels: levels.length ? levels : [low, high].map((end) => String(Number(end.toPrecision(13)))),
    }));
    const columns = axes.map((axis) => table.columns.find((column) => column.name === axis.name)?.cells ?? []);
    const rows = project.sheet.runs.flatMap((_, row) =>
      model.excluded.includes(row) || overview.missing.includes(row) ? [] : [row],
    );
    const made = rows.map((row) => columns.map((cells) => cells[row]).join("\t")).join("\n");
    const { constraints, forbidden: forbid } = surfaceRequest(context);
    const coefficients = ((axes.length + 1) * (axes.length + 2)) / 2;
    const runs = String(Math.max(2 * axes.length + 2, coefficients + 6 - rows.length));
    const offer = (kind: string, label: string, options: Record<string, string>) =>
      orWhyNot(async () => {
        const request = { kind, options: { made, constraints, ...options }, seed: seedOf(context) };
        const whole = await context.call("plan", {
          ...request,
          factors: { [kind === "optimal" ? "levels" : "factors"]: factors },
        });
        const plan = continuing(context, whole, rows.length);
        const changes: Change[] = [
          { type: "add_column", name: "stage", cells: project.sheet.runs.map(() => "1") },
          { type: "add_stage", plan },
        ];
        const actions = [
          { label: `Add ${rowCount(plan.runs)} ${label}`, change: { type: "several", changes }, step: "data" },
        ] as const;
        return [paragraph(`${plan.name}: ${counted(rowCount(plan.runs), "new run")}.`), { kind: "actions", actions }];
      });
    const blocks = [
      paragraph(
        "The new runs go below the others as a block, and the model becomes a full quadratic. Axial runs lie beyond the present ranges; optimal runs stay within them.",
      ),
      ...(await offer("composite", "axial and centre runs", { axial: "blocked" })),
      ...(await offer("optimal", "optimal runs", { runs, forbid })),
    ];
    return [{ id: "augment", title: "Add runs for curvature", blocks }];
  },
};
