// Not prose: its strings are R. Its comments and refusals are messages.
// An R script, with the data inside, that works out the report's figures afresh.

import { version } from "../../package.json";
import { say } from "../language/say.ts";
import { projectOf } from "../project/project.ts";
import { resolve } from "../project/resolve.ts";
import { type AnalysisContext, analysisContext } from "../report/analysis.ts";
import { comment, type Line, quoted, scriptOf, section } from "./r/code.ts";
import { comparedIn, comparisonLines } from "./r/comparisons.ts";
import { curveLines } from "./r/curves.ts";
import { dataLines } from "./r/data.ts";
import { type Design, designOf } from "./r/design.ts";
import { kindOfFit } from "./r/fits/kinds.ts";
import { gaugeLines } from "./r/gauge.ts";
import { groupLines } from "./r/groups.ts";
import { areOfRandom, meansLines, termsWithMeans } from "./r/means.ts";
import { mixtureLines } from "./r/mixture.ts";
import { randomMeansLines } from "./r/random-means.ts";
import { sliceLines } from "./r/slices.ts";
import { trendLines } from "./r/trends.ts";

const PACKAGES = ["car", "emmeans", "lme4", "MASS", "ordinal", "pbkrtest"];

/** The same analysis, of a table that has each subject's baseline as a column. */
export async function withBaselineWritten(context: AnalysisContext): Promise<AnalysisContext> {
  const { engine, project, call, fit, settings } = context;
  if (!fit.model.baseline || !fit.model.repeated) return context;
  const { table, model } = await call("after_baseline", fit);
  const written = { ...projectOf(table, model), title: project.title };
  return analysisContext(engine, written, { ...(await resolve(engine, written)), settings });
}

async function analysisLines(context: AnalysisContext, design: Design): Promise<Line[]> {
  const { overview, confidence } = context;
  const kind = kindOfFit(context);

  const fit = await kind.lines(context, design);
  const [slices, trends] = [await sliceLines(context, design), await trendLines(context, design, fit)];
  const [terms, compared] = [await termsWithMeans(context, design), await comparedIn(context, design)];
  const termsOf = (isRandom: boolean) => terms.filter(({ factors }) => areOfRandom(context, factors) === isRandom);
  const pairsOf = (isRandom: boolean) =>
    compared.filter(({ table }) => areOfRandom(context, table.factors) === isRandom);
  const [means, groups] = [meansLines(context, design, fit, termsOf(false)), await groupLines(context, design)];
  const usesMeans = [means, slices, trends].some(({ length }) => length) || scriptOf(groups).includes("means_of(");
  return [
    'options(contrasts = c("contr.sum", "contr.poly"))',
    `confidence <- ${confidence}`,
    ...section(say("The data"), dataLines(context, design)),
    ...section(say("Dose-response curve"), await curveLines(context, design)),
    ...section(say("Repeatability and reproducibility"), await gaugeLines(context, design)),
    ...section(overview.fit.title, fit.tests),
    ...section(say("Means, on the scale of the analysis"), [
      ...(usesMeans ? fit.means : []),
      ...(slices.length || trends.length ? (fit.likelihood ?? []) : []),
      ...(slices.length || (trends.length && !fit.likelihood) ? fit.joint : []),
      ...means,
      ...(overview.distribution?.bound_rows.length && overview.terms.length > 1
        ? [comment(say("Left out here: any means that a combination at the end of the scale would take there too."))]
        : []),
    ]),
    ...section(say("Comparisons"), comparisonLines(context, design, fit, pairsOf(false))),
    ...section(say("Tests of one or two groups"), groups),
    ...section(say("Slices of an interaction"), slices),
    ...section(say("Trends"), trends),
    ...section(
      say("Means of random factors, taken as fixed"),
      await randomMeansLines(context, termsOf(true), pairsOf(true)),
    ),
  ];
}

/** Throws Refusal for a kind of fit that is not listed. */
export async function rScript(given: AnalysisContext): Promise<string> {
  const context = await withBaselineWritten(given);
  const { overview, project, model } = context;
  const body = scriptOf(await (model.mixture.length ? mixtureLines : analysisLines)(context, await designOf(context)));
  const needed = PACKAGES.filter((name) =>
    body.includes(name === "pbkrtest" && !overview.distribution ? "lme4::" : `${name}::`),
  );
  const command = `install.packages(c(${needed.map(quoted).join(", ")}))`;
  return scriptOf([
    comment(project.title || say("An experiment")),
    comment(say("Written by Runsheet {version}. It holds the data and no results: R works them all out.", { version })),
    ...(needed.length ? [comment(say("It may need {command}.", { command }))] : []),
    body,
  ]);
}
