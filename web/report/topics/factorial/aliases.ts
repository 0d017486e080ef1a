import { say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { aliasMatrixAsJson, aliasMatrixFold, aliasMatrixOptions } from "../../blocks/alias-matrix.ts";
import { aliasBlocks, correlationBlocks, hasAliases } from "../../blocks/aliasing-blocks.ts";
import { amongCandidates, twoLevelOf } from "../../blocks/screening.ts";
import { note, paragraph } from "../../compose.ts";

const aliasingOf = (context: AnalysisContext) => context.call("aliasing", amongCandidates(context));

export const aliasesTopic: AnalysisTopic = {
  id: "aliases",
  title: say("Aliases"),
  summary: say("What these runs cannot tell apart"),
  placement: "demand",
  needs: [],
  options: aliasMatrixOptions,
  async applies(context) {
    const mains = context.overview.terms.filter(({ name, covariate }) => name.factors.length === 1 && !covariate);
    return (mains.length > 2 || context.candidates !== "") && !(await twoLevelOf(context)).complete;
  },
  json: async (context) => ({
    aliasing: await aliasingOf(context),
    ...(await aliasMatrixAsJson(context, context.model, context.table)),
  }),
  async build(context) {
    const aliasing = await aliasingOf(context);
    const none = aliasing.rows.length
      ? [paragraph(say("No two-factor interaction biases a main effect."))]
      : aliasing.notes.map(note);
    const blocks = [
      ...(hasAliases(aliasing) ? aliasBlocks(aliasing) : none),
      ...correlationBlocks(aliasing),
      await aliasMatrixFold(context, context.model, context.table),
    ];
    return [{ id: "aliases", title: say("Aliases"), blocks }];
  },
};
