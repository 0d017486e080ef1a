// The curve that the user has chosen, and what it shows in words.

import { type CurveFigure, type CurveForm, type CurveStudy, Refusal } from "../../engine/engine.ts";
import { figure, listed, name, pValue, say, sentences } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import type { ChoiceOption, NumberOption, TextOption } from "../../project/options.ts";
import { numbersIn } from "../../project/typed-numbers.ts";
import { type AnalysisContext, shownResults } from "../analysis.ts";
import { confidenceLevel, paragraph, precisionFor, warning } from "../compose.ts";
import type { Block } from "../section.ts";
import { unlessRefused } from "../topic.ts";
import { hyphened, unhyphened } from "./comparison-options.ts";
import { levelCount } from "./level-count.ts";

const FEWEST_DOSES = 4;
const MOST_CURVES_TOLD = 4;

export const DOSE: TextOption = {
  kind: "text",
  key: "dose",
  label: say("Dose"),
  help: say("The column of the doses or rates that a curve is fitted to."),
  default: "",
};

export const CURVE: ChoiceOption<"none" | Parameters<typeof unhyphened<CurveForm>>[0]> = {
  kind: "choice",
  key: "curve",
  label: say("Curve"),
  help: say("The shape of the response to the dose."),
  choices: [
    { value: "none", label: say("None") },
    { value: "log-logistic", label: say("Log-logistic") },
    { value: "probit", label: say("Probit") },
    { value: "linear-plateau", label: say("Linear plateau") },
    { value: "quadratic-plateau", label: say("Quadratic plateau") },
    { value: "mitscherlich", label: say("Mitscherlich") },
  ],
  default: "none",
};

const number = (key: string, label: Text, help: Text): NumberOption<null> => ({
  ...{ kind: "number", default: null },
  ...{ key, label, help },
});

export const CURVE_LOWER = number(
  "curve-lower",
  say("Known lower limit"),
  say("The lowest response of a curve, such as 0, where it is not to be estimated."),
);
export const CURVE_UPPER = number(
  "curve-upper",
  say("Known upper limit"),
  say("The highest response of a curve, such as 100, where it is not to be estimated."),
);
export const PRICE_RATIO = number(
  "price-ratio",
  say("Price ratio"),
  say("The cost of one unit of dose over the price of one unit of response, for the economic optimum."),
);

export const EFFECTIVE: TextOption = {
  kind: "text",
  key: "ed",
  hasNumbers: true,
  label: say("Other effective doses, %"),
  help: say('Shares of the change whose doses are wanted besides 10, 50 and 90: "25, 95".'),
  default: "",
};

export const hasCurve = ({ get }: AnalysisContext) => get(CURVE) !== "none";
export function formOf({ get }: AnalysisContext): CurveForm {
  const chosen = get(CURVE);
  return chosen === "none" ? "log_logistic" : unhyphened<CurveForm>(chosen);
}

export const isSigmoid = (form: CurveForm) => form === "log_logistic" || form === "probit";

/** The treatment columns that could be doses. Those that start at 1 may only number their levels, and come last. */
export function doseColumns(context: AnalysisContext): string[] {
  const { columns, treated, model } = context;
  const isDose = ({ name, numeric, levels }: (typeof columns)[0]) =>
    numeric && treated.includes(name) && Number(levels[0]) >= 0 && levelCount(context, name) >= FEWEST_DOSES;
  return columns
    .filter(
      (column) => isDose(column) && ![...model.random, ...model.covariates, ...model.mixture].includes(column.name),
    )
    .sort((a, b) => Number(a.levels[0] === "1") - Number(b.levels[0] === "1"))
    .map((column) => column.name);
}

/** In "25,95" the comma parts two percentages, as it does in any list of the command's. */
function percentsIn(typed: string): number[] {
  return numbersIn(typed.replace(/,(?=\d\d)/g, ", ")).map((each) => {
    if (Number.isFinite(Number(each))) return Number(each);
    throw new Refusal(say('"{typed}" is not a percentage. Give numbers such as 25, 95.', { typed: each }));
  });
}

export async function curvesOf(context: AnalysisContext, form = formOf(context)): Promise<CurveStudy> {
  const { get, confidence } = context;
  const dose = get(DOSE) || doseColumns(context)[0];
  if (!dose) {
    throw new Refusal(
      say("A curve needs a treatment with at least {count} doses, which are numbers from 0 up. Name its column.", {
        count: FEWEST_DOSES,
      }),
    );
  }
  const [lower, upper, price_ratio] = [get(CURVE_LOWER), get(CURVE_UPPER), get(PRICE_RATIO)];
  const percents = percentsIn(get(EFFECTIVE));
  const options = { dose, form, lower, upper, price_ratio, percents, confidence };
  return context.call("curves", { ...context.fit, options });
}

/** Null where no curve has been chosen, or none can be given. */
export async function soundCurvesOf(context: AnalysisContext): Promise<CurveStudy | null> {
  const study = hasCurve(context) ? await unlessRefused(curvesOf(context)) : null;
  return study instanceof Refusal ? null : study;
}

/** What its standard error warrants, short of the digits that an exact fit would give. */
export const precisionOf = ({ se, estimate }: CurveFigure): Precision =>
  se === null ? { most: 4 } : precisionFor([Math.max(se, 1e-5 * Math.abs(estimate))]);

export const explanationKey = ({ parameter }: CurveFigure) =>
  ({
    ...{ lower: "curve_limit", upper: "curve_limit", intercept: "curve_limit", plateau: "curve_limit" },
    ...{ ed50: "effective_dose", effective_dose: "effective_dose", join: "curve_join" },
    ...{ slope: "curve_slope", rate: "curve_slope", potency: "potency" },
    ...{ optimum: "economic_optimum", response: "economic_optimum" },
  })[parameter];

const estimateOf = (each: CurveFigure | undefined) =>
  each ? figure(each.estimate, precisionOf(each), explanationKey(each)) : "";

function withLimits({ confidence }: AnalysisContext, each: CurveFigure | undefined): Text {
  if (!each || each.lower === null || each.upper === null) return estimateOf(each);
  return say(
    "{value} ({confidence} limits {lower} to {upper}{isOutside, select, true {, outside the doses tried} other {}})",
    {
      value: estimateOf(each),
      confidence: confidenceLevel(confidence),
      lower: figure(each.lower, precisionOf(each), "interval"),
      upper: figure(each.upper, precisionOf(each), "interval"),
      isOutside: each.is_outside,
    },
  );
}

function curveInWords(context: AnalysisContext, study: CurveStudy, { level, rises }: CurveStudy["curves"][0]): Text {
  const form = formOf(context);
  const own = (wanted: CurveFigure["parameter"], figures = study.parameters) =>
    figures.findLast((each) => each.level === level && each.parameter === wanted && (each.percent ?? 90) === 90);
  const [start, end] = isSigmoid(form)
    ? [own(rises ? "lower" : "upper"), own(rises ? "upper" : "lower")]
    : [own("intercept"), own("plateau")];
  const shared = {
    ...{ isOne: study.curves.length === 1, level: name(level), y: name(shownResults(context.overview)) },
    ...{ rises, start: estimateOf(start), end: estimateOf(end), dose: name(study.dose) },
  };
  const shape = isSigmoid(form)
    ? say(
        `{isOne, select, true {The} other {For {level}, the}} curve of {y} {rises, select, true {rises} other {falls}}
        from {start} toward {end}, and is halfway at {dose} {at}.`,
        { ...shared, at: withLimits(context, own("ed50")) },
      )
    : form === "mitscherlich"
      ? say(
          `{isOne, select, true {The} other {For {level}, the}} curve of {y} {rises, select, true {rises} other {falls}}
          from {start} toward {end}, and is nine tenths of the way at {dose} {at}.`,
          { ...shared, at: withLimits(context, own("effective_dose", study.effective_doses)) },
        )
      : say(
          `{isOne, select, true {The} other {For {level}, the}} curve of {y} {rises, select, true {rises} other {falls}}
          from {start} to a plateau of {end}, which it reaches at {dose} {at}.`,
          { ...shared, at: withLimits(context, own("join")) },
        );
  const best = own("optimum", study.optima);
  if (!best) return shape;
  return sentences(
    shape,
    best.estimate === 0
      ? say("At these prices no dose pays for itself.")
      : say("At these prices the dose that pays best is {at}.", { at: withLimits(context, best) }),
  );
}

function differenceInWords({ confidence }: AnalysisContext, { differences, factors }: CurveStudy): Text {
  const test = differences[0]?.test;
  if (!test) return "";
  const given = { factors: listed(factors.map(name)), p: pValue(test.p) };
  return test.p < 1 - confidence
    ? say("The curves differ with {factors} ({p}).", given)
    : say("The curves do not clearly differ with {factors} ({p}).", given);
}

const RISING_TO_A_LIMIT = ["linear_plateau", "quadratic_plateau", "mitscherlich"] as const;

const lacksFit = ({ confidence }: AnalysisContext, { lack_of_fit }: CurveStudy) =>
  (lack_of_fit?.p ?? 1) < 1 - confidence;

/** The dose that each curve advises: the one that pays best, or without prices the one that reaches the plateau. */
const advisedDoses = ({ optima, parameters }: CurveStudy) =>
  (optima.length ? optima : parameters).filter(({ parameter }) => parameter === "optimum" || parameter === "join");

/** Other shapes that have no clear lack of fit, and advise a dose beyond the limits of this one's. */
async function rivalShapes(context: AnalysisContext, study: CurveStudy): Promise<Block[]> {
  const [own, form] = [advisedDoses(study), formOf(context)];
  const items: Text[] = [];
  for (const other of own.length && !isSigmoid(form) ? RISING_TO_A_LIMIT.filter((each) => each !== form) : []) {
    const rival = await unlessRefused(curvesOf(context, other));
    if (rival instanceof Refusal || lacksFit(context, rival)) continue;
    const doses = advisedDoses(rival).filter(({ level, estimate }) =>
      own.some(
        (each) => each.level === level && (estimate < (each.lower ?? -Infinity) || estimate > (each.upper ?? Infinity)),
      ),
    );
    const sizes = doses.map((each) =>
      study.curves.length > 1
        ? say("{size} for {place}", { size: estimateOf(each), place: name(each.level) })
        : estimateOf(each),
    );
    const shape = CURVE.choices.find(({ value }) => value === hyphened(other))?.label ?? "";
    if (sizes.length) items.push([listed(sizes, MOST_CURVES_TOLD), " (", shape, ")"]);
  }
  const doubt = say(
    "Those limits hold only if this shape is right. Other shapes show no clear lack of fit, and put that dose at {doses}.",
    { doses: listed(items) },
  );
  return items.length ? [warning(doubt)] : [];
}

/** What leads the conclusion once a curve has been fitted. */
export async function curveFindings(context: AnalysisContext): Promise<Block[]> {
  const study = await soundCurvesOf(context);
  if (!study) return [];
  const { curves, lack_of_fit } = study;
  const told = curves.length > MOST_CURVES_TOLD ? [] : curves.map((each) => curveInWords(context, study, each));
  const [lead, ...rest] = [differenceInWords(context, study), ...told].filter(Boolean);
  const blocks: Block[] = lead ? [{ kind: "paragraph", lead: true, text: lead }, ...rest.map(paragraph)] : [];
  if (!lack_of_fit || !lacksFit(context, study))
    return [...blocks, ...(told.length ? await rivalShapes(context, study) : [])];
  const misses = say(
    "The curve misses the means at the doses by more than their errors explain ({p}), so its figures may mislead. Try another curve.",
    { p: pValue(lack_of_fit.p) },
  );
  return [...blocks, warning(misses)];
}

export async function curveMethods(context: AnalysisContext): Promise<Text> {
  const study = await soundCurvesOf(context);
  if (!study) return "";
  const { get, has, grouped, model } = context;
  const known = [get(CURVE_LOWER), get(CURVE_UPPER)].flatMap((limit) =>
    limit === null ? [] : [figure(limit, "exact", "given")],
  );
  const ratio = get(PRICE_RATIO);
  return sentences(
    say(
      `A {form, select, log_logistic {log-logistic} probit {probit} linear_plateau {linear-plateau} quadratic_plateau
      {quadratic-plateau} other {Mitscherlich}} curve in {dose} was fitted{isOne, select, true {} other { for each level of
      {factors}}} by {method, select, means {generalized least squares on the means, with their covariances from the
      design} likelihood {maximum likelihood} other {nonlinear least squares}}.`,
      {
        ...{ form: formOf(context), dose: study.dose, isOne: study.curves.length === 1 },
        factors: listed(study.factors),
        method: study.is_of_means ? "means" : has("distribution") ? "likelihood" : "squares",
      },
    ),
    grouped.length + model.covariates.length > 0 && !study.is_of_means
      ? say("The curve was adjusted for fixed effects of {columns}.", {
          columns: listed([...grouped, ...model.covariates]),
        })
      : "",
    known.length
      ? say("{count, plural, one {One limit was} other {Its limits were}} held at {limits}.", {
          count: known.length,
          limits: listed(known),
        })
      : "",
    ...study.notes,
    ratio === null
      ? ""
      : say("The economic optimum was found for a price ratio of {ratio}.", { ratio: figure(ratio, "exact", "given") }),
    say("Confidence limits were by the delta method, on the log scale for effective doses."),
  );
}
