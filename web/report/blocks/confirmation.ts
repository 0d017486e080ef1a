// Runs made at the chosen setting, judged for each response against its prediction and its limits.

import { Refusal, type SurfaceCheck, type SurfaceGoal } from "../../engine/engine.ts";
import { listed, name, rounded, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { plainModel } from "../../project/design.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note, paragraph, warning } from "../compose.ts";
import type { Block } from "../section.ts";
import { unlessRefused } from "../topic.ts";
import { checkRows } from "./adding-runs.ts";
import { goalOf, measuredResponses, modelOf } from "./goals.ts";
import { surfaceRequest } from "./surface.ts";
import { resultsPerUnit } from "./units.ts";

export interface Confirmed {
  response: string;
  goal: SurfaceGoal | null;
  results: number[];
  /** Whether every mean that can be judged is within its prediction interval; null when none can be. */
  agrees: boolean | null;
  /** How many of the results are beyond each limit. A limit is for single runs, and not for their mean. */
  below: number;
  above: number;
  checks: SurfaceCheck[];
  /** Why the response has no prediction, if its surface was refused. */
  refusal: Text | null;
}

/** The response on show, those that have a goal, and any other that was measured in these runs. */
export async function confirmedOf(context: AnalysisContext): Promise<Confirmed[]> {
  const rows = checkRows(context, "confirmation");
  const shown = context.model.response;
  const all: Confirmed[] = [];
  for (const response of new Set([shown, ...measuredResponses(context)])) {
    const own = await unlessRefused(modelOf(context, response));
    const values = resultsPerUnit(context.table, own instanceof Refusal ? { ...plainModel, response } : own.model);
    const results = rows.flatMap((row) => values[row] ?? []).filter(Number.isFinite);
    const goal = goalOf(context, response);
    if (response !== shown && !goal && results.length === 0) continue;
    const found =
      own instanceof Refusal
        ? own
        : await unlessRefused(context.call("surface_checks", { ...surfaceRequest(context), ...own, rows }));
    const checks = found instanceof Refusal ? [] : found;
    const judged = checks.filter(({ agrees }) => agrees !== null);
    all.push({
      response,
      goal,
      results,
      agrees: judged.length ? judged.every(({ agrees }) => agrees) : null,
      below: results.filter((result) => result < (goal?.low ?? -Infinity)).length,
      above: results.filter((result) => result > (goal?.high ?? Infinity)).length,
      checks,
      refusal: found instanceof Refusal ? found.text : null,
    });
  }
  return all;
}

/** What went wrong with one response, in sentences; "" when nothing did. */
function faultsOf({ response, goal, results, agrees, below, above }: Confirmed): Text {
  const past = (count: number, limit: number, worst: number) => ({
    response: name(response),
    count,
    total: results.length,
    limit: rounded(limit, "exact"),
    worst: rounded(worst, { most: 6 }),
  });
  return sentences(
    below
      ? say(
          `The confirmation runs miss the lower limit of {limit} for {response}: {count} of {total} {count, plural,
          one {is} other {are}} below it, and the lowest is {worst}.`,
          past(below, goal?.low ?? 0, Math.min(...results)),
        )
      : "",
    above
      ? say(
          `The confirmation runs miss the upper limit of {limit} for {response}: {count} of {total} {count, plural,
          one {is} other {are}} above it, and the highest is {worst}.`,
          past(above, goal?.high ?? 0, Math.max(...results)),
        )
      : "",
    agrees === false
      ? say(
          `For {response}, the confirmation runs fall outside their prediction interval. The model may be wrong
          there, or the process may have shifted.`,
          { response: name(response) },
        )
      : "",
  );
}

function whyUnjudged({ response, results, checks, refusal }: Confirmed): Text {
  const named = { response: name(response) };
  if (refusal) return sentences(say("There is no prediction of {response} to confirm.", named), refusal);
  if (results.length === 0) return say("{response} is not yet confirmed: type its results into the sheet.", named);
  if (checks.every(({ prediction }) => prediction.value === null)) {
    return say("{response} cannot be confirmed: the earlier runs cannot estimate its model at this setting.", named);
  }
  return checks.every(({ observed }) => observed === null)
    ? say("{response} cannot be confirmed: a result has no value on the scale of its analysis.", named)
    : say("{response} cannot be confirmed: its model gives no prediction interval here.", named);
}

export function verdictBlocks(all: readonly Confirmed[]): Block[] {
  if (all.every(({ results }) => results.length === 0)) {
    const responses = listed(all.map(({ response }) => name(response)));
    return [
      paragraph(
        say("Make the confirmation runs, and type their results for {responses} into the sheet.", { responses }),
      ),
    ];
  }
  const names = (some: readonly Confirmed[]) => listed(some.map(({ response }) => name(response)));
  const failed = all.filter((each) => faultsOf(each) !== "");
  const agreeing = names(all.filter(({ agrees }) => agrees));
  const met = names(
    all.filter(
      ({ goal, results, below, above }) =>
        (goal?.low ?? goal?.high) != null && results.length > 0 && below + above === 0,
    ),
  );
  const good = sentences(
    agreeing && say("For {responses}, the confirmation runs agree with the prediction.", { responses: agreeing }),
    met && say("Every result for {responses} is within its limits.", { responses: met }),
  );
  return [
    ...failed.map((each) => warning(faultsOf(each))),
    ...(good ? [{ kind: "paragraph", lead: failed.length === 0, text: good } as const] : []),
    ...all.filter(({ agrees }) => agrees === null).map((each) => note(whyUnjudged(each))),
  ];
}
