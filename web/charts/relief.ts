// A fitted surface from the side.

import { line, type PlotOptions, text } from "@observablehq/plot";
import { typeset } from "../language/numbers.ts";
import { inWords } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import { extent, type Gridded } from "./surface.ts";
import { accent, base, type Canvas, ink, muted, paper, shortened } from "./theme.ts";

export interface ReliefData extends Gridded {
  response: Text;
  values: readonly number[];
}

/** A mesh seen from the corner where both factors are low, drawn from back to front. */
export function reliefChart({ across, up, side, response, values }: ReliefData, canvas: Canvas): PlotOptions {
  const [low, high] = extent(values);
  const seen = (u: number, v: number, height: number): [number, number] => [
    u - 0.8 * v,
    0.25 * u + 0.35 * v + 0.7 * height,
  ];
  const last = side - 1;
  const heightAt = (i: number, j: number) => ((values[j * side + i] ?? low) - low) / (high - low || 1);
  const steps = Array.from({ length: last / 2 }, (_, step) => last - 2 - 2 * step);
  const mesh = steps.flatMap((j) =>
    steps.flatMap((i) =>
      (
        [
          [i, j],
          [i + 2, j],
          [i + 2, j + 2],
          [i, j + 2],
        ] as const
      ).map(([a, b]) => {
        const [x, y] = seen(a / last, b / last, heightAt(a, b));
        return { x, y, tile: j * side + i };
      }),
    ),
  );
  const short = (value: number) => typeset({ value, precision: { most: 4 } });
  const label = (at: [number, number], words: string, textAnchor: "start" | "end" | "middle", dy: number) =>
    text([at], { text: () => words, textAnchor, dy, fill: ink });
  const range = ({ name, ...ends }: { name: Text; low: number; high: number }) =>
    inWords("{name}, {low} to {high}", { name: shortened(name, 14), low: short(ends.low), high: short(ends.high) });
  return {
    ...base(canvas),
    height: Math.round(Math.min(420, 0.95 * canvas.width)),
    marginLeft: 16,
    x: { axis: null, domain: [-0.85, 1.05] },
    y: { axis: null, domain: [0, 1.3] },
    marks: [
      line([seen(0, 1, 1), seen(0, 1, 0), seen(0, 0, 0), seen(1, 0, 0), seen(1, 1, 0), seen(0, 1, 0)], {
        stroke: muted,
        strokeWidth: 1,
      }),
      line(mesh, { x: "x", y: "y", z: "tile", curve: "linear-closed", fill: paper, stroke: accent, strokeWidth: 0.7 }),
      label(seen(0.2, 0, 0), `${range(across)} →`, "start", 16),
      label(seen(0, 0.05, 0), `← ${range(up)}`, "end", 18),
      label([-0.85, 1.3], `↑ ${range({ name: response, low, high })}`, "start", -14),
    ],
  };
}
