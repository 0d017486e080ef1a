// Two-level effects judged by each other, and what follows when the model's terms are chosen that way.

import type { ScreenedEffect, ScreenedStratum } from "../../engine/engine.ts";
import { factorLabels, figure, listed, name, term, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import { simplifying } from "../../project/resolve.ts";
import type { AnalysisContext } from "../analysis.ts";
import { CHOSEN_FROM } from "../analysis.ts";
import { counted, precisionFor, text } from "../compose.ts";
import type { Block } from "../section.ts";

const MOST_NAMED = 6;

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
  const { anova, terms } = context.overview;
  const lacksError = anova.strata.some(
    (each) => each.error_df < 3 && terms.some(({ stratum }) => stratum === each.name.id),
  );
  if (!context.has("strata")) return [];
  if (!(lacksError || context.candidates) || (await twoLevelOf(context)).factors.length < 2) return [];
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
export const optimismNotes = (context: AnalysisContext): string[] =>
  context.candidates
    ? [
        "These P values are optimistic: the terms were chosen from the same data, and the smallest effects were pooled as error.",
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

async function findingOf(
  context: AnalysisContext,
  effect: ScreenedEffect,
  { margins }: ScreenedStratum,
): Promise<Text> {
  const [first = "", ...others] = factorLabels(effect.term).map(name);
  const precision = precisionFor([margins?.pseudo_se]);
  const size = (value: number) => figure(value, precision, "effect", { about: { term: effect.term } });
  const near = effect.aliases.filter((alias) => alias.factors.length <= Math.max(2, effect.term.factors.length));
  const rivals = near.slice(0, 3).map((alias) => name(termLabel(alias)));
  const doubt = near.length
    ? text` This plan cannot tell that from ${listed([...rivals, ...(near.length > 3 ? ["others"] : [])], "or")}.`
    : "";
  if (others.length) {
    return text`The effect of ${first} depends on ${listed(others)}: the interaction is ${size(effect.estimate)}.${doubt}`;
  }
  const [low = "", high = ""] = await lowAndHigh(context, effect.term.factors[0] ?? "");
  return text`Changing ${first} from ${low} to ${high} ${effect.estimate > 0 ? "raises" : "lowers"} ${name(context.overview.response)} by ${size(Math.abs(effect.estimate))} on average.${doubt}`;
}

/** The conclusion for these strata, which rests on Lenth's simultaneous margin whatever terms are in the model. */
export async function lenthConclusion(context: AnalysisContext, strata: readonly ScreenedStratum[]): Promise<Block[]> {
  const blocks: Block[] = [];
  for (const stratum of strata) {
    const { effects, margins } = stratum;
    const clear = effects.filter(({ standing }) => standing === "clear");
    const possible = effects.filter(({ standing }) => standing === "possible");
    const where =
      stratum.stratum.id !== "units" ? " between whole plots" : strata.length > 1 ? " within whole plots" : "";
    const margin = text`${term("Lenth's simultaneous margin", "lenth")} of ${figure(margins?.simultaneous, precisionFor([margins?.pseudo_se]), "lenth")}`;
    const named = (some: readonly ScreenedEffect[]) =>
      listed([
        ...some.slice(0, MOST_NAMED).map((effect) => name(termLabel(effect.term))),
        ...(some.length > MOST_NAMED ? [`${some.length - MOST_NAMED} more`] : []),
      ]);
    const basis = `For want of an error to test them against, the ${counted(effects.length, "effect")}${where} are judged by each other.`;
    const verdict = clear.length
      ? text`${basis} ${named(clear)} ${clear.length > 1 ? "pass" : "passes"} ${margin}.`
      : text`No effect${where} stands out: none passes ${margin}. That does not show that there is none. ${basis}`;
    const maybe = possible.length
      ? text` ${named(possible)} may be real${clear.length ? " too" : " all the same"}, passing only the individual margin.`
      : "";
    const few = effects.length < 7 ? " So few effects make a poor yardstick." : "";
    for (const effect of clear.slice(0, MOST_NAMED)) {
      blocks.push({ kind: "paragraph", lead: true, text: await findingOf(context, effect, stratum) });
    }
    blocks.push({ kind: "paragraph", lead: clear.length === 0, text: [verdict, maybe, few] });
  }
  return blocks;
}
