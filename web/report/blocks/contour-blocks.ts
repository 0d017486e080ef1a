// A fitted surface drawn over two of its factors.
import type { SurfaceSummary } from "../../engine/engine.ts";
import { listed, name } from "../../language/say.ts";
import type { ListOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { fold, text } from "../compose.ts";
import type { Block, ChartBlock } from "../section.ts";
import { factorHeading } from "./means-blocks.ts";
import { numericAxes, settableAxes, surfaceRequest } from "./surface.ts";

export const OVER: ListOption = {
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

export async function contourBlocks(context: AnalysisContext, surface: SurfaceSummary): Promise<Block[]> {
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
  const headed = (axis: typeof up) => ({ ...axis, name: factorHeading(context, axis.name) });
  const shared = { across, up, side: grid.side };
  const contours = (label: string, values: number[]): ChartBlock => ({
    kind: "chart",
    title: `Contours of ${label}`,
    description: `Contour lines of ${label} over ${across.name} and ${up.name}, with the runs marked.`,
    caption: text`Darker is higher, and dots are runs. Any pale part is outside the region of the runs.${holding}`,
    chart: {
      type: "contour",
      data: {
        ...shared,
        across: headed(across),
        up: headed(up),
        layers: [{ label, values }],
        inside: grid.inside,
        points: runPoints(grid),
      },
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
