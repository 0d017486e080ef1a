import { figure, listed, say, sentences } from "../../../language/say.ts";
import { textbookErrors } from "../../../project/errors.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { RESIDUAL } from "../../blocks/anova-table.ts";
import {
  boundsInWords,
  CORRELATIONS,
  choosing,
  correlationInWords,
  errorsInWords,
  gainInWords,
} from "../../blocks/errors.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { fold, note, paragraph } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";

// Not prose: the engine's name for the correlated part of a field.
const FIELD = "field";

/** A triangle for each group. */
function pairTables({ overview, model }: AnalysisContext): TableBlock[] {
  const pairs = overview.errors?.correlations.filter(({ from }) => from) ?? [];
  return [...new Set(pairs.map(({ level }) => level))].map((group) => {
    const own = pairs.filter(({ level }) => level === group);
    const earlier = [...new Set(own.map(({ from }) => from))];
    const cell = (from: string, to: string) => {
      const found = own.find((pair) => pair.from === from && pair.to === to);
      return found ? figure(found.correlation, CORRELATIONS, "error_correlation") : "";
    };
    return {
      kind: "table",
      caption: group,
      labels: 1,
      headings: [model.repeated, ...earlier],
      rows: [...new Set(own.map(({ to }) => to))].map((to) => ({
        cells: [to, ...earlier.map((from) => cell(from, to))],
      })),
    };
  });
}

function correlationBlocks(context: AnalysisContext): Block[] {
  const all = context.overview.errors?.correlations ?? [];
  const triangles = pairTables(context);
  if (triangles.length) return [fold(say("The correlation of each pair of times"), triangles)];
  if (all.length === 0) return [];
  if (all.every(({ level }) => !level))
    return [
      paragraph(say("The correlation is {correlations}.", { correlations: listed(all.map(correlationInWords)) })),
    ];
  return [
    figureTable(all, [
      words(say("Site"), ({ level }) => level),
      words(say("Along"), ({ term }) => term),
      figures(say("Correlation of neighbours"), ({ at_step }) => at_step, CORRELATIONS, "error_correlation"),
    ]),
  ];
}

/** A fit that ends on a bound says so, and offers the simpler model. */
function boundBlocks({ overview, model }: AnalysisContext): Block[] {
  const own = (id: string) => overview.variances.filter(({ term }) => term.id === id);
  const isNone = (id: string) => own(id).length > 0 && own(id).every(({ variance }) => variance === 0);
  const bounds = boundsInWords(overview.errors?.correlations ?? []);
  const blocks = bounds ? [note(bounds)] : [];
  if (model.spatial.length === 0) return blocks;
  if (isNone(FIELD))
    return [note(say("The field's variance is estimated as 0: neighbours are no more alike than other plots."))];
  if (!isNone(RESIDUAL)) return blocks;
  const simpler = choosing(say("Fit the smooth ground alone"), { spatial_model: "ar1" });
  const text = say("The plots' own error is estimated as 0, so the smooth ground alone fits as well.");
  return [...blocks, { kind: "note", level: "note", text, blocks: [{ kind: "actions", actions: [simpler] }] }];
}

export const errorsTopic: AnalysisTopic = {
  id: "errors",
  title: say("How the errors go together"),
  placement: "first",
  needs: ["covariance"],
  json: ({ overview, model }) => ({
    covariance: model.repeated ? overview.errors?.covariance : null,
    correlations: overview.errors?.correlations.map(({ term, level, from, to, correlation, se }) => ({
      term,
      ...(level && { level }),
      ...(from && { from, to }),
      correlation,
      se,
    })),
  }),
  async build(context) {
    const { model, call, fit } = context;
    const gain = model.spatial.length ? gainInWords((await call("field_study", fit)).gain) : "";
    const blocks: Block[] = [
      paragraph(sentences(await errorsInWords(context), gain)),
      ...correlationBlocks(context),
      ...boundBlocks(context),
      { kind: "actions", actions: [choosing(say("Use the textbook's errors"), textbookErrors(model))] },
    ];
    return [{ id: "errors", title: this.title, blocks }];
  },
};
