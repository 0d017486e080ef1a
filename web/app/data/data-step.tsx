import { useState } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import { inputsOf } from "../../project/project.ts";
import { responseNames } from "../../project/resolve.ts";
import { idOf } from "../../project/sheet.ts";
import { Guesses } from "../analysis/guesses.tsx";
import { useWork } from "../controls/work.tsx";
import { Title } from "../shell/title.tsx";
import { useWorkspace } from "../shell/workspace.ts";
import { NoData } from "../start/no-data.tsx";
import { Grid } from "./grid.tsx";
import { RunSheetMenu } from "./run-sheet-menu.tsx";
import type { CellRange } from "./sheet-grid.ts";
import { Toolbar } from "./toolbar.tsx";

function Data() {
  const { project, resolved: resolve, dispatch, go } = useWorkspace();
  const { sheet } = project;
  const [range, setRange] = useState<CellRange>({ top: 0, left: 0, bottom: 0, right: 0 });
  const { value: resolved } = useWork((engine) => resolve(engine, project), inputsOf(project));
  const response = sheet.columns.find((column) => idOf(column) === project.response);
  const toDo = response?.cells.filter((cell) => !cell).length;
  const footnote = sentences(
    say("{rows, plural, one {# row} other {# rows}}, {columns, plural, one {# column} other {# columns}}.", {
      rows: sheet.runs.length,
      columns: sheet.columns.length,
    }),
    response && toDo
      ? say("{toDo, plural, one {# result} other {# results}} to enter under “{column}”.", {
          toDo,
          column: response.name,
        })
      : "",
    say("Type into a cell, or paste a range from a spreadsheet."),
  );

  return (
    <div class="data">
      <Title>
        <RunSheetMenu />
        {!project.practice && (
          <button
            type="button"
            title={inWords("Work out the analysis of variance yourself, and have each entry checked.")}
            onClick={() => dispatch({ type: "practice", entries: {} }) && go("analysis")}
          >
            {inWords("Practise")}
          </button>
        )}
        <button type="button" class="primary" onClick={() => go("analysis")}>
          {project.practice ? inWords("Back to practice") : inWords("Analyse")}
        </button>
      </Title>
      <Toolbar range={range} resolved={resolved} />
      <Grid main responses={resolved ? responseNames(resolved) : []} onSelect={setRange} />
      <p class="footnote">{plainText(footnote)}</p>
      {resolved && <Guesses resolved={resolved} onChange={dispatch} dataOnly />}
    </div>
  );
}

export function DataStep() {
  return useWorkspace().project.sheet.columns.length ? <Data /> : <NoData title={say("Data")} />;
}
