import { pValue, say, termLabel } from "../../../language/say.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { chosenTerm, isSameTerm } from "../../blocks/chosen-term.ts";
import { PROCEDURE, TERM } from "../../blocks/comparison-options.ts";
import { slicesOf, sliceTestsTable, twoWayTable } from "../../blocks/slice-tables.ts";
import { note } from "../../compose.ts";
import type { Block } from "../../section.ts";

const MOST_OFFERED = 60;

const interactionsOf = ({ overview }: AnalysisContext) =>
  termsByEvidence(overview).filter(
    ({ factors, numeric, random, derived, past_limit, test }) =>
      factors.length > 1 && factors.length <= 4 && !numeric && !random && !derived && !past_limit && test.df > 0,
  );

/** The term on show if it is an interaction, and otherwise the strongest of two factors. */
export function slicedTerm(context: AnalysisContext) {
  const all = interactionsOf(context);
  return (
    all.find(({ name }) => isSameTerm(name, chosenTerm(context))) ??
    all.find(({ factors }) => factors.length === 2) ??
    all[0]
  );
}

export const slicesTopic: AnalysisTopic = {
  id: "slices",
  title: say("Slices of an interaction"),
  summary: say("Each factor within each level of the other, with double letters"),
  placement: "demand",
  needs: [],
  applies: (context) => slicedTerm(context) !== undefined,
  async json(context) {
    const term = slicedTerm(context)?.name;
    return { slices: term ? await slicesOf(context, term) : [] };
  },
  async build(context) {
    const sliced = slicedTerm(context);
    if (!sliced) return [];
    const { name, test } = sliced;
    const choices = interactionsOf(context)
      .filter((each, i) => i < MOST_OFFERED || each.name === name)
      .map((each) => ({ value: each.name.id, label: termLabel(each.name) }));
    const controls = [
      ...(choices.length > 1 ? [context.control(TERM, { choices, value: name.id })] : []),
      context.control(PROCEDURE),
    ];
    const unclear =
      test.p !== null && test.p >= 1 - context.confidence
        ? say(
            `The interaction is not clear ({p}). That a factor shows an effect at one level and not at another is then no
            evidence that its effect changes.`,
            { p: pValue(test.p) },
          )
        : "";
    const blocks: Block[] = [
      { kind: "controls", controls },
      ...(unclear ? [note(unclear)] : []),
      await twoWayTable(context, name),
      await sliceTestsTable(context, name),
    ];
    return [{ id: "slices", title: say("Slices of {term}", { term: termLabel(name) }), blocks }];
  },
};
