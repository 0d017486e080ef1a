// Summaries over the noise factors, as responses of their own.

import type { Engine, NoiseSummary } from "../engine/engine.ts";
import { plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Change } from "./changes.ts";
import type { ChoiceOption } from "./options.ts";
import { type Resolved, stating } from "./resolve.ts";

export type SummaryKind = Exclude<NoiseSummary, "log_sd"> | "log-sd";

export const SUMMARY: ChoiceOption<SummaryKind> = {
  kind: "choice",
  key: "summary",
  label: say("Summary over the noise"),
  help: say("What each run of the control factors is summed up as, over the conditions of the noise factors."),
  choices: [
    { value: "nominal", label: say("S/N ratio, nominal is best") },
    { value: "larger", label: say("S/N ratio, larger is better") },
    { value: "smaller", label: say("S/N ratio, smaller is better") },
    { value: "log-sd", label: say("Log of the standard deviation") },
    { value: "mean", label: say("Mean") },
  ],
  default: "nominal",
};

export const inEngine = (kind: SummaryKind): NoiseSummary => (kind === "log-sd" ? "log_sd" : kind);

export const summaryName = (kind: NoiseSummary, y: string) =>
  plainText(
    {
      larger: say("S/N larger of {y}", { y }),
      smaller: say("S/N smaller of {y}", { y }),
      nominal: say("S/N nominal of {y}", { y }),
      mean: say("mean of {y}", { y }),
      log_sd: say("log SD of {y}", { y }),
    }[kind],
  );

/** Adds the summary of the response on show as a computed column, and turns to it. Throws Refusal where there is none. */
export async function summarising(engine: Engine, resolved: Resolved, kind: SummaryKind): Promise<Change> {
  const { model, table, design } = resolved;
  const summary = inEngine(kind);
  const { expression, treatments, blocks } = await engine.call("summary_response", { model, summary }, table);
  const name = summaryName(summary, model.response);
  return {
    type: "several",
    changes: [
      stating(resolved, { blocks: design.blocks }),
      { type: "add_computed", name, formula: expression },
      { type: "response", name },
      {
        type: "model",
        model: { treatments, numeric: model.numeric, ...(blocks !== design.blocks && { blocks }) },
        isOwn: true,
      },
      ...(summary === "log_sd" ? [{ type: "setting", key: "descend", value: true } as const] : []),
    ],
  };
}
