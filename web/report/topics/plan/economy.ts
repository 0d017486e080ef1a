import type { Economy } from "../../../engine/engine.ts";
import { figure, name, term, termLabel } from "../../../language/say.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { counted, fold, paragraph, text } from "../../compose.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

const title = "Efficiency and economy";
const MOST_UNFOLDED = 16;

const economyOf = ({ call, plan }: PlanContext) =>
  call("economy", { model: { ...plan.model, response: "" }, factors: plan.factors.map((factor) => factor.name) });

function oneAtATime({ singly }: Economy): Block[] {
  if (singly.length === 0) return [];
  const table = figureTable(
    singly,
    [
      words("Factor", ({ factor }) => name(factor)),
      figures("A trial for each factor", ({ separate }) => separate, "percent", "one_at_a_time"),
      figures("One trial with a shared control", ({ shared_control }) => shared_control, "percent", "one_at_a_time"),
    ],
    { caption: "The precision of one factor at a time, against this plan's" },
  );
  return [
    { kind: "heading", text: "Against one factor at a time" },
    paragraph(
      "Here every run serves every factor. As many runs that change one factor at a time give the precision below, if the error is the same, and show no interaction.",
    ),
    table,
  ];
}

export const economyTopic: PlanTopic = {
  id: "economy",
  title,
  summary: "What the plan makes of its runs, and what one factor at a time would",
  placement: "demand",
  applies: ({ plan }) => plan.factors.length > 0 && !["", "1"].includes(plan.model.treatments),
  json: async (context) => ({ economy: await economyOf(context) }),
  async build(context) {
    const found = await economyOf(context);
    const { terms, runs, parameters, error_df, df_efficiency, efficiency, economy } = found;
    const overall =
      efficiency === null
        ? ""
        : text` The terms' mean ${term("efficiency", "plan_efficiency")} is ${figure(efficiency, "percent", "plan_efficiency")}, so the economy, that times the parameters over the runs, is ${figure(economy, "percent", "economy")}.`;
    const table = figureTable(
      terms,
      [
        words("Term", (each) => name(termLabel(each.term))),
        figures("df", ({ df }) => df, "df", "df"),
        figures("Efficiency", (each) => each.efficiency, "percent", "plan_efficiency"),
        words("Only between", ({ stratum }) => (stratum.id === "units" ? null : name(termLabel(stratum)))),
      ],
      {
        notes: [
          "Efficiency is a term's precision, with blocks and any trend fitted, against that in a complete factorial of as many runs.",
          ...(terms.some(({ stratum }) => stratum.id !== "units")
            ? ["A term that lies between blocks or whole plots also has their larger error."]
            : []),
        ],
      },
    );
    const blocks = [
      paragraph(
        text`The plan estimates ${counted(parameters, "parameter")} of interest, counting the mean, from ${counted(runs, "run")}. Its terms take ${figure(df_efficiency, "percent", "df_efficiency")} of the degrees of freedom, and ${error_df} are left for error.${overall}`,
      ),
      terms.length > MOST_UNFOLDED ? fold("Each term", [table]) : table,
      ...oneAtATime(found),
    ];
    return [{ id: "economy", title, blocks }];
  },
};
