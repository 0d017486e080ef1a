// Not prose: its strings are R. Its comments are messages.
// The tests of one or two groups.

import type { GroupTest, GroupTests } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { groupTestsOf, hypothesisOf } from "../../report/blocks/group-tests.ts";
import { countOf } from "./classes.ts";
import { comment, type Helper, type Line, quoted, strings, sumOf, when } from "./code.ts";
import { rowVariances } from "./data.ts";
import type { Design } from "./design.ts";
import { CONTROL } from "./fits/mixed.ts";
import { dataOf } from "./fits/shared.ts";
import { conversionOf, gridOf } from "./means.ts";

const STUDENT: Helper = {
  about: say("A t test from an estimate, its standard error and their df."),
  code: `
t_from <- function(estimate, se, df) {
  t <- (estimate - null) / se
  p <- switch(alternative, less = pt(t, df), greater = pt(-t, df), 2 * pt(-abs(t), df))
  margin <- se * qt(if (alternative == "two.sided") (1 + confidence) / 2 else confidence, df)
  limits <- estimate + switch(alternative, less = c(-Inf, margin), greater = c(-margin, Inf), c(-margin, margin))
  structure(class = "htest", list(method = "t", estimate = c(estimate = estimate), statistic = c(t = t),
    parameter = c(df = df), p.value = p, conf.int = structure(limits, conf.level = confidence)))
}`,
};

const RATIO: Helper = {
  about: say("The F test of two variances, from their sizes and their df."),
  code: `
f_from <- function(f, df) {
  p <- 2 * min(pf(f, df[1], df[2]), pf(f, df[1], df[2], lower.tail = FALSE))
  limits <- f / qf((1 + c(confidence, -confidence)) / 2, df[1], df[2])
  structure(class = "htest", list(method = "F", statistic = c(F = f), parameter = c(df = df), p.value = p,
    conf.int = structure(limits, conf.level = confidence)))
}`,
};

const ASKED = "mu = null, alternative = alternative, conf.level = confidence";

/** Defines `y` for one sample or for pairs, and otherwise `earlier` and `later`. */
function sampleLines(context: AnalysisContext, design: Design, { layout, factor, unit }: GroupTests): Line[] {
  const times = conversionOf(context) === 1 ? "" : `${conversionOf(context)} * `;
  const group = `units$${design.column(factor)}`;
  if (design.spreads) {
    return [
      `group <- ${factor ? `runs$${design.column(factor)}` : "rep(1, nrow(runs))"}`,
      "n <- c(rowsum(plots, group))",
      "centres <- c(rowsum(plots * runs$analysed, group)) / n",
      `squares <- ifelse(plots > 1, (plots - 1) * ${rowVariances(design)}, 0) +`,
      "  plots * (runs$analysed - centres[group])^2",
      `spreads <- ${times}${times}c(rowsum(squares, group)) / (n - 1)`,
      ...when(times, `centres <- ${times}centres`),
    ];
  }
  const plot = `interaction(runs[${strings(design.groupingOf(unit).variables)}])`;
  const [pair] = design.blocks
    .filter(({ name }) => name.id !== unit.id)
    .sort((a, b) => countOf(b.classes) - countOf(a.classes));
  return [
    "units <- runs",
    ...when(
      unit.id,
      comment(say("The runs of one plot count as one result.")),
      `units$analysed <- ave(runs$analysed, ${plot})`,
      `units <- units[!duplicated(${plot}), ]`,
    ),
    ...when(times, `units$analysed <- ${times}units$analysed`),
    ...when(layout === "one_sample", "y <- units$analysed"),
    ...when(
      layout === "paired",
      `paired <- tapply(units$analysed, list(interaction(units[${strings(pair?.variables ?? [])}]), ${group}), mean)`,
      "y <- c(na.omit(paired[, 2] - paired[, 1]))",
    ),
    ...when(
      layout === "independent",
      `earlier <- units$analysed[as.integer(${group}) == 1]`,
      `later <- units$analysed[as.integer(${group}) == 2]`,
    ),
  ];
}

/** The t test on the analysis's own error. */
function fromFit(context: AnalysisContext, design: Design, { factor, unit }: GroupTests): [Line[], string] {
  const [conversion, grid] = gridOf(context, [factor ? design.column(factor) : "1"]);
  const random = sumOf(design.blocks.map(({ written }) => `(1 | ${written})`));
  const times = conversionOf(context) === 1 ? "" : `${conversionOf(context)} * `;
  if (!factor && unit.id && !context.has("variances")) {
    const lines = [
      comment(say("The mean of a population varies with the units that were drawn, so they are random.")),
      `drawn <- lme4::lmer(analysed ~ ${random}, ${dataOf(design)},\n  ${CONTROL})`,
      'own <- summary(emmeans::emmeans(drawn, "1", lmer.df = "kenward-roger"))',
    ];
    return [[STUDENT, ...lines], `t_from(${times}own$emmean, ${times}own$SE, own$df)`];
  }
  const own = `own <- summary(emmeans::contrast(${grid}, list(tested = ${factor ? "c(-1, 1)" : "1"})))`;
  return [[...conversion, STUDENT, own], "t_from(own$estimate, own$SE, own$df)"];
}

function callOf(context: AnalysisContext, design: Design, found: GroupTests, own: GroupTest): [Line[], string] {
  const ranks = `${ASKED},\n  digits.rank = 10, ${own.is_exact ? "conf.int = TRUE" : "exact = FALSE"}`;
  switch (own.test) {
    case "welch":
      return design.spreads
        ? [
            [STUDENT],
            "t_from(diff(centres), sqrt(sum(spreads / n)), sum(spreads / n)^2 / sum((spreads / n)^2 / (n - 1)))",
          ]
        : [[], `t.test(later, earlier, ${ASKED})`];
    case "variance_ratio":
      return design.spreads
        ? [[RATIO], "f_from(spreads[2] / spreads[1], rev(n) - 1)"]
        : [[], "var.test(later, earlier, conf.level = confidence)"];
    case "mann_whitney":
      return [[], `wilcox.test(later, earlier, ${ranks})`];
    case "wilcoxon":
      return [[], `wilcox.test(null + zapsmall(y - null, 11), ${ranks})`];
    default: {
      const isOwn = found.layout === "adjusted" || found.unit.id || design.weights || context.model.error;
      if (isOwn || context.has("variances")) return fromFit(context, design, found);
      return [[], own.test === "t" ? `t.test(later, earlier, var.equal = TRUE, ${ASKED})` : `t.test(y, ${ASKED})`];
    }
  }
}

export async function groupLines(context: AnalysisContext, design: Design): Promise<Line[]> {
  const found = await groupTestsOf(context);
  if (!found) return [];
  const { alternative, value } = hypothesisOf(context);
  return [
    ...when(found.factor, comment(say("A difference is the later level less the earlier."))),
    `null <- ${value}`,
    `alternative <- "${alternative.replace("_", ".")}"`,
    ...(found.layout === "adjusted" ? [] : sampleLines(context, design, found)),
    "group_tests <- list()",
    ...found.tests.flatMap((own) => {
      const [lines, call] = callOf(context, design, found, own);
      return [...lines, `group_tests[[${quoted(own.test)}]] <- ${call}`];
    }),
    "print(group_tests)",
  ];
}
