import { useEffect, useMemo, useState } from "preact/hooks";
import type { HistogramData } from "../../charts/histogram.ts";
import { counted } from "../../report/compose.ts";
import type { ChartBlock } from "../../report/section.ts";
import { ChartView } from "../sections/chart.tsx";

const FRAME_MS = 90;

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
  const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const shown = useMemo(
    (): ChartBlock => ({ ...block, chart: { type: "histogram", data: { ...data, drawn } } }),
    [block, drawn],
  );
  const beyond = values.slice(0, drawn).filter((value) => value >= mark.x * (1 - 1e-9)).length;
  const last = values[drawn - 1]?.toFixed(2);
  return (
    <>
      <ChartView block={shown} />
      <div class="actions">
        <button type="button" onClick={() => goTo(drawn + 1)}>
          Draw one
        </button>
        <button type="button" onClick={() => goTo(drawn + 100)}>
          Draw 100
        </button>
        <button type="button" onClick={() => (isStill ? goTo(values.length) : setPlaying(!runs))}>
          {isStill ? "Draw all" : runs ? "Pause" : "Play"}
        </button>
        <button type="button" onClick={() => goTo(0)}>
          Start again
        </button>
      </div>
      <p class="footnote" role="status" aria-live={runs ? "off" : "polite"}>
        {drawn
          ? `${beyond} of ${counted(drawn, "allotment")} gave an F as large as the actual ${mark.x.toFixed(2)}. The last gave ${last}.`
          : `The actual allotment gave F = ${mark.x.toFixed(2)}. No other is drawn yet.`}
      </p>
    </>
  );
}
