import { dot, text } from "@observablehq/plot";
import type { Text } from "../language/text.ts";
import { ink, labelWidth, seriesColours, seriesDashes, seriesSymbols, shortened } from "./theme.ts";

/** A key beside the top right corner, inside the picture so that it is saved with it. Too many series get one style. */
export function cornerKey(by: Text, series: readonly string[]) {
  const isKeyed = series.length <= seriesColours.length;
  const shown = isKeyed && series.length > 1 ? series.map((label) => shortened(label, 14)) : [];
  const corner = { frameAnchor: "top-right", textAnchor: "start", lineAnchor: "middle" } as const;
  const styleOf = (place: number) => {
    const style = isKeyed ? place : 0;
    const symbol = { symbol: seriesSymbols[style], fill: seriesColours[style], r: isKeyed ? 4.2 : 2 };
    return { colour: seriesColours[style], dash: seriesDashes[style], symbol };
  };
  const marks = shown.flatMap((label, i) => [
    dot([label], { ...corner, ...styleOf(i).symbol, dx: 19, dy: 26 + 20 * i }),
    text([label], { ...corner, dx: 31, dy: 26 + 20 * i, fill: ink }),
  ]);
  return {
    styleOf,
    width: shown.length ? Math.max(labelWidth([shortened(by, 16)]) + 16, labelWidth(shown) + 34) : 16,
    marks: shown.length ? [...marks, text([shortened(by, 16)], { ...corner, dx: 14, dy: 6, fontWeight: 600 })] : [],
  };
}
