import { useEffect, useMemo, useState } from "preact/hooks";
import type { HistogramData } from "../../charts/histogram.ts";
import { inWords } from "../../language/plain.ts";
import { rounded } from "../../language/say.ts";
import type { ChartBlock } from "../../report/section.ts";
import { ChartView } from "../sections/chart.tsx";

const FRAME_MS = 90;

// Not prose: a media query.
const PREFERS_STILL = "(prefers-reduced-motion: reduce)";

/** The histogram of a randomization test, a draw at a time. Nothing moves until asked, or at all with reduced motion. */
export function BuildUp({ block, data }: { block: ChartBlock; data: HistogramData }) {
  const { values, mark } = data;
  const [wanted, setWanted] = useState(0);
  const [playing, setPlaying] = useState(false);
  const drawn = Math.min(wanted, values.length);
  const isFull = drawn === values.length;
  const runs = playing && !isFull;
  useEffect(() => {
    if (!runs) return;
    // It starts slowly enough to follow single draws.
    const timer = setInterval(() => setWanted((count) => count + Math.ceil((count + 1) / 15)), FRAME_MS);
    return () => clearInterval(timer);
  }, [runs]);
  const goTo = (count: number) => {
    setPlaying(false);
    setWanted(count);
  };
  const isStill = matchMedia(PREFERS_STILL).matches;
  const shown = useMemo(
    (): ChartBlock => ({ ...block, chart: { type: "histogram", data: { ...data, drawn } } }),
    [block, drawn],
  );
  const beyond = values.slice(0, drawn).filter((value) => value >= mark.x * (1 - 1e-9)).length;
  const actual = rounded(mark.x, { decimals: 2 });
  const last = rounded(values[drawn - 1] ?? 0, { decimals: 2 });
  return (
    <div class="demonstration">
      <ChartView block={shown} />
      <div>
        <div class="actions">
          <button type="button" onClick={() => goTo(drawn + 1)}>
            {inWords("Draw one")}
          </button>
          <button type="button" onClick={() => goTo(drawn + 100)}>
            {inWords("Draw 100")}
          </button>
          <button type="button" onClick={() => (isStill ? goTo(values.length) : setPlaying(!runs))}>
            {isStill ? inWords("Draw all") : runs ? inWords("Pause") : inWords("Play")}
          </button>
          <button type="button" onClick={() => goTo(0)}>
            {inWords("Start again")}
          </button>
        </div>
        <p class="footnote" role="status" aria-live={runs ? "off" : "polite"}>
          {drawn
            ? inWords(
                `{beyond} of {drawn, plural, one {# allotment} other {# allotments}} gave an F as large as the actual
              {actual}. The last gave {last}.`,
                { beyond, drawn, actual, last },
              )
            : inWords("The actual allotment gave F = {actual}. No other is drawn yet.", { actual })}
        </p>
      </div>
    </div>
  );
}
