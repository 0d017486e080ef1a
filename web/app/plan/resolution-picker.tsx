import { useState } from "preact/hooks";
import type { FamilyForm, Plan } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { factorsOf } from "../../project/factor-text.ts";
import type { PlanDraft } from "../../project/project.ts";
import { resolutionLabel } from "../../report/blocks/aliasing-blocks.ts";
import { useWork } from "../controls/work.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const SMALL = { factors: 15, runs: 128 };
const LARGE = { factors: 65, runs: 4096 };

/** The runs of one replicate, centre runs apart. */
function cornersIn({ runs: { columns }, factors }: Plan): number {
  const own = columns.filter((column) => factors.some(({ name }) => name === column.name));
  const centre = columns.find((column) => column.name === "centre" && !own.includes(column));
  const labels = own[0]?.cells.flatMap((_, run) =>
    centre?.cells[run] === "1" ? [] : own.map(({ cells }) => cells[run]).join(),
  );
  return new Set(labels).size;
}

/** The table of two-level fractions by runs and factors. `plan` is the last one that the draft gave. */
export function ResolutionPicker({ family, draft, plan }: { family: FamilyForm; draft: PlanDraft; plan?: Plan }) {
  const { dispatch } = useWorkspace();
  const [size, setSize] = useState(SMALL);
  const table = useWork((engine) => engine.call("resolutions", size), [size]).value;
  const option = family.options.find(({ name }) => name === "factors");
  if (!table || !option || (draft.options.levels ?? "2") !== "2") return null;

  const given = draft.factors.factors ?? factorsOf(option.kind, draft.options.factors ?? option.initial);
  const corners = plan && cornersIn(plan);
  const choose = (count: number, runs: number) => {
    const factors = Array.from({ length: count }, (_, i) => given[i] ?? { name: "", unit: "", levels: [] });
    dispatch({
      type: "draft",
      factors: { factors },
      options: { runs: String(runs), resolution: "", generators: "", confound: "" },
    });
  };
  const cell = (runs: number, factors: number, resolution: number) =>
    resolution < 0 ? null : (
      <button
        type="button"
        data-resolution={Math.min(resolution || 5, 5)}
        aria-pressed={runs === corners && factors === given.length}
        aria-label={
          resolution
            ? inWords("{factors} factors in {runs} runs: resolution {resolution}", {
                factors,
                runs,
                resolution: resolutionLabel(resolution),
              })
            : inWords("{factors} factors in {runs} runs: full factorial", { factors, runs })
        }
        onClick={() => choose(factors, runs)}
      >
        {resolution ? resolutionLabel(resolution) : inWords("Full")}
      </button>
    );
  return (
    <section class="resolutions" aria-label={inWords("Fractions by runs and factors")}>
      <div class="resolutions-grid">
        <table>
          <thead>
            <tr>
              <td />
              <th scope="colgroup" colSpan={table.factors.length}>
                {inWords("Factors")}
              </th>
            </tr>
            <tr>
              <th scope="col">{inWords("Runs")}</th>
              {table.factors.map((factors) => (
                <th scope="col">{factors}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.runs.map((runs, row) => (
              <tr>
                <th scope="row">{runs}</th>
                {table.factors.map((factors, column) => (
                  <td>{cell(runs, factors, table.resolutions[row]?.[column] ?? -1)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="footnote">
        {inWords(
          `III: main effects are aliased with two-factor interactions. IV: those are aliased only with each other. V
          and above: all are clear.`,
        )}{" "}
        <button type="button" class="link" onClick={() => setSize(size === SMALL ? LARGE : SMALL)}>
          {size === SMALL ? inWords("Show larger plans") : inWords("Show only small plans")}
        </button>
      </p>
    </section>
  );
}
