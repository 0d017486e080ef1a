import type { QualityTest } from "../../../engine/engine.ts";
import { figure, name, term } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, markedIf, testColumns, words } from "../../blocks/figure-table.ts";
import { paragraph, precisionFor, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

const qualityOf = ({ call, fit }: AnalysisContext) => call("quality", fit);

export const qualityTopic: AnalysisTopic = {
  id: "quality",
  title: "Quality and quantity",
  summary: "Differences between kinds that grow with the dose",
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
    const question = ({ departure, with: other }: QualityTest) =>
      `${departure ? "Departures from proportion" : `${kind}, in proportion to ${dose}`}${other && ` × ${other}`}`;
    const blocks: Block[] = [
      paragraph(
        text`The levels of ${name(kind)} cannot differ where ${name(dose)} is 0, and may differ twice as much at twice the dose. If so, giving each dose a weight in proportion to it compares them best.`,
      ),
      figureTable(
        effects,
        [words(kind, ({ level }) => level), figures("Effect", ({ effect }) => effect, precision, "level_effect")],
        {
          caption: text`At ${name(dose)} ${lowest_dose}`,
          notes: sed === null ? [] : [text`${term("SE of a difference", "sed")} ${figure(sed, precision, "sed")}.`],
        },
      ),
      figureTable(tests, [words("Source", question), ...testColumns<QualityTest>(({ test }) => test)], {
        row: ({ test }) => markedIf(test !== null && test.p < 1 - context.confidence),
        notes: ["If the departures are clear, the differences are not in proportion: read the means at each dose."],
      }),
    ];
    return [{ id: "quality", title: this.title, blocks }];
  },
};
