import { areaY, dot, line, type PlotOptions, ruleX, text } from "@observablehq/plot";
import type { RegionAxis, RequestOf, SurfaceProfile, Table } from "../engine/engine.ts";
import { extent } from "./surface.ts";
import { accent, base, type Canvas, ink, muted, paper, quantity, shortened } from "./theme.ts";

export interface ProfilerData {
  response: string;
  axes: readonly RegionAxis[];
  profile: SurfaceProfile;
  /** What the page needs to move it, and the setting that keeps where it was left. */
  live: { table: Table; request: RequestOf<"surface_profile">; key: string };
  /** The vertical scale covers this at least, so that it stays still while sliders move. */
  span: readonly number[];
}

/** A panel for each factor, side by side on one scale. */
export function profilerChart(
  { response, axes, profile: { traces, prediction }, span }: ProfilerData,
  canvas: Canvas,
): PlotOptions {
  const room = Math.floor((canvas.width - 70) / axes.length / 7);
  const panels = axes.map(({ name, levels, ...ends }, i) => {
    const { low, high } = levels.length ? { low: -0.5, high: levels.length - 0.5 } : ends;
    const across = (value: number) => i + 0.06 + (0.88 * (value - low)) / (high - low);
    const trace = traces[i];
    const x = trace?.x.map(across) ?? [];
    if (levels.length) {
      const isSet = (_: number, level: number) => levels[level] === prediction.at[name];
      const letters = Math.floor(room / levels.length);
      return [
        ruleX(x, { x, y1: trace?.low, y2: trace?.high, stroke: accent, strokeOpacity: 0.35, strokeWidth: 5 }),
        dot(x, {
          x,
          y: trace?.value,
          r: 4,
          stroke: accent,
          fill: (at, level) => (isSet(at, level) ? ink : paper),
          title: levels,
        }),
        letters > 1
          ? text(x, {
              x,
              text: levels.map((level) => shortened(level, letters)),
              frameAnchor: "bottom",
              dy: 16,
              fill: muted,
            })
          : null,
      ];
    }
    const within = trace?.value.map((value, step) => (trace.inside[step] ? value : Number.NaN));
    const here = across(Number(prediction.at[name]));
    return [
      areaY(x, { x, y1: trace?.low, y2: trace?.high, fill: accent, fillOpacity: 0.15 }),
      line(x, { x, y: trace?.value, stroke: accent, strokeDasharray: "2 4" }),
      line(x, { x, y: within, stroke: accent, strokeWidth: 2 }),
      ruleX([here], { stroke: muted, strokeDasharray: "2 3", clip: true }),
      dot([[here, prediction.value]], { r: 4, fill: ink, clip: true }),
    ];
  });
  return {
    ...base(canvas),
    x: {
      domain: [0, axes.length],
      ticks: axes.map((_, i) => i + 0.5),
      tickSize: 0,
      tickPadding: axes.some(({ levels }) => levels.length) ? 24 : undefined,
      tickFormat: (at: number) => shortened(axes[Math.floor(at)]?.name ?? "", Math.max(room, 2)),
    },
    y: {
      ...quantity(response),
      domain: extent([...span, ...traces.flatMap(({ low, high, value }) => [...low, ...high, ...value])]),
    },
    marks: panels,
  };
}
