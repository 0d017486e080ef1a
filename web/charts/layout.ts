import { link, type PlotOptions, rect, text } from "@observablehq/plot";
import type { LayoutMap, MapPlot } from "../engine/engine.ts";
import { base, type Canvas, ink, labelWidth, paper, pickable, seriesColours, shortened } from "./theme.ts";

const GOLDEN_ANGLE = 137.5;

/** The sides of plots that face another group, or the outside. */
function outlines(plots: readonly MapPlot[]) {
  const groupAt = new Map(plots.map(({ across, down, group }) => [`${across} ${down}`, group]));
  return plots.flatMap(({ across: x, down: y, group }) =>
    [
      { facing: `${x - 1} ${y}`, x1: x, y1: y, x2: x, y2: y + 1 },
      { facing: `${x + 1} ${y}`, x1: x + 1, y1: y, x2: x + 1, y2: y + 1 },
      { facing: `${x} ${y - 1}`, x1: x, y1: y, x2: x + 1, y2: y },
      { facing: `${x} ${y + 1}`, x1: x, y1: y + 1, x2: x + 1, y2: y + 1 },
    ].filter(({ facing }) => groupAt.get(facing) !== group),
  );
}

function axis(label: string, labels: readonly string[], size: number, least: number) {
  if (labels.length === 0) return { axis: null };
  const every = Math.ceil(least / size);
  const ticks = labels.flatMap((_, at) => (at % every ? [] : [at + 0.5]));
  const tickFormat = (at: number) => shortened(labels[Math.floor(at)] ?? "", 12);
  return { label, labelArrow: "none", labelAnchor: "center", tickSize: 0, ticks, tickFormat } as const;
}

/** The runs as they lie, coloured and, where there is room, labelled by treatment. */
export function layoutChart(map: LayoutMap, canvas: Canvas): PlotOptions {
  const { plots, treatments } = map;
  const across = 1 + Math.max(...plots.map((plot) => plot.across));
  const down = 1 + Math.max(...plots.map((plot) => plot.down));
  const marginLeft = map.down_labels.length ? 34 + Math.min(84, labelWidth(map.down_labels)) : 2;
  const marginTop = map.across_labels.length ? 42 : 6;
  const width = Math.min((canvas.width - marginLeft - 2) / across, Math.max(52, labelWidth(treatments) + 16));
  const height = Math.max(6, Math.min(32, 900 / down));
  const colour = ({ treatment }: MapPlot) =>
    treatments.length <= seriesColours.length ? seriesColours[treatment] : `hsl(${treatment * GOLDEN_ANGLE} 55% 48%)`;
  const label = ({ treatment }: MapPlot) => treatments[treatment] ?? "";
  const fits = height >= 14 && labelWidth(treatments) <= 1.25 * width;
  return {
    ...base(canvas),
    width: marginLeft + across * width + 2,
    height: marginTop + down * height + 4,
    marginTop,
    marginLeft,
    marginRight: 2,
    marginBottom: 4,
    x: {
      axis: "top",
      ...axis(map.across_name, map.across_labels, width, labelWidth(map.across_labels) + 4),
      domain: [0, across],
    },
    y: { ...axis(map.down_name, map.down_labels, height, 14), domain: [down, 0] },
    color: { type: "identity" },
    marks: [
      rect(plots, {
        x1: "across",
        x2: (plot) => plot.across + 1,
        y1: "down",
        y2: (plot) => plot.down + 1,
        fill: colour,
        fillOpacity: ({ missing }) => (missing ? 0 : 0.3),
        stroke: paper,
        title: label,
        render: pickable(plots),
      }),
      text(height >= 14 && width >= 18 ? plots : [], {
        x: (plot) => plot.across + 0.5,
        y: (plot) => plot.down + 0.5,
        // Where the names do not fit, treatments go by their number in the order of their levels.
        text: (plot) => (fits ? label(plot) : String(plot.treatment + 1)),
        fill: ink,
        fontSize: 11.5,
        pointerEvents: "none",
      }),
      link(outlines(plots), { x1: "x1", y1: "y1", x2: "x2", y2: "y2", stroke: ink, strokeWidth: 1.2 }),
    ],
    opacity: { type: "identity" },
  };
}
