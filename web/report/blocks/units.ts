// What figures are measured in, where that is not the response as it was recorded.

import type { Model, Table } from "../../engine/engine.ts";
import { rounded, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { type AnalysisContext, shownResults } from "../analysis.ts";
import { cellsOf } from "./field-maps.ts";

/** For what the user's factor has been applied to. */
export const conversionNote = ({ unitFactor: factor }: AnalysisContext): Text =>
  factor === 1 ? "" : say("Means and differences are multiplied by {factor}.", { factor });

/** Empty unless the response is transformed. */
export const scaleNote = ({ model, overview }: AnalysisContext): Text =>
  model.scale.kind === "identity" ? "" : say("The estimates are in {scale}.", { scale: overview.response });

/** For means and their differences as the fit has them. The factor is not applied to transformed ones. */
export const unitsNote = (context: AnalysisContext): Text => scaleNote(context) || conversionNote(context);

/** For transformed means that stand beside themselves carried back. */
export const originalsNote = ({ unitFactor: factor }: AnalysisContext): Text =>
  factor === 1 ? "" : say("Those in original units are multiplied by {factor}.", { factor });

/** The title of an axis to which the user's factor has been applied. */
export const convertedTitle = ({ unitFactor }: AnalysisContext, title: Text): Text =>
  unitFactor === 1 ? title : [title, " × ", rounded(unitFactor, { most: 6 })];

/** What the means of the fit are means of. */
export const meansTitle = (context: AnalysisContext): Text =>
  context.model.scale.kind === "identity"
    ? convertedTitle(context, shownResults(context.overview))
    : context.overview.response;

/** Each row's result in the units of the predictions: for each trial, unit of exposure or plot. NaN where it has none. */
export function resultsPerUnit(table: Table, { response, distribution, totals, replication }: Model): number[] {
  const { out_of, failures, exposure } = distribution;
  const [results = [], others, plots] = [response, failures || out_of || exposure, totals ? replication : ""].map(
    (name) => cellsOf(table, name)?.map((cell) => Number.parseFloat(cell)),
  );
  return results.map((y, row) =>
    others ? y / ((others[row] ?? 0) + (failures ? y : 0)) : y / Number(out_of || 1) / (plots?.[row] ?? 1),
  );
}
