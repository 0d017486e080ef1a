// The results chapter of a thesis: Methods, and then each trait's conclusion, tables and figures, numbered.

import { Refusal, type TermName } from "../engine/engine.ts";
import { eitherOf, listed, say, sentences, termLabel } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { ListOption } from "../project/options.ts";
import { resolveFor } from "../project/resolve.ts";
import { type AnalysisContext, analysisContext, shownResults, termsByEvidence, testsTitle } from "./analysis.ts";
import { leadingTable } from "./blocks/anova-table.ts";
import { lettersWithin } from "./blocks/chosen-term.ts";
import { figureOf } from "./blocks/figure/figure.ts";
import { asSentence } from "./blocks/findings.ts";
import { groupTestsOf } from "./blocks/group-tests.ts";
import { meansOf, meansTable } from "./blocks/means-blocks.ts";
import { sliceTestsTable, twoWayTable } from "./blocks/slice-tables.ts";
import { meanSquaresTable } from "./blocks/traits/mean-squares.ts";
import { traitNames, traitsOf } from "./blocks/traits/traits.ts";
import { trendInWords, trendsOf } from "./blocks/trends.ts";
import { paragraph } from "./compose.ts";
import { notesOn } from "./contents.ts";
import type { Block, Section } from "./section.ts";
import { despiteSettings } from "./standing.ts";
import { unlessRefused } from "./topic.ts";
import { warningsOf } from "./topics/checks/critic.ts";
import { conclusionBlocks, conclusionTopic } from "./topics/overview/conclusion.ts";
import { comparing, formulaInWords, methodSentences, responseInWords, SOFTWARE } from "./topics/overview/methods.ts";

export const CHAPTER_TRAITS: ListOption = {
  kind: "list",
  key: "chapter-traits",
  label: say("Responses in the chapter"),
  help: say("The responses that the chapter covers. Without it, all."),
  default: [],
};

/** Past this many factors, one with no clear effect gets no table. */
const MOST_FACTORS_TABULATED = 3;
const MOST_NAMED = 6;

export function chapterTraits(context: AnalysisContext): string[] {
  const all = traitNames(context);
  const asked = context.get(CHAPTER_TRAITS);
  const unknown = asked.find((name) => !all.includes(name));
  if (unknown !== undefined && CHAPTER_TRAITS.key in context.insisted) {
    throw new Refusal(
      say('--chapter-traits: "{unknown}" is not a response. Choose from {names}.', {
        unknown,
        names: eitherOf(all, 12),
      }),
    );
  }
  const chosen = all.filter((name) => asked.includes(name));
  return chosen.length ? chosen : all;
}

/** The interactions that the conclusion tells, and each factor that is in none of them. */
function presentedTerms({ overview, claims, confidence }: AnalysisContext) {
  const usable = termsByEvidence(overview).filter(
    ({ numeric, random, derived, marks_centre, past_limit, factors, test }) =>
      !numeric && !random && !derived && !marks_centre && !past_limit && factors.length <= 3 && test.df > 0,
  );
  const isClear = ({ name, test }: (typeof usable)[0]) =>
    claims.told.some(({ term, support }) => term.id === name.id && support !== "unclear") ||
    (name.factors.length === 1 && (test.p ?? 1) < 1 - confidence);
  const interactions = usable.filter((each) => each.factors.length > 1 && isClear(each));
  const mains = usable.filter(({ factors }) => factors.length === 1);
  const alone = mains.filter(
    (main) =>
      !interactions.some(({ factors }) => factors.includes(main.factors[0] ?? "")) &&
      (mains.length <= MOST_FACTORS_TABULATED || isClear(main)),
  );
  const ordered = overview.terms.flatMap(({ name }) => alone.filter((main) => main.name === name));
  const amounts = mains.filter(({ is_amount }) => is_amount).flatMap(({ factors }) => factors);
  return [...interactions, ...ordered].map((each, i, all) => ({
    term: each.name,
    amount: each.factors.find((factor) => amounts.includes(factor)),
    isDrawn: isClear(each) || (i === 0 && !all.some(isClear)),
  }));
}

async function trendParagraph(context: AnalysisContext, term: TermName, amount: string | undefined): Promise<Block[]> {
  const found = amount === undefined ? undefined : await unlessRefused(trendsOf(context, amount, term));
  if (!found || found instanceof Refusal || found.trends.length === 0) return [];
  const table = await meansOf(context, term);
  return [paragraph(sentences(...found.trends.map((trend) => trendInWords(context, table, found, trend))))];
}

async function traitPart(context: AnalysisContext, withTests: boolean) {
  const { model, overview, project, confidence } = context;
  const [y, methods] = [model.response, await methodSentences(context)];
  const blocks = await conclusionBlocks(context, withTests);
  blocks.push(
    ...(notesOn(project, y)[conclusionTopic.id] ?? "")
      .split("\n")
      .filter((line) => line.trim())
      .map(paragraph),
  );
  if (withTests && overview.anova.rows.length)
    blocks.push({
      ...leadingTable(overview, { alpha: 1 - confidence }),
      caption: say("{tests} of {response}", { tests: testsTitle(overview), response: shownResults(overview) }),
    });
  const areTwo = (await groupTestsOf(context)) !== null;
  for (const { term, amount, isDrawn } of presentedTerms(context)) {
    const within = lettersWithin(context, term);
    const trend = await trendParagraph(context, term, amount);
    blocks.push(...trend);
    if (term.factors.length > 1) blocks.push(await twoWayTable(context, term), await sliceTestsTable(context, term));
    else
      blocks.push({
        ...meansTable(context, await meansOf(context, term)),
        caption: say("Mean {y} by {term}", { y: overview.measured, term: termLabel(term) }),
      });
    if (isDrawn) blocks.push(await figureOf(context, term));
    if (!areTwo) methods.push(await comparing(context, term, within));
    if (trend.length)
      methods.push(
        say(
          "Trends with {factor} were described by polynomials through the means, tested against the analysis's error.",
          { factor: amount ?? "" },
        ),
      );
  }
  const warnings = (await warningsOf(context)).map(({ title }) => asSentence(title));
  return { y, blocks, methods: methods.filter(Boolean), formula: formulaInWords(context), warnings };
}

type TraitPart = Awaited<ReturnType<typeof traitPart>>;

/** What holds for every trait is said once. The rest is said of the traits for which it holds. */
function methodsOf(parts: readonly TraitPart[]): Block[] {
  const isSeveral = parts.length > 1;
  const holders = new Map<string, { sentence: Text; traits: Set<string> }>();
  for (const { y, methods, formula } of parts) {
    const saidOfAll = isSeveral ? [responseInWords(y), formula].map((each) => JSON.stringify(each)) : [];
    for (const sentence of methods) {
      const key = JSON.stringify(sentence);
      if (saidOfAll.includes(key)) continue;
      holders.set(key, { sentence, traits: (holders.get(key)?.traits ?? new Set<string>()).add(y) });
    }
  }
  const groups = new Map<string, { traits: string[]; said: Text[] }>();
  for (const { sentence, traits } of holders.values()) {
    const key = JSON.stringify([...traits]);
    groups.set(key, { traits: [...traits], said: [...(groups.get(key)?.said ?? []), sentence] });
  }
  const [common, own] = [true, false].map((isCommon) =>
    [...groups.values()].filter(({ traits }) => (traits.length === parts.length) === isCommon),
  );
  const responses = isSeveral
    ? say("The responses were {names}, each analysed alone.", {
        names: listed(
          parts.map(({ y }) => y),
          5 * MOST_NAMED,
        ),
      })
    : "";
  const formulas = isSeveral ? parts.map(({ formula }) => formula) : [];
  return [
    paragraph(sentences(...(common?.[0]?.said ?? []), responses, ...formulas, SOFTWARE)),
    ...(own ?? []).map(({ traits, said }) =>
      paragraph(sentences(say("<b>For {names}.</b>", { names: listed(traits) }), ...said)),
    ),
  ];
}

function numbered(sections: readonly Section[]): Section[] {
  const counts = { table: 0, chart: 0 };
  return sections.map((section) => ({
    ...section,
    blocks: section.blocks.map((block) =>
      block.kind === "table" || block.kind === "chart" ? { ...block, number: ++counts[block.kind] } : block,
    ),
  }));
}

export async function chapterSections(context: AnalysisContext): Promise<Section[]> {
  const { engine, project, model } = context;
  const names = chapterTraits(context);
  const [parts, cautions]: [TraitPart[], Text[]] = [[], []];
  for (const y of names) {
    const work = async () => {
      const own =
        y === model.response
          ? context
          : await analysisContext(engine, project, await resolveFor(engine, project, model.response, y));
      return (await despiteSettings(own, (given) => traitPart(given, names.length === 1))).result;
    };
    const part = await unlessRefused(work());
    if (part instanceof Refusal) cautions.push(sentences(say("{y} is left out.", { y }), part.text));
    else parts.push(part);
  }
  cautions.push(
    ...parts.flatMap(({ y, warnings }) => (warnings.length ? [sentences(say("<b>{y}.</b>", { y }), ...warnings)] : [])),
  );
  const summary =
    names.length > 1 && parts.length
      ? [
          meanSquaresTable(
            (
              await traitsOf(
                context,
                parts.map(({ y }) => y),
              )
            ).traits,
          ),
        ]
      : [];
  const sections: Section[] = [
    { id: "methods", title: say("Methods"), blocks: methodsOf(parts) },
    { id: "mean-squares", title: say("Analyses of variance"), blocks: summary },
    ...parts.map(({ y, blocks }, i) => ({ id: `trait-${i}`, title: y, blocks })),
    {
      id: "cautions",
      title: say("To settle before this is handed in"),
      blocks: cautions.length
        ? [
            paragraph(
              say("The checks of the data found these, which the Analysis step explains. Then delete this section."),
            ),
            { kind: "list", items: cautions },
          ]
        : [],
    },
  ];
  return numbered(sections.filter(({ blocks }) => blocks.length));
}
