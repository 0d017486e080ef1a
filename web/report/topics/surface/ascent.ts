// From a first-order fit, runs along the slope, and a composite plan around the best of them.

import type { SurfaceCheck, SurfacePrediction, SurfaceSummary } from "../../../engine/engine.ts";
import { figure, listed, name, say } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { ListOption, NumberOption } from "../../../project/options.ts";
import { unitOf } from "../../../project/project.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { addingChecks, checkRows, rowCount, whyNoRunsAdded } from "../../blocks/adding-runs.ts";
import { lackOfFitBlocks } from "../../blocks/equation-blocks.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { factorControls, HOLD, heldIn } from "../../blocks/optimum.ts";
import {
  AT,
  DESCEND,
  numericAxes,
  precisionOf,
  settableAxes,
  settingColumns,
  settingText,
  surfaceRequest,
} from "../../blocks/surface.ts";
import { continuing, isFirstOrder, orWhyNot, seedOf } from "../../blocks/surface-stages.ts";
import { fold, note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const STEP: NumberOption<number> = {
  kind: "number",
  key: "step",
  label: say("Step"),
  help: say("The distance between runs on the steepest path, in coded units."),
  default: 1,
  min: 0.01,
  max: 100,
};

const VARY: ListOption = {
  kind: "list",
  key: "vary",
  label: say("Factors to vary"),
  help: say("The factors of the composite plan that follows the steepest path."),
  default: [],
};

const pathOf = (context: AnalysisContext) =>
  context.call("surface", {
    ...surfaceRequest(context),
    at: heldIn(context),
    descend: context.get(DESCEND),
    step: context.get(STEP),
  });

async function compositeBlocks(
  context: AnalysisContext,
  surface: SurfaceSummary,
  { prediction: { at } }: SurfaceCheck,
): Promise<Block[]> {
  const axes = numericAxes(surface);
  const slopeOf = (factor: string) =>
    surface.terms.find(
      ({ term }) => term.factors.length === 1 && term.factors[0] === factor && term.powers.length === 0,
    );
  const bySize = axes
    .map((axis) => axis.name)
    .sort((a, b) => Math.abs(slopeOf(b)?.coded ?? 0) - Math.abs(slopeOf(a)?.coded ?? 0));
  const clear = bySize.filter((factor, i) => i < 2 || (slopeOf(factor)?.p ?? 1) < 1 - context.confidence);
  const value = context.get(VARY).length ? context.get(VARY) : clear;
  const varied = axes.filter((axis) => value.includes(axis.name));
  const factors = varied.map(({ name: factor, half }) => ({
    name: factor,
    unit: unitOf(context.project.stages, factor),
    levels: [-half, half].map((offset) => String(Number((Number(at[factor]) + offset).toPrecision(10)))),
  }));
  const held = settableAxes(surface).flatMap((axis) =>
    varied.includes(axis) ? [] : [[axis.name, at[axis.name] ?? ""] as const],
  );
  const offer = async (): Promise<Block[]> => {
    const made = await context.call("plan", { kind: "composite", factors: { factors }, seed: seedOf(context) });
    const changes: Change[] = [
      { type: "exclude", rows: context.project.sheet.runs.map((_, row) => row), responses: "all" },
      { type: "add_stage", plan: continuing(context, made, 0, held) },
      { type: "setting", key: AT.key, value: null },
    ];
    const corners = listed(
      factors.map(({ name: factor, levels: [low = "", high = ""] }) =>
        say("{factor} {low} and {high}", { factor: name(factor), low, high }),
      ),
    );
    return [
      paragraph(
        say(
          `A composite plan of {runs, number} runs around the best result has its corners at {corners}. The runs so
          far stay in the sheet, and are set aside.`,
          { runs: rowCount(made.runs), corners },
        ),
      ),
      ...made.notes.slice(1).map(note),
      {
        kind: "actions",
        actions: [{ label: say("Add a composite plan there"), change: { type: "several", changes }, step: "data" }],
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
      ...settingColumns<SurfaceCheck>(context, surface, ({ prediction }) => prediction),
      figures(say("Result"), ({ observed }) => observed, { digits: 4 }, "response"),
    ],
    {
      caption: say("The runs along the path, with the best marked"),
      row: (check) => ({ rows: check.rows, ...markedIf(check === best) }),
    },
  );
  if (!best)
    return [table, note(say("Make these runs in order until the results turn, and type them into the sheet."))];
  const unturned =
    best === made.at(-1) ? [note(say("The last result is the best, so the path may lead farther."))] : [];
  return [table, ...unturned, ...(await compositeBlocks(context, surface, best))];
}

export const ascentTopic: AnalysisTopic = {
  id: "ascent",
  title: say("Steepest ascent"),
  summary: say("Runs along the path on which the response improves fastest"),
  placement: "demand",
  needs: [],
  options: [STEP, DESCEND],
  applies: isFirstOrder,
  json: async (context) => ({ steepest: (await pathOf(context)).steepest }),
  async build(context) {
    const surface = await pathOf(context);
    const path = surface.steepest;
    if (path.length === 0) {
      const blocks = [
        note(say("There is no path: the slopes are all zero, or are aliased with other terms of the model.")),
      ];
      return [{ id: "ascent", title: say("Steepest ascent"), blocks }];
    }
    const rows = checkRows(context, "ascent");
    const settings = path.map(({ at }) =>
      Object.fromEntries(settableAxes(surface).map((axis) => [axis.name, at[axis.name] ?? ""])),
    );
    const worded = settableAxes(surface).filter(({ levels }) => levels.length > 0);
    const fixed = settableAxes(surface).filter((axis) => worded.includes(axis) || surface.still.includes(axis.name));
    const moving = settableAxes(surface).filter((axis) => !fixed.includes(axis));
    const precision = precisionOf(path[0] as SurfacePrediction);
    const offer: Block[] = [
      paragraph(
        say(
          `The path leaves the centre along the clear slopes, with any worded factor at its best level. It soon leaves the region of the runs, so trust new
          results rather than predictions, and check that each setting is safe.`,
        ),
      ),
      ...(fixed.length
        ? [paragraph(say("The path keeps {settings}.", { settings: settingText(context, fixed, path[0]?.at ?? {}) }))]
        : []),
      ...lackOfFitBlocks(context, surface),
      {
        kind: "controls",
        controls: [
          context.control(STEP),
          context.control(DESCEND),
          ...factorControls(context, HOLD, worded, say("Whichever is best")),
        ],
      },
      figureTable(path, [
        ...settingColumns<(typeof path)[number]>(context, surface, (point) => point, moving),
        words(say("Predicted"), (point) =>
          point.value === null ? null : figure(point.value, precision, "prediction"),
        ),
        words(say("Region"), ({ outside }) => (outside ? say("outside") : "")),
      ]),
      whyNoRunsAdded(context) ?? {
        kind: "actions",
        actions: [{ label: say("Add these runs"), change: addingChecks(context, "ascent", settings), step: "data" }],
      },
    ];
    const blocks = rows.length
      ? [...(await climbBlocks(context, surface, rows)), fold(say("Make more runs on the path"), offer)]
      : offer;
    return [{ id: "ascent", title: say("Steepest ascent"), blocks }];
  },
};
