// Not prose: its strings are R. Its comments and refusals are messages.
// An R script, with the data inside, that works out the analysis of variance and the means afresh.

import { version } from "../../package.json";
import { Refusal, type Scale, type TermName } from "../engine/engine.ts";
import { plainText } from "../language/plain.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { levelsInOrder } from "../project/resolve.ts";
import type { AnalysisContext } from "../report/analysis.ts";
import { hasMeans } from "../report/analysis.ts";
import { UNITS } from "../report/blocks/anova-table.ts";
import { chosenTerm } from "../report/blocks/chosen-term.ts";
import { PROCEDURE } from "../report/blocks/comparison-options.ts";
import { printable } from "./text.ts";

/** R's own words, and the names that the script or its packages give a meaning. */
const RESERVED =
  /^(if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA|NA_\w+|Error|Residuals|analysed|plots|emmean|SE|df|contrast|column\d+)$/;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A string in plain ASCII, so that it reads the same in every locale. */
const quoted = (text: string) =>
  `"${text.replace(/["\\]/g, "\\$&").replace(/[^ -~]/gu, (mark) => `\\U{${(mark.codePointAt(0) || 32).toString(16)}}`)}"`;

/** No line break of the user's may end a comment. */
const comment = (words: Text) => `# ${printable(plainText(words)).replace(/[\u2028\u2029]/g, " ")}`;

function vector(items: readonly string[]): string {
  const lines = [""];
  for (const item of items) {
    const line = lines.pop() ?? "";
    if (line && line.length + item.length > 90) lines.push(line, item);
    else lines.push(line ? `${line}, ${item}` : item);
  }
  return `c(${lines.join(",\n    ")})`;
}

function onScale(column: string, { kind, shift, power, whole }: Scale): string {
  const y = shift ? `(${column} + ${shift})` : column;
  return {
    identity: y,
    log: `log10(${y})`,
    square_root: `sqrt(${y})`,
    reciprocal: `1 / ${y}`,
    power: power ? `(${y}^(${power}) - 1) / ${power}` : `log(${y})`,
    logit: `log(${y} / (${whole} - ${y}))`,
    arcsine: `asin(sqrt(${y} / ${whole})) * 180 / pi`,
  }[kind];
}

/** What the script calls the columns and the terms. A name that is not a plain word never stands in its code. */
function namesFor({ table, model, overview, made }: AnalysisContext) {
  const all = [...table.columns, ...made].map(({ name }) => name);
  const column = (name: string) => {
    // A function of a column gets a column of its own, so that means are taken at its average.
    const own = made.find((each) => each.name === name);
    const word = own ? `${own.function}_${own.column}` : name;
    const isFree = !RESERVED.test(word) && !(own && all.includes(word));
    return isFree && /^[A-Za-z][A-Za-z0-9_]*$/.test(word) ? word : `column${all.indexOf(name) + 1}`;
  };
  const written = ({ factors, powers }: TermName) =>
    factors.map((factor, i) => ((powers[i] ?? 1) > 1 ? `I(${column(factor)}^${powers[i]})` : column(factor))).join(":");
  const terms = overview.terms.map((term) => ({ ...term, written: written(term.name) }));
  const data = model.replication ? `data = runs, weights = ${column(model.replication)}` : "data = runs";
  const madeSlopes = made.filter((each) => !model.covariates.includes(each.column)).map(({ name }) => name);
  return { column, terms, data, slopes: [...model.numeric, ...madeSlopes], blocks: overview.block_terms.map(written) };
}

type Names = ReturnType<typeof namesFor>;

function dataLines(
  { table, model, overview, treated, grouped, made, columns: summaries }: AnalysisContext,
  { column, slopes }: Names,
): string[] {
  const measured = [model.response, ...model.numeric, ...model.covariates, model.replication];
  const used = [...treated, ...grouped, ...measured];
  const columns = table.columns.filter(({ name }) => used.includes(name));
  const written = columns.map(({ name, cells }) => {
    const numbers = cells.every((cell) => !cell || NUMBER.test(cell));
    const isMeasured = measured.includes(name);
    const values = vector(
      cells.map((cell) => (!cell ? "NA" : numbers || isMeasured ? (NUMBER.test(cell) ? cell : "NA") : quoted(cell))),
    );
    const summary = summaries.find((each) => each.name === name);
    const isListed = summary && !numbers && summary.levels.length === summary.distinct;
    const order = isListed ? `,\n    levels = ${vector(levelsInOrder(summary, model.orders).map(quoted))}` : "";
    return `  ${column(name)} = ${isMeasured ? values : `factor(${values}${order})`}`;
  });
  const perPlot = model.replication && model.totals ? `(${column(model.response)} / ${column(model.replication)})` : "";
  const y = onScale(perPlot || column(model.response), model.scale);
  return [
    ...[...columns, ...made].flatMap(({ name }) =>
      column(name) === name ? [] : [comment(say("{code} is {name}", { code: column(name), name: quoted(name) }))],
    ),
    `runs <- data.frame(\n${written.join(",\n")}\n)`,
    ...(model.excluded.length
      ? [`runs <- runs[-${vector(model.excluded.map((row) => `${row + 1}`))}, ]  ${comment(say("set aside"))}`]
      : []),
    `runs$analysed <- with(runs, ${y})`,
    ...made.map((each) => {
      const values = measured.includes(each.column) ? column(each.column) : `as.numeric(paste(${column(each.column)}))`;
      return `runs$${column(each.name)} <- with(runs, ${each.function}(${values}))`;
    }),
    "runs <- droplevels(na.omit(runs))",
    ...(overview.ss === "sequential" ? [] : slopes)
      .map(column)
      .map(
        (x) =>
          `runs$${x} <- with(runs, (2 * ${x} - max(${x}) - min(${x})) / (max(${x}) - min(${x})))  ${comment(say("from -1 to 1"))}`,
      ),
  ];
}

const formulaOf = (terms: readonly string[]) => `analysed ~ ${terms.join(" + ") || "1"}`;

function mixedLines({ overview }: AnalysisContext, { terms, blocks }: Names): string[] {
  const type = { sequential: 1, adjusted: 2, type3: 3 }[overview.ss];
  const isKenwardRoger = overview.fit.df_method === "kenward_roger";
  const random = [...blocks, ...terms.filter((term) => term.random).map(({ written }) => written)];
  const fixed = terms.filter((term) => !term.random).map(({ written }) => written);
  return [
    `fit <- lmerTest::lmer(${formulaOf([...fixed, ...random.map((term) => `(1 | ${term})`)])}, data = runs)`,
    'print(lme4::VarCorr(fit), comp = "Variance")',
    isKenwardRoger && type > 1
      ? `tests <- car::Anova(fit, type = ${type}, test.statistic = "F")`
      : `tests <- anova(fit, type = ${type}, ddf = "${isKenwardRoger ? "Kenward-Roger" : "Satterthwaite"}")`,
    "print(tests)",
  ];
}

const hasStrata = ({ terms, blocks }: Names) => blocks.length > 0 && terms.some(({ stratum }) => stratum !== UNITS);

const withinBlocks = ({ terms, blocks, data }: Names) =>
  `fit <- lm(terms(${formulaOf([...blocks, ...terms.map(({ written }) => written)])}, keep.order = TRUE), ${data})`;

function strataLines({ overview, model }: AnalysisContext, names: Names): string[] {
  const { terms, blocks } = names;
  const treatments = terms.map(({ written }) => written);
  if (hasStrata(names)) {
    return [
      `fit <- aov(${formulaOf([...treatments, `Error(${blocks.join(" + ")})`])}, data = runs)`,
      "tests <- summary(fit)",
      "print(tests)",
    ];
  }
  const lines = [withinBlocks(names)];
  if (overview.orthogonal || overview.ss === "sequential") lines.push("tests <- anova(fit)");
  else {
    if (blocks.length) lines.push(`print(anova(fit))  ${comment(say("for the blocks, unadjusted"))}`);
    const given = overview.anova.rows.some(({ term, df }) => term.id === "residual" && df > 0)
      ? ""
      : ", error = lm(analysed ~ 1, runs)";
    lines.push(`tests <- car::Anova(fit, type = ${overview.ss === "type3" ? 3 : 2}, singular.ok = TRUE${given})`);
  }
  if (model.error) {
    lines.push(
      comment(say("The error is known from outside the experiment.")),
      'tests <- as.data.frame(tests)[c("Df", "Sum Sq")]',
      `tests[["F value"]] <- tests[["Sum Sq"]] / tests$Df / ${model.error.variance}`,
      `tests[["Pr(>F)"]] <- pf(tests[["F value"]], tests$Df, ${model.error.df ?? "Inf"}, lower.tail = FALSE)`,
    );
  }
  return [...lines, "print(tests)"];
}

const ADJUSTMENTS: Record<string, string> = {
  tukey: "tukey",
  lsd: "none",
  bonferroni: "bonferroni",
  holm: "holm",
  scheffe: "scheffe",
};

function meansLines(context: AnalysisContext, names: Names): string[] {
  const { terms } = names;
  const { overview, model, confidence } = context;
  const shown = chosenTerm(context)?.id;
  const wanted = terms.filter(
    ({ name, random, numeric }) => !random && !numeric && (hasMeans(overview, name) || name.id === shown),
  );
  if (wanted.length === 0) return [];
  const adjustment = ADJUSTMENTS[context.get(PROCEDURE)];
  const compared = wanted.find(({ name }) => name.id === shown);
  const outside = model.error
    ? `, vcov. = ${model.error.variance} * summary(fit)$cov.unscaled, df = ${model.error.df ?? "Inf"}`
    : "";
  const centres = names.slopes.map(names.column).map((x) => `${x} = mean(range(runs$${x}))`);
  const at = centres.length ? `, at = list(${centres.join(", ")})` : "";
  const isStratified = context.has("sums_of_squares") && hasStrata(names);
  const isWithin = isStratified && wanted.every(({ stratum }) => stratum === UNITS);
  return [
    "",
    comment(say("Means, on the scale of the analysis")),
    ...(isWithin ? [withinBlocks(names)] : []),
    ...(isStratified && !isWithin
      ? [
          comment(say("emmeans counts the variation between replicates in the SE of a mean, and Runsheet does not.")),
          comment(say("The standard errors of differences are the same in both.")),
        ]
      : []),
    "means <- list()",
    ...wanted.map(
      ({ written }) =>
        `means[["${written}"]] <- emmeans::emmeans(fit, ~ ${written}, level = ${confidence}${at}${outside})`,
    ),
    "print(means)",
    ...(compared && adjustment ? [`print(pairs(means[["${compared.written}"]], adjust = "${adjustment}"))`] : []),
  ];
}

/** Throws Refusal for a model that R's usual functions have no way to state. */
export function rScript(context: AnalysisContext): string {
  const { model, overview, project } = context;
  const isMixed = context.has("variances");
  const names = namesFor(context);
  const isStratified = !isMixed && hasStrata(names);
  const beyond = [
    !context.has("strata") && say("The R script does not cover a fit by {method}.", { method: overview.fit.name }),
    isStratified &&
      !overview.orthogonal &&
      say("The R script does not cover an analysis by strata that is not orthogonal (it does cover REML)."),
    model.replication &&
      (isMixed || isStratified) &&
      say("The R script does not cover rows that stand for several plots, with several errors."),
    (model.dummies.length || overview.terms.some(({ derived }) => derived)) &&
      say("The R script does not cover dummy treatments or added controls."),
    model.error &&
      (isMixed || overview.terms.some(({ stratum }) => stratum !== UNITS)) &&
      say("The R script does not cover an outside error with several strata."),
  ].find(Boolean);
  if (beyond) throw new Refusal(sentences(beyond, say("Save the data as CSV, and write that model in R.")));
  return [
    comment(project.title || say("An experiment")),
    comment(say("Written by Runsheet {version}. It holds the data and no results: R works them all out.", { version })),
    comment(
      say("It may need {command}.", { command: 'install.packages(c("car", "emmeans", "lmerTest", "pbkrtest"))' }),
    ),
    'options(contrasts = c("contr.sum", "contr.poly"))',
    "",
    ...dataLines(context, names),
    "",
    comment(isMixed ? say("Variance components and tests, by REML") : say("Analysis of variance")),
    ...(isMixed ? mixedLines : strataLines)(context, names),
    ...meansLines(context, names),
    "",
  ].join("\n");
}
