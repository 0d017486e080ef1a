import { figure, pValue, term, termLabel } from "../../../language/say.ts";
import type { ChoiceOption, TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { optimismNotes, twoLevelFactors } from "../../blocks/screening.ts";
import { note, paragraph, precisionFor, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

const TIME: TextOption = {
  kind: "text",
  key: "time",
  label: "Time",
  help: "The column that gives each run's time or place in the order. Without one, the order of the rows.",
  default: "",
};

const DRIFT: ChoiceOption<"linear" | "quadratic"> = {
  kind: "choice",
  key: "drift",
  label: "Trend",
  help: "The drift in time to adjust two-level effects for.",
  choices: [
    { value: "linear", label: "Linear" },
    { value: "quadratic", label: "Linear and quadratic" },
  ],
  default: "quadratic",
};

function trendRequest({ get, model, columns }: AnalysisContext) {
  const time =
    get(TIME) ||
    (columns.find((column) => column.numeric && column.missing === 0 && /^(run|order|run.?order)$/i.test(column.name))
      ?.name ??
      "");
  return { model, time, degree: get(DRIFT) === "linear" ? 1 : 2 };
}

export const trendTopic: AnalysisTopic = {
  id: "trend",
  title: "Adjustment for trend",
  summary: "The effects, were the response drifting in time",
  placement: "demand",
  needs: ["strata"],
  options: [TIME, DRIFT],
  applies: async (context) => context.overview.runs > 3 && (await twoLevelFactors(context)).length > 1,
  json: async (context) => ({ trend: await context.call("trend", trendRequest(context)) }),
  async build(context) {
    const request = trendRequest(context);
    const { effects, trends, notes } = await context.call("trend", request);
    const errors = effects.map(({ se }) => se);
    const precision = errors.some(Boolean)
      ? precisionFor(errors)
      : precisionFor([Math.max(...effects.map(({ unadjusted }) => Math.abs(unadjusted ?? 0)))], 4);
    const factors = await twoLevelFactors(context);
    const times = context.columns.filter(
      (column) =>
        column.numeric &&
        column.distinct > 2 &&
        column.name !== context.model.response &&
        !factors.includes(column.name),
    );
    const choices = [
      ...(request.time && !context.get(TIME) ? [] : [{ value: "", label: "The order of the rows" }]),
      ...times.map((column) => ({ value: column.name, label: column.name })),
    ];
    const columns = (
      [
        ["linear", "r², linear", { decimals: 2 }, "trend_share"],
        ["quadratic", "r², quadratic", { decimals: 2 }, "trend_share"],
        ["unadjusted", "Effect", precision, "effect"],
        ["adjusted", "Adjusted", precision, "effect"],
        ["se", "SE", precision, "se"],
        ["p", "P", "p", "p"],
        ["efficiency", "Efficiency", { decimals: 2 }, "plan_efficiency"],
      ] as const
    ).filter(([key]) => effects.some((effect) => effect[key] !== null));
    const slopes = trends.map(
      ({ name: degree, estimate, p }) =>
        text`The ${degree} coefficient is ${figure(estimate, { digits: 3 }, "trend")}${p === null ? "" : text` (${pValue(p)})`}. `,
    );
    const blocks: Block[] = [
      { kind: "controls", controls: [context.control(TIME, { choices, value: request.time }), context.control(DRIFT)] },
      ...(slopes.length ? [paragraph(slopes)] : []),
      {
        kind: "table",
        headings: ["Term", ...columns.map(([, heading, , explain]) => term(heading, explain))],
        rows: effects.map((effect) => ({
          cells: [termLabel(effect.term), ...columns.map(([key, , digits]) => figure(effect[key], digits))],
        })),
        notes: ["r² is the share of an effect's contrast that follows the trend.", ...optimismNotes(context)],
      },
      ...notes.map(note),
    ];
    return [{ id: "trend", title: "Adjustment for trend", blocks }];
  },
};
