// The alias matrix of any fitted terms against any that are left out, for a plan and for data alike.

import type { Model, Table } from "../../engine/engine.ts";
import { Refusal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { TextOption } from "../../project/options.ts";
import { fold, note, paragraph, screenOnly, warning } from "../compose.ts";
import type { Block } from "../section.ts";
import { type Context, unlessRefused } from "../topic.ts";
import { aliasBlocks, hasAliases } from "./aliasing-blocks.ts";

const FITTED: TextOption = {
  kind: "text",
  key: "alias-fitted",
  label: say("Terms fitted"),
  help: say("The formula whose estimates the alias matrix describes. Without one, the model's."),
  default: "",
  placeholder: say("The model's"),
};

const OMITTED: TextOption = {
  kind: "text",
  key: "alias-omitted",
  label: say("Terms left out"),
  help: say(
    "The formula of the terms that may bias them. Without one, interactions of up to three of the fitted factors.",
  ),
  default: "",
  placeholder: say("Their interactions"),
};

export const aliasMatrixOptions = [FITTED, OMITTED];

const isAsked = ({ get }: Context) => aliasMatrixOptions.some((option) => get(option));

function matrixOf({ engine, get }: Context, model: Model, table?: Table) {
  const fitted = get(FITTED) ? { ...model, treatments: get(FITTED), pooled: [] } : model;
  return engine.call("alias_matrix", { model: fitted, omitted: get(OMITTED) }, table);
}

export const aliasMatrixAsJson = async (context: Context, model: Model, table?: Table) =>
  isAsked(context) ? { alias_matrix: (await matrixOf(context, model, table)).rows } : {};

async function matrixBlocks(context: Context, model: Model, table?: Table): Promise<Block[]> {
  if (!isAsked(context))
    return [paragraph(say("Type either formula, such as A + B + C + A × B, to see what biases each estimate."))].map(
      screenOnly,
    );
  const found = await unlessRefused(matrixOf(context, model, table));
  if (found instanceof Refusal) return [warning(found.text)];
  if (hasAliases(found))
    return aliasBlocks(found, say("Each term left out adds this share of its coefficient to the fitted one."));
  return [
    ...(found.rows.length ? [paragraph(say("No term left out biases a fitted one."))] : []),
    ...found.notes.map(note),
  ];
}

export const aliasMatrixFold = async (context: Context, model: Model, table?: Table) =>
  fold(say("The alias matrix of any model"), [
    { kind: "controls", controls: aliasMatrixOptions.map((option) => context.control(option)) },
    ...(await matrixBlocks(context, model, table)),
  ]);
