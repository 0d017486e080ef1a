import type { FieldData } from "../../../charts/field.ts";
import type { HasseNode, LayoutMap } from "../../../engine/engine.ts";
import { say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { hasSingleRuns } from "../../blocks/summarised.ts";
import type { Block, ChartBlock } from "../../section.ts";

/** The map's description, and the sentence of its caption that says the same. */
function arrangementOf(map: LayoutMap): [Text, Text] {
  const { down_name: down, across_name: across } = map;
  const size = say(
    "{runs, plural, one {# run} other {# runs}} of {treatments, plural, one {# treatment} other {# treatments}}",
    { runs: map.plots.length, treatments: map.treatments.length },
  );
  if (map.across_labels.length > 0) {
    return [
      say("{size}, by {down} and {across}.", { size, down, across }),
      say("The runs are set out by {down} and {across}.", { down, across }),
    ];
  }
  return down
    ? [
        say("{size}, in a line for each {down}.", { size, down }),
        say("The runs are set out in a line for each {down}.", { down }),
      ]
    : [say("{size}, in the order of the table.", { size }), say("The runs are set out in the order of the table.")];
}

function mapChart(map: LayoutMap): ChartBlock {
  const [description, arranged] = arrangementOf(map);
  const lost = map.plots.some(({ missing }) => missing) ? say("A hollow plot has no result, or is set aside.") : "";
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
    title: say("The layout"),
    description,
    caption: sentences(
      say("Each plot shows its treatment, or where that does not fit its number among them."),
      arranged,
      lost,
    ),
  };
}

function hasseChart(title: Text, given: readonly HasseNode[], more: Text = ""): ChartBlock {
  const nodes = given.map((node) => ({ ...node, name: node.depth ? termLabel(node.name) : say("mean") }));
  return {
    kind: "chart",
    chart: { type: "hasse", data: { nodes } },
    title,
    description: sentences(...nodes.map(({ name, df }) => say("{name}: {df} df.", { name, df }))),
    caption: more,
  };
}

export const structureTopic: AnalysisTopic = {
  id: "structure",
  title: say("Structure"),
  summary: say("A map of the layout, and where the degrees of freedom come from"),
  placement: "demand",
  needs: [],
  applies: (context) => context.overview.has_layout && hasSingleRuns(context),
  json: async ({ call, model }) => ({ structure: await call("hasse_diagrams", { model }) }),
  async build({ call, model }) {
    const map = await call("layout_map", { model });
    const { plots, treatments, terms_left_out: more } = await call("hasse_diagrams", { model });
    const parts = [
      [hasseChart(say("How the runs are grouped"), plots)],
      [
        hasseChart(
          say("What was applied"),
          treatments,
          more ? say("{more, plural, one {# more term} other {# more terms}} not drawn.", { more }) : "",
        ),
      ],
    ];
    const blocks: Block[] = [
      ...(map.plots.length ? [mapChart(map)] : []),
      { kind: "beside", parts },
      {
        kind: "paragraph",
        text: say(
          `In these Hasse diagrams a line leads down from a grouping to one that divides it further. Each has as many
          degrees of freedom (df) as it has classes, less the df of everything above it; lost runs and aliases can
          leave it fewer.`,
        ),
      },
    ];
    return [{ id: "structure", title: say("Structure"), blocks }];
  },
};
