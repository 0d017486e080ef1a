import { listed, name, say, termLabel } from "../../../language/say.ts";
import { RESIDUAL, strataTable } from "../../blocks/anova-table.ts";
import { note, paragraph } from "../../compose.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

/** With fewer, the error is so poorly known that a test finds only very large effects. */
const FEW_ERROR_DF = 6;

const skeletonOf = ({ plan, call }: PlanContext) =>
  call("anova", { model: { ...plan.model, response: "" }, method: "fixed" });

export const skeletonTopic: PlanTopic = {
  id: "skeleton",
  title: say("The analysis to come"),
  placement: "first",
  json: async (context) => ({ anova: (await skeletonOf(context)).anova.rows }),
  async build(context) {
    const { anova, terms } = await skeletonOf(context);
    const weak = anova.rows.flatMap(({ term, stratum, df }): Block[] => {
      const tested = terms.filter((other) => other.stratum === stratum).map((other) => name(termLabel(other.name)));
      if (term.id !== RESIDUAL || df === 0 || df >= FEW_ERROR_DF || tested.length === 0) return [];
      const which =
        tested.length > 3
          ? say("{count, plural, one {# term} other {# terms}}", { count: tested.length })
          : listed(tested);
      return [
        {
          kind: "note",
          level: "hint",
          text: say(
            "The error for {which} has only {df} df, so only large effects will show. More replicates would help.",
            { which, df },
          ),
        },
      ];
    });
    const blocks = [
      paragraph(say("The degrees of freedom follow from the plan alone, before anything is measured.")),
      strataTable(anova),
      ...weak,
      ...anova.notes.map(note),
    ];
    return [{ id: "skeleton", title: say("The analysis to come"), blocks }];
  },
};
