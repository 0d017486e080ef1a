import type { FieldData } from "../../../charts/field.ts";
import type { HasseNode, LayoutMap } from "../../../engine/engine.ts";
import { termLabel } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { counted } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";

function mapChart(map: LayoutMap): ChartBlock {
  const isPlaced = map.across_labels.length > 0;
  const lines = map.down_name ? `in a line for each ${map.down_name}` : "in the order of the table";
  const arranged = isPlaced ? `by ${map.down_name} and ${map.across_name}` : lines;
  const lost = map.plots.some(({ missing }) => missing) ? " A hollow plot has no result, or is set aside." : "";
  const data: FieldData = {
    x: map.across_name,
    y: map.down_name,
    ticks: { x: map.across_labels, y: map.down_labels },
    points: map.plots.map(({ row, across, down, treatment }) => {
      const shows = map.treatments[treatment] ?? "";
      return { row, x: across + 1, y: down + 1, shows, brief: String(treatment + 1), label: shows };
    }),
    tints: map.plots.map(({ treatment, missing }) => (missing ? null : treatment)),
    tinting: "series",
    outlines: [map.plots.map(({ group }) => group)],
  };
  return {
    kind: "chart",
    chart: { type: "field", data },
    title: "The layout",
    description: `${counted(map.plots.length, "run")} of ${counted(map.treatments.length, "treatment")}, ${arranged}.`,
    caption: `Each plot shows its treatment, or where that does not fit its number among them. The runs are set out ${arranged}.${lost}`,
  };
}

function hasseChart(title: string, given: readonly HasseNode[], more = ""): ChartBlock {
  const nodes = given.map((node) => ({ ...node, name: termLabel(node.name) }));
  return {
    kind: "chart",
    chart: { type: "hasse", data: { nodes } },
    title,
    description: nodes.map(({ name, df }) => `${name}: ${df} df.`).join(" "),
    caption: more,
  };
}

export const structureTopic: AnalysisTopic = {
  id: "structure",
  title: "Structure",
  summary: "A map of the layout, and where the degrees of freedom come from",
  placement: "demand",
  needs: [],
  json: async ({ call, model }) => ({ structure: await call("hasse_diagrams", { model }) }),
  async build({ call, model }) {
    const map = await call("layout_map", { model });
    const { plots, treatments, terms_left_out: more } = await call("hasse_diagrams", { model });
    const parts = [
      [hasseChart("How the runs are grouped", plots)],
      [hasseChart("What was applied", treatments, more ? `${counted(more, "more term")} not drawn.` : "")],
    ];
    const blocks: Block[] = [
      ...(map.plots.length ? [mapChart(map)] : []),
      { kind: "beside", parts },
      {
        kind: "paragraph",
        text:
          "In these Hasse diagrams a line leads down from a grouping to one that divides it further. " +
          "Each has as many degrees of freedom (df) as it has classes, less the df of everything above it; " +
          "lost runs and aliases can leave it fewer.",
      },
    ];
    return [{ id: "structure", title: "Structure", blocks }];
  },
};
