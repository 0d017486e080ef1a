import { type MeansTable, Refusal, type TermName } from "../../../engine/engine.ts";
import { figure, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { resolveFor, responseNames } from "../../../project/resolve.ts";
import { type AnalysisContext, type AnalysisTopic, analysisContext, testsOf } from "../../analysis.ts";
import { PROCEDURE, PROCEDURES } from "../../blocks/comparison-options.ts";
import {
  factorHeading,
  meansPrecision,
  originalPrecision,
  readableLetters,
  slicesFor,
} from "../../blocks/means-blocks.ts";
import { note } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";
import { chosenTerm, pastLimit, termControl } from "./means.ts";

const MOST_RESPONSES = 24;

function responsesOf(context: AnalysisContext): string[] {
  const varied = context.columns.filter((column) => column.numeric && column.distinct > 1).map(({ name }) => name);
  return responseNames(context).filter((name) => varied.includes(name));
}

interface Summary {
  own: AnalysisContext;
  table: MeansTable;
  /** Of the test that the means in the column are equal. */
  p: number | undefined;
}

/** Each response keeps its own model, scale and exclusions. The procedure and its level are the same for all. */
async function summaryOf(context: AnalysisContext, response: string, name?: TermName): Promise<Summary> {
  const { engine, project, model, confidence } = context;
  const own =
    response === model.response
      ? context
      : await analysisContext(engine, project, await resolveFor(engine, project, model.response, response));
  const request = { ...own.fit, term: name?.id };
  const within = slicesFor(context, name)?.id;
  const table = await own.call("means", { ...request, within, confidence, procedure: procedureOf(context) });
  const letters = readableLetters(table);
  const means = table.means.map((mean, i) => ({ ...mean, letters: letters?.[i] ?? "" }));
  // The table's test may leave out a control or weigh the groups otherwise; past 500 means it is the only one.
  const p =
    (await own.call("equality_of_means", request))?.p ??
    (name?.factors.length === 1 ? testsOf(own.overview).get(name.id)?.p : null);
  return { own, table: { ...table, means }, p: p ?? undefined };
}

/** Dunnett's test gives no letters. */
const procedureOf = ({ get }: AnalysisContext) => (get(PROCEDURE) === "dunnett" ? "tukey" : get(PROCEDURE));

const isTransformed = ({ table }: Summary) => table.means.some(({ original }) => original !== null);

function tableOf(context: AnalysisContext, summaries: readonly Summary[], factors: readonly string[]): TableBlock {
  const within = slicesFor(context, chosenTerm(context));
  const judged = {
    procedure: PROCEDURES[procedureOf(context)].name,
    level: figure(1 - context.confidence, "percent", "level"),
  };
  const keyOf = (levels: readonly string[]) => JSON.stringify(levels);
  const levels = new Map(
    summaries.flatMap(({ table }) => table.means.map(({ levels }) => [keyOf(levels), levels] as const)),
  );
  const meanCells = (key: string) => (summary: Summary) => {
    const { table } = summary;
    const mean = table.means.find((each) => keyOf(each.levels) === key);
    const shown = isTransformed(summary)
      ? figure(mean?.original, originalPrecision(table), "original_mean")
      : figure(mean?.mean, meansPrecision(table), "mean");
    return [shown, mean?.letters ?? ""];
  };
  const foot = (label: Text, cell: (summary: Summary) => Text) => ({
    cells: [label, ...factors.slice(1).map(() => ""), ...summaries.flatMap((summary) => [cell(summary), ""])],
  });
  const sed = (summary: Summary) => {
    const { seds } = summary.table;
    if (isTransformed(summary) || seds.length === 0) return "";
    return figure(Math.max(...seds.map((each) => each.sed)), meansPrecision(summary.table), "sed");
  };
  const differ = summaries.some(({ table }) => table.seds.length > 1);
  return {
    kind: "table",
    headings: [
      ...factors.map((factor) => factorHeading(context, factor)),
      ...summaries.flatMap(({ own }) => [own.model.response, ""]),
    ],
    rows: [
      ...[...levels].map(([key, own]) => ({ cells: [...own, ...summaries.flatMap(meanCells(key))] })),
      {
        role: "total",
        ...foot(term(differ ? say("Largest SE of a difference") : say("SE of a difference"), "sed"), sed),
      },
      foot(term(say("P"), "p"), ({ p }) => figure(p, "p", "p")),
    ],
    notes: [
      within
        ? say(
            "Within a column and a level of {factor}, means that share a letter do not differ by {procedure} at the {level} level.",
            { ...judged, factor: termLabel(within) },
          )
        : say("Within a column, means that share a letter do not differ by {procedure} at the {level} level.", judged),
      say(
        "P is from the F test that all the means in its column are equal. Near the level, it and the letters can disagree.",
      ),
      ...(summaries.some(({ table }) => table.comparisons.sets.length)
        ? [
            say(
              "The levels fall into sets that no chain of blocks joins, and letters hold only within a set. “Means” shows the sets.",
            ),
          ]
        : []),
      ...summaries.filter(isTransformed).map(({ own }) =>
        say("{y} was analysed as {scale}, and its means are carried back.", {
          y: own.model.response,
          scale: own.overview.response,
        }),
      ),
    ],
  };
}

export const responsesTopic: AnalysisTopic = {
  id: "responses",
  title: say("All responses"),
  summary: say("One table of means, with letters"),
  placement: "demand",
  needs: [],
  reported: true,
  applies: (context) => responsesOf(context).length > 1 && chosenTerm(context) !== undefined,
  async build(context) {
    const name = chosenTerm(context);
    const title = say("All responses, by {term}", { term: termLabel(name) });
    const unshown = pastLimit(context);
    if (unshown) return [{ id: "responses", title, blocks: unshown }];
    const responses = responsesOf(context);
    const summaries: Summary[] = [];
    const notes =
      responses.length > MOST_RESPONSES
        ? [note(say("Only the first {count} responses are shown.", { count: MOST_RESPONSES }))]
        : [];
    for (const response of responses.slice(0, MOST_RESPONSES)) {
      try {
        summaries.push(await summaryOf(context, response, name));
      } catch (fault) {
        if (!(fault instanceof Refusal)) throw fault;
        notes.push(note(sentences(say("{y} is left out.", { y: response }), fault.text)));
      }
    }
    // Formulas may name the factors of an interaction in different orders.
    const factors = summaries[0]?.table.factors ?? [];
    const aligned = summaries.map(({ own, table, p }) => {
      const inOrder = (levels: string[]) => factors.map((factor) => levels[table.factors.indexOf(factor)] ?? "");
      return {
        own,
        p,
        table: { ...table, means: table.means.map((mean) => ({ ...mean, levels: inOrder(mean.levels) })) },
      };
    });
    const blocks: Block[] = [
      { kind: "controls", controls: termControl(context) },
      ...(aligned.length ? [tableOf(context, aligned, factors)] : []),
      ...notes,
    ];
    return [{ id: "responses", title, blocks }];
  },
};
