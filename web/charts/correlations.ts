import { frame, type PlotOptions, rect, ruleX, ruleY } from "@observablehq/plot";
import { inWords } from "../language/plain.ts";
import { rounded } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { squareOf } from "./square.ts";
import { accent, type Canvas, faint, muted, shortened } from "./theme.ts";

export interface CorrelationsData {
  terms: readonly Text[];
  /** The first so many terms, which a line sets apart. */
  mainEffects: number;
  /** The pairs that are correlated, each once, by their places in `terms`. */
  pairs: readonly { first: number; second: number; correlation: number }[];
}

/** A square for each pair of effects, the darker the more they are correlated. */
export function correlationsChart({ terms, mainEffects, pairs }: CorrelationsData, canvas: Canvas): PlotOptions {
  const labels = terms.map((term) => shortened(term, 14));
  const { side, options } = squareOf(labels, 28, canvas);
  const cells = [
    ...terms.map((_, i) => ({ first: i, second: i, correlation: 1 })),
    ...pairs,
    ...pairs.map((pair) => ({ ...pair, first: pair.second, second: pair.first })),
  ];

  const divide = mainEffects < terms.length ? [mainEffects] : [];

  return {
    ...options,
    opacity: { domain: [0, 1] },
    marks: [
      frame({ stroke: faint }),
      rect(cells, {
        x1: "first",
        x2: ({ first }) => first + 1,
        y1: "second",
        y2: ({ second }) => second + 1,
        inset: side > 8 * terms.length ? 0.5 : 0,
        fill: accent,
        fillOpacity: ({ correlation }) => Math.abs(correlation),
        title: ({ first, second, correlation }) =>
          inWords("{first} and {second}: {correlation}", {
            first: terms[first] ?? "",
            second: terms[second] ?? "",
            correlation: rounded(correlation, { decimals: 2 }),
          }),
      }),
      ruleX(divide, { stroke: muted }),
      ruleY(divide, { stroke: muted }),
    ],
  };
}
