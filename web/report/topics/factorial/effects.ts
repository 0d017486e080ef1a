import { commaList, figure, say, term } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { stringLabel, stringNotes, wordLabeller } from "../../blocks/aliasing-blocks.ts";
import { lowAndHigh, optimismNotes } from "../../blocks/screening.ts";
import { precisionFor } from "../../compose.ts";
import type { TableBlock, TableRow } from "../../section.ts";

const effectsOf = ({ call, fit, confidence }: AnalysisContext) => call("effects", { ...fit, confidence });

/** Which level counts as high, for factors whose levels are not numbers. */
async function highLevelNotes(context: AnalysisContext): Promise<Text[]> {
  const isWorded = (factor: string) => context.columns.some(({ name, numeric }) => name === factor && !numeric);
  const highs = [];
  for (const { name, two_level, random } of context.overview.terms) {
    const [factor = "", ...others] = name.factors;
    if (!two_level || random || others.length || !isWorded(factor)) continue;
    highs.push(say("{level} for {factor}", { level: (await lowAndHigh(context, factor))[1] ?? "", factor }));
  }
  return highs.length ? [say("The high level is {levels}.", { levels: commaList(highs) })] : [];
}

export const effectsTopic: AnalysisTopic = {
  id: "effects",
  title: say("Effects"),
  summary: say("High minus low, for factors at two levels"),
  placement: "demand",
  needs: [],
  alwaysInJson: true,
  applies: ({ overview }) => overview.terms.some(({ two_level, covariate }) => two_level && !covariate),
  json: async (context) => ({ effects: (await effectsOf(context)).effects }),
  async build(context) {
    const { effects, notes, least } = await effectsOf(context);
    const label = wordLabeller(context.overview.terms.flatMap(({ name }) => name.factors));
    const largest = effects.reduce((most, { estimate }) => Math.max(most, Math.abs(estimate ?? 0)), 0);
    const precision = effects.some(({ se }) => se)
      ? precisionFor(effects.map(({ se }) => se))
      : precisionFor([largest], 4);
    const columns = (
      [
        ["estimate", say("Effect"), precision, "effect"],
        ["se", say("SE"), precision, "se"],
        ["lower", say("Lower limit"), precision, "interval"],
        ["upper", say("Upper limit"), precision, "interval"],
        ["t", say("t"), { decimals: 2 }, "t"],
        ["p", say("P"), "p", "p"],
        ["coefficient", say("Coefficient"), precision, "coefficient"],
      ] as const
    ).filter(([key]) => effects.some((effect) => effect[key] !== null));
    const rows = effects.map(
      (effect): TableRow => ({
        role: effect.p !== null && effect.p < 1 - context.confidence ? "marked" : undefined,
        cells: [
          stringLabel(label, effect.term, effect.aliases),
          ...columns.map(([key, , digits, explain]) =>
            key === "estimate" && effect.estimate === null
              ? say("not estimable")
              : figure(effect[key], digits, explain, { about: { term: effect.term } }),
          ),
        ],
      }),
    );
    const table: TableBlock = {
      kind: "table",
      headings: [say("Term"), ...columns.map(([, heading, , explain]) => term(heading, explain))],
      rows,
      notes: [
        say("An effect is the mean at the high level less the mean at the low; the coefficient is half of it."),
        ...(context.overview.measure === "difference"
          ? []
          : [say("The estimates are in {scale}.", { scale: context.overview.response })]),
        ...least.map(({ se, at_five_percent, at_one_percent }) =>
          say("With an SE of {se}, the least significant effect is {five} at 5% and {one} at 1%.", {
            se: figure(se, precision, "se"),
            five: figure(at_five_percent, precision, "least_effect"),
            one: figure(at_one_percent, precision, "least_effect"),
          }),
        ),
        ...(await highLevelNotes(context)),
        ...stringNotes(effects),
        ...notes,
        ...optimismNotes(context),
      ],
    };
    return [{ id: "effects", title: say("Effects"), blocks: [table] }];
  },
};
