import { commaList, name, say, termLabel } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import { type AnalysisTopic, CHOSEN_FROM } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { hasSurface, plainRequest } from "../../blocks/surface.ts";
import { note, paragraph, warning } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = say("Search for squares and interactions");
const SURE = 0.9;
const UNLIKELY = 0.3;
const MOST_OFFERED = 3;
const MOST_RUNS = 128;

export const searchTopic: AnalysisTopic = {
  id: "search",
  title,
  summary: say("The likeliest models, where the runs are too few to fit every term"),
  placement: "demand",
  needs: ["strata"],
  applies: async (context) =>
    context.overview.runs <= MOST_RUNS &&
    (await hasSurface(context)) &&
    context.call("needs_term_search", plainRequest(context)),
  json: async (context) => ({ search: await context.call("term_search", plainRequest(context)) }),
  async build(context) {
    const { models, terms, candidates, numeric } = await context.call("term_search", plainRequest(context));
    const labels = (some: readonly (typeof terms)[number]["term"][]) =>
      commaList(some.map((term) => name(termLabel(term))));
    const taking = (treatments: string): Change => ({
      type: "several",
      changes: [
        { type: "model", model: { treatments, numeric, pooled: [] }, isOwn: true },
        { type: "setting", key: CHOSEN_FROM.key, value: candidates },
      ],
    });
    const ranked = models.map((model, i) => ({ ...model, rank: i + 1 }));
    const doubtful = terms.filter(({ probability }) => probability < SURE && probability > UNLIKELY);
    const blocks: Block[] = [
      paragraph(
        say(
          `These runs cannot fit every interaction and square at once, but they can pick out a few large ones. An interaction
          is considered only beside one of its main effects, and a square only beside its own.`,
        ),
      ),
      figureTable(ranked, [
        words(say("Model"), ({ rank }) => String(rank)),
        words(say("Terms"), (model) => (model.terms.length ? labels(model.terms) : say("none"))),
        figures(say("R²"), ({ r_squared }) => r_squared, { decimals: 3 }, "r_squared"),
        figures(say("Probability"), ({ probability }) => probability, "percent", "posterior"),
      ]),
      {
        kind: "actions",
        actions: ranked
          .slice(0, MOST_OFFERED)
          .map(({ rank, formula }) => ({ label: say("Use model {rank}", { rank }), change: taking(formula) })),
      },
      figureTable(
        terms,
        [
          words(say("Term"), ({ term }) => name(termLabel(term))),
          figures(say("Probability"), ({ probability }) => probability, "percent", "posterior"),
        ],
        { caption: say("How likely each term is to be real, over all the models") },
      ),
      doubtful.length
        ? warning(
            say("The runs leave {terms} in doubt. Add runs before you rely on one model.", {
              terms: labels(doubtful.map(({ term }) => term)),
            }),
          )
        : note(say("A model that was searched for fits its own runs too well. Confirm with new runs.")),
    ];
    return [{ id: "search", title, blocks: blocks.filter((block) => block.kind !== "table" || block.rows.length) }];
  },
};
