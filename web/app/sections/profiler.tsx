import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ProfilerData } from "../../charts/surface.ts";
import { predictionText, settingItems } from "../../report/blocks/surface.ts";
import type { ChartBlock } from "../../report/section.ts";
import { Field, Slider } from "../controls/fields.tsx";
import { messageOf, useWorkspace } from "../shell/workspace.ts";
import { ChartView } from "./chart.tsx";
import { useHost } from "./host.ts";

/** While a slider moves, only the profile is worked out again. The project changes once, when it is let go. */
export function Profiler({ block, data }: { block: ChartBlock; data: ProfilerData }) {
  const { engine, tell } = useWorkspace();
  const { set } = useHost();
  const [at, setAt] = useState(data.profile.prediction.at);
  const [profile, setProfile] = useState(data.profile);
  const wanted = useRef<typeof at | null>(null);
  useEffect(() => {
    setAt(data.profile.prediction.at);
    setProfile(data.profile);
  }, [data]);

  // One call is under way at a time, and positions that were passed meanwhile are skipped.
  const move = async (next: typeof at) => {
    setAt(next);
    const isBusy = wanted.current !== null;
    wanted.current = next;
    if (isBusy) return;
    try {
      for (let asked = null; asked !== wanted.current; ) {
        asked = wanted.current;
        setProfile(await engine.call("surface_profile", { ...data.live.request, at: asked }, data.live.table));
      }
    } catch (fault) {
      tell({ level: "warning", text: messageOf(fault) });
    }
    wanted.current = null;
  };
  const shown = useMemo(
    (): ChartBlock => ({
      ...block,
      chart: { type: "profiler", data: { ...data, profile } },
      caption: predictionText(data.response, profile.prediction),
    }),
    [block, profile],
  );
  return (
    <>
      <ChartView block={shown} />
      <div class="controls">
        {data.axes.map(({ name, low, high }) => {
          const moved = (to: number) => ({ ...at, [name]: String(Number(to.toPrecision(12))) });
          return (
            <Field key={name} label={name} help={at[name]}>
              {(id) => (
                <Slider
                  id={id}
                  min={low}
                  max={high}
                  step={Number(((high - low) / 200).toPrecision(12))}
                  value={Number(at[name])}
                  onMove={(to) => move(moved(to))}
                  onSettle={(to) => set(data.live.key, settingItems(moved(to)))}
                />
              )}
            </Field>
          );
        })}
      </div>
    </>
  );
}
