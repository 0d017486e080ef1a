// The tables of a fitted curve.
import type { CurveFigure, CurveForm, CurveQuantity, CurveStudy, FTest } from "../../../engine/engine.ts";
import { figure, listed, rounded, say, term } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext } from "../../analysis.ts";
import { explanationKey, formOf, isSigmoid, precisionOf } from "../../blocks/curves.ts";
import { figureTable, type TableColumn, testColumns, words } from "../../blocks/figure-table.ts";
import type { Block } from "../../section.ts";

const quantityName = (quantity: CurveQuantity, form: CurveForm, percent: number | null = null): Text =>
  ({
    lower: say("Lower limit"),
    upper: say("Upper limit"),
    ed50: say("ED50"),
    slope: isSigmoid(form) ? say("Slope") : say("Slope at dose 0"),
    intercept: say("At dose 0"),
    plateau: form === "mitscherlich" ? say("Limit") : say("Plateau"),
    join: say("Dose at the plateau"),
    rate: say("Rate"),
    effective_dose: say("ED{percent}", { percent: rounded(percent ?? 50, "exact") }),
    optimum: say("Economic optimum"),
    response: say("Response at the optimum"),
    potency: say("Relative potency"),
  })[quantity];

/** Each row has the digits that its own standard error warrants. */
function estimateColumns({ confidence }: AnalysisContext): TableColumn<CurveFigure>[] {
  const column = (heading: Text, key: "se" | "lower" | "upper", explain: string): TableColumn<CurveFigure> => ({
    heading: term(heading, explain),
    cell: (each) => (each[key] === null ? null : figure(each[key], precisionOf(each), explain)),
  });
  const level = { level: rounded(confidence, "stated_percent") };
  return [
    { heading: say("Estimate"), cell: (each) => figure(each.estimate, precisionOf(each), explanationKey(each)) },
    column(say("SE"), "se", "curve_se"),
    column(say("Lower {level}", level), "lower", "interval"),
    column(say("Upper {level}", level), "upper", "interval"),
    words("", (each) =>
      each.is_outside ? say("outside the doses") : each.se === null && each.parameter !== "optimum" ? say("fixed") : "",
    ),
  ];
}

function figuresTable(context: AnalysisContext, study: CurveStudy, figures: readonly CurveFigure[], caption: Text) {
  const order = study.curves.map(({ level }) => level);
  const label = ({ parameter, percent }: CurveFigure) => quantityName(parameter, formOf(context), percent);
  return figureTable(
    figures.toSorted((a, b) => order.indexOf(a.level) - order.indexOf(b.level)),
    [words(say("Quantity"), label), ...estimateColumns(context)],
    { caption, group: ({ level }) => (order.length > 1 ? level : "") },
  );
}

export function parametersTable(context: AnalysisContext, study: CurveStudy): Block {
  const form = formOf(context);
  const shape = {
    log_logistic: say("The curve is lower + (upper − lower) / (1 + exp(−slope × ln(dose / ED50)))."),
    probit: say("The curve is lower + (upper − lower) × Φ(slope × ln(dose / ED50))."),
    linear_plateau: say("The curve is a straight line until it reaches the plateau, and is level from there."),
    quadratic_plateau: say("The curve is a parabola until it turns at the plateau, and is level from there."),
    mitscherlich: say("The curve is limit − (limit − response at dose 0) × exp(−rate × dose)."),
  }[form];
  return { ...figuresTable(context, study, study.parameters, say("Parameters")), notes: [shape, ...study.notes] };
}

export function dosesTable(context: AnalysisContext, study: CurveStudy): Block {
  const figures = [...study.effective_doses, ...study.optima];
  const notes = [say("ED10 is the dose that makes 10% of the change from dose 0 to the curve's limit, and so on.")];
  return { ...figuresTable(context, study, figures, say("Effective doses")), notes };
}

export function potencyTable(context: AnalysisContext, { potencies, factors, curves }: CurveStudy): Block[] {
  if (potencies.length === 0) return [];
  const first = curves[0]?.level ?? "";
  const notes = [
    say(
      "This is the ED50 of {first} over the level's own, so above 1 less of a dose does as much. It holds at every response only where the curves are otherwise alike.",
      { first },
    ),
  ];
  const columns = [words<CurveFigure>(listed(factors), ({ level }) => level), ...estimateColumns(context)];
  return [figureTable(potencies, columns, { caption: say("Potency relative to {first}", { first }), notes })];
}

export function testsTable(context: AnalysisContext, study: CurveStudy): Block[] {
  const { lack_of_fit, differences, is_of_means } = study;
  const rows: { label: Text; isPart?: boolean; test: FTest | null }[] = [
    ...differences.map(({ parameter, test }) => ({
      label: parameter ? quantityName(parameter, formOf(context)) : say("Between the curves"),
      isPart: parameter !== null,
      test,
    })),
    ...(lack_of_fit ? [{ label: term(say("Lack of fit"), "curve_misfit"), test: lack_of_fit }] : []),
  ];
  if (!rows.some(({ test }) => test)) return [];
  const notes = [
    differences.length > 1
      ? say("Each parameter is compared between the curves with the others left free to differ.")
      : "",
    rows.some(({ test }) => !test) ? say("An empty row is for curves that cannot be fitted with that in common.") : "",
    is_of_means ? say("The error df are approximate, since the means have errors of more than one size.") : "",
  ].filter(Boolean);
  type Row = (typeof rows)[0];
  return [
    figureTable(rows, [words<Row>(say("Test"), ({ label }) => label), ...testColumns<Row>(({ test }) => test)], {
      caption: say("Tests"),
      row: ({ isPart }) => (isPart ? { role: "part" } : {}),
      notes,
    }),
  ];
}
