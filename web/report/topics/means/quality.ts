import type { QualityTest } from "../../../engine/engine.ts";
import { figure, name, say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, markedIf, testColumns, words } from "../../blocks/figure-table.ts";
import { paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const qualityOf = ({ call, fit }: AnalysisContext) => call("quality", fit);

export const qualityTopic: AnalysisTopic = {
  id: "quality",
  title: say("Quality and quantity"),
  summary: say("Differences between kinds that grow with the dose"),
  placement: "demand",
  needs: [],
  applies: async (context) =>
    context.overview.terms.some(({ derived }) => derived) && (await qualityOf(context)) !== null,
  json: async (context) => ({ quality: await qualityOf(context) }),
  async build(context) {
    const found = await qualityOf(context);
    if (!found) return [];
    const { kind, dose, lowest_dose, effects, sed, tests } = found;
    const precision = precisionFor([sed]);
    const question = ({ departure, with: other }: QualityTest) => [
      departure ? say("Departures from proportion") : say("{kind}, in proportion to {dose}", { kind, dose }),
      other && ` × ${other}`,
    ];
    const blocks: Block[] = [
      paragraph(
        say(
          `The levels of {kind} cannot differ where {dose} is 0, and may differ twice as much at twice the dose. If so,
          giving each dose a weight in proportion to it compares them best.`,
          { kind: name(kind), dose: name(dose) },
        ),
      ),
      figureTable(
        effects,
        [words(kind, ({ level }) => level), figures(say("Effect"), ({ effect }) => effect, precision, "level_effect")],
        {
          caption: say("At {factor} {level}", { factor: name(dose), level: lowest_dose }),
          notes:
            sed === null ? [] : [say("<sed>SE of a difference</sed> {sed}.", { sed: figure(sed, precision, "sed") })],
        },
      ),
      figureTable(tests, [words(say("Source"), question), ...testColumns<QualityTest>(({ test }) => test)], {
        row: ({ test }) => markedIf(test !== null && test.p < 1 - context.confidence),
        notes: [
          say("If the departures are clear, the differences are not in proportion: read the means at each dose."),
        ],
      }),
    ];
    return [{ id: "quality", title: this.title, blocks }];
  },
};
