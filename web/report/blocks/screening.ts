// Two-level effects judged by each other, and what follows when the model's terms are chosen that way.

import type { ScreenedStratum } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import { simplifying } from "../../project/resolve.ts";
import type { AnalysisContext } from "../analysis.ts";
import { CHOSEN_FROM } from "../analysis.ts";

export const amongCandidates = (context: AnalysisContext) => ({
  model: context.model,
  candidates: context.candidates,
  confidence: context.confidence,
});

export const twoLevelOf = (context: AnalysisContext) => context.call("two_level", amongCandidates(context));
/** Those of the model itself, whatever it was chosen from. */
export const twoLevelFactors = async ({ call, model }: AnalysisContext) => (await call("two_level", { model })).factors;
export const screeningOf = (context: AnalysisContext) => context.call("screening", amongCandidates(context));

/** The strata whose effects have no error but Lenth's. */
export async function strataWithoutError(context: AnalysisContext): Promise<ScreenedStratum[]> {
  if (context.claims.screened.length === 0) return [];
  return (await screeningOf(context)).strata.filter(({ saturated, margins }) => saturated && margins);
}

/** Takes these terms as the model, and remembers what they were chosen from. */
export function choosing(context: AnalysisContext, treatments: string): Change {
  const from = context.candidates || context.model.treatments;
  return {
    type: "several",
    changes: [
      simplifying(context, treatments, context.model.numeric),
      { type: "setting", key: CHOSEN_FROM.key, value: treatments === from ? null : from },
    ],
  };
}

/** To stand under any table of P values. */
export const optimismNotes = (context: AnalysisContext): Text[] =>
  context.claims.are_chosen
    ? [
        say(
          "These P values are optimistic: the terms were chosen from the same data, and the smallest effects were pooled as error.",
        ),
      ]
    : [];

/** The levels that a two-level factor's effects take as low and as high. */
export async function lowAndHigh({ call, model }: AnalysisContext, factor: string): Promise<string[]> {
  const treatments = await call("write_formula", { columns: [factor] });
  const corners = await call("corners", {
    model: { ...model, treatments, random: [] },
    method: "fixed",
    factors: [factor],
  });
  return corners.flatMap(({ levels }) => levels);
}
