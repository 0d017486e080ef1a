// Runs that tell which member of an alias string is the real one.

import type { AliasRival, TermName } from "../../engine/engine.ts";
import { figure, name, say, termLabel } from "../../language/say.ts";
import type { Change } from "../../project/changes.ts";
import type { AnalysisContext } from "../analysis.ts";
import type { Action, Block } from "../section.ts";
import { addingChecks, checkRows, whyNoRunsAdded } from "./adding-runs.ts";
import type { AliasTrial } from "./alias-trials.ts";
import { figureTable, words } from "./figure-table.ts";
import type { Optimum } from "./optimum.ts";
import { precisionOf, settingColumns } from "./surface.ts";

const REPEATS = 2;

/** Puts one member of a string into the model, and rules the others out. */
async function takingAsReal(
  { call, model }: AnalysisContext,
  real: TermName,
  others: readonly TermName[],
): Promise<Change> {
  const treatments = await call("formula_with", {
    formula: model.treatments,
    terms: [real, ...others].map(({ id }) => id),
  });
  const mains =
    real.factors.length > 1 ? await call("read_terms", { model: { ...model, treatments }, typed: real.factors }) : [];
  const kept = [real, ...mains].map(({ id }) => id);
  const pooled = [...new Set([...model.pooled.filter((id) => !kept.includes(id)), ...others.map(({ id }) => id)])];
  return { type: "model", model: { treatments, numeric: model.numeric, pooled }, isOwn: true };
}

export async function decidingBlocks(
  context: AnalysisContext,
  { results, trials, axes, surface }: Optimum,
): Promise<Block[]> {
  const shown = results.find(({ model }) => model.response === context.model.response);
  const rivals = shown?.rivals ?? [];
  if (!shown || rivals.length === 0) return [];
  const rows = checkRows(context, "deciding");
  const size = (value: number | null, explain = "prediction") =>
    value === null ? null : figure(value, precisionOf(shown.prediction), explain);
  const label = (term: TermName) => name(termLabel(term));
  const table = figureTable(
    trials,
    [
      words(say("Fitted"), ({ rival }) => label(rival.term)),
      words(say("Its alias"), ({ rival }) => label(rival.alias)),
      ...settingColumns<AliasTrial>(context, surface, (trial) => trial, axes),
      words(say("As fitted"), ({ own }) => size(own)),
      words(say("By the alias"), ({ other }) => size(other)),
      words(say("Result"), (trial) => size(trial.result, "raw_mean")),
    ],
    {
      caption: say("The runs that decide"),
      notes: [
        trials.some(({ result }) => result === null)
          ? say(
              "The two readings predict different results at each of these settings. Make the runs, and see which is nearer.",
            )
          : say("A result near halfway between the two predictions decides nothing. Repeat that run."),
      ],
    },
  );
  const settings = [...new Map(trials.map((trial) => [JSON.stringify(trial.at), trial.at])).values()];
  const runs = Array.from({ length: REPEATS }, () => settings).flat();
  const adding: Action[] =
    rows.length || whyNoRunsAdded(context)
      ? []
      : [
          {
            label: say("Add {count} runs that decide", { count: runs.length }),
            change: addingChecks(context, "deciding", runs),
            step: "data",
          },
        ];
  const choices = new Map<string, Action>();
  const offer = async ({ term, alias, others }: AliasRival, real: TermName) => {
    const rest = [term, alias, ...others].filter((each) => each !== real);
    // A main effect is not ruled out this way, since its interactions would go with it.
    if (rest.some(({ factors }) => factors.length === 1)) return;
    choices.set(real.id, {
      label: say("Take {term} as the real one", { term: label(real) }),
      change: await takingAsReal(context, real, rest),
    });
  };
  for (const rival of rivals) for (const real of [rival.term, rival.alias]) await offer(rival, real);
  return [table, { kind: "actions", actions: [...adding, ...choices.values()] }];
}
