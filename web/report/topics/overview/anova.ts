import { type ExpectedSquare, type Overview, Refusal } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { kindAsTyped } from "../../../project/distribution.ts";
import type { SwitchOption } from "../../../project/options.ts";
import { type AnalysisContext, type AnalysisTopic, SUMS_OF_SQUARES } from "../../analysis.ts";
import { leadingTable, strataTable, suitsTextbook } from "../../blocks/anova-table.ts";
import { chiSquareOffer, dispersionInWords } from "../../blocks/distribution.ts";
import { expectedSquaresTable } from "../../blocks/expected-squares.ts";
import { optimismNotes } from "../../blocks/screening.ts";
import { fold, note } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

const PARTS: SwitchOption = {
  kind: "switch",
  key: "parts",
  label: say("Split into linear, quadratic, … parts"),
  help: say("Show the polynomial parts of factors whose levels are numbers."),
  default: false,
};

const SIZES: SwitchOption = {
  kind: "switch",
  key: "effect-sizes",
  label: say("Effect sizes"),
  help: say("Show each term's partial η² in the table."),
  default: false,
};

const KINDS_IN_WORDS = {
  sequential: say("Sums of squares are sequential: each term comes after those above it, so their order matters."),
  adjusted: say(
    "Sums of squares are adjusted: each term comes after all that do not contain it, so they need not add up.",
  ),
  type3: say("Sums of squares are of type 3: each term comes after all others, so they need not add up."),
};

function distributionAsJson({ distribution }: Overview) {
  if (!distribution) return null;
  const { kind, bound_rows, ...rest } = distribution;
  return { kind: kindAsTyped(kind), ...rest, bound_rows: bound_rows.map((row) => row + 1) };
}

const PARTS_IN_ORDER = say(`A term's parts are fitted in order, so that they add up to it. Tested alone, as a contrast,
  a part may differ a little.`);

/** Past this many runs, the other kinds are not worked out just to see whether they differ. */
const MOST_RUNS_COMPARED = 1000;

async function kindsDiffer({ overview, fit, call, has }: AnalysisContext): Promise<boolean> {
  if (overview.orthogonal || overview.terms.length < 2 || !has("sums_of_squares")) return false;
  if (overview.runs > MOST_RUNS_COMPARED) return true;
  const { rows, total_ss } = overview.anova;
  for (const { value: ss } of SUMS_OF_SQUARES.choices) {
    const other = await unlessRefused(call("anova", { ...fit, ss }));
    if (other instanceof Refusal) continue;
    const isSame = (own: number | null, i: number) =>
      Math.abs((own ?? 0) - (other.anova.rows[i]?.ss ?? 0)) <= 1e-9 * (total_ss ?? 0);
    if (!rows.every((row, i) => isSame(row.ss, i))) return true;
  }
  return false;
}

/** It names the response only where that is on another scale. */
function titleFor({ overview: { fit, response }, model, has }: AnalysisContext): Text {
  if (response === model.response || model.distribution.kind !== "normal") return fit.title;
  return has("sums_of_squares")
    ? say("Analysis of variance of {response}", { response })
    : say("Tests of {response}, by {method}", { response, method: fit.name });
}

/** With every treatment random, REML has no term to test. Balanced data are then tested by their mean squares. */
async function randomTests({ call, model, confidence, overview, has }: AnalysisContext) {
  if (!has("variances") || has("distribution") || has("covariance") || overview.anova.rows.length > 0) return null;
  const found = await unlessRefused(call("expected_squares", { model, confidence, mixed_model: "unrestricted" }));
  return found instanceof Refusal || !found.balanced ? null : found;
}

const lineAsRow = ({ stratum, term, df, ss, ms, test }: ExpectedSquare) => ({
  ...{ stratum: stratum.id, term, df, ss, ms },
  ...{ f: test?.f ?? null, p: test?.p ?? null, efficiency: null, error_df: test?.error_df ?? null },
});

export const anovaTopic: AnalysisTopic = {
  id: "anova",
  title: say("Analysis of variance"),
  placement: "first",
  needs: [],
  options: [PARTS, SIZES],
  async json(context) {
    const { overview, has } = context;
    return {
      method: has("variances") ? "reml" : "anova",
      fit: overview.fit.id,
      distribution: distributionAsJson(overview),
      anova: (await randomTests(context))?.lines.map(lineAsRow) ?? overview.anova.rows,
      notes: overview.anova.notes,
    };
  },
  async build(context) {
    const { overview, confidence, get, control } = context;
    const { anova, why } = overview;
    const random = await randomTests(context);
    if (random) return [{ id: "anova", title: this.title, blocks: [expectedSquaresTable(random)] }];
    const hasSquares = context.has("sums_of_squares");
    const layout = { parts: get(PARTS), sizes: get(SIZES), alpha: 1 - confidence };
    const table = leadingTable(overview, layout);
    const differ = await kindsDiffer(context);
    const hasParts = anova.rows.some(({ parts }) => parts.length > 0);
    const notes = [
      ...(table.notes ?? []),
      ...[dispersionInWords(context)].filter(Boolean),
      ...(differ ? [KINDS_IN_WORDS[overview.ss]] : []),
      ...(layout.parts && hasParts && !overview.orthogonal && hasSquares ? [PARTS_IN_ORDER] : []),
    ];
    const controls = [
      ...(differ ? [control(SUMS_OF_SQUARES)] : []),
      ...(hasParts ? [control(PARTS)] : []),
      ...(anova.rows.some(({ partial_eta2 }) => partial_eta2 !== null) ? [control(SIZES)] : []),
    ];
    const blocks: Block[] = [
      ...(why ? [note(why)] : []),
      { ...table, notes },
      ...[...optimismNotes(context), ...anova.notes].map(note),
      ...chiSquareOffer(context),
      { kind: "controls", controls },
      ...(suitsTextbook(overview) && overview.incomplete
        ? [fold(say("The same by strata, with what the blocks hold"), [strataTable(anova, layout)])]
        : []),
    ];
    return [{ id: "anova", title: titleFor(context), blocks }];
  },
};
