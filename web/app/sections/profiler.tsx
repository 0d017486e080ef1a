import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ProfilerData } from "../../charts/profiler.ts";
import { say, sentences } from "../../language/say.ts";
import { predictionText, settingItems } from "../../report/blocks/surface.ts";
import type { ChartBlock } from "../../report/section.ts";
import { Field, Slider } from "../controls/fields.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { ChartView } from "./chart.tsx";
import { useHost } from "./host.ts";

/** As one ingredient moves, the others keep their ratios. */
function withFactorAt(axes: ProfilerData["axes"], at: Record<string, string>, moved: string, to: number) {
  const written = (value: number) => String(Number(value.toPrecision(6)));
  const isIngredient = axes.some(({ name, in_mixture }) => name === moved && in_mixture);
  const others = isIngredient ? axes.filter(({ name, in_mixture }) => in_mixture && name !== moved) : [];
  const sum = (of: (axis: (typeof axes)[number]) => number) => others.reduce((total, axis) => total + of(axis), 0);
  const had = sum(({ name }) => Number(at[name]));
  const left = Math.max(had + Number(at[moved]) - to, 0);
  const shareOf = ({ name, centre }: (typeof axes)[number]) =>
    had > 0 ? Number(at[name]) / had : centre / sum((axis) => axis.centre);
  return {
    ...at,
    ...Object.fromEntries(others.map((axis) => [axis.name, written(left * shareOf(axis))])),
    [moved]: String(Number(to.toPrecision(12))),
  };
}

/** While a slider moves, only the profile is worked out again. The project changes once, when it is let go. */
export function Profiler({ block, data }: { block: ChartBlock; data: ProfilerData }) {
  const { engine, refuse } = useWorkspace();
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
      refuse(fault);
    }
    wanted.current = null;
  };
  const shown = useMemo(
    (): ChartBlock => ({
      ...block,
      chart: { type: "profiler", data: { ...data, profile } },
      caption: sentences(
        predictionText(data.response, profile.prediction),
        profile.traces.some(({ value }) => value.some(Number.isNaN))
          ? say("Where nothing is drawn, the runs give no prediction.")
          : "",
      ),
    }),
    [block, profile],
  );
  return (
    <>
      <ChartView block={shown} />
      <div class="controls">
        {data.axes.map(({ name, low, high, levels }) => {
          if (levels.length) return null;
          const moved = (to: number) => withFactorAt(data.axes, at, name, to);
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
