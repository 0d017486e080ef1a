import { type MeansTable, Refusal, type TermName } from "../../../engine/engine.ts";
import { figure, term, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { resolveFor, responseNames } from "../../../project/resolve.ts";
import { type AnalysisContext, type AnalysisTopic, analysisContext, testsOf } from "../../analysis.ts";
import { PROCEDURE, PROCEDURES } from "../../blocks/comparison-options.ts";
import { factorHeading, meansPrecision, originalPrecision } from "../../blocks/means-blocks.ts";
import { note, text } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";
import { chosenTerm, termControl } from "./means.ts";

const MOST_RESPONSES = 24;

function responsesOf(context: AnalysisContext): string[] {
  const varied = context.columns.filter((column) => column.numeric && column.distinct > 1).map(({ name }) => name);
  return responseNames(context).filter((name) => varied.includes(name));
}

interface Summary {
  own: AnalysisContext;
  table: MeansTable;
}

/** Each response keeps its own model, scale and exclusions. The procedure and its level are the same for all. */
async function summaryOf(context: AnalysisContext, response: string, name?: TermName): Promise<Summary> {
  const { engine, project, model, confidence } = context;
  const own =
    response === model.response
      ? context
      : await analysisContext(engine, project, await resolveFor(engine, project, model.response, response));
  return {
    own,
    table: await own.call("means", { ...own.fit, term: name?.id, confidence, procedure: procedureOf(context) }),
  };
}

/** Dunnett's test gives no letters. */
const procedureOf = ({ get }: AnalysisContext) => (get(PROCEDURE) === "dunnett" ? "tukey" : get(PROCEDURE));

const isTransformed = ({ table }: Summary) => table.means.some(({ original }) => original !== null);

function tableOf(context: AnalysisContext, summaries: readonly Summary[], factors: readonly string[]): TableBlock {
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
      { role: "total", ...foot(term(`${differ ? "Largest " : ""}SE of a difference`, "sed"), sed) },
      foot(term("P", "p"), ({ own, table }) => figure(testsOf(own.overview).get(table.term.id)?.p, "p", "p")),
    ],
    notes: [
      text`Within a column, means that share a letter do not differ by ${PROCEDURES[procedureOf(context)][0]} at the ${figure(1 - context.confidence, "percent", "level")} level.`,
      ...summaries
        .filter(isTransformed)
        .map(
          ({ own }) =>
            `${own.model.response} was analysed as ${own.overview.response}, and its means are carried back.`,
        ),
    ],
  };
}

export const responsesTopic: AnalysisTopic = {
  id: "responses",
  title: "All responses",
  summary: "One table of means, with letters",
  placement: "demand",
  needs: [],
  reported: true,
  applies: (context) => responsesOf(context).length > 1 && chosenTerm(context) !== undefined,
  async build(context) {
    const name = chosenTerm(context);
    const responses = responsesOf(context);
    const summaries: Summary[] = [];
    const notes =
      responses.length > MOST_RESPONSES ? [note(`Only the first ${MOST_RESPONSES} responses are shown.`)] : [];
    for (const response of responses.slice(0, MOST_RESPONSES)) {
      try {
        summaries.push(await summaryOf(context, response, name));
      } catch (fault) {
        if (!(fault instanceof Refusal)) throw fault;
        notes.push(note(`${response} is left out. ${fault.message}`));
      }
    }
    // Formulas may name the factors of an interaction in different orders.
    const factors = summaries[0]?.table.factors ?? [];
    const aligned = summaries.map(({ own, table }) => {
      const inOrder = (levels: string[]) => factors.map((factor) => levels[table.factors.indexOf(factor)] ?? "");
      return {
        own,
        table: { ...table, means: table.means.map((mean) => ({ ...mean, levels: inOrder(mean.levels) })) },
      };
    });
    const blocks: Block[] = [
      { kind: "controls", controls: termControl(context) },
      ...(aligned.length ? [tableOf(context, aligned, factors)] : []),
      ...notes,
    ];
    return [{ id: "responses", title: `All responses, by ${termLabel(name)}`, blocks }];
  },
};
