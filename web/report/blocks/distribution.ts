// What is said of a response that is not taken as normal, and the way to the textbook's analysis and back.

import type { FittedDistribution } from "../../engine/engine.ts";
import { commaList, figure, name, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import { asKind, textbookModel } from "../../project/distribution.ts";
import type { ModelChoices } from "../../project/project.ts";
import type { AnalysisContext } from "../analysis.ts";
import type { Block } from "../section.ts";

const TWO = { decimals: 2 };

/** "binomial errors and a logit link" */
const familyInWords = ({ kind, link }: FittedDistribution) =>
  say(
    `{kind, select, poisson {Poisson} binomial {binomial} negative_binomial {negative binomial} other {gamma}} errors and
    {link, select, log {a log} logit {a logit} probit {a probit} cloglog {a complementary log-log} identity {an identity}
    other {an inverse}} link`,
    { kind, link },
  );

/** For under the table of tests. */
export function dispersionInWords({ overview, has }: AnalysisContext): Text {
  const found = overview.distribution;
  if (!found || found.dispersion === null) return "";
  const given = { dispersion: figure(found.dispersion, { digits: 3 }, "dispersion"), df: figure(found.df, "df", "df") };
  return sentences(
    found.theta === null
      ? ""
      : say("<theta>θ</theta> is {theta}.", { theta: figure(found.theta, { digits: 3 }, "theta") }),
    !found.is_estimated
      ? has("variances")
        ? say("The <dispersion>dispersion</dispersion> is taken as 1.")
        : say("The <dispersion>dispersion</dispersion> is taken as 1, so each deviance is referred to chi-square.")
      : has("variances")
        ? say("The <dispersion>dispersion</dispersion> is {dispersion}.", given)
        : say(
            "The <dispersion>dispersion</dispersion> is {dispersion}, on {df} df. F is deviance ÷ df ÷ dispersion.",
            given,
          ),
    !found.is_estimated && found.pearson !== null && found.kind === "poisson"
      ? say("Its estimate would be {pearson}.", { pearson: figure(found.pearson, TWO, "dispersion") })
      : "",
  );
}

/** Where nothing is left to estimate the dispersion from. */
export function chiSquareOffer({ overview: { distribution: found }, model }: AnalysisContext): Block[] {
  if (found?.dispersion !== null || found.kind === "gamma") return [];
  const change: Change = { type: "model", model: { distribution: { ...model.distribution, dispersion: "one" } } };
  return [{ kind: "actions", actions: [{ label: say("Take the dispersion as 1"), change }] }];
}

/** For Methods. */
export function distributionInWords({ overview, has }: AnalysisContext): Text {
  const { distribution: found, measured: y, categories } = overview;
  if (!found) return "";
  if (found.kind === "ordinal") {
    return say(
      "The response, {y}, was analysed as ordered grades ({grades}) by a cumulative logit model, with likelihood-ratio tests.",
      { y, grades: commaList(categories) },
    );
  }
  return sentences(
    say(
      "The response, {y}, was analysed by a generalized linear {isMixed, select, true {mixed } other {}}model with {family}.",
      {
        y,
        isMixed: has("variances"),
        family: familyInWords(found),
      },
    ),
    !found.is_estimated
      ? say("The dispersion was taken as 1.")
      : has("variances")
        ? say("The dispersion was estimated.")
        : say("The dispersion was estimated from Pearson's statistic, and terms were tested by F."),
    found.link === "identity" ? "" : say("Means were compared on the scale of the link, and are given carried back."),
  );
}

/** The other way to analyse this response: the textbook's, or from the textbook's, its own distribution. */
export function counterpartOf(context: AnalysisContext): ModelChoices | undefined {
  const {
    model: { distribution, scale },
    overview,
  } = context;
  if (distribution.kind !== "normal") return textbookModel(context);
  const plain = { ...scale, kind: "identity", shift: 0, power: 1, whole: 1 } as const;
  if (distribution.out_of || distribution.failures)
    return { distribution: asKind(distribution, "binomial"), scale: plain };
  if (distribution.exposure) return { distribution: asKind(distribution, "poisson"), scale: plain };
  return overview.categories.length ? { distribution: asKind(distribution, "ordinal"), scale: plain } : undefined;
}

export function switchToCounterpart(context: AnalysisContext): Block[] {
  const model = counterpartOf(context);
  const kind = context.model.distribution.kind === "normal" ? model?.distribution?.kind : undefined;
  const label = kind
    ? say("Analyse it as {kind, select, binomial {a proportion} poisson {a count} other {ordered grades}}", { kind })
    : say("Use the textbook's analysis");
  const change: Change = { type: "model", model: model ?? {} };
  return model ? [{ kind: "actions", actions: [{ label, change }] }] : [];
}

export function distributionInUse({ model, overview }: AnalysisContext): Text {
  const { kind } = model.distribution;
  return kind === "normal"
    ? ""
    : say(
        `{y} is analysed as {kind, select, binomial {a proportion} ordinal {ordered grades} gamma {a skewed measurement}
        negative_binomial {a clumped count} other {a count}}.`,
        { y: name(overview.measured), kind },
      );
}
