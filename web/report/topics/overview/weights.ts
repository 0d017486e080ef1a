import { name, say, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { precisionFor } from "../../compose.ts";

const isWeighing = ({ project, recognition }: AnalysisContext) =>
  recognition.planned_kind === "weighing" || project.stages.some(({ plan }) => plan.kind === "weighing");

/** An object's weight is its coefficient. The mean is that of an object that stays in one pan, or else the bias. */
async function weightsOf(context: AnalysisContext) {
  const { call, fit, table } = context;
  const stays = table.columns.find((column) => column.cells.every((cell) => cell === "1"));
  const [overall] = (await call("means", { ...fit, term: "" })).means;
  const { effects } = await call("effects", fit);
  const level = {
    object: stays?.name ?? say("Bias of the balance"),
    weight: overall?.mean ?? null,
    se: overall?.se ?? null,
  };
  const others = effects.map(({ term, coefficient, se }) => ({
    object: termLabel(term),
    weight: coefficient,
    se: se && se / 2,
  }));
  return stays ? [level, ...others] : [...others, level];
}

export const weightsTopic: AnalysisTopic = {
  id: "weights",
  title: say("Weights"),
  placement: "first",
  needs: [],
  applies: isWeighing,
  json: async (context) => ({ weights: await weightsOf(context) }),
  async build(context) {
    const weights = await weightsOf(context);
    const precision = precisionFor(weights.map(({ se }) => se));
    const table = figureTable(
      weights,
      [
        words(say("Object"), ({ object }) => (typeof object === "string" ? name(object) : object)),
        figures(say("Weight"), ({ weight }) => weight, precision, "weighing"),
        figures(say("SE"), ({ se }) => se, precision, "se"),
      ],
      {
        notes: weights.some(({ se }) => se)
          ? []
          : [say("For standard errors, give the balance's variance as an outside error.")],
      },
    );
    return [{ id: "weights", title: say("Weights"), blocks: [table] }];
  },
};
