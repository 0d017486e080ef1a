import { type CheckMade, type Finding, Refusal, type Review } from "../../../engine/engine.ts";
import { plainText } from "../../../language/plain.ts";
import { listed, name, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { distinctTexts } from "../../../language/text.ts";
import { plainModel } from "../../../project/design.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { UNITS } from "../../blocks/anova-table.ts";
import { distributionInUse, switchToCounterpart } from "../../blocks/distribution.ts";
import { asSentence, findingBlocks, findingInWords, OBSTACLES } from "../../blocks/findings.ts";
import { columnsInRole, runOrderOf } from "../../blocks/run-order.ts";
import { hasSingleRuns } from "../../blocks/summarised.ts";
import { fold, innermost, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

/** Field coordinates go by their names too, since they are worth a look even when the model does not use them. */
const COORDINATE = /^(field[ _.]?)?(row|col|column|range)$/i;

function reviewOf(context: AnalysisContext): Promise<Review> {
  const { call, fit, confidence, project, overview } = context;
  const coordinates = columnsInRole(context, "label").filter((column) => COORDINATE.test(column));
  const [order, positions] = [runOrderOf(context), [...columnsInRole(context, "position"), ...coordinates]];
  const is_planned_order = project.stages.some(({ plan }) => plan.runs.columns.some((column) => column.name === order));
  const options = { order, positions, confidence, is_planned_order, ss: overview.ss, method: fit.method };
  return call("review", { ...fit, options });
}

/** None where the data cannot be checked. */
export async function warningsOf(context: AnalysisContext): Promise<Finding[]> {
  const review = hasSingleRuns(context) ? await unlessRefused(reviewOf(context)) : undefined;
  return !review || review instanceof Refusal ? [] : review.findings.filter(({ level }) => level === "warning");
}

/** For checks that share their stratum and their obstacle. */
function lookedFor(group: readonly CheckMade[]): Text {
  const [first] = group;
  if (!first) return "";
  const checks = listed(group.map(({ check }) => check));
  const plots = first.stratum.id === UNITS ? "" : name(innermost(first.stratum));
  if (first.obstacle === "none") {
    return plots
      ? say("Looked among the whole plots of {plots} for {checks}.", { plots, checks })
      : say("Looked for {checks}.", { checks });
  }
  return sentences(
    plots
      ? say("Could not look among the whole plots of {plots} for {checks}.", { plots, checks })
      : say("Could not look for {checks}.", { checks }),
    OBSTACLES[first.obstacle],
  );
}

function whatWasChecked({ checks, notes, findings }: Review): Block[] {
  const keyOf = ({ stratum, obstacle }: CheckMade) => `${stratum.id} ${obstacle}`;
  const items = [...new Set(checks.map(keyOf))].map((key) => lookedFor(checks.filter((check) => keyOf(check) === key)));
  return [...items, ...(findings.length ? notes : [])].map(paragraph);
}

function scaleInUse(context: AnalysisContext): Block[] {
  const { model, overview } = context;
  const other = switchToCounterpart(context);
  const scaled = say("The response is analysed as {scale}.", { scale: name(overview.response) });
  if (other.length) return [{ kind: "note", level: "note", text: distributionInUse(context) || scaled, blocks: other }];
  if (model.scale.kind === "identity") return [];
  const change = { type: "model", model: { scale: plainModel.scale } } as const;
  return [
    {
      kind: "note",
      level: "note",
      text: scaled,
      blocks: [{ kind: "actions", actions: [{ label: say("Analyse it as measured"), change }] }],
    },
  ];
}

export const criticTopic: AnalysisTopic = {
  id: "checks",
  title: say("Checks of the data"),
  placement: "first",
  needs: [],
  applies: hasSingleRuns,
  slow: true,
  async build(context) {
    const review = await reviewOf(context);
    const warnings = review.findings.filter(({ level }) => level === "warning");
    const hints = review.findings.filter(({ level }) => level === "hint");
    const made = review.checks.filter(({ obstacle }) => obstacle === "none").length;
    const outcome =
      made === 0
        ? say("These data allow no checks")
        : review.findings.length
          ? say("What was checked")
          : say("Nothing was found in {made, plural, one {# check} other {# checks}}", { made });
    const inBrief =
      made === 0
        ? say("These data allow no checks.")
        : review.findings.length
          ? say("{made, plural, one {# check was} other {# checks were}} made.", { made })
          : say("Nothing was found in {made, plural, one {# check} other {# checks}}.", { made });
    const titles = sentences(...distinctTexts(hints.map(({ title }) => asSentence(title))));
    const summary = say("{count, plural, one {# hint} other {# hints}}: {titles}", { count: hints.length, titles });
    const quiet = hints.flatMap((hint) => findingBlocks(context, hint));
    const blocks = [
      ...scaleInUse(context),
      ...warnings.map((finding) => ({
        ...fold(asSentence(finding.title), findingBlocks(context, finding)),
        warns: true,
      })),
      ...(hints.length ? [fold(summary, quiet)] : []),
      { ...fold(outcome, whatWasChecked(review)), onPaper: [paragraph(inBrief)] },
      // That nothing was found means little without what could have been.
      ...(review.findings.length || review.notes.length === 0 ? [] : [paragraph(sentences(...review.notes))]),
    ];
    return [{ id: "checks", title: say("Checks of the data"), blocks }];
  },
  json: async (context) => ({
    findings: (await reviewOf(context)).findings.map((finding) => ({
      kind: finding.kind,
      level: finding.level,
      rows: finding.rows.map((row) => row + 1),
      message: plainText(findingInWords(finding)).replaceAll("\u00a0", " "),
      p: finding.p,
      terms: finding.terms.map(({ id }) => id),
      table_p: finding.table_p,
      slip: finding.slip,
      stratum: finding.stratum.id,
    })),
  }),
};
