import type { MeansTable, TermName } from "../../../engine/engine.ts";
import { type MeanRatio, Refusal } from "../../../engine/engine.ts";
import { eitherOf, figure, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { askedWithin, chosenTerm, chosenWithin, pastLimit, slicesFor, termControl } from "../../blocks/chosen-term.ts";
import {
  ALL_PAIRS,
  ALTERNATIVE,
  CONTROL,
  hyphened,
  ofTerm,
  PERCENT_OF,
  PROCEDURE,
  PROCEDURES,
  UNIT_FACTOR,
  WITHIN,
} from "../../blocks/comparison-options.ts";
import { figures, figureTable, markedIf, type TableColumn, words } from "../../blocks/figure-table.ts";
import { standInNote } from "../../blocks/letters.ts";
import { meansOf, meansPrecision, meansTable } from "../../blocks/means-blocks.ts";
import { conversionNote, convertedTitle } from "../../blocks/units.ts";
import { paragraph, precisionFor, testLevel, warning } from "../../compose.ts";
import type { Block, Control } from "../../section.ts";

const MOST_CHARTED = 45;
const MOST_DOTTED = 15;

const levelsIn = ({ means }: MeansTable) => [...new Set(means.flatMap(({ levels }) => levels))];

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

/** What a flag asks for is refused where it cannot be had. The page asks for what is lacking, or says what it did. */
async function comparedMeans(context: AnalysisContext, within: TermName | undefined) {
  const table = await meansOf(context, chosenTerm(context), within, { all_pairs: true });
  const { candidates, control, obstacle } = table.comparisons;
  if (obstacle && PROCEDURE.key in context.insisted)
    throw new Refusal(sentences(standInNote(context, table), say("Choose another procedure for --compare.")));
  const base = context.insisted[PERCENT_OF.key];
  if (base && !table.means.some(({ levels }) => levels.includes(String(base)))) {
    throw new Refusal(
      say('--percent-of: {term} has no level "{base}". Choose from {levels}.', {
        term: termLabel(table.term),
        base: String(base),
        levels: eitherOf(levelsIn(table), 8),
      }),
    );
  }
  if (candidates.length && !control && PROCEDURE.key in context.insisted) {
    throw new Refusal(
      say("Dunnett's test needs a control, and no level is named like one. Give --control with {levels}.", {
        levels: eitherOf(candidates, 8),
      }),
    );
  }
  return table;
}

function verdict({ alternative }: AnalysisContext, table: MeansTable, within: TermName | undefined): Block {
  const { procedure, pair_count: count, differing, allowance, control } = table.comparisons;
  const { name, protection } = PROCEDURES[procedure];
  const given = { procedure: name, level: testLevel(table.confidence), differing, count };
  return paragraph(
    sentences(
      control && alternative !== "two_sided"
        ? say(
            `By {procedure}, one-sided at the {level} level, {differing, plural, =0 {none} other {#}} of
            {count, plural, one {# mean} other {# means}} {differing, plural, =0 {is} one {is} other {are}} clearly
            {alternative, select, greater {above} other {below}} {control}.`,
            { ...given, control, alternative },
          )
        : control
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
      allowance === null || procedure === "games_howell"
        ? ""
        : say("A difference must pass {gap}.", { gap: figure(allowance, meansPrecision(table), "allowance") }),
      within && !["lsd", "duncan", "snk", "scott_knott"].includes(procedure)
        ? say(
            "Each level of {factor} is a family of its own: the chance of a false finding is held within each, and is greater over all of them.",
            { factor: termLabel(within) },
          )
        : protection,
    ),
  );
}

/** A difference of logs or logits as a ratio, with its limits. On other scales these columns are empty. */
export function ratioColumns<Item extends { ratio: MeanRatio | null }>(
  { overview: { measure } }: AnalysisContext,
  items: readonly Item[],
): TableColumn<Item>[] {
  const widths = items.map(
    ({ ratio }) => ratio && ((ratio.upper ?? ratio.value) - (ratio.lower ?? 0.9 * ratio.value)) / 4,
  );
  const precision = precisionFor(widths.filter(Number.isFinite));
  const heading = measure === "odds_ratio" ? say("Odds ratio") : say("Ratio");
  return [
    figures(heading, ({ ratio }) => ratio?.value, precision, measure === "odds_ratio" ? measure : "ratio"),
    figures(say("from"), ({ ratio }) => ratio?.lower, precision, "interval"),
    figures(say("to"), ({ ratio }) => ratio?.upper, precision, "interval"),
  ];
}

function pairsTable(context: AnalysisContext, table: MeansTable, within: TermName | undefined): Block {
  const { pairs, procedure, notes, sets } = table.comparisons;
  const isOfRanks = procedure === "dunn";
  const { distribution, response: scale } = context.overview;
  const onLink = precisionFor(pairs.map(({ sed }) => sed).filter(Number.isFinite));
  const precision = isOfRanks ? { decimals: 2 } : distribution ? onLink : meansPrecision(table);
  // The ratios say all that differences of logs or logits would.
  const areRatios = distribution !== null && pairs.some(({ ratio }) => ratio);
  const unlessRatio = (value: number | null) => (areRatios || !Number.isFinite(value) ? null : value);
  const isOnScale = context.overview.measure !== "difference";
  const joint =
    procedure === "scott_knott"
      ? say("Each P is that of the cut that parts the two means, or would part them, and not of that pair alone.")
      : within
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
      words(say("Pair"), ({ first, second }) => `${first} ${areRatios ? "/" : "−"} ${second}`),
      ...(areRatios ? ratioColumns(context, pairs) : []),
      figures(
        isOfRanks ? say("Difference in mean rank") : say("Difference"),
        ({ difference }) => unlessRatio(difference),
        precision,
        "difference",
      ),
      figures(say("SE"), ({ sed }) => unlessRatio(sed), precision, "sed"),
      figures(say("df"), ({ df }) => (isOfRanks || df === Infinity ? null : df), "df", "df"),
      figures(pairs.every(({ df }) => df === Infinity) ? "z" : "t", ({ t }) => t, { decimals: 2 }, "t"),
      figures(say("P"), ({ p }) => p, "p", "p"),
      figures(say("from"), ({ lower }) => unlessRatio(lower), precision, "interval"),
      figures(say("to"), ({ upper }) => unlessRatio(upper), precision, "interval"),
      ...(areRatios ? [] : ratioColumns(context, pairs)),
    ],
    {
      row: ({ differs }) => markedIf(differs),
      notes: [
        ...(procedure === "lsd" ? [] : [joint]),
        ...(isOfRanks || areRatios
          ? []
          : [isOnScale ? say("The differences are in {scale}.", { scale }) : conversionNote(context)].filter(Boolean)),
        ...notes,
      ],
    },
  );
}

function charts(context: AnalysisContext, { comparisons, means, reference_curve: curve }: MeansTable): Block[][] {
  const { measure, response } = context.overview;
  const y = measure === "difference" ? convertedTitle(context, response) : response;
  const points = comparisons.pairs
    .filter(({ sed }) => Number.isFinite(sed))
    .map(({ within, first, second, difference, lower, upper, differs }) => ({
      label: `${within && `${within}: `}${first} − ${second}`,
      ...{ difference, lower, upper, differs },
    }));
  const differences: Block = {
    kind: "chart",
    chart: { type: "differences", data: { x: say("Difference in {y}", { y }), points } },
    title: say("Differences between means"),
    description: say(
      "{differing} of {count, plural, one {# difference} other {# differences}} {differing, plural, one {is} other {are}} significant.",
      {
        differing: points.filter(({ differs }) => differs).length,
        count: points.length,
      },
    ),
    caption: say("Solid points are significant."),
  };
  const dots = means.flatMap(({ levels, mean }) => (mean === null ? [] : [{ label: levels.join(", "), x: mean }]));
  const curves = [{ label: say("t"), x: curve.x, y: curve.height }];
  const reference: Block = {
    kind: "chart",
    chart: { type: "curves", data: { x: y, y: say("Relative chance"), curves, points: dots } },
    title: say("The means against their error"),
    description: say("The means on one axis, with a t curve that is scaled by their standard error."),
    caption: say("Slide the curve along in your mind: means that cannot fit under it together probably differ."),
  };
  if (comparisons.procedure === "dunn") return [];
  return [
    ...(points.length > 0 && points.length <= MOST_CHARTED ? [[differences]] : []),
    ...(curve.x.length && dots.length <= MOST_DOTTED ? [[reference]] : []),
  ];
}

export const comparisonsTopic: AnalysisTopic = {
  id: "comparisons",
  title: say("Comparisons"),
  summary: say("Which means differ, and by how much?"),
  placement: "demand",
  needs: [],
  options: [PROCEDURE, WITHIN, ALL_PAIRS, CONTROL, UNIT_FACTOR, PERCENT_OF],
  applies: (context) => chosenTerm(context) !== undefined,
  async json(context) {
    if (pastLimit(context)) return { comparisons: null };
    const { term, seds, comparisons } = await comparedMeans(context, askedWithin(context));
    const { procedure, pairs, allowance, ranges, control } = comparisons;
    return {
      comparisons: { term, procedure: hyphened(procedure), control: control || null, pairs, seds, allowance, ranges },
    };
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
        ? [
            context.control(ofTerm(CONTROL, chosenTerm(context)), { choices, value: control }),
            context.control(ALTERNATIVE),
          ]
        : []),
      context.control(UNIT_FACTOR),
      context.control(PERCENT_OF, {
        choices: [{ value: "", label: say("Nothing") }, ...levelsIn(table).map((value) => ({ value, label: value }))],
        value: table.means.some(({ share }) => share) ? context.get(PERCENT_OF) : "",
      }),
    ];
    const asking =
      candidates.length && !control
        ? [say("Which level is the control? None is named like one, so it must be chosen.")]
        : [];
    const rangesTable = figureTable(ranges, [
      figures(say("Means spanned"), ({ span }) => span, "df", "span"),
      {
        ...figures("", ({ range }) => range, meansPrecision(table)),
        heading: term(say("Least significant range"), "allowance"),
      },
    ]);
    const found: Block[] = [
      ...(table.comparisons.obstacle ? [warning(standInNote(context, table))] : []),
      verdict(context, table, within),
      ...(within ? [meansTable(context, table, within)] : []),
      pairsTable(context, table, within),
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
