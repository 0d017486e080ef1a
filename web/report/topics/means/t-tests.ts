import { type GroupTest, type GroupTests, Refusal, type SigmaInterval } from "../../../engine/engine.ts";
import { figure, say, sentences, term } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { unitName } from "../../analysis.ts";
import { chosenTerm } from "../../blocks/chosen-term.ts";
import { ALTERNATIVE, hyphened } from "../../blocks/comparison-options.ts";
import { figureOf } from "../../blocks/figure/figure.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import {
  estimandOf,
  estimatePrecision,
  groupTestsOf,
  isStated,
  NULL,
  testName,
  WORTH_FINDING,
} from "../../blocks/group-tests.ts";
import { conversionNote } from "../../blocks/units.ts";
import { confidenceLevel, fold, note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { groupTables } from "./groups.ts";

const SYMBOLS: Partial<Record<GroupTest["test"], string>> = { variance_ratio: "F", mann_whitney: "U", wilcoxon: "V" };

function testsTable(context: AnalysisContext, found: GroupTests): Block {
  const { tests, factor, unit, levels } = found;
  const isTested = factor !== "" || isStated(context);
  const precisionOf = ({ test }: GroupTest) => (test === "variance_ratio" ? { digits: 3 } : estimatePrecision(found));
  const limit = (heading: Text, end: "lower" | "upper") => ({
    heading: term(heading, "interval"),
    cell: (test: GroupTest) => (test[end] === null ? null : figure(test[end], precisionOf(test), "interval")),
  });
  const statistic = ({ test, statistic: value, df, se }: GroupTest): Text => [
    SYMBOLS[test] ?? (df === Infinity ? "z" : "t"),
    " = ",
    figure(value, df === null ? "df" : { decimals: 2 }, se === null ? "statistic" : "t"),
  ];
  const dfOf = ({ df, error_df }: GroupTest): Text =>
    df === null || df === Infinity
      ? ""
      : [figure(df, "df", "df"), error_df === null ? "" : [", ", figure(error_df, "df", "df")]];
  const estimand = factor ? "difference" : "mean";
  const has = (kind: GroupTest["test"]) => tests.some(({ test }) => test === kind);
  const notes = [
    say("The estimate is {estimand}, with {level} limits.", {
      estimand: estimandOf(context, found),
      level: confidenceLevel(context.confidence),
    }),
    has("mann_whitney") || has("wilcoxon")
      ? say("That of the rank test is Hodges and Lehmann's, a kind of median.")
      : "",
    has("variance_ratio")
      ? say("The variance ratio is {later} over {earlier}; its test is two-sided, and needs normal errors.", {
          later: levels[1] ?? "",
          earlier: levels[0] ?? "",
        })
      : "",
    isTested && tests.some(({ is_exact }) => !is_exact)
      ? say("With ties, or with 50 values or more, the rank test's P is from the normal distribution.")
      : "",
    unit.id ? say("Each {unit} counts once, by its mean.", { unit: unitName(context, unit) }) : "",
    context.model.scale.kind === "identity"
      ? conversionNote(context)
      : say("All are on the scale {scale}, as is any value to test against.", { scale: context.overview.response }),
  ];
  return figureTable(
    tests,
    [
      words(say("Test"), (test) =>
        term(testName(found, test), test.test === "variance_ratio" ? "f_of_variances" : test.test),
      ),
      {
        heading: term(say("Estimate"), estimand),
        cell: (test) =>
          test.estimate === null
            ? null
            : figure(test.estimate, precisionOf(test), test.test === "variance_ratio" ? test.test : estimand),
      },
      limit(say("from"), "lower"),
      limit(say("to"), "upper"),
      words(say("Statistic"), (test) => (isTested ? statistic(test) : "")),
      words(term(say("df"), "df"), dfOf),
      figures(say("P"), ({ p }) => (isTested ? p : null), "p", "p"),
    ],
    { row: (test) => markedIf(test === tests[0]), notes: [sentences(...notes)] },
  );
}

/** Where the choice between the two t tests decides the result. */
function disagreement({ confidence }: AnalysisContext, { tests }: GroupTests): Block[] {
  const [pooled, welch] = ["t", "welch"].map((kind) => tests.find(({ test }) => test === kind));
  if (!pooled || !welch || pooled.p < 1 - confidence === welch.p < 1 - confidence) return [];
  const text = say(`The pooled test and Welch's fall on different sides of the level. The pooled test, like the analysis
    of variance, takes the two spreads as equal; if they may not be, rely on Welch's.`);
  return [{ kind: "note", level: "warning", text }];
}

const SIZES = {
  cohen_d: say("Cohen's d"),
  hedges_g: say("Hedges's g"),
  rank_biserial: say("Rank-biserial correlation"),
};

function sizesAndSpreads(context: AnalysisContext, { sizes, sigmas, layout }: GroupTests): Block[] {
  const two = { decimals: 2 };
  const precision = precisionFor(
    sigmas.map(({ sd }) => sd),
    3,
  );
  const sourceOf = ({ source, level }: SigmaInterval) =>
    ({ group: level || context.overview.response, pooled: say("Pooled"), differences: say("The differences") })[source];
  const tables = [
    figureTable(
      layout !== "one_sample" || isStated(context) ? sizes : [],
      [
        words(say("Effect size"), ({ size }) => term(SIZES[size], size === "rank_biserial" ? size : "cohen_d")),
        figures(say("Value"), ({ value }) => value, two, "effect_size"),
        figures(say("from"), ({ lower }) => lower, two, "interval"),
        figures(say("to"), ({ upper }) => upper, two, "interval"),
      ],
      { notes: layout === "paired" ? [say("For pairs, d is in standard deviations of the differences.")] : [] },
    ),
    figureTable(
      sigmas,
      [
        words(say("Spread of"), sourceOf),
        figures(say("SD"), ({ sd }) => sd, precision, "group_sd"),
        figures(say("df"), ({ df }) => df, "df", "df"),
        figures(say("from"), ({ lower }) => lower, precision, "interval"),
        figures(say("to"), ({ upper }) => upper, precision, "interval"),
      ],
      { notes: [say("The limits for σ are from chi-square, and need normal errors.")] },
    ),
  ].filter(({ rows }) => rows.length);
  return tables.length
    ? [fold(say("Effect sizes, and limits for σ"), [{ kind: "beside", parts: tables.map((each) => [each]) }])]
    : [];
}

const SUREST = 0.999;

function powerBlocks(context: AnalysisContext, found: GroupTests): Block[] {
  const { powers, power, layout } = found;
  if (powers.length === 0) return [];
  const difference = figure(context.get(WORTH_FINDING), "exact", "given");
  const needed = say(
    "{layout, select, paired {Pairs needed} independent {Needed in each group} other {Values needed}}",
    { layout },
  );
  const chance = figure(Math.min(power ?? 0, SUREST), "percent", "power");
  return [
    fold(say("Power, and the size of a next study"), [
      { kind: "controls", controls: [context.control(WORTH_FINDING)] },
      ...(power === null
        ? []
        : [
            paragraph(
              say(
                `The chance that a study of this size finds a difference of {difference} is {isOver, select, true
                {over } other {}}{chance}.`,
                { chance, difference, isOver: power > SUREST },
              ),
            ),
          ]),
      figureTable(
        powers,
        [
          figures(say("Power"), (each) => each.power, "percent", "power"),
          figures(
            say("Smallest difference found"),
            ({ detectable }) => detectable,
            estimatePrecision(found),
            "detectable",
          ),
          figures(needed, (each) => each.needed, "df", "replicates"),
        ],
        { notes: [say("These are for the t test as it is set above, and take the true SD to be the one seen here.")] },
      ),
    ]),
  ];
}

/** A flag that no test would heed is refused, so that nobody takes a two-sided P for a one-sided one. */
const isInsistedOn = ({ insisted, procedure, alternative }: AnalysisContext) =>
  NULL.key in insisted || (ALTERNATIVE.key in insisted && alternative !== "two_sided" && procedure !== "dunnett");

async function testsOrRefusal(context: AnalysisContext): Promise<GroupTests> {
  const found = await groupTestsOf(context);
  if (found) return found;
  throw new Refusal(
    say(`--alternative and --null are for one group, or one factor at two levels, with an error to test against. Leave
      them out, or for one-sided tests against a control give --compare dunnett.`),
  );
}

export const tTestsTopic: AnalysisTopic = {
  id: "t-tests",
  title: say("t test"),
  placement: "first",
  needs: [],
  options: [ALTERNATIVE, NULL, WORTH_FINDING],
  applies: async (context) => isInsistedOn(context) || (await groupTestsOf(context)) !== null,
  async json(context) {
    const { tests, sizes, sigmas, power, powers } = await testsOrRefusal(context);
    return {
      tests: tests.map((test) => ({ ...test, test: hyphened(test.test) })),
      effect_sizes: sizes.map((each) => ({ ...each, size: hyphened(each.size) })),
      sigmas,
      power: { at_difference: power, sizes: powers },
    };
  },
  async build(context) {
    const found = await testsOrRefusal(context);
    const isAlone = found.layout === "one_sample";
    const blocks: Block[] = [
      { kind: "controls", controls: [context.control(NULL), context.control(ALTERNATIVE)] },
      testsTable(context, found),
      ...(isAlone && !isStated(context) ? [note(say("No value was stated for the mean, so there is no test."))] : []),
      ...disagreement(context, found),
      ...(await groupTables(context, chosenTerm(context))),
      ...(isAlone && !found.unit.id ? [await figureOf(context, undefined)] : []),
      ...sizesAndSpreads(context, found),
      ...powerBlocks(context, found),
    ];
    const title = say(
      "{layout, select, one_sample {One-sample t test} paired {Paired t test} other {Two-sample t test}}",
      { layout: found.layout },
    );
    return [{ id: "t-tests", title, blocks }];
  },
};
