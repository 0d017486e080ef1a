import type { Economy } from "../../../engine/engine.ts";
import { figure, name, say, sentences, termLabel } from "../../../language/say.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { fold, paragraph } from "../../compose.ts";
import { hasEffects, type PlanContext, type PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

const title = say("Efficiency and economy");
const MOST_UNFOLDED = 16;

const economyOf = ({ call, plan }: PlanContext) =>
  call("economy", { model: { ...plan.model, response: "" }, factors: plan.factors.map((factor) => factor.name) });

function oneAtATime({ singly }: Economy): Block[] {
  if (singly.length === 0) return [];
  const table = figureTable(
    singly,
    [
      words(say("Factor"), ({ factor }) => name(factor)),
      figures(say("A trial for each factor"), ({ separate }) => separate, "percent", "one_at_a_time"),
      figures(
        say("One trial with a shared control"),
        ({ shared_control }) => shared_control,
        "percent",
        "one_at_a_time",
      ),
    ],
    { caption: say("The precision of one factor at a time, against this plan's") },
  );
  return [
    { kind: "heading", text: say("Against one factor at a time") },
    paragraph(
      say(
        `Here every run serves every factor. As many runs that change one factor at a time give the precision below,
        if the error is the same, and show no interaction.`,
      ),
    ),
    table,
  ];
}

export const economyTopic: PlanTopic = {
  id: "economy",
  title,
  summary: say("What the plan makes of its runs, and what one factor at a time would"),
  placement: "demand",
  applies: ({ plan }) => plan.factors.length > 0 && hasEffects(plan),
  json: async (context) => ({ economy: await economyOf(context) }),
  async build(context) {
    const found = await economyOf(context);
    const { terms, runs, parameters, error_df, df_efficiency, efficiency, economy } = found;
    const overall =
      efficiency === null
        ? ""
        : say(
            `The terms' mean <plan_efficiency>efficiency</plan_efficiency> is {efficiency}, so the economy, that times
            the parameters over the runs, is {economy}.`,
            {
              efficiency: figure(efficiency, "percent", "plan_efficiency"),
              economy: figure(economy, "percent", "economy"),
            },
          );
    const table = figureTable(
      terms,
      [
        words(say("Term"), (each) => name(termLabel(each.term))),
        figures(say("df"), ({ df }) => df, "df", "df"),
        figures(say("Efficiency"), (each) => each.efficiency, "percent", "plan_efficiency"),
        words(say("Only between"), ({ stratum }) => (stratum.id === "units" ? null : name(termLabel(stratum)))),
      ],
      {
        notes: [
          say(
            `Efficiency is a term's precision, with blocks and any trend fitted, against that in a complete factorial
            of as many runs.`,
          ),
          ...(terms.some(({ stratum }) => stratum.id !== "units")
            ? [say("A term that lies between blocks or whole plots also has their larger error.")]
            : []),
        ],
      },
    );
    const blocks = [
      paragraph(
        sentences(
          say(
            `The plan estimates {parameters, plural, one {# parameter} other {# parameters}} of interest, counting the
            mean, from {runs, plural, one {# run} other {# runs}}. Its terms take {share} of the degrees of freedom,
            and {error_df, plural, one {# is} other {# are}} left for error.`,
            { parameters, runs, share: figure(df_efficiency, "percent", "df_efficiency"), error_df },
          ),
          overall,
        ),
      ),
      terms.length > MOST_UNFOLDED ? fold(say("Each term"), [table]) : table,
      ...oneAtATime(found),
    ];
    return [{ id: "economy", title, blocks }];
  },
};
