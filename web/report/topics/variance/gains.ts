import type { GroupingGain } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { figure, name, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { textbookTable, UNITS } from "../../blocks/anova-table.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { fold, note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

function gainParagraph({ grouping, below, gain, net_gain, upper_gain }: GroupingGain): Block {
  const times = (value: number) => figure(value, { decimals: 2 }, "relative_efficiency");
  const found = { grouping: name(termLabel(grouping)), times: times(net_gain ?? gain) };
  const bought =
    below.id === UNITS
      ? say(
          `Grouping by {grouping} gave comparisons within them {times} times the precision that they would have had
          without it.`,
          found,
        )
      : say(
          `Grouping by {grouping} gave comparisons between the levels of {below} {times} times the precision that they
          would have had without it.`,
          { ...found, below: name(termLabel(below)) },
        );
  const cost =
    upper_gain === null
      ? ""
      : say("The terms that are tested between them have {times} times the precision.", { times: times(upper_gain) });
  return paragraph(sentences(bought, cost));
}

async function blocksAdjusted({ call, model, overview }: AnalysisContext): Promise<Block[]> {
  if (!overview.incomplete || overview.terms.length > 1 || model.numeric.length > 0) return [];
  // With the roles exchanged, the treatments are absorbed, however many they are.
  const other = { ...model, treatments: model.blocks, blocks: model.treatments, random: [] };
  const found = await unlessRefused(call("anova", { model: other, method: "fixed", ss: "sequential" }));
  if (found instanceof Refusal) return [];
  const remark = say(
    `Here treatments are not adjusted, so their test is not valid. The two adjusted sums of squares do not add up to
    the total.`,
  );
  return [fold(say("Blocks adjusted for treatments"), [{ ...textbookTable(found.anova), notes: [] }, note(remark)])];
}

export const gainsTopic: AnalysisTopic = {
  id: "gains",
  title: say("What the design bought"),
  summary: say("The efficiency of blocks, rows, columns and splitting"),
  placement: "demand",
  needs: ["strata"],
  applies: ({ overview }) => overview.block_terms.length > 0,
  json: async ({ call, model }) => ({ gains: await call("gains", { model }) }),
  async build(context) {
    const gains = await context.call("gains", { model: context.model });
    const ratio = (heading: Text, of: (gain: GroupingGain) => number | null) =>
      figures(heading, of, { decimals: 2 }, "relative_efficiency");
    const table = figureTable(
      gains,
      [
        words(say("Grouping"), ({ grouping }) => termLabel(grouping)),
        figures(
          say("Error without it"),
          ({ merged_error }) => merged_error,
          precisionFor(
            gains.map(({ merged_error }) => merged_error),
            4,
          ),
          "ms",
        ),
        ratio(say("Relative efficiency"), ({ gain }) => gain),
        ratio(say("Allowing for df"), ({ corrected_gain }) => corrected_gain),
        ratio(say("Net of lost information"), ({ net_gain }) => net_gain),
        ratio(say("For terms between"), ({ upper_gain }) => upper_gain),
      ],
      {
        notes: [
          say(
            `A <relative_efficiency>relative efficiency</relative_efficiency> of 2 means that twice the runs would
            have been needed without the grouping.`,
          ),
        ],
      },
    );
    const found = gains.length
      ? [...gains.map(gainParagraph), table]
      : [note(say("The strata have too few degrees of freedom for error to tell."))];
    return [
      { id: "gains", title: say("What the design bought"), blocks: [...found, ...(await blocksAdjusted(context))] },
    ];
  },
};
