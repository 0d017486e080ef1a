import type { Recovery } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { plainFigure } from "../../../language/numbers.ts";
import { figure, say, sentences } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { MIXED } from "../../analysis.ts";
import { chosenTerm, pastLimit } from "../../blocks/chosen-term.ts";
import { RANKED } from "../../blocks/comparison-options.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { highestFirst } from "../../blocks/means-blocks.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

/** Below this, a term loses enough to blocks for the recovered means to be worth a first look. */
const NEARLY_COMPLETE = 0.97;

/** The chosen term, if the blocks hold a fair share of the information on it. */
function incompleteTerm(context: AnalysisContext): string | undefined {
  const { overview, model } = context;
  const name = pastLimit(context) ? undefined : chosenTerm(context)?.id;
  const row = overview.anova.rows.findLast((each) => each.term.id === name);
  return overview.incomplete && !model.error && (row?.efficiency ?? 1) < NEARLY_COMPLETE ? name : undefined;
}

const recoveryOf = (context: AnalysisContext) =>
  unlessRefused(context.call("recovery", { model: context.model, term: incompleteTerm(context) }));

function recoveryBlocks(
  { factors, means, intra_block_sed, combined_sed, gain, raw_seds }: Recovery,
  isRanked: boolean,
): Block[] {
  const precision = precisionFor([combined_sed]);
  const table = figureTable(
    isRanked && factors.length === 1 ? highestFirst(means, ({ combined }) => combined) : means,
    [
      ...factors.map((factor, i) => words(factor, ({ levels }: Recovery["means"][0]) => levels[i] ?? "")),
      figures(say("Plain average"), ({ raw }) => raw, precision, "raw_mean"),
      figures(say("Within blocks"), ({ intra_block }) => intra_block, precision, "mean"),
      figures(say("Between blocks"), ({ inter_block }) => inter_block, precision, "inter_block"),
      figures(say("Combined"), ({ combined }) => combined, precision, "combined_mean"),
      figures(say("SE"), ({ combined_se }) => combined_se, precision, "se"),
    ],
  );
  const [before, after] = [figure(intra_block_sed, precision, "sed"), figure(combined_sed, precision, "sed")];
  const shift =
    plainFigure(before) === plainFigure(after)
      ? say("The average <sed>SE of a difference</sed> stays at {after}.", { after })
      : say("The average <sed>SE of a difference</sed> goes from {before} to {after}.", { before, after });
  const [least, most] = raw_seds.map((sed) => figure(sed, precision, "sed"));
  const range =
    least && most && (plainFigure(least) === plainFigure(most) ? least : say("{least} to {most}", { least, most }));
  const notes = [
    say("The SE of a combined mean includes the variation between blocks, which differences escape."),
    ...(range ? [say("The SE of a difference of two plain averages is {range}.", { range })] : []),
  ];
  const combine = { label: say("Test and compare the combined means"), change: MIXED };
  return [
    paragraph(
      sentences(
        say(
          "If the blocks were allotted at random, their totals also say something about the treatments, and REML combines the two.",
        ),
        gain === null ? "" : shift,
      ),
    ),
    { ...table, notes },
    { kind: "actions", actions: [combine] },
  ];
}

export const recoveryTopic: AnalysisTopic = {
  id: "recovery",
  title: say("Means with the information between blocks recovered"),
  placement: "first",
  needs: ["sums_of_squares"],
  slow: true,
  applies: (context) => incompleteTerm(context) !== undefined,
  async json(context) {
    const found = await recoveryOf(context);
    return { recovery: found instanceof Refusal ? null : found };
  },
  async build(context) {
    const found = await recoveryOf(context);
    return [
      {
        id: "recovery",
        title: this.title,
        blocks: found instanceof Refusal ? [note(found.text)] : recoveryBlocks(found, context.get(RANKED)),
      },
    ];
  },
};
