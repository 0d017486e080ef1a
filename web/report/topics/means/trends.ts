import type { TermName } from "../../../engine/engine.ts";
import { say, termLabel } from "../../../language/say.ts";
import type { TextOption } from "../../../project/options.ts";
import { type AnalysisContext, type AnalysisTopic, termsByEvidence } from "../../analysis.ts";
import { chosenTerm } from "../../blocks/chosen-term.ts";
import { figureOf } from "../../blocks/figure/figure.ts";
import { meansOf } from "../../blocks/means-blocks.ts";
import { DEGREE, trendInWords, trendsOf, trendTestsTable } from "../../blocks/trends.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

const TREND_OF: TextOption = {
  kind: "text",
  key: "trend-of",
  label: say("Trend with"),
  help: say("The factor, with numbers for levels, along which to draw a trend."),
  default: "",
};

const TREND_BY: TextOption = {
  kind: "text",
  key: "trend-by",
  label: say("A curve for each level of"),
  help: say("Without it, the factor that interacts with the trend's. Name the trend's own factor for a single curve."),
  default: "",
};

const MOST_LEVELS = 60;

const candidates = ({ overview, columns }: AnalysisContext) =>
  termsByEvidence(overview).filter(
    ({ has_numbers, random, factors }) =>
      has_numbers && !random && (columns.find(({ name }) => name === factors[0])?.distinct ?? 0) <= MOST_LEVELS,
  );

/** The factor of the trend, its interactions with other factors, and the term that is shown. */
export function chosenTrend(context: AnalysisContext) {
  const { get, overview, confidence } = context;
  const all = candidates(context);
  const amounts = all.filter(({ is_amount }) => is_amount);
  const main =
    all.find(({ factors }) => factors[0] === get(TREND_OF)) ??
    amounts.find(({ factors }) => chosenTerm(context)?.factors.includes(factors[0] ?? "")) ??
    amounts[0] ??
    all[0];
  const factor = main?.factors[0] ?? "";
  const interactions = termsByEvidence(overview).filter(
    ({ factors, slices, numeric, random, past_limit }) =>
      factors.includes(factor) && factors.length <= 3 && slices.id && !numeric && !random && !past_limit,
  );
  const clear = interactions
    .filter(({ test }) => (test.p ?? 1) < 1 - confidence)
    .sort((a, b) => b.factors.length - a.factors.length);
  const by = get(TREND_BY);
  const asked = by === factor ? main : interactions.find(({ factors }) => factors.length === 2 && factors.includes(by));
  return { factor, main: main?.name, interactions, shown: (asked ?? clear[0] ?? main)?.name };
}

export const trendsTopic: AnalysisTopic = {
  id: "trends",
  title: say("Trends"),
  summary: say("Regression on doses and other amounts, through their means"),
  placement: "demand",
  needs: [],
  options: [TREND_OF, TREND_BY, DEGREE],
  applies: (context) => candidates(context).length > 0,
  async json(context) {
    const { factor, main, shown, interactions } = chosenTrend(context);
    const other = shown === main ? interactions[0]?.name : main;
    const trends = [];
    for (const term of [shown, other].filter((each): each is TermName => each !== undefined)) {
      const found = await trendsOf(context, factor, term);
      const about = { term: factor, by: found.within.join(":") || null, is_shown: term === shown };
      trends.push(
        ...found.trends.map(({ at, curve: _, ...rest }) => ({ ...about, level: at.join(":") || null, ...rest })),
      );
    }
    return { trends };
  },
  async build(context) {
    const { factor, shown, interactions } = chosenTrend(context);
    if (!shown) return [];
    const [found, table] = [await trendsOf(context, factor, shown), await meansOf(context, shown)];
    const choice = (value: string) => ({ value, label: value });
    const factors = candidates(context).map(({ name }) => choice(termLabel(name)));
    const others = interactions.flatMap(({ factors: own }) =>
      own.length === 2 ? own.filter((each) => each !== factor) : [],
    );
    const choices = [
      { value: "", label: say("Whatever interacts") },
      { value: factor, label: say("Nothing: one curve") },
      ...others.map(choice),
    ];
    const controls = [
      ...(factors.length > 1 ? [context.control(TREND_OF, { choices: factors, value: factor })] : []),
      ...(others.length ? [context.control(TREND_BY, { choices })] : []),
      context.control(DEGREE),
    ];
    const isLowered = (context.get(DEGREE) ?? 0) > found.most_degree;
    const drawn: Block[] = [
      ...found.trends.map((trend) => paragraph(trendInWords(context, table, found, trend))),
      await figureOf(context, shown, factor),
      trendTestsTable(context, found),
    ];
    const blocks: Block[] = [
      { kind: "controls", controls },
      ...(isLowered
        ? [note(say("The levels of {factor} allow a degree of {most} at most.", { factor, most: found.most_degree }))]
        : []),
      ...(found.trends.length ? drawn : [note(say("A trend needs three means that can be estimated."))]),
    ];
    return [{ id: "trends", title: say("Trends with {factor}", { factor }), blocks }];
  },
};
