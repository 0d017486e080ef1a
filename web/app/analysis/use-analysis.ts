import { Refusal } from "../../engine/engine.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import { inputsOf } from "../../project/project.ts";
import type { Resolved } from "../../project/resolve.ts";
import { type AnalysisContext, analysisContext } from "../../report/analysis.ts";
import { analysisTopics } from "../../report/topics/list.ts";
import { useWork, type Work } from "../controls/work.tsx";
import { type FirstView, firstView } from "../sections/topics.tsx";
import { useWorkspace } from "../shell/workspace.ts";

export interface Analysed {
  resolved: Resolved;
  /** Absent when the model cannot be fitted; `problem` then says why. */
  view?: FirstView<AnalysisContext>;
  problem?: Text;
}

export function useAnalysis(): Work<Analysed> {
  const { project, resolved: resolve } = useWorkspace();
  return useWork<Analysed>(
    async (engine) => {
      const resolved = await resolve(engine, project);
      try {
        return { resolved, view: await firstView(analysisTopics, await analysisContext(engine, project, resolved)) };
      } catch (fault) {
        if (fault instanceof Refusal) return { resolved, problem: fault.text };
        throw fault;
      }
    },
    [...inputsOf(project), project.notes, project.planSettings],
  );
}

/** A change made while a response is on show belongs to that response, even if Runsheet chose it. */
export const forResponse = (name: string, change: Change): Change => ({
  type: "several",
  changes: [{ type: "response", name, isDefault: true }, change],
});
