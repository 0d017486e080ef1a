import { inWords } from "../../language/plain.ts";
import type { Change } from "../../project/changes.ts";
import type { Resolved } from "../../project/resolve.ts";
import { useWorkspace } from "../shell/workspace.ts";

/** Says which runs are marked, and offers what can be done with them. */
export function PickedRuns({
  resolved: { treated, grouped, table, model },
  onChange,
}: {
  resolved: Resolved;
  onChange(change: Change): void;
}) {
  const { picked, pick, go } = useWorkspace();
  const [first] = picked;
  if (first === undefined) return null;
  const inModel = [...grouped, ...treated, model.response];
  const shared = table.columns
    .filter(({ name, cells }) => inModel.includes(name) && picked.every((row) => cells[row] === cells[first]))
    .map(({ name, cells }) =>
      cells[first] ? `${name} ${cells[first]}` : inWords("{column} missing", { column: name }),
    );
  const aside = new Set(model.excluded);
  const type = picked.every((row) => aside.has(row)) ? "include" : "exclude";
  return (
    <div class="picked-runs" role="status">
      <span>
        <strong>
          {picked.length === 1
            ? inWords("Row {row}", { row: first + 1 })
            : inWords("{count, plural, one {# row} other {# rows}}", { count: picked.length })}
        </strong>{" "}
        {shared.join(" · ")}
      </span>
      <button type="button" onClick={() => go("data")}>
        {inWords("Show in the data")}
      </button>
      <button type="button" onClick={() => onChange({ type, rows: picked })}>
        {type === "include" ? inWords("Bring back") : inWords("Set aside")}
      </button>
      <button type="button" class="quiet" aria-label={inWords("Clear the marking")} onClick={() => pick([])}>
        ×
      </button>
    </div>
  );
}
