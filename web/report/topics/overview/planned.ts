// The planning sheet as a part of the report: what was said before the first run.
import { say } from "../../../language/say.ts";
import { HARD_TO_CHANGE } from "../../../project/wishes.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import {
  ERROR_SOURCE,
  errorStatement,
  factorsTable,
  matrixOf,
  runsTable,
  statements,
} from "../../blocks/planning-record.ts";
import { type PlanContext, planContext } from "../../planning.ts";
import type { Block } from "../../section.ts";

const title = say("Planning sheet");

/** Later stages follow from the results, so the sheet is about the first. */
function firstPlanOf({ engine, project }: AnalysisContext): Promise<PlanContext> | undefined {
  const plan = project.stages[0]?.plan;
  return plan && planContext(engine, project, plan);
}

/** The source of error has a default, which is not the user's word. */
const said = (planned: PlanContext) => [
  ...statements(planned),
  ...(ERROR_SOURCE.key in planned.settings ? [errorStatement(planned)] : []),
];

const speaksOfFactors = (planned: PlanContext) =>
  planned.plan.factors.some(({ name }) => planned.get(HARD_TO_CHANGE).includes(name)) ||
  matrixOf(planned).some(({ typed }) => typed.some(Boolean));

export const plannedTopic: AnalysisTopic = {
  id: "planning-sheet",
  title,
  summary: say("The objective, and what was expected before the first run"),
  placement: "demand",
  needs: [],

  async applies(context) {
    const planned = await firstPlanOf(context);
    return planned !== undefined && (said(planned).length > 0 || speaksOfFactors(planned));
  },
  async build(context) {
    const planned = await firstPlanOf(context);
    if (!planned) return [];
    const items = said(planned);
    const foretells = matrixOf(planned).some(({ guesses }) => guesses.some(Boolean));
    const notes = [say("An expected response is the departure from its middle that the guesses foretold.")];
    const blocks: Block[] = [
      ...(items.length ? [{ kind: "list", items } as const] : []),
      ...(speaksOfFactors(planned) ? [factorsTable(planned)] : []),
      ...(foretells ? [{ ...(await runsTable(planned)), notes }] : []),
    ];
    return [{ id: "planning-sheet", title, blocks }];
  },
};
