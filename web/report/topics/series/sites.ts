import type { Model, Sites } from "../../../engine/engine.ts";
import { figure, name, pValue, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { TextOption } from "../../../project/options.ts";
import { stating } from "../../../project/resolve.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { choosing } from "../../blocks/errors.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { paragraph, precisionFor } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

export const SITES: TextOption = {
  kind: "text",
  key: "sites",
  label: say("Sites or years are in"),
  help: say("The column that says where or when each repeat of the trial was run, or two such as site:year."),
  default: "",
};

const candidatesOf = ({ call, fit }: AnalysisContext) => call("site_columns", fit);

const sitesOf = async (context: AnalysisContext) =>
  context.call("sites", { ...context.fit, term: context.get(SITES) || (await candidatesOf(context))[0] });

function errorsCompared({ confidence, model }: AnalysisContext, { bartlett, column }: Sites): Block[] {
  if (!bartlett) return [];
  const seen = say(
    "The largest error mean square is {ratio} times the smallest (Bartlett's χ² = {statistic} on {df} df, {p}).",
    {
      ratio: figure(bartlett.ratio, { decimals: 1 }, "variance_ratio"),
      statistic: figure(bartlett.statistic, { decimals: 2 }, "statistic"),
      df: bartlett.df,
      p: pValue(bartlett.p),
    },
  );
  if (model.variance_by === column || model.spatial.length)
    return [paragraph(sentences(seen, say("The combined analysis gives each its own error.")))];
  const actions: Block = {
    kind: "actions",
    actions: [choosing(say("Give each its own error"), { variance_by: column })],
  };
  if (bartlett.p >= 1 - confidence)
    return [paragraph(sentences(seen, say("That is no reason not to pool them."))), actions];
  const text = sentences(seen, say("One pooled error gives the noisy sites too much weight."));
  return [{ kind: "note", level: "warning", text, blocks: [actions] }];
}

const COMBINED_BY = ["treatments", "random"] as const;

export const sitesTopic: AnalysisTopic = {
  id: "sites",
  title: say("Sites and years"),
  summary: say("Each repeat of the trial, and the combined analysis"),
  placement: "demand",
  needs: [],
  options: [SITES],
  applies: async (context) => context.get(SITES) !== "" || (await candidatesOf(context)).length > 0,
  async json(context) {
    const { column, sites, bartlett } = await sitesOf(context);
    return { sites: { column, errors: sites, bartlett } };
  },
  async build(context) {
    const found = await sitesOf(context);
    const { column, sites } = found;
    const choices = [...new Set([...(await candidatesOf(context)), column])].map((value) => ({ value, label: value }));
    const table = figureTable(sites, [
      words(column, ({ site }) => site),
      figures(say("Runs"), ({ runs }) => runs, "df", "runs"),
      figures(
        say("Mean"),
        ({ mean }) => mean,
        precisionFor(
          sites.map(({ mean }) => mean),
          3,
        ),
        "raw_mean",
      ),
      figures(say("Error df"), ({ df }) => df, "df", "df"),
      figures(
        say("Error mean square"),
        ({ error_ms }) => error_ms,
        precisionFor(
          sites.map(({ error_ms }) => error_ms),
          3,
        ),
        "ms",
      ),
      figures(say("CV"), ({ cv }) => cv, "percent", "cv"),
      figures(say("F for {term}", { term: termLabel(found.term) }), ({ f }) => f, { decimals: 2 }, "f"),
      figures(say("P"), ({ p }) => p, "p", "p"),
      words("", ({ problem }) => problem),
    ]);
    const combining = (label: Text, { treatments, blocks, random, numeric }: Model): Action => ({
      label,
      change: stating(context, { treatments, blocks, random, numeric }),
    });
    const ways = [
      { isRandom: false, own: found.fixed, label: say("Combine, with {column} fixed", { column }) },
      { isRandom: true, own: found.random, label: say("Combine, with {column} random", { column }) },
    ];
    // REML takes the blocks as random, and with them any sites that they name.
    const inForce = ways.find(
      ({ own, isRandom }) =>
        (isRandom || !context.has("variances")) &&
        COMBINED_BY.every((key) => String(own[key]) === String(context.model[key])),
    );
    const blocks: Block[] = [
      { kind: "controls", controls: choices.length > 1 ? [context.control(SITES, { choices, value: column })] : [] },
      table,
      ...errorsCompared(context, found),
      paragraph(
        say(
          `Take {column} as fixed to draw conclusions for just these, with the pooled error. Take it as random to recommend
          for others like them: the treatments are then tested against their interaction with it.`,
          { column: name(column) },
        ),
      ),
      ...(inForce
        ? [
            paragraph(
              say("This analysis takes {column} as {isRandom, select, true {random} other {fixed}}.", {
                column: name(column),
                isRandom: inForce.isRandom,
              }),
            ),
          ]
        : []),
      {
        kind: "actions",
        actions: ways.filter((way) => way !== inForce).map(({ label, own }) => combining(label, own)),
      },
    ];
    return [{ id: "sites", title: say("Sites and years"), blocks }];
  },
};
