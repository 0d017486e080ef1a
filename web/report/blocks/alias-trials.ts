// For each rival of a fitted term, the setting that tells the two apart, and what the runs made there gave.

import type { AliasRival, GoalOutcome, SurfaceSummary } from "../../engine/engine.ts";
import type { AnalysisContext } from "../analysis.ts";
import { checkRows } from "./adding-runs.ts";
import { surfaceRequest } from "./surface.ts";

export interface AliasTrial {
  rival: AliasRival;
  at: AliasRival["best"];
  /** What the fitted term predicts there, and what its alias would. */
  own: number;
  other: number;
  result: number | null;
}

/** Each rival is tried where it differs most from the reading that was fitted. The outcome is of the response on show. */
export async function aliasTrials(
  context: AnalysisContext,
  { rivals, prediction }: GoalOutcome,
  axes: SurfaceSummary["axes"],
): Promise<AliasTrial[]> {
  if (rivals.length === 0) return [];
  const rows = checkRows(context, "deciding");
  const checks = await context.call("surface_checks", { ...surfaceRequest(context), rows });
  const here = prediction.value ?? 0;
  return rivals.map((rival) => {
    const trial =
      Math.abs(rival.alias_there - rival.own_there) >= Math.abs(rival.alias_here - here)
        ? { at: rival.best, own: rival.own_there, other: rival.alias_there }
        : { at: prediction.at, own: here, other: rival.alias_here };
    const check = checks.find(({ prediction }) => axes.every(({ name }) => prediction.at[name] === trial.at[name]));
    return { rival, ...trial, result: check?.observed ?? null };
  });
}

export const favoursAlias = ({ own, other, result }: AliasTrial) =>
  result !== null && Math.abs(result - other) < Math.abs(result - own);
