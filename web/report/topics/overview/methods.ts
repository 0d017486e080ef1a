import { version } from "../../../../package.json";
import { figure, listed, say, sentences, termLabel } from "../../../language/say.ts";
import type { TermName, Text } from "../../../language/text.ts";
import { type AnalysisContext, type AnalysisTopic, dfMethodNote, fittedCovariates, lostRows } from "../../analysis.ts";
import { excludedRuns } from "../../blocks/adding-runs.ts";
import { chosenTerm, chosenWithin, summaryOf } from "../../blocks/chosen-term.ts";
import { curveMethods } from "../../blocks/curves.ts";
import { designOf } from "../../blocks/design-name.ts";
import { distributionInWords } from "../../blocks/distribution.ts";
import { errorsInWords } from "../../blocks/errors.ts";
import { gaugeMethods, gaugeOf } from "../../blocks/gauge.ts";
import { groupTestsOf, hypothesisOf, isStated } from "../../blocks/group-tests.ts";
import { letteringOf, procedureName } from "../../blocks/letters.ts";
import { meansOf } from "../../blocks/means-blocks.ts";
import { paragraph, testLevel } from "../../compose.ts";

const MOST_ROWS_NAMED = 12;
const MOST_TERMS_NAMED = 15;

const SUMS = {
  sequential: say("sequential (type I)"),
  adjusted: say("adjusted (type II)"),
  type3: say("type III"),
};

/** Of data that came without a plan, nothing is known about how they were randomized, so nothing is claimed. */
async function design(context: AnalysisContext): Promise<Text[]> {
  const { stages } = context.project;
  const seeds = [...new Set(stages.map(({ plan }) => String(plan.seed)))];
  return [
    (await designOf(context)).description,
    stages.length > 1 ? say("The runs were made in {count} stages.", { count: stages.length }) : "",
    stages.length
      ? say("The plan was randomized by computer ({count, plural, one {seed} other {seeds}} {seeds}).", {
          count: seeds.length,
          seeds: listed(seeds),
        })
      : "",
  ];
}

function runsUsed(context: AnalysisContext): Text[] {
  const { model, overview } = context;
  const { excluded, summaries, response } = model;
  const summary = summaries.find(({ mean }) => mean === response);
  const lost = lostRows(context).filter((row) => !excluded.includes(row)).length;
  const { trials, earlier, aside } = excludedRuns(context);
  const count = aside.length;
  return [
    summary
      ? say("The analysis used {runs, plural, one {# mean} other {# means}}, weighted by {column}.", {
          runs: overview.runs,
          column: summary.count,
        })
      : say("The analysis used {runs, plural, one {# observation} other {# observations}}.", { runs: overview.runs }),
    lost ? say("A further {lost, plural, one {# was} other {# were}} missing.", { lost }) : "",
    overview.unlabelled.length
      ? say("A further {count, plural, one {# was} other {# were}} left out for want of a label.", {
          count: overview.unlabelled.length,
        })
      : "",
    earlier.length
      ? say("It left out the {count, plural, one {# run} other {# runs}} of earlier stages.", { count: earlier.length })
      : "",
    trials.length
      ? say(
          "It left out {count, plural, one {# run that was} other {# runs that were}} made to try predicted settings.",
          { count: trials.length },
        )
      : "",
    count === 0 && excluded.length
      ? ""
      : count > MOST_ROWS_NAMED
        ? say("{count, number} runs were excluded.", { count })
        : say(
            `{count, plural, =0 {No run was excluded.} one {# run (row {rows}) was excluded.}
          other {# runs (rows {rows}) were excluded.}}`,
            { count, rows: listed(aside.slice(0, MOST_ROWS_NAMED).map((row) => String(row + 1))) },
          ),
  ];
}

function treatmentTerms({ overview }: AnalysisContext): Text {
  const terms = overview.terms.filter(({ covariate }) => !covariate).map(({ name }) => name);
  const labels = (some: readonly TermName[]) => listed(some.map(termLabel));
  if (terms.length <= MOST_TERMS_NAMED) {
    return say(
      `{count, plural, =0 {There were no treatment terms.} one {The treatment term was {terms}.}
      other {The treatment terms were {terms}.}}`,
      { count: terms.length, terms: labels(terms) },
    );
  }
  const mains = terms.filter(({ factors }) => factors.length === 1);
  const order = terms.reduce((most, { factors }) => Math.max(most, factors.length), 0);
  return order === 1
    ? say("The treatment terms were {terms}.", { terms: labels(mains) })
    : say(
        `The treatment terms were {terms}, with {count, plural, one {# interaction} other {# interactions}} of up to
        {order} factors.`,
        { terms: labels(mains), count: terms.length - mains.length, order },
      );
}

export const responseInWords = (y: string) => say("The response was {y}.", { y });

export function formulaInWords({ project, model }: AnalysisContext): Text {
  const formula = project.sheet.columns.find(({ name }) => name === model.response)?.formula;
  return formula ? say("The values of {y} were computed as {formula}.", { y: model.response, formula }) : "";
}

async function fitting(context: AnalysisContext): Promise<Text[]> {
  const { call, model, overview, claims, has } = context;
  const { error, numeric, random } = model;
  const covariates = fittedCovariates(overview);
  const pooled = (await call("read_terms", { model, typed: model.pooled })).map(termLabel);
  const hasSquares = has("sums_of_squares");
  const strata = new Set(overview.terms.map(({ stratum }) => stratum));
  const blocks = { blocks: listed(overview.block_terms.map(termLabel)) };
  const variance = figure(error?.variance, "exact", "given");
  return [
    distributionInWords(context) ||
      (overview.response === model.response
        ? responseInWords(model.response)
        : say("The response, {y}, was analysed as {scale}.", { y: model.response, scale: overview.response })),
    formulaInWords(context),
    overview.fit.how,
    treatmentTerms(context),
    blocks.blocks &&
      (has("variances")
        ? say("The runs were grouped by {blocks}, taken as random.", blocks)
        : say("The runs were grouped by {blocks}.", blocks)),
    numeric.length ? say("The model took {columns} as quantitative.", { columns: listed(numeric) }) : "",
    model.mixture.length
      ? say(
          "The model was Scheffé's polynomial in the proportions of {columns}, with linear blending tested as one term.",
          { columns: listed(model.mixture) },
        )
      : "",
    model.noise.length ? say("The noise factors were {columns}.", { columns: listed(model.noise) }) : "",
    covariates.length
      ? say("The model took {columns} as {count, plural, one {a covariate} other {covariates}}.", {
          columns: listed(covariates),
          count: covariates.length,
        })
      : "",
    random.length ? say("The model took {columns} as random.", { columns: listed(random) }) : "",
    pooled.length
      ? say("The model took {terms} as error, with any terms containing them.", { terms: listed(pooled) })
      : "",
    claims.are_chosen ? say("The terms were chosen after the data were seen, so their P values are optimistic.") : "",
    ...model.dummies.map(({ factor, when, level }) =>
      say("Levels of {factor} were not distinguished where {when} was {level}.", { factor, when, level }),
    ),
    model.replication &&
      (model.totals
        ? say("Each row was the total of the number of plots given by {column}.", { column: model.replication })
        : say("Each row was the mean of the number of plots given by {column}.", { column: model.replication })),
    model.baseline && model.repeated
      ? say("Each subject's result at the first {time} was a covariate for its later ones.", { time: model.repeated })
      : "",
    await errorsInWords(context),
    dfMethodNote(overview),
    hasSquares && strata.size > 1 ? say("Each term was tested against the residual of its own stratum.") : "",
    overview.orthogonal || overview.terms.length < 2
      ? ""
      : hasSquares
        ? say("Sums of squares were {kind}.", { kind: SUMS[overview.ss] })
        : say("Tests were {kind}.", { kind: SUMS[overview.ss] }),
    !error
      ? ""
      : error.df
        ? say("The error variance, {variance} on {df} degrees of freedom, came from outside the experiment.", {
            variance,
            df: error.df,
          })
        : say("The error variance, {variance}, came from outside the experiment.", { variance }),
  ];
}

/** How the claims of the conclusion were reached. */
function judging({ claims, confidence }: AnalysisContext): Text[] {
  const level = testLevel(confidence);
  const sliced = claims.told.filter(
    ({ kind, support, views }) => kind === "interaction" && support === "clear" && views.length,
  );
  return [
    claims.screened.length
      ? say("Effects with no error to test them against were judged by Lenth's method at the {level} level.", { level })
      : "",
    claims.tests ? say("Tests were made at the {level} level.", { level }) : "",
    claims.tests + claims.screened.length + claims.shares.length
      ? ""
      : say("There was no estimate of error, so no F tests were made."),
    sliced.length
      ? say(
          `{terms} {count, plural, one {was} other {were}} described by simple effects, with no allowance for their number.`,
          { terms: listed(sliced.map(({ term }) => termLabel(term))), count: sliced.length },
        )
      : "",
    claims.told.some(({ table_p }) => table_p !== null)
      ? say("Main effects were also tested on equally weighted means.")
      : "",
    claims.shares.length ? say("Shares of the variation are from variance components estimated by REML.") : "",
  ];
}

async function testingGroups(context: AnalysisContext): Promise<Text> {
  const found = await groupTestsOf(context);
  if (!found || (!found.factor && !isStated(context))) return "";
  const { alternative, value } = hypothesisOf(context);
  return say(
    `{layout, select, one_sample {The mean was compared with {value} by a one-sample t test} paired {The mean difference
    was compared with {value} by a paired t test} independent {The difference was compared with {value} by a pooled t
    test} other {The difference was compared with {value} by a t test}}, {alternative, select, two_sided {two-sided} other
    {one-sided}}.`,
    { layout: found.layout, value: figure(value, "exact", "given"), alternative },
  );
}

export async function comparing(
  context: AnalysisContext,
  term: TermName | undefined,
  within?: TermName,
): Promise<Text> {
  if (await gaugeOf(context)) return "";
  const table = term && !summaryOf(context, term)?.past_limit ? await meansOf(context, term, within) : undefined;
  if (!table?.comparisons.pair_count) return "";
  const { control, sets } = table.comparisons;
  const { small, capital } = letteringOf(context, table, within);
  if (small && capital) {
    return say("Means for {term} were compared within each level of {first}, and of {second}, by {procedure}.", {
      term: termLabel(term),
      first: listed(small),
      second: listed(capital),
      procedure: procedureName(table),
    });
  }
  return say(
    `Means for {term} were compared{hasControl, select, true { with {control}} other {}}{scope, select,
    slices { within each level of {within}} sets { within each connected set} other {}} by {procedure}{isOneSided,
    select, true {, one-sided} other {}}.`,
    {
      term: termLabel(term),
      hasControl: control !== "",
      control,
      scope: within ? "slices" : sets.length ? "sets" : "all",
      within: termLabel(within),
      procedure: procedureName(table),
      isOneSided: control !== "" && context.alternative !== "two_sided",
    },
  );
}

/** All that is said before the comparisons of means, a sentence at a time. */
export const methodSentences = async (context: AnalysisContext): Promise<Text[]> =>
  [
    ...(await design(context)),
    ...runsUsed(context),
    ...(await fitting(context)),
    ...judging(context),
    await testingGroups(context),
    await curveMethods(context),
    await gaugeMethods(context),
  ].filter(Boolean);

export const SOFTWARE = say("Calculations were made with Runsheet {version}.", { version });

export const methodsTopic: AnalysisTopic = {
  id: "methods",
  title: say("Methods"),
  summary: say("A paragraph for a paper"),
  placement: "demand",
  needs: [],
  reported: true,
  async build(context) {
    const compared = (await groupTestsOf(context))
      ? ""
      : await comparing(context, chosenTerm(context), chosenWithin(context));
    const text = sentences(...(await methodSentences(context)), compared, SOFTWARE);
    return [{ id: "methods", title: this.title, blocks: [paragraph(text)] }];
  },
};
