import type { CellProblem } from "../../engine/engine.ts";
import { problemByRow } from "../../files/guess.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { Change } from "../../project/changes.ts";
import type { Resolved } from "../../project/resolve.ts";
import { sourceProblems } from "../../project/source.ts";
import { looksNumeric } from "../../project/typed-numbers.ts";
import { Fold } from "../controls/fold.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const MOST_PROBLEMS = 5;

function Problem({ problem, onChange }: { problem: CellProblem; onChange(change: Change): void }) {
  const { project, history, revise, pick, go, step } = useWorkspace();
  const { message, rows, suggestion } = problem;
  const { sheet } = project;
  const column = sheet.columns.findIndex(({ name }) => name === problem.column);
  const [row = 0] = rows;
  const typed = sheet.columns[column]?.cells[row] ?? "";
  const isLevel = suggestion !== "" && !looksNumeric(suggestion);
  // The rare spelling is the right one when the user has just put it in place of the common one.
  const wasCorrected =
    isLevel &&
    history.past.some((old) => old.sheet.runs === sheet.runs && old.sheet.columns[column]?.cells[row] === suggestion);
  const rename = (from: string, to: string) => revise({ type: "rename_level", column: problem.column, from, to });
  const write = () =>
    onChange({
      type: "several",
      changes: rows.map((each) => ({ type: "cells", row: each, column, cells: [[suggestion]] })),
    });
  const show = () => {
    pick(rows, problem.column);
    if (step !== "data") go("data");
  };
  return (
    <div class="note warning problem">
      <p>
        {wasCorrected
          ? inWords(
              `Column "{column}" now has "{typed}" in row {row}, and still has "{former}" in others.
                They are taken as two levels.`,
              { column: problem.column, typed, row: row + 1, former: suggestion },
            )
          : plainText(message)}
      </p>
      {rows.length > 0 && (
        <div class="actions">
          {suggestion && column >= 0 && !wasCorrected && (
            <button type="button" onClick={write}>
              {inWords("Change it to {suggestion}", { suggestion })}
            </button>
          )}
          {isLevel && (
            <button type="button" onClick={() => rename(suggestion, typed)}>
              {inWords("Change every {level} to {typed}", { level: suggestion, typed })}
            </button>
          )}
          <button type="button" onClick={show}>
            {inWords("{count, plural, one {Show the row} other {Show the rows}}", { count: rows.length })}
          </button>
        </div>
      )}
    </div>
  );
}

export function CellProblems({ resolved, onChange }: { resolved: Resolved; onChange(change: Change): void }) {
  const { project } = useWorkspace();
  const inCells = resolved.remarks.problems.map((problem) => ({ ...problem, message: problemByRow(problem) }));
  const problems = [...sourceProblems(project, resolved.table), ...inCells];
  const more = problems.length - MOST_PROBLEMS;
  return (
    <>
      {problems.slice(0, MOST_PROBLEMS).map((problem) => (
        <Problem key={plainText(problem.message)} problem={problem} onChange={onChange} />
      ))}
      {more > 0 && (
        <Fold summary={inWords("{count, plural, one {# more cell} other {# more cells}} to look at", { count: more })}>
          {problems.slice(MOST_PROBLEMS).map((problem) => (
            <Problem key={plainText(problem.message)} problem={problem} onChange={onChange} />
          ))}
        </Fold>
      )}
    </>
  );
}
