// A fitted surface drawn over two of its factors.

import type { SurfaceSummary } from "../../engine/engine.ts";
import { listed, name, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ListOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { fold } from "../compose.ts";
import type { Block, ChartBlock } from "../section.ts";
import { factorHeading } from "./means-blocks.ts";
import { numericAxes, settableAxes, surfaceRequest } from "./surface.ts";

export const OVER: ListOption = {
  kind: "list",
  key: "over",
  label: say("Contours over"),
  help: say("The two factors that contours are drawn over."),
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
  const settings = listed(
    held.map((axis) => say("{factor} at {value}", { factor: name(axis.name), value: at[axis.name] ?? "" })),
  );
  const holding = settings && say("Held: {settings}.", { settings });
  const plane = { across: across.name, up: up.name };
  const headed = (axis: typeof up) => ({ ...axis, name: factorHeading(context, axis.name) });
  const shared = { across, up, side: grid.side };
  const contours = (label: Text, values: number[]): ChartBlock => ({
    kind: "chart",
    title: say("Contours of {label}", { label }),
    description: say("Contour lines of {label} over {across} and {up}, with the runs marked.", { label, ...plane }),
    caption: sentences(
      say("Darker is higher, and dots are runs. Any pale part is outside the region of the runs."),
      holding,
    ),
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
    title: say("The surface"),
    description: say("The fitted {response} as a height over {across} and {up}.", { response, ...plane }),
    chart: { type: "relief", data: { ...shared, response, values: grid.value } },
  };
  const errors = contours(say("the standard error of {response}", { response: context.overview.response }), grid.se);
  return [
    { kind: "controls", controls },
    { kind: "beside", parts: [[contours(response, grid.value)], [relief]] },
    ...(grid.se.some(Number.isFinite) ? [fold(say("How well the surface is known"), [errors])] : []),
  ];
}
