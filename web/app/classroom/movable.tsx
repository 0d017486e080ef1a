import type { Plot } from "@observablehq/plot";
import { useMemo, useRef, useState } from "preact/hooks";
import type { MovableData } from "../../charts/movable.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { leadingTable } from "../../report/blocks/anova-table.ts";
import type { ChartBlock } from "../../report/section.ts";
import { Field, Select, Slider } from "../controls/fields.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { ChartView, pointNear } from "../sections/chart.tsx";
import { HostContext, useHost } from "../sections/host.ts";
import { TableView } from "../sections/table.tsx";

// Not prose: a selector.
const PICTURE = ".picture svg";

type Pointing = PointerEvent & { currentTarget: HTMLElement };

/** Points that can be dragged, or moved with a slider, beside the table that they would give. The project is not
 * changed. */
export function Movable({ block, data }: { block: ChartBlock; data: MovableData }) {
  const { runs, domain, live } = data;
  const host = useHost();
  const [edit, setEdit] = useState({ of: runs, moves: new Map<number, number>() });
  const [chosen, choose] = useState<number>();
  const held = useRef<number | null>(null);
  const moves = useMemo(() => (edit.of === runs ? edit.moves : new Map<number, number>()), [edit, runs]);
  const run = runs.find(({ row }) => row === chosen) ?? runs[0];
  const work = useWork(
    (engine) =>
      engine.call(
        "move_runs",
        { ...live.request, moves: [...moves].map(([row, value]) => ({ row, value })) },
        live.table,
      ),
    [live, moves],
  );
  const shown = useMemo((): ChartBlock => {
    const moved = runs.map((each) =>
      moves.has(each.row) ? { ...each, y: moves.get(each.row) ?? 0, from: each.y } : each,
    );
    const averages = work.value?.averages ?? data.averages;
    return { ...block, chart: { type: "movable", data: { ...data, runs: moved, averages } } };
  }, [block, moves, work.value]);
  if (!run) return null;

  const step = 10 ** Math.floor(Math.log10((domain[1] - domain[0]) / 40));
  const rounded = (value: number) => Number((Math.round(value / step) * step).toPrecision(14));
  const [low = 0, high = 1] = domain.map(rounded);
  const move = (row: number, value: number) =>
    setEdit({ of: runs, moves: new Map(moves).set(row, rounded(Math.min(high, Math.max(low, value)))) });
  const grab = (event: Pointing) => {
    const isInPicture = (event.target as Element).closest(".picture");
    const row = isInPicture && pointNear(event.currentTarget, event)?.getAttribute("data-rows");
    if (!row) return;
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    held.current = Number(row);
    choose(held.current);
  };
  const drag = ({ currentTarget, clientY }: Pointing) => {
    const picture = currentTarget.querySelector<SVGSVGElement & Plot>(PICTURE);
    if (held.current === null || !picture) return;
    const { y } = new DOMPoint(0, clientY).matrixTransform(picture.getScreenCTM()?.inverse());
    move(held.current, picture.scale("y")?.invert?.(y));
  };
  const release = () => {
    held.current = null;
  };
  const value = moves.get(run.row) ?? run.y;
  const table = leadingTable({ ...live.overview, anova: work.value?.anova ?? live.overview.anova }, live);
  return (
    <HostContext.Provider value={{ ...host, picked: [run.row], pick() {} }}>
      <div class="demonstration">
        <div class="movable" onPointerDown={grab} onPointerMove={drag} onPointerUp={release} onPointerCancel={release}>
          <ChartView block={shown} />
        </div>
        <div class="controls">
          <Field label={say("Drag a point, or choose a run")}>
            {(id) => (
              <Select
                id={id}
                value={String(run.row)}
                choices={runs.map(({ row, label }) => ({
                  value: String(row),
                  label: say("{row}: {run}", { row: row + 1, run: label }),
                }))}
                onChoose={(row) => choose(Number(row))}
              />
            )}
          </Field>
          <Field label={say("Its value: {value}", { value })} class="slider">
            {(id) => (
              <Slider id={id} min={low} max={high} step={step} value={value} onMove={(to) => move(run.row, to)} />
            )}
          </Field>
          <button type="button" onClick={() => setEdit({ of: runs, moves: new Map() })}>
            {inWords("Put them back")}
          </button>
        </div>
        <div aria-busy={work.busy}>
          <TableView
            table={{ ...table, notes: [], caption: moves.size ? say("With the points moved") : say("As measured") }}
          />
        </div>
      </div>
      <WorkStatus work={work} />
    </HostContext.Provider>
  );
}
