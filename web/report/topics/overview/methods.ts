import { version } from "../../../../package.json";
import { code, figure, listed, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { dfAuthors } from "../../analysis.ts";
import { PROCEDURES } from "../../blocks/comparison-options.ts";
import { meansOf } from "../../blocks/means-blocks.ts";
import { counted, paragraph, text } from "../../compose.ts";
import { chosenWithin } from "../means/comparisons.ts";
import { chosenTerm } from "../means/means.ts";

const MOST_ROWS_NAMED = 12;

const SUMS = { sequential: "sequential (type I)", adjusted: "adjusted (type II)", type3: "type III" };

const were = (count: number) => (count === 1 ? "was" : "were");

/** Of data that came without a plan, nothing is known about how they were randomized, so nothing is claimed. */
async function design({ call, model, project: { stages } }: AnalysisContext): Promise<Text[]> {
  const { description } = await call("name_design", { model });
  const seeds = [...new Set(stages.map(({ plan }) => String(plan.seed)))];
  return [
    description.replace(/\.?$/, "."),
    stages.length > 1 ? `The runs were made in ${stages.length} stages.` : "",
    stages.length
      ? text`The plan was randomized by computer (${seeds.length > 1 ? "seeds" : "seed"} ${listed(seeds)}).`
      : "",
  ];
}

function runsUsed({ model: { excluded }, overview }: AnalysisContext): Text[] {
  const lost = overview.missing.filter((row) => !excluded.includes(row)).length;
  const rows = listed(excluded.map((row) => String(row + 1)));
  const which = excluded.length > MOST_ROWS_NAMED ? "" : text` (${excluded.length > 1 ? "rows" : "row"} ${rows})`;
  return [
    `The analysis used ${counted(overview.runs, "observation")}.`,
    lost ? `A further ${lost} ${were(lost)} missing.` : "",
    excluded.length
      ? text`${counted(excluded.length, "run")}${which} ${were(excluded.length)} excluded.`
      : "No run was excluded.",
  ];
}

async function fitting({ call, model, overview, has }: AnalysisContext): Promise<Text[]> {
  const { scale, error, covariates, numeric, random, blocks } = model;
  const pooled = (await call("read_terms", { model, typed: model.pooled })).map(termLabel);
  const isChanged = scale.kind !== "identity" || scale.shift !== 0;
  const isMixed = has("variances");
  const hasSquares = has("sums_of_squares");
  const subject = `The response, ${model.response}, was ${isChanged ? `transformed to ${overview.response} and ` : ""}`;
  const blocking = blocks ? text` and the ${isMixed ? "random " : ""}block structure ${code(blocks)}` : "";
  const strata = new Set(overview.terms.map(({ stratum }) => stratum));
  const about = (items: readonly string[], rest: string) =>
    items.length ? text`The model took ${listed(items)} ${rest}.` : "";
  return [
    text`${subject}${overview.fit.how}, with the treatment model ${code(model.treatments || "1")}${blocking}.`,
    about(numeric, "as quantitative"),
    about(covariates, covariates.length > 1 ? "as covariates" : "as a covariate"),
    about(random, "as random"),
    about(pooled, "as error, with any terms containing them"),
    ...model.dummies.map(
      ({ factor, when, level }) => `Levels of ${factor} were not distinguished where ${when} was ${level}.`,
    ),
    model.replication &&
      `Each row was the ${model.totals ? "total" : "mean"} of the number of plots given by ${model.replication}.`,
    dfAuthors(overview) && `Degrees of freedom were ${dfAuthors(overview)}.`,
    hasSquares && strata.size > 1 ? "Each term was tested against the residual of its own stratum." : "",
    overview.orthogonal ? "" : `${hasSquares ? "Sums of squares" : "Tests"} were ${SUMS[overview.ss]}.`,
    error
      ? text`The error variance, ${figure(error.variance, "exact", "given")}${error.df ? ` on ${error.df} degrees of freedom` : ""}, came from outside the experiment.`
      : "",
  ];
}

async function comparing(context: AnalysisContext): Promise<Text[]> {
  const level = text`the ${figure(1 - context.confidence, "percent", "level")} level`;
  const term = chosenTerm(context);
  const within = chosenWithin(context);
  const comparisons = term === undefined ? undefined : (await meansOf(context, term, within)).comparisons;
  if (!comparisons?.pair_count) {
    const isTested = context.overview.anova.rows.some(({ p }) => p !== null);
    return [isTested ? text`Tests were made at ${level}.` : "There was no estimate of error, so no F tests were made."];
  }
  const { procedure, control } = comparisons;
  return [
    text`Means for ${termLabel(term)} were compared${control && ` with ${control}`}${within ? ` within each level of ${termLabel(within)}` : ""} by ${PROCEDURES[procedure][0]} at ${level}.`,
  ];
}

export const methodsTopic: AnalysisTopic = {
  id: "methods",
  title: "Methods",
  summary: "A paragraph for a paper",
  placement: "demand",
  needs: [],
  reported: true,
  async build(context) {
    const sentences = [
      ...(await design(context)),
      ...runsUsed(context),
      ...(await fitting(context)),
      ...(await comparing(context)),
      `Calculations were made with Runsheet ${version}.`,
    ].filter(Boolean);
    return [{ id: "methods", title: "Methods", blocks: [paragraph(sentences.map((one, i) => [i ? " " : "", one]))] }];
  },
};
