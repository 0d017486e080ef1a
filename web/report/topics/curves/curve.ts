import { type CurveStudy, Refusal } from "../../../engine/engine.ts";
import { figure, listed, name, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { type AnalysisContext, type AnalysisTopic, shownResults } from "../../analysis.ts";
import {
  CURVE,
  CURVE_LOWER,
  CURVE_UPPER,
  curvesOf,
  DOSE,
  doseColumns,
  EFFECTIVE,
  formOf,
  hasCurve,
  isSigmoid,
  PRICE_RATIO,
} from "../../blocks/curves.ts";
import { confidenceLevel, fold, paragraph, screenOnly, warning } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";
import { dosesTable, parametersTable, potencyTable, testsTable } from "./tables.ts";

const OPTIONS = [DOSE, CURVE, EFFECTIVE, PRICE_RATIO, CURVE_LOWER, CURVE_UPPER];
const MOST_CURVES_OPEN = 3;

const isInsistedOn = ({ insisted }: AnalysisContext) =>
  OPTIONS.some(({ key }) => key in insisted) && insisted[CURVE.key] !== "none";

function studyOf(context: AnalysisContext): Promise<CurveStudy> {
  if (hasCurve(context)) return curvesOf(context);
  const names = listed(CURVE.choices.slice(1).map(({ value }) => value));
  throw new Refusal(say("No curve is chosen. Give --curve, whose shapes are {names}.", { names }));
}

function choosing(context: AnalysisContext): Block & { kind: "controls" } {
  const candidates = doseColumns(context);
  const value = context.get(DOSE) || (candidates[0] ?? "");
  const choices = [...new Set([...candidates, value])].map((each) => ({ value: each, label: each }));
  const dose = choices.length > 1 ? [context.control(DOSE, { choices, value })] : [];
  return { kind: "controls", controls: [...dose, context.control(CURVE)] };
}

function chartOf(context: AnalysisContext, { dose, factors, curves, runs }: CurveStudy): ChartBlock {
  const isLog = isSigmoid(formOf(context));
  const y = shownResults(context.overview);
  const points = runs.map(({ row, curve, dose: x, y }) => ({
    ...{ row, curve, ...(curves.length > 1 && { series: curves[curve]?.level }) },
    ...{ x, y },
  }));
  const caption = sentences(
    say("The points are the runs, and each band holds the {confidence} limits of its curve.", {
      confidence: confidenceLevel(context.confidence),
    }),
    isLog ? say("The doses are on a logarithmic scale.") : "",
  );
  return {
    kind: "chart",
    chart: { type: "doseResponse", data: { x: dose, y, by: listed(factors), isLog, curves, points } },
    title: say("{y} against {dose}", { y, dose }),
    description: caption,
    caption,
  };
}

function errorInWords({ has }: AnalysisContext, { is_of_means, dispersion, df }: CurveStudy): Text {
  if (is_of_means)
    return say("The curve is fitted to the means at each dose, with the errors and the df that the design gives them.");
  if (!Number.isFinite(df)) return "";
  const errorDf = figure(df, "df", "error_df");
  return has("distribution")
    ? say("The limits allow for a dispersion about the curve of {dispersion}, on {df} df.", {
        dispersion: figure(dispersion, { digits: 3 }, "curve_error"),
        df: errorDf,
      })
    : say("The residual variance about the curve is {variance}, on {df} df.", {
        variance: figure(dispersion, { digits: 3 }, "curve_error"),
        df: errorDf,
      });
}

export const curveTopic: AnalysisTopic = {
  id: "curve",
  title: say("Dose-response curve"),
  placement: "first",
  needs: [],
  options: OPTIONS,
  applies: (context) => hasCurve(context) || isInsistedOn(context),
  async json(context) {
    const { parameters, effective_doses, potencies, optima, differences, ...study } = await studyOf(context);
    const { dose, factors, lack_of_fit, dispersion, df, is_of_means, notes } = study;
    return {
      curve: parameters,
      effective_doses,
      relative_potency: potencies,
      economic_optimum: optima,
      curve_tests: differences.map(({ parameter, test }) => ({ parameter, ...test })),
      curve_fit: { form: context.get(CURVE), dose, factors, lack_of_fit, dispersion, df, is_of_means, notes },
    };
  },
  async build(context) {
    const study = await unlessRefused(studyOf(context));
    if (study instanceof Refusal && isInsistedOn(context)) throw study;
    const { controls } = choosing(context);
    const settings: Block[] = [
      { kind: "controls", controls: [...controls, ...[CURVE_LOWER, CURVE_UPPER].map((each) => context.control(each))] },
    ];
    const asked: Block = { kind: "controls", controls: [EFFECTIVE, PRICE_RATIO].map((each) => context.control(each)) };
    // The controls stay, since they hold the cure.
    if (study instanceof Refusal)
      return [{ id: "curve", title: this.title, blocks: [...settings, warning(study.text), asked] }];
    const parameters = parametersTable(context, study);
    const error = errorInWords(context, study);
    const blocks = [
      ...settings,
      chartOf(context, study),
      study.curves.length > MOST_CURVES_OPEN ? fold(say("The parameters of each curve"), [parameters]) : parameters,
      ...(error ? [paragraph(error)] : []),
      asked,
      dosesTable(context, study),
      ...testsTable(context, study),
      ...potencyTable(context, study),
    ];
    return [{ id: "curve", title: this.title, blocks }];
  },
};

export const curveChoiceTopic: AnalysisTopic = {
  id: "choose-curve",
  title: say("Fit a curve"),
  summary: say("Dose-response, ED50, plateaus and the economic optimum"),
  placement: "demand",
  needs: [],
  applies: (context) => doseColumns(context).length > 0 && context.model.distribution.kind !== "ordinal",
  build(context) {
    const dose = name(context.get(DOSE) || (doseColumns(context)[0] ?? ""));
    const items = [
      say("<b>Log-logistic</b> is an S between two limits, as with a drug or a herbicide. It gives the ED50."),
      say("<b>Probit</b> is much the same, and is traditional for the proportion killed."),
      say(
        "<b>Linear plateau</b> and <b>quadratic plateau</b> rise and then stay level, as yield does with fertilizer.",
      ),
      say("<b>Mitscherlich</b> has diminishing returns, and never quite reaches its limit."),
    ];
    const blocks: Block[] = [
      paragraph(
        say("A curve takes the levels of {dose} as amounts, and so tells you what lies between them.", { dose }),
      ),
      { kind: "list", items },
      choosing(context),
      ...(hasCurve(context) ? [screenOnly(paragraph(say("The curve is above, just after the conclusion.")))] : []),
    ];
    return [{ id: "choose-curve", title: this.title, blocks }];
  },
};
