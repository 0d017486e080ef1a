import type { MeansTable, TermName } from "../../../engine/engine.ts";
import { figure, term, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { CONTROL, ofTerm, PROCEDURE, PROCEDURES, UNIT_FACTOR, WITHIN } from "../../blocks/comparison-options.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { meansOf, meansPrecision, meansTable } from "../../blocks/means-blocks.ts";
import { counted, paragraph, text } from "../../compose.ts";
import type { Block, Control } from "../../section.ts";
import { chosenTerm, termControl } from "./means.ts";

const MOST_CHARTED = 45;
const MOST_DOTTED = 15;

/** The factors within whose levels the chosen term's means can be compared. */
function otherFactors(context: AnalysisContext): TermName[] {
  const chosen = chosenTerm(context)?.id;
  if (context.overview.block_terms.some(({ id }) => id === chosen)) return [];
  const factors = context.overview.terms.filter(
    ({ name, numeric, derived }) => name.factors.length === 1 && !numeric && !derived,
  );
  return factors.map(({ name }) => name).filter(({ id }) => id !== chosen);
}

/** Nothing when the choice has become the term itself. */
export function chosenWithin(context: AnalysisContext): TermName | undefined {
  const { within } = context.asked;
  return within?.id === chosenTerm(context)?.id ? undefined : within;
}

export function withinControls(context: AnalysisContext): Control[] {
  const choices = otherFactors(context).map((each) => ({ value: each.id, label: termLabel(each) }));
  const within = {
    choices: [{ value: "", label: "Averaged over the others" }, ...choices],
    value: chosenWithin(context)?.id ?? "",
  };
  return [...termControl(context), ...(choices.length ? [context.control(WITHIN, within)] : [])];
}

const comparedMeans = (context: AnalysisContext) => meansOf(context, chosenTerm(context), chosenWithin(context));

function verdict(table: MeansTable): Block {
  const { procedure, pair_count, differing, allowance, control } = table.comparisons;
  const [name, protection] = PROCEDURES[procedure];
  const pairs = control ? `${counted(pair_count, "comparison")} with ${control}` : counted(pair_count, "pair");
  const needed =
    allowance === null ? "" : text` A difference must pass ${figure(allowance, meansPrecision(table), "allowance")}.`;
  return paragraph(
    text`By ${name} at the ${figure(1 - table.confidence, "percent", "level")} level, ${differing || "none"} of ${pairs} ${differing > 1 ? "differ" : "differs"}.${needed} ${protection}`,
  );
}

function pairsTable(context: AnalysisContext, table: MeansTable): Block {
  const { pairs, procedure, notes } = table.comparisons;
  const precision = meansPrecision(table);
  const joint = procedure === "lsd" ? "" : "The P values, and any intervals, allow for the number of comparisons.";
  return figureTable(
    pairs,
    [
      words(termLabel(chosenWithin(context)), ({ within }) => within),
      words("Pair", ({ first, second }) => `${first} − ${second}`),
      figures("Difference", ({ difference }) => difference, precision, "difference"),
      figures("SE", ({ sed }) => sed, precision, "sed"),
      figures("df", ({ df }) => df, "df", "df"),
      figures("t", ({ t }) => t, { decimals: 2 }, "t"),
      figures("P", ({ p }) => p, "p", "p"),
      figures("from", ({ lower }) => lower, precision, "interval"),
      figures("to", ({ upper }) => upper, precision, "interval"),
    ],
    { row: ({ differs }) => markedIf(differs), notes: [joint, ...notes].filter(Boolean) },
  );
}

function charts({ overview }: AnalysisContext, { comparisons, means, reference_curve: curve }: MeansTable): Block[][] {
  const points = comparisons.pairs.map(({ within, first, second, difference, lower, upper, differs }) => ({
    label: `${within && `${within}: `}${first} − ${second}`,
    ...{ difference, lower, upper, differs },
  }));
  const differences: Block = {
    kind: "chart",
    chart: { type: "differences", data: { x: `Difference in ${overview.response}`, points } },
    title: "Differences between means",
    description: `${comparisons.differing} of ${counted(points.length, "difference")} are significant.`,
    caption: "Solid points are significant.",
  };
  const dots = means.flatMap(({ levels, mean }) => (mean === null ? [] : [{ label: levels.join(", "), x: mean }]));
  const curves = [{ label: "t", x: curve.x, y: curve.height }];
  const reference: Block = {
    kind: "chart",
    chart: { type: "curves", data: { x: overview.response, y: "Relative chance", curves, points: dots } },
    title: "The means against their error",
    description: "The means on one axis, with a t curve that is scaled by their standard error.",
    caption: "Slide the curve along in your mind: means that cannot fit under it together probably differ.",
  };
  return [
    ...(points.length <= MOST_CHARTED ? [[differences]] : []),
    ...(curve.x.length && dots.length <= MOST_DOTTED ? [[reference]] : []),
  ];
}

export const comparisonsTopic: AnalysisTopic = {
  id: "comparisons",
  title: "Comparisons",
  summary: "Which means differ, and by how much?",
  placement: "demand",
  needs: [],
  options: [PROCEDURE, WITHIN, CONTROL, UNIT_FACTOR],
  applies: (context) => chosenTerm(context) !== undefined,
  async json(context) {
    const { term, seds, comparisons } = await comparedMeans(context);
    const { procedure, pairs, allowance, ranges, control } = comparisons;
    return { comparisons: { term, procedure, control: control || null, pairs, seds, allowance, ranges } };
  },
  async build(context) {
    const table = await comparedMeans(context);
    const { pairs, control, ranges, notes } = table.comparisons;
    const levels = [...new Set([control, ...pairs.map(({ first }) => first)])].map((value) => ({
      value,
      label: value,
    }));
    const controls = [
      ...withinControls(context),
      context.control(PROCEDURE),
      ...(control ? [context.control(ofTerm(CONTROL, chosenTerm(context)), { choices: levels, value: control })] : []),
      ...(context.model.scale.kind === "identity" ? [context.control(UNIT_FACTOR)] : []),
    ];
    const rangesTable = figureTable(ranges, [
      figures("Means spanned", ({ span }) => span, "df", "span"),
      {
        ...figures("", ({ range }) => range, meansPrecision(table)),
        heading: term("Least significant range", "allowance"),
      },
    ]);
    const found: Block[] = [
      verdict(table),
      ...(chosenWithin(context) ? [meansTable(context, table)] : []),
      pairsTable(context, table),
      ...(ranges.length ? [rangesTable] : []),
      { kind: "beside", parts: charts(context, table) },
    ];
    const blocks: Block[] = [{ kind: "controls", controls }, ...(pairs.length ? found : notes.map(paragraph))];
    return [{ id: "comparisons", title: `Comparisons of ${termLabel(chosenTerm(context))}`, blocks }];
  },
};
