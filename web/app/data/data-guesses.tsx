import { resolve } from "../../project/resolve.ts";
import { Guesses } from "../analysis/guesses.tsx";
import { useWork } from "../controls/work.tsx";
import { useWorkspace } from "../shell/workspace.ts";

/** Repairs and doubtful cells, kept up to date under the grid. */
export function DataGuesses() {
  const { project, dispatch } = useWorkspace();
  const { value } = useWork((engine) => resolve(engine, project), [project.sheet, project.answers]);
  return value ? <Guesses resolved={value} onChange={dispatch} dataOnly /> : null;
}
