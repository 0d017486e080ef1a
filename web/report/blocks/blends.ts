// What a mixture experiment found, in words.

import { Refusal } from "../../engine/engine.ts";
import { listed, name, pValue, say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { type AnalysisContext, testsOf } from "../analysis.ts";
import { paragraph } from "../compose.ts";
import type { Block } from "../section.ts";
import { unlessRefused } from "../topic.ts";
import { hasGoals } from "./goals.ts";
import { controlAxes, predicted } from "./optimum.ts";
import { plainSurface, rangeText, settingText, surfaceRequest } from "./surface.ts";

export const blendCoefficientsOf = ({ call, fit, confidence }: AnalysisContext) =>
  call("blend_coefficients", { ...fit, confidence });

async function extremeInWords(context: AnalysisContext, aim: "maximize" | "minimize"): Promise<Text> {
  const surface = await plainSurface(context);
  const request = {
    ...surfaceRequest(context),
    models: [context.model],
    goals: [{ aim, low: null, high: null, target: null }],
  };
  const found = surface?.estimable ? await unlessRefused(context.call("surface_optimum", request)) : null;
  const [outcome] = found && !(found instanceof Refusal) ? found.outcomes : [];
  const range = outcome && rangeText(outcome.prediction, outcome.prediction.interval);
  if (!surface || !outcome || !range) return "";
  const setting = settingText(context, controlAxes(surface), outcome.prediction.at);
  const given = { y: name(context.overview.measured), size: predicted(outcome), range, setting };
  return aim === "maximize"
    ? say("The fitted {y} is highest, at {size} ({range}), with {setting}.", given)
    : say("It is lowest, at {size} ({range}), with {setting}.", given);
}

export async function blendFindings(context: AnalysisContext): Promise<Block[]> {
  const { model, overview, confidence } = context;
  if (model.mixture.length === 0) return [];
  const y = name(overview.measured);
  const tests = testsOf(overview);
  const terms = overview.terms
    .filter(({ in_mixture }) => in_mixture)
    .map(({ name: term }) => ({ term, p: tests.get(term.id)?.p ?? null }));
  if (terms.every(({ p }) => p === null))
    return [
      paragraph(
        say("The blends cannot be tested, since the model leaves no error. Repeat some blends, or fit fewer terms."),
      ),
    ];
  const clear = terms.filter(({ p }) => p !== null && p < 1 - confidence);
  if (clear.length === 0)
    return [{ kind: "paragraph", lead: true, text: say("The blend made no clear difference to {y}.", { y }) }];
  const found = await unlessRefused(blendCoefficientsOf(context));
  const coefficients = found instanceof Refusal ? [] : found;
  const told = clear.map(({ term, p }): Text => {
    const test = pValue(p ?? 1);
    const ingredients = term.factors.filter((factor) => model.mixture.includes(factor));
    const others = term.factors.filter((factor) => context.treated.includes(factor) && !model.mixture.includes(factor));
    if (others.length)
      return say("The effect of {factors} depends on the blend ({term}, {test}).", {
        factors: listed(others.map(name)),
        term: name(termLabel(term)),
        test,
      });
    if (ingredients.length === 0) return say("The ingredients differ in what they give ({test}).", { test });
    const size = coefficients.find((each) => each.term.id === term.id)?.estimate;
    const given = { y, test, ingredients: listed(ingredients.map(name)) };
    // Only a pair's coefficient, with no higher term over it and on the response's own scale, has a plain direction.
    const isTop = !terms.some(
      (other) => other.term !== term && term.factors.every((factor) => other.term.factors.includes(factor)),
    );
    return size == null || term.powers.length || ingredients.length > 2 || !isTop || overview.measure !== "difference"
      ? say("{ingredients} do not simply add ({test}).", given)
      : say(
          "Together, {ingredients} give a {isUp, select, true {higher} other {lower}} {y} than their shares would ({test}).",
          { ...given, isUp: size > 0 },
        );
  });
  const extremes = hasGoals(context.settings)
    ? ""
    : sentences(await extremeInWords(context, "maximize"), await extremeInWords(context, "minimize"));
  return [
    ...(extremes ? [{ kind: "paragraph", lead: true, text: extremes } as const] : []),
    paragraph(sentences(...told)),
  ];
}
