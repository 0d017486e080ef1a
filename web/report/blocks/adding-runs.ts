import { listed, name, say } from "../../language/say.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note } from "../compose.ts";
import type { Block } from "../section.ts";

/** Why settings cannot be written into the sheet as new runs, where they cannot: one is of log(dose), and not of dose. */
export function whyNoRunsAdded({ made, model }: AnalysisContext): Block | undefined {
  const slopes = made.filter(({ column }) => !model.covariates.includes(column)).map((each) => name(each.name));
  if (slopes.length === 0) return undefined;
  return note(
    say(
      "New runs cannot be added here, since the sheet has no column for {slopes}. Give it one, and fit that instead.",
      {
        slopes: listed(slopes),
      },
    ),
  );
}
