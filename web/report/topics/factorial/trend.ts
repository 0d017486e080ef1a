import { figure, name, pValue, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { ChoiceOption, TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { timeColumnOf } from "../../blocks/run-order.ts";
import { optimismNotes, twoLevelFactors } from "../../blocks/screening.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const TIME: TextOption = {
  kind: "text",
  key: "time",
  label: say("Time"),
  help: say("The column that gives each run's time or place in the order, or “rows” if the rows are in that order."),
  default: "",
};

const DRIFT: ChoiceOption<"linear" | "quadratic"> = {
  kind: "choice",
  key: "drift",
  label: say("Trend"),
  help: say("The drift in time to adjust two-level effects for."),
  choices: [
    { value: "linear", label: say("Linear") },
    { value: "quadratic", label: say("Linear and quadratic") },
  ],
  default: "quadratic",
};

const ROWS = "rows";

/** Tables are often sorted, so the order of the rows is never taken for time unless the user says that it is. */
const timeOf = (context: AnalysisContext) => context.get(TIME) || timeColumnOf(context);

async function trendOf(context: AnalysisContext) {
  const { get, model, columns, call } = context;
  const time = timeOf(context);
  if (!time) return null;
  const isRows = time === ROWS && !columns.some(({ name }) => name === ROWS);
  return call("trend", { model, time: isRows ? "" : time, degree: get(DRIFT) === "linear" ? 1 : 2 });
}

async function trendControls(context: AnalysisContext): Promise<Block> {
  const factors = await twoLevelFactors(context);
  const value = timeOf(context);
  const times = context.columns.filter(
    ({ name, numeric, distinct }) =>
      numeric && distinct > 2 && name !== context.model.response && !factors.includes(name),
  );
  const choices = [
    ...(value ? [] : [{ value, label: say("Not known") }]),
    ...(times.some(({ name }) => name === ROWS) ? [] : [{ value: ROWS, label: say("The order of the rows") }]),
    ...times.map(({ name }) => ({ value: name, label: name })),
  ];
  return { kind: "controls", controls: [context.control(TIME, { choices, value }), context.control(DRIFT)] };
}

export const trendTopic: AnalysisTopic = {
  id: "trend",
  title: say("Adjustment for trend"),
  summary: say("The effects, were the response drifting in time"),
  placement: "demand",
  needs: ["strata"],
  options: [TIME, DRIFT],
  applies: async (context) => context.overview.runs > 3 && (await twoLevelFactors(context)).length > 1,
  json: async (context) => ({ trend: await trendOf(context) }),
  async build(context) {
    const [controls, found] = [await trendControls(context), await trendOf(context)];
    if (!found) {
      const text = say(
        "No column gives the order in which the runs were made. Choose the Time: a column, or the rows if they are in that order.",
      );
      return [{ id: "trend", title: this.title, blocks: [controls, paragraph(text)] }];
    }
    const { effects, trends, notes } = found;
    const errors = effects.map(({ se }) => se);
    const precision = errors.some(Boolean)
      ? precisionFor(errors)
      : precisionFor([Math.max(...effects.map(({ unadjusted }) => Math.abs(unadjusted ?? 0)))], 4);
    const columns = (
      [
        ["linear", say("r², linear"), { decimals: 2 }, "trend_share"],
        ["quadratic", say("r², quadratic"), { decimals: 2 }, "trend_share"],
        ["unadjusted", say("Effect"), precision, "effect"],
        ["adjusted", say("Adjusted"), precision, "effect"],
        ["se", say("SE"), precision, "se"],
        ["p", say("P"), "p", "p"],
        ["efficiency", say("Efficiency"), { decimals: 2 }, "plan_efficiency"],
      ] as const
    ).filter(([key]) => effects.some((effect) => effect[key] !== null));
    const slopes = trends.map(({ estimate, p }, i) => {
      const slope = { degree: i + 1, size: figure(estimate, { digits: 3 }, "trend") };
      if (estimate === null)
        return say("The {degree, plural, =1 {linear} other {quadratic}} coefficient cannot be estimated.", slope);
      return p === null
        ? say("The {degree, plural, =1 {linear} other {quadratic}} coefficient is {size}.", slope)
        : say("The {degree, plural, =1 {linear} other {quadratic}} coefficient is {size} ({p}).", {
            ...slope,
            p: pValue(p),
          });
    });
    const time = timeOf(context);
    const basis = time === ROWS ? "" : say("The drift is taken along {time}.", { time: name(time) });
    const blocks: Block[] = [
      controls,
      ...(basis || slopes.length ? [paragraph(sentences(basis, ...slopes))] : []),
      {
        kind: "table",
        headings: [say("Term"), ...columns.map(([, heading, , explain]) => term(heading, explain))],
        rows: effects.map((effect) => ({
          cells: [
            termLabel(effect.term),
            ...columns.map(([key, , digits]) =>
              key === "unadjusted" && effect.unadjusted === null ? say("not estimable") : figure(effect[key], digits),
            ),
          ],
        })),
        notes: [say("r² is the share of an effect's contrast that follows the trend."), ...optimismNotes(context)],
      },
      ...notes.map(note),
    ];
    return [{ id: "trend", title: say("Adjustment for trend"), blocks }];
  },
};
