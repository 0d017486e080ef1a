// Control factors against noise: Taguchi's tables for an outer array, and the interactions that calm the noise.

import { type FactorResponse, Refusal, type ResponseTables } from "../../../engine/engine.ts";
import { figure, listed, name, pValue, say, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { inEngine, SUMMARY, summarising, summaryName } from "../../../project/noise.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { modelOf } from "../../blocks/goals.ts";
import { summaryOnShow } from "../../blocks/noise.ts";
import { fold, note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

const title = say("Robust design");

async function tablesOf(context: AnalysisContext) {
  const shown = await summaryOnShow(context);
  const summary = shown?.summary ?? inEngine(context.get(SUMMARY));
  const { model } = await modelOf(context, shown?.response ?? context.model.response);
  const tables = await unlessRefused(context.call("response_tables", { model, summary }));
  return { tables, isShown: shown !== null, summary, y: model.response };
}

function responseBlocks(y: string, factors: readonly FactorResponse[]): Block[] {
  if (factors.length === 0) return [];
  const precision = precisionFor([Math.max(...factors.map(({ range }) => range ?? 0))], 3);
  const places = Array.from({ length: Math.max(...factors.map(({ levels }) => levels.length)) }, (_, i) => i);
  const table = figureTable(
    factors,
    [
      words(say("Factor"), ({ factor }) => name(factor)),
      words(say("Levels"), ({ levels }) => name(levels.join(", "))),
      ...places.map((i) =>
        figures<FactorResponse>(say("Level {place}", { place: i + 1 }), ({ means }) => means[i], precision, "mean"),
      ),
      figures(say("Range"), ({ range }) => range, precision, "response_range"),
      figures(say("Rank"), ({ rank }) => rank, "exact", "response_range"),
    ],
    { caption: say("Response table for {y}", { y: name(y) }) },
  );
  const points = factors.flatMap(({ factor, levels, means }) =>
    levels.map((level, i) => ({ factor, level, mean: means[i] ?? null })),
  );
  const chart: Block = {
    kind: "chart",
    title: say("{y} at each level", { y }),
    description: say("For each control factor, {y} is averaged at each of its levels.", { y }),
    chart: { type: "mainEffects", data: { y, points } },
  };
  return [chart, table];
}

function runsTable({ runs, by }: ResponseTables, y: string): Block {
  const spread = precisionFor(
    runs.map(({ sd }) => sd),
    2,
  );
  return figureTable(
    runs,
    [
      ...by.map((factor, i) => words<(typeof runs)[number]>(name(factor), ({ levels }) => name(levels[i] ?? ""))),
      figures(say("Mean"), ({ mean }) => mean, spread, "raw_mean"),
      figures(say("SD"), ({ sd }) => sd, spread, "sd"),
      words(name(y), ({ summary }) =>
        summary === null ? say("none") : figure(summary, { decimals: 2 }, "signal_to_noise"),
      ),
    ],
    { row: ({ rows }) => ({ rows }) },
  );
}

function interactionsInWords(context: AnalysisContext): Text {
  const { model, overview, confidence } = context;
  const isNoise = (factor: string) => model.noise.includes(factor);
  const mixed = termsByEvidence(overview).filter(({ factors }) => factors.some(isNoise) && !factors.every(isNoise));
  const screened = context.claims.screened.flatMap(({ clear }) => clear.first.map(({ term }) => term.id));
  const clear = mixed.filter(({ test, name: { id } }) => (test.p ?? 1) < 1 - confidence || screened.includes(id));
  if (mixed.length === 0)
    return say(
      "The model has no interaction of a control factor with a noise factor. Add some to see how to calm the noise.",
    );
  const terms = clear.map(({ name: term, test }) =>
    test.p === null
      ? name(termLabel(term))
      : say("{term} ({test})", { term: name(termLabel(term)), test: pValue(test.p) }),
  );
  return clear.length
    ? say(
        `The effect of the noise depends on the control factors, through {terms}. Give a target under “The best settings”
        to hold the mean there with the least spread.`,
        { terms: listed(terms) },
      )
    : say("No control factor clearly changes the effect of the noise.");
}

export const robustTopic: AnalysisTopic = {
  id: "robust",
  title,
  placement: "first",
  needs: [],
  options: [SUMMARY],
  applies: ({ model }) => model.noise.length > 0 && model.distribution.kind === "normal",
  async json(context) {
    const { tables } = await tablesOf(context);
    return tables instanceof Refusal ? {} : { response_tables: tables };
  },
  async build(context) {
    const { tables, isShown, summary, y } = await tablesOf(context);
    const lead = isShown ? [] : [paragraph(interactionsInWords(context))];
    // A combined plan has no outer array, and needs no summaries.
    if (tables instanceof Refusal) return [{ id: "robust", title, blocks: isShown ? [note(tables.text)] : lead }];
    const label = summaryName(summary, y);
    const estimated = tables.runs.reduce((count, run) => count + run.estimated, 0);
    const choosing: Block[] = isShown
      ? []
      : [
          { kind: "controls", controls: [context.control(SUMMARY)] },
          {
            kind: "actions",
            actions: [
              {
                label: say("Analyse this summary as a response"),
                change: await summarising(context.engine, context, context.get(SUMMARY)),
              },
            ],
          },
        ];
    const blocks = [
      ...lead,
      ...choosing,
      paragraph(
        summary === "mean"
          ? say("Each run of the control factors is averaged over {noise}.", {
              noise: listed(context.model.noise.map(name)),
            })
          : say(
              `Each run of the control factors is summed up over {noise}. A {isLow, select, true {lower} other {higher}} {summary}
              is better. A factor that moves only the mean can then bring that to its target.`,
              { noise: listed(context.model.noise.map(name)), isLow: summary === "log_sd", summary: name(label) },
            ),
      ),
      ...(estimated
        ? [
            note(
              say(
                "{count, plural, one {# lost reading was} other {# lost readings were}} estimated from the same run and the same condition, so that the summaries are comparable.",
                { count: estimated },
              ),
            ),
          ]
        : []),
      ...responseBlocks(label, tables.of_summary),
      ...(summary === "mean"
        ? []
        : [fold(say("The same for the mean"), responseBlocks(summaryName("mean", y), tables.of_mean))]),
      fold(say("Each run's summary"), [runsTable(tables, label)]),
    ];
    return [{ id: "robust", title, blocks }];
  },
};
