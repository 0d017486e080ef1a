import { useState } from "preact/hooks";
import { currentAnalysis } from "../../project/project.ts";
import { renaming } from "../../project/renaming.ts";
import { counted } from "../../report/compose.ts";
import { Field, TextInput } from "../controls/fields.tsx";
import { Title } from "../shell/title.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { NoData } from "../start/no-data.tsx";
import { DataGuesses } from "./data-guesses.tsx";
import { Grid, rowsIn } from "./grid.tsx";
import { RunSheetMenu } from "./run-sheet-menu.tsx";
import type { CellRange } from "./sheet-grid.ts";

function Data() {
  const { engine, project, dispatch, go } = useWorkspace();
  const { sheet } = project;
  const [range, setRange] = useState<CellRange>({ top: 0, left: 0, bottom: 0, right: 0 });
  const rows = rowsIn(range, sheet);
  const names = sheet.columns.slice(range.left, range.right + 1).map(({ name }) => name);
  const [name = ""] = names;
  const aside = new Set(currentAnalysis(project).excluded);
  const allAside = rows.length > 0 && rows.every((row) => aside.has(sheet.runs[row] ?? 0));
  const toDo = sheet.columns.find((column) => column.name === project.response)?.cells.filter((cell) => !cell).length;
  const plural = (count: number) => (count > 1 ? "s" : "");

  return (
    <div class="data">
      <Title>
        <RunSheetMenu />
        {!project.practice && (
          <button
            type="button"
            title="Work out the analysis of variance yourself, and have each entry checked."
            onClick={() => dispatch({ type: "practice", entries: {} }) && go("analysis")}
          >
            Practise
          </button>
        )}
        <button type="button" class="primary" onClick={() => go("analysis")}>
          {project.practice ? "Back to practice" : "Analyse"}
        </button>
      </Title>
      <div class="controls toolbar">
        <Field label="Column name">
          {(id) => (
            <TextInput
              key={name}
              id={id}
              value={name}
              onCommit={(to) => renaming(engine, project, name, to).then(dispatch)}
            />
          )}
        </Field>
        <div class="button-group">
          <button type="button" onClick={() => dispatch({ type: "add_column" })}>
            Add column
          </button>
          <button type="button" onClick={() => dispatch({ type: "delete_columns", names })}>
            Delete column{plural(names.length)}
          </button>
        </div>
        <div class="button-group">
          <button
            type="button"
            onClick={() => dispatch({ type: "insert_rows", at: range.top, count: Math.max(1, rows.length) })}
          >
            Insert row{plural(rows.length)}
          </button>
          <button type="button" disabled={!rows.length} onClick={() => dispatch({ type: "delete_rows", rows })}>
            Delete row{plural(rows.length)}
          </button>
          <button
            type="button"
            title="A run that is set aside stays in the sheet, and is left out of the analysis."
            disabled={!rows.length}
            onClick={() => dispatch({ type: allAside ? "include" : "exclude", rows })}
          >
            {allAside ? "Bring back" : "Set aside"}
          </button>
        </div>
      </div>
      <Grid main onSelect={setRange} />
      <p class="footnote">
        {counted(sheet.runs.length, "row")}, {counted(sheet.columns.length, "column")}.{" "}
        {toDo ? `${counted(toDo, "result")} to enter under “${project.response}”. ` : ""}
        Type into a cell, or paste a range from a spreadsheet.
      </p>
      <DataGuesses />
    </div>
  );
}

export function DataStep() {
  return useWorkspace().project.sheet.columns.length ? <Data /> : <NoData title="Data" />;
}
