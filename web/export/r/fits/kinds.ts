// The kinds of fit that the script can write.

import { Refusal } from "../../../engine/engine.ts";
import { say, sentences } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { corrected } from "./corrected.ts";
import { deviance } from "./deviance.ts";
import type { KindOfFit } from "./fit.ts";
import { leastSquares } from "./least-squares.ts";
import { mixed } from "./mixed.ts";
import { pseudoLikelihood } from "./pseudo-likelihood.ts";
import { randomization } from "./randomization.ts";

/** The first that applies writes the fit. */
const KINDS = [deviance, pseudoLikelihood, randomization, corrected, mixed, leastSquares];

/** Throws Refusal for a kind of fit that is not listed. */
export function kindOfFit(context: AnalysisContext): KindOfFit {
  const kind = KINDS.find(({ applies }) => applies(context));
  if (kind) return kind;
  const cause = say("The R script does not cover a fit by {method}.", { method: context.overview.fit.name });
  throw new Refusal(sentences(cause, say("Save the data as CSV, and write that model in R.")));
}
