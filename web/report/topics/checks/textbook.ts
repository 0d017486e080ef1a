// A count, a proportion or a grade analysed both ways: by its own distribution, and as the textbooks do.

import type { Mean } from "../../../engine/engine.ts";
import { figure, listed, name, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { type AnalysisContext, type AnalysisTopic, analysisContext, testsOf } from "../../analysis.ts";
import { chosenTerm, lettersWithin, pastLimit, termControl } from "../../blocks/chosen-term.ts";
import { counterpartOf, switchToCounterpart } from "../../blocks/distribution.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { letteringOf } from "../../blocks/letters.ts";
import { levelLabel, meansOf, meansPrecision } from "../../blocks/means-blocks.ts";
import { paragraph, testLevel } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";

type Both = [own: AnalysisContext, textbook: AnalysisContext];

async function bothWays(context: AnalysisContext): Promise<Both> {
  const { engine, project, model, settings, insisted } = context;
  const changed = {
    ...context,
    model: { ...model, ...counterpartOf(context) },
    settings: { ...settings, method: "auto" },
  };
  const other = await analysisContext(engine, project, changed, insisted);
  return model.distribution.kind === "normal" ? [other, context] : [context, other];
}

function testsOfBoth([own, textbook]: Both) {
  const [first, second] = [testsOf(own.overview), testsOf(textbook.overview)];
  const isClear = (p: number | null) => p !== null && p < 1 - own.confidence;
  return own.overview.terms.flatMap(({ name: term }) => {
    const [p, textbook_p] = [first.get(term.id)?.p ?? null, second.get(term.id)?.p ?? null];
    return p === null && textbook_p === null
      ? []
      : [{ term, p, textbook_p, differs: isClear(p) !== isClear(textbook_p) }];
  });
}

const headingsOf = ([own, textbook]: Both): Text[] => [
  say(
    `{kind, select, binomial {As a proportion} ordinal {As ordered grades} gamma {As a skewed measurement} other {As a
    count}}`,
    { kind: own.model.distribution.kind },
  ),
  say("Textbook: {scale}", { scale: textbook.overview.response }),
];

async function meansOfBoth(both: Both, context: AnalysisContext): Promise<TableBlock[]> {
  const term = chosenTerm(context);
  if (!term || pastLimit(context)) return [];
  const within = lettersWithin(context);
  const tables = await Promise.all(both.map((each) => meansOf(each, term, within)));
  const [first] = tables;
  if (!first) return [];
  const letters = tables.map((table) => letteringOf(context, table, within).letters);
  const sizeOf = (mean?: Mean) => figure(mean?.original ?? mean?.mean, meansPrecision(first), "mean");
  const cellsAt = (i: number) => tables.flatMap(({ means }, way) => [sizeOf(means[i]), letters[way]?.[i] ?? ""]);
  return [
    {
      kind: "table",
      caption: say("Mean {y} by {term}", { y: context.overview.measured, term: termLabel(term) }),
      headings: [first.factors.join(", "), ...headingsOf(both).flatMap((heading) => [heading, ""])],
      rows: first.means.map((mean, i) => ({ cells: [levelLabel(mean), ...cellsAt(i)] })),
      notes: [say("Both are carried back to the response's own units. Letters hold only within one column.")],
    },
  ];
}

export const textbookTopic: AnalysisTopic = {
  id: "textbook",
  title: say("Beside the textbook's analysis"),
  summary: say("The same tests and means on the angular or square-root scale"),
  placement: "demand",
  needs: [],
  applies: (context) => context.overview.terms.length > 0 && counterpartOf(context) !== undefined,
  json: async (context) => ({ textbook: testsOfBoth(await bothWays(context)) }),
  async build(context) {
    const both = await bothWays(context);
    const tests = testsOfBoth(both);
    const differing = tests.filter(({ differs }) => differs).map(({ term }) => name(termLabel(term)));
    const [own = "", textbook = ""] = headingsOf(both);
    const level = testLevel(context.confidence);
    const blocks: Block[] = [
      paragraph(
        sentences(
          say("Textbooks analyse {scale} as a measurement, and give every run the same weight.", {
            scale: name(both[1].overview.response),
          }),
          differing.length
            ? say("At the {level} level the two analyses disagree on {terms}.", { level, terms: listed(differing, 6) })
            : say("At the {level} level the two analyses agree on every term.", { level }),
        ),
      ),
      figureTable(
        tests,
        [
          words(say("Term"), ({ term }) => termLabel(term)),
          figures(own, ({ p }) => p, "p", "p"),
          figures(textbook, ({ textbook_p }) => textbook_p, "p", "p"),
        ],
        { caption: say("P values"), row: ({ differs }) => markedIf(differs) },
      ),
      { kind: "controls", controls: termControl(context) },
      ...(await meansOfBoth(both, context)),
      ...switchToCounterpart(context),
    ];
    return [{ id: "textbook", title: this.title, blocks }];
  },
};
