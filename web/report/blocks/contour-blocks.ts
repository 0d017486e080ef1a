// A fitted surface drawn over two of its factors.

import {
  type Model,
  Refusal,
  type RegionAxis,
  type SurfaceGoal,
  type SurfaceGrid,
  type SurfaceSummary,
} from "../../engine/engine.ts";
import { figure, listed, name, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ListOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { fold, note } from "../compose.ts";
import type { Block, ChartBlock } from "../section.ts";
import { unlessRefused } from "../topic.ts";
import { factorHeading } from "./means-blocks.ts";
import { numericAxes, settableAxes, surfaceRequest } from "./surface.ts";

export const OVER: ListOption = {
  kind: "list",
  key: "over",
  label: say("Contours over"),
  help: say("The two factors, or the three ingredients, that contours are drawn over."),
  default: [],
};

const choicesOf = (axes: readonly RegionAxis[]) => axes.map((axis) => ({ value: axis.name, label: axis.name }));

/** The last that were ticked, made up with the first that matter: three ingredients, or else two other factors. */
function contourAxes(context: AnalysisContext, surface: SurfaceSummary) {
  const isClear = (axis: RegionAxis) =>
    surface.terms.some(({ term, p }) => term.factors.includes(axis.name) && (p ?? 0) < 1 - context.confidence);
  const numeric = numericAxes(surface)
    .filter((axis) => !surface.markers.includes(axis.name))
    .sort((a, b) => Number(b.in_mixture || isClear(b)) - Number(a.in_mixture || isClear(a)));
  const ingredients = numeric.filter(({ in_mixture }) => in_mixture);
  const [axes, count] =
    ingredients.length > 2 ? [ingredients, 3] : [numeric.filter(({ in_mixture }) => !in_mixture), 2];
  const chosen = context.get(OVER).flatMap((factor) => axes.find((axis) => axis.name === factor) ?? []);
  const over = [...new Set([...chosen.slice(-count), ...axes])].slice(0, count);
  const [rest, across, up] = count === 3 ? over : [undefined, ...over];
  if (!across || !up) return null;
  const value = over.map((axis) => axis.name);
  return {
    across,
    up,
    over,
    request: { across: across.name, up: up.name, rest: rest?.name ?? "" },
    controls: axes.length > count ? [context.control(OVER, { choices: choicesOf(axes), value })] : [],
  };
}

type Plane = NonNullable<ReturnType<typeof contourAxes>>;

/** What every chart of one grid shares. */
function frameOf(context: AnalysisContext, { across, up, over }: Plane, grid: SurfaceGrid) {
  const points = grid.run_x.map((x, run) => ({ x, y: grid.run_y[run] ?? x }));
  const shared = { side: grid.side, inside: grid.inside, points };
  const headed = (axis: RegionAxis) => ({ ...axis, name: factorHeading(context, axis.name) });
  if (over.length < 3) return { ...shared, across: headed(across), up: headed(up) };
  const corners = over.map((axis, i) =>
    say("{factor} = {value}", { factor: axis.name, value: figure(grid.corners[i], { most: 3 }, "setting") }),
  );
  const unit = { name: "", low: 0, high: 1 };
  return { ...shared, across: unit, up: unit, corners };
}

export async function contourBlocks(context: AnalysisContext, surface: SurfaceSummary): Promise<Block[]> {
  const plane = contourAxes(context, surface);
  if (!plane) return [];
  const { across, up, over, controls } = plane;
  const request = surfaceRequest(context);
  const grid = await context.call("surface_grid", { ...request, ...plane.request });
  const { at } = (await context.call("surface_profile", request)).prediction;
  const { response } = context.model;
  const held = settableAxes(surface).filter((axis) => !over.includes(axis));
  const settings = listed(
    held.map((axis) => say("{factor} at {value}", { factor: name(axis.name), value: at[axis.name] ?? "" })),
  );
  const factors = listed(over.map((axis) => axis.name));
  const contours = (label: Text, values: number[]): ChartBlock => ({
    kind: "chart",
    title: say("Contours of {label}", { label }),
    description: say("Contour lines of {label} over {factors}, with the runs marked.", { label, factors }),
    caption: sentences(
      say("Stronger colour is higher, and dots are runs. Any faded part is outside the region of the runs."),
      over.length > 2 ? say("Each ingredient grows towards its own corner.") : "",
      settings && say("Held: {settings}.", { settings }),
    ),
    chart: { type: "contour", data: { ...frameOf(context, plane, grid), layers: [{ label, values }] } },
  });
  const relief: ChartBlock = {
    kind: "chart",
    title: say("The surface"),
    description: say("The fitted {response} as a height over {across} and {up}.", {
      response,
      across: across.name,
      up: up.name,
    }),
    chart: { type: "relief", data: { across, up, side: grid.side, response, values: grid.value } },
  };
  const errors = contours(say("the standard error of {response}", { response: context.overview.response }), grid.se);
  const map = contours(response, grid.value);
  return [
    { kind: "controls", controls },
    over.length > 2 ? map : { kind: "beside", parts: [[map], [relief]] },
    ...(grid.se.some(Number.isFinite) ? [fold(say("How well the surface is known"), [errors])] : []),
  ];
}

/** Each response's limits, over the factors near the setting `at`. Noise would blur them, so then there is no chart. */
export async function limitBlocks(
  context: AnalysisContext,
  surface: SurfaceSummary,
  wanted: readonly { model: Model; candidates: string; goal: SurfaceGoal }[],
  at: Record<string, string>,
): Promise<Block[]> {
  const plane = contourAxes(context, surface);
  if (!plane || surface.axes.some(({ is_noise }) => is_noise)) return [];
  const limited = wanted.filter(({ goal }) => goal.low !== null || goal.high !== null);
  const grids = await unlessRefused(
    Promise.all(
      limited.map(({ model, candidates }) =>
        context.call("surface_grid", { ...surfaceRequest(context), model, candidates, at, ...plane.request }),
      ),
    ),
  );
  if (grids instanceof Refusal) return [{ kind: "controls", controls: plane.controls }, note(grids.text)];
  const [first] = grids;
  if (!first) return [];
  const layers = limited.map(({ model, goal }, i) => ({
    label: model.response,
    values: grids[i]?.value ?? [],
    limits: goal,
  }));
  const [x = 0, y = 0] = first.held;
  return [
    { kind: "controls", controls: plane.controls },
    {
      kind: "chart",
      title: say("Where the limits are met"),
      description: say("The limits of each response, drawn over {factors}.", {
        factors: listed(plane.over.map((axis) => axis.name)),
      }),
      caption: say(
        `Shaded parts miss a limit, and a dotted line bounds the region of the runs. The star is the best setting, at
        which any other factors are held.`,
      ),
      chart: { type: "contour", data: { ...frameOf(context, plane, first), layers, mark: { x, y } } },
    },
  ];
}
