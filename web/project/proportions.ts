// Responses that the table shows to be proportions. What is found is stored, so that no later edit changes the model.

import type { ColumnSummary, Engine, FoundProportion, Model, Recognition, Table } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { Change } from "./changes.ts";
import { lacksTotal, partnerOf, proportionKey } from "./evident.ts";
import { columnId, columnName, toNames } from "./ids.ts";
import { inModel } from "./mentions.ts";
import { analysisOf, type ModelChoices, type Project, type TableWork } from "./project.ts";

/** By the name of each response: its `distribution` and the `orders` of its words, or neither for a measurement. */
export type Evident = ReadonlyMap<string, ModelChoices>;

const MOST_QUESTIONS = 3;

const storedFor = ({ evident }: TableWork, id: string) => (Object.hasOwn(evident, id) ? evident[id] : undefined);

/** What recognition must go on holding to, even when a count has been mistyped. */
export function proportionHints(project: Project) {
  const known = Object.entries(project.seeksProportions ? project.evident : {}).filter(
    ([, { distribution, orders }]) => orders || partnerOf(distribution),
  );
  const chosen = project.analyses.map(({ model }) => model);
  const partners = [...known.map(([, found]) => found), ...chosen].map(({ distribution }) => partnerOf(distribution));
  return {
    seeks_proportions: project.seeksProportions,
    proportions: known.map(([id]) => columnName(project, id)),
    totals: partners.filter(Boolean).map((id) => columnName(project, id)),
  };
}

const choicesOf = ({ response, evident: { distribution, order } }: FoundProportion): ModelChoices =>
  order.length ? { distribution, orders: { [response]: order } } : { distribution };

/** What each response is found to be, what stores that, and what the table now says of the response of `model`. */
export async function proportionsIn(
  engine: Engine,
  project: Project,
  { table, columns, model }: { table: Table; columns: readonly ColumnSummary[]; model: Model },
  responses: readonly string[],
): Promise<{ evident: Evident; keep?: Change; shown?: FoundProportion }> {
  const sought = columns.flatMap(({ name, numeric, distinct }) => {
    if (distinct === 0 || !(name === model.response || responses.includes(name))) return [];
    const id = columnId(project, name);
    const stored = storedFor(project, id);
    const isAsked = lacksTotal(analysisOf(project, id).model.distribution);
    // Words in no stated order have no other analysis.
    const isWorded = !numeric && (stored !== undefined || !Object.hasOwn(model.orders, name));
    const isSought = project.seeksProportions || isAsked || isWorded;
    return isSought || name === model.response
      ? [
          {
            name,
            isAsked,
            isSought,
            answer: project.answers[proportionKey(id)],
            stored: stored && inModel(stored, toNames(project)),
          },
        ]
      : [];
  });
  const open = sought.filter(({ name, stored }) => !stored || name === model.response).map(({ name }) => name);
  const found = open.length ? await engine.call("proportions", { model, responses: open }, table) : [];
  const foundFor = (name: string) => found.find(({ response }) => response === name);
  const evident = new Map<string, ModelChoices>();
  const fresh = new Map<string, ModelChoices>();
  for (const { name, isAsked, isSought, answer, stored } of sought) {
    const now = foundFor(name);
    const [before, after] = [stored?.distribution?.out_of ?? "", now?.evident.distribution.out_of ?? ""];
    const isHeadedAnew = before !== after && [before, after].every((total) => /^\d+$/.test(total));
    const isGradedAnew =
      now?.evident.distribution.kind === "ordinal" &&
      !!stored?.orders &&
      String(stored.orders[name]) !== String(now.evident.order);
    // Where none are sought, a proportion is only offered.
    if (!isSought && answer !== "yes") continue;
    const isTaken = stored ? isHeadedAnew || isGradedAnew : (answer ?? now?.guess.chosen) === "yes";
    if (now && (isTaken || (isAsked && !stored?.distribution))) fresh.set(name, choicesOf(now));
    else if (!stored) fresh.set(name, {});
    evident.set(name, fresh.get(name) ?? stored ?? {});
  }
  return {
    evident,
    keep: fresh.size ? { type: "evident", found: [...fresh] } : undefined,
    shown: foundFor(model.response),
  };
}

/** Whether the user has said what the response is, or has given it something that only a measurement has. */
function isSpokenFor({ distribution, scale, error }: Model, own: ModelChoices): boolean {
  const isPlain = distribution.kind === "normal" && !partnerOf(distribution) && !distribution.exposure;
  return own.distribution !== undefined || !isPlain || scale.kind !== "identity" || scale.shift !== 0 || error !== null;
}

/** The model with what was found of its response, wherever the user has left room for that. */
export function withEvident(model: Model, own: ModelChoices, evident: Evident): Model {
  const { distribution, orders } = evident.get(model.response) ?? {};
  if (!distribution) return model;
  const ordered = { ...model, orders: { ...orders, ...model.orders } };
  if (!isSpokenFor(model, own)) return { ...ordered, distribution };
  const { out_of, failures } = distribution;
  return lacksTotal(model.distribution)
    ? { ...ordered, distribution: { ...model.distribution, out_of, failures } }
    : ordered;
}

/** Adds the question of whether the response is a proportion. It is pressed only where the answer taken is no. */
export function withProportionAsked(
  recognition: Recognition,
  project: Project,
  { model, own }: { model: Model; own: ModelChoices },
  found?: FoundProportion,
): Recognition {
  const isTaken = model.distribution.kind !== "normal";
  if (!found || own.distribution || (!isTaken && isSpokenFor(model, own))) return recognition;
  const said = project.answers[proportionKey(columnId(project, model.response))];
  if (!project.seeksProportions && !said && (isTaken || found.evident.is_doubtful || found.evident.order.length))
    return recognition;
  const chosen = isTaken ? "yes" : "no";
  const answered = said === chosen;
  const guess = { ...found.guess, chosen, answered };
  const isPressed = answered ? found.evident.is_doubtful : !isTaken;
  if (!isPressed) return { ...recognition, assumptions: [...recognition.assumptions, guess] };
  const rival = {
    model: { ...model, distribution: found.evident.distribution },
    why: guess.message,
    key: guess.key,
    answer: "yes",
    change: say("Proportions would be compared by their odds, and those from more trials would count for more."),
  };
  const { questions, assumptions, alternatives } = recognition;
  return {
    ...recognition,
    questions: [...questions.slice(0, MOST_QUESTIONS - 1), guess],
    assumptions: [...questions.slice(MOST_QUESTIONS - 1), ...assumptions],
    alternatives: isTaken ? alternatives : [...alternatives, rival],
  };
}

/** What a column does for the response, though it is in no formula. */
export function jobBesideCount({ distribution }: Model, column: string): Text | undefined {
  if (column === distribution.out_of) return say("Number of trials");
  if (column === distribution.failures) return say("Failures");
  return column === distribution.exposure ? say("Counted over") : undefined;
}
