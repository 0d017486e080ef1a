import type { MeansTable, TermName } from "../../../engine/engine.ts";
import { type MeanRatio, Refusal } from "../../../engine/engine.ts";
import { eitherOf, figure, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import {
  ALL_PAIRS,
  CONTROL,
  ofTerm,
  PROCEDURE,
  PROCEDURES,
  UNIT_FACTOR,
  WITHIN,
} from "../../blocks/comparison-options.ts";
import { figures, figureTable, markedIf, type TableColumn, words } from "../../blocks/figure-table.ts";
import { meansOf, meansPrecision, meansTable, slicesFor } from "../../blocks/means-blocks.ts";
import { paragraph, precisionFor } from "../../compose.ts";
import type { Block, Control } from "../../section.ts";
import { askedWithin, chosenTerm, chosenWithin, pastLimit, termControl } from "./means.ts";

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

export function withinControls(context: AnalysisContext, usual?: TermName): Control[] {
  const within = askedWithin(context);
  const offered = new Map(
    [...otherFactors(context), ...(within ? [within] : [])].map((each) => [each.id, termLabel(each)]),
  );
  const label = usual ? say("As usual: {factor}", { factor: termLabel(usual) }) : say("Averaged over the others");
  const choices = [{ value: "", label }, ...[...offered].map(([value, label]) => ({ value, label }))];
  return [
    ...termControl(context),
    ...(offered.size ? [context.control(WITHIN, { choices, value: within?.id ?? "" })] : []),
  ];
}

/** A flag that asks for Dunnett's test must be given its control; the page asks for it instead. */
async function comparedMeans(context: AnalysisContext, within: TermName | undefined) {
  const table = await meansOf(context, chosenTerm(context), within);
  const { candidates, control } = table.comparisons;
  if (candidates.length && !control && PROCEDURE.key in context.insisted) {
    throw new Refusal(
      say("Dunnett's test needs a control, and no level is named like one. Give --control with {levels}.", {
        levels: eitherOf(candidates, 8),
      }),
    );
  }
  return table;
}

function verdict(table: MeansTable, within: TermName | undefined): Block {
  const { procedure, pair_count: count, differing, allowance, control } = table.comparisons;
  const { name, protection } = PROCEDURES[procedure];
  const given = { procedure: name, level: figure(1 - table.confidence, "percent", "level"), differing, count };
  return paragraph(
    sentences(
      control
        ? say(
            `By {procedure} at the {level} level, {differing, plural, =0 {none} other {#}} of
            {count, plural, one {# comparison} other {# comparisons}} with {control}
            {differing, plural, =0 {differs} one {differs} other {differ}}.`,
            { ...given, control },
          )
        : say(
            `By {procedure} at the {level} level, {differing, plural, =0 {none} other {#}} of
            {count, plural, one {# pair} other {# pairs}} {differing, plural, =0 {differs} one {differs} other {differ}}.`,
            given,
          ),
      allowance === null
        ? ""
        : say("A difference must pass {gap}.", { gap: figure(allowance, meansPrecision(table), "allowance") }),
      within && procedure !== "lsd"
        ? say(
            "Each level of {factor} is a family of its own: the chance of a false finding is held within each, and is greater over all of them.",
            { factor: termLabel(within) },
          )
        : protection,
    ),
  );
}

/** A difference of logs as a ratio, with its limits. On other scales these columns are empty. */
export function ratioColumns<Item extends { ratio: MeanRatio | null }>(items: readonly Item[]): TableColumn<Item>[] {
  const widths = items.map(
    ({ ratio }) => ratio && ((ratio.upper ?? ratio.value) - (ratio.lower ?? 0.9 * ratio.value)) / 4,
  );
  const precision = precisionFor(widths);
  return [
    figures(say("Ratio"), ({ ratio }) => ratio?.value, precision, "ratio"),
    figures(say("from"), ({ ratio }) => ratio?.lower, precision, "interval"),
    figures(say("to"), ({ ratio }) => ratio?.upper, precision, "interval"),
  ];
}

function pairsTable(table: MeansTable, within: TermName | undefined): Block {
  const { pairs, procedure, notes, sets } = table.comparisons;
  const precision = meansPrecision(table);
  const joint = within
    ? say("The P values, and any intervals, allow for the comparisons at the same level of {factor}.", {
        factor: termLabel(within),
      })
    : sets.length
      ? say(
          "The P values, and any intervals, allow for the comparisons in the same set. No chain of blocks joins the sets.",
        )
      : say("The P values, and any intervals, allow for the number of comparisons.");
  return figureTable(
    pairs,
    [
      words(termLabel(within), (pair) => pair.within),
      words(say("Pair"), ({ first, second }) => `${first} − ${second}`),
      figures(say("Difference"), ({ difference }) => difference, precision, "difference"),
      figures(say("SE"), ({ sed }) => sed, precision, "sed"),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures("t", ({ t }) => t, { decimals: 2 }, "t"),
      figures(say("P"), ({ p }) => p, "p", "p"),
      figures(say("from"), ({ lower }) => lower, precision, "interval"),
      figures(say("to"), ({ upper }) => upper, precision, "interval"),
      ...ratioColumns(pairs),
    ],
    { row: ({ differs }) => markedIf(differs), notes: [...(procedure === "lsd" ? [] : [joint]), ...notes] },
  );
}

function charts({ overview }: AnalysisContext, { comparisons, means, reference_curve: curve }: MeansTable): Block[][] {
  const points = comparisons.pairs.map(({ within, first, second, difference, lower, upper, differs }) => ({
    label: `${within && `${within}: `}${first} − ${second}`,
    ...{ difference, lower, upper, differs },
  }));
  const differences: Block = {
    kind: "chart",
    chart: { type: "differences", data: { x: say("Difference in {y}", { y: overview.response }), points } },
    title: say("Differences between means"),
    description: say("{differing} of {count, plural, one {# difference} other {# differences}} are significant.", {
      differing: comparisons.differing,
      count: points.length,
    }),
    caption: say("Solid points are significant."),
  };
  const dots = means.flatMap(({ levels, mean }) => (mean === null ? [] : [{ label: levels.join(", "), x: mean }]));
  const curves = [{ label: say("t"), x: curve.x, y: curve.height }];
  const reference: Block = {
    kind: "chart",
    chart: { type: "curves", data: { x: overview.response, y: say("Relative chance"), curves, points: dots } },
    title: say("The means against their error"),
    description: say("The means on one axis, with a t curve that is scaled by their standard error."),
    caption: say("Slide the curve along in your mind: means that cannot fit under it together probably differ."),
  };
  return [
    ...(points.length <= MOST_CHARTED ? [[differences]] : []),
    ...(curve.x.length && dots.length <= MOST_DOTTED ? [[reference]] : []),
  ];
}

export const comparisonsTopic: AnalysisTopic = {
  id: "comparisons",
  title: say("Comparisons"),
  summary: say("Which means differ, and by how much?"),
  placement: "demand",
  needs: [],
  options: [PROCEDURE, WITHIN, ALL_PAIRS, CONTROL, UNIT_FACTOR],
  applies: (context) => chosenTerm(context) !== undefined,
  async json(context) {
    if (pastLimit(context)) return { comparisons: null };
    const { term, seds, comparisons } = await comparedMeans(context, askedWithin(context));
    const { procedure, pairs, allowance, ranges, control } = comparisons;
    return { comparisons: { term, procedure, control: control || null, pairs, seds, allowance, ranges } };
  },
  async build(context) {
    const title = say("Comparisons of {term}", { term: termLabel(chosenTerm(context)) });
    const unshown = pastLimit(context);
    if (unshown) return [{ id: "comparisons", title, blocks: unshown }];
    const [within, slices] = [chosenWithin(context), slicesFor(context, chosenTerm(context))];
    const table = await comparedMeans(context, within);
    const { pairs, control, candidates, ranges, notes } = table.comparisons;
    const choices = [
      ...(control ? [] : [{ value: "", label: say("Choose…") }]),
      ...candidates.map((value) => ({ value, label: value })),
    ];
    const controls = [
      ...withinControls(context, context.get(ALL_PAIRS) ? undefined : slices),
      ...(slices && !askedWithin(context) ? [context.control(ALL_PAIRS)] : []),
      context.control(PROCEDURE),
      ...(candidates.length
        ? [context.control(ofTerm(CONTROL, chosenTerm(context)), { choices, value: control })]
        : []),
      context.control(UNIT_FACTOR),
    ];
    const asking =
      candidates.length && !control
        ? [say("Which level is the control? None is named like one, so choose it above.")]
        : [];
    const rangesTable = figureTable(ranges, [
      figures(say("Means spanned"), ({ span }) => span, "df", "span"),
      {
        ...figures("", ({ range }) => range, meansPrecision(table)),
        heading: term(say("Least significant range"), "allowance"),
      },
    ]);
    const found: Block[] = [
      verdict(table, within),
      ...(within ? [meansTable(context, table, within)] : []),
      pairsTable(table, within),
      ...(ranges.length ? [rangesTable] : []),
      { kind: "beside", parts: charts(context, table) },
    ];
    const blocks: Block[] = [
      { kind: "controls", controls },
      ...(pairs.length ? found : [...asking, ...notes].map(paragraph)),
    ];
    return [{ id: "comparisons", title, blocks }];
  },
};
