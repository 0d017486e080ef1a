// Correlated and unequal errors in words, for the report and for Methods.

import type { Correlation, Covariance, FieldGain } from "../../engine/engine.ts";
import { figure, listed, name, say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ModelChoices } from "../../project/project.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor } from "../compose.ts";
import type { Action } from "../section.ts";

export const CORRELATIONS = { decimals: 2 };

export const COVARIANCE_NAMES: Readonly<Record<Covariance, Text>> = {
  equal: say("All times alike"),
  power: say("Falling with time (power)"),
  unstructured: say("Any pattern (unstructured)"),
};

export const choosing = (label: Text, model: ModelChoices): Action => ({ label, change: { type: "model", model } });

export const epsilonOf = ({ overview }: AnalysisContext) =>
  overview.anova.rows.find(({ epsilon }) => epsilon !== null)?.epsilon ?? undefined;

function timesInWords(context: AnalysisContext): Text {
  const { model, overview } = context;
  const [time, covariance, epsilon] = [name(model.repeated), overview.errors?.covariance, epsilonOf(context)];
  if (epsilon !== undefined) {
    return say(
      "Tests of the terms with {time} were corrected by Greenhouse and Geisser's <epsilon>ε</epsilon>, which was {epsilon}.",
      { time, epsilon: figure(epsilon, { decimals: 2 }, "epsilon") },
    );
  }
  if (covariance === "unstructured")
    return say("Each {time} had its own variance, and each pair its own correlation (an unstructured covariance).", {
      time,
    });
  return covariance === "power"
    ? say("The correlation of two results of one subject fell with their distance in {time} (a power covariance).", {
        time,
      })
    : "";
}

/** Whole sentences, in the past tense. */
export async function errorsInWords(context: AnalysisContext): Promise<Text> {
  const { model, has, call } = context;
  if (!has("covariance")) return "";
  const [row = "", column = ""] = model.spatial;
  const [groups] = model.variance_by ? await call("read_terms", { model, typed: [model.variance_by] }) : [];
  return sentences(
    timesInWords(context),
    model.spatial.length
      ? say(
          `Errors were correlated across the field, by first-order autoregression along {row} and {column}{hasNugget,
          select, true {, with an independent error in each plot} other {}}.`,
          { row: name(row), column: name(column), hasNugget: model.spatial_model === "ar1_nugget" },
        )
      : "",
    groups
      ? say("Each {term} had its own error variance.", { term: name(termLabel(groups)) })
      : model.spatial.length && context.overview.variances.some(({ level }) => level)
        ? say("Each site had its own field and its own variances.")
        : "",
  );
}

/** Where neighbours are much more or less than 1 apart, the figure at that distance is the one to read. */
export function correlationInWords({ term, step, at_step }: Correlation): Text {
  return say("{correlation} at a distance of {step} in {term}", {
    correlation: figure(at_step, { decimals: at_step > 0.98 ? 3 : 2 }, "error_correlation"),
    step: figure(Number(step.toPrecision(4)), "exact", "given"),
    term: name(term),
  });
}

export function boundsInWords(correlations: readonly Correlation[]): Text {
  const terms = [...new Set(correlations.filter(({ is_at_bound }) => is_at_bound).map(({ term }) => term))];
  return terms.length
    ? say("The correlation along {terms} ended at the edge of what the model allows, so it has no standard error.", {
        terms: listed(terms.map(name)),
      })
    : "";
}

export function gainInWords({ term, sed, blocks_sed, gain }: FieldGain): Text {
  if (gain === null) return "";
  const precision = precisionFor([sed], 3);
  const given = {
    term: name(termLabel(term)),
    sed: figure(sed, precision, "sed"),
    before: figure(blocks_sed, precision, "sed"),
    gain: figure(Math.round(100 * gain) / 100, "percent", "field_gain"),
  };
  return gain > 0.005
    ? say(
        `The average standard error of a difference in {term} is {sed}, against {before} without the field. That is worth
        {gain} more plots.`,
        given,
      )
    : say(
        "The average standard error of a difference in {term} is {sed}, against {before} without the field: nothing is gained.",
        given,
      );
}
