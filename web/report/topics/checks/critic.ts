import type { CheckMade, Review, Role } from "../../../engine/engine.ts";
import { plainText } from "../../../language/plain.ts";
import { listed, name } from "../../../language/say.ts";
import { plainModel } from "../../../project/design.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { findingBlocks, findingInWords } from "../../blocks/findings.ts";
import { counted, fold, paragraph, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

/** Field coordinates go by their names too, since they are worth a look even when the model does not use them. */
const COORDINATE = /^(field[ _.]?)?(row|col|column|range)$/i;

function reviewOf({ call, fit, confidence, recognition }: AnalysisContext): Promise<Review> {
  const having = (role: Role) => recognition.roles.filter((each) => each.role === role).map((each) => each.name);
  const positions = [...having("position"), ...having("label").filter((column) => COORDINATE.test(column))];
  const orders = having("run_order").filter((column) => !/^(std|standard)/i.test(column));
  const order = orders.find((column) => /order|time|seq/i.test(column)) ?? orders[0] ?? "";
  return call("review", { ...fit, options: { order, positions, confidence, method: fit.method } });
}

function whatWasChecked({ checks, notes }: Review): Block[] {
  const keyOf = ({ stratum, obstacle }: CheckMade) => `${stratum} ${obstacle}`;
  const items = [...new Set(checks.map(keyOf))].map((key) => {
    const group = checks.filter((check) => keyOf(check) === key);
    const { stratum = "", obstacle = "" } = group[0] ?? {};
    const where = stratum === "units" ? "" : text` among the whole plots of ${name(stratum)}`;
    const sought = listed(group.map(({ check }) => check));
    return obstacle ? text`Could not look${where} for ${sought}: ${obstacle}.` : text`Looked${where} for ${sought}.`;
  });
  return [...items, ...notes].map(paragraph);
}

function scaleInUse({ model, overview }: AnalysisContext): Block[] {
  if (model.scale.kind === "identity") return [];
  const change = { type: "model", model: { scale: plainModel.scale } } as const;
  return [
    {
      kind: "note",
      level: "note",
      text: text`The response is analysed as ${name(overview.response)}.`,
      blocks: [{ kind: "actions", actions: [{ label: "Analyse it as measured", change }] }],
    },
  ];
}

export const criticTopic: AnalysisTopic = {
  id: "checks",
  title: "Checks of the data",
  placement: "first",
  needs: [],
  slow: true,
  async build(context) {
    const review = await reviewOf(context);
    const warnings = review.findings.filter(({ level }) => level === "warning");
    const hints = review.findings.filter(({ level }) => level === "hint");
    const made = review.checks.filter(({ obstacle }) => !obstacle).length;
    const outcome =
      made === 0
        ? "These data allow no checks"
        : review.findings.length
          ? "What was checked"
          : `Nothing was found in ${counted(made, "check")}`;
    const titles = [...new Set(hints.map(({ title }) => title))].join(". ");
    const quiet = hints.flatMap((hint) => findingBlocks(context, hint));
    const blocks = [
      ...scaleInUse(context),
      ...warnings.flatMap((finding) => findingBlocks(context, finding)),
      ...(hints.length ? [fold(`${counted(hints.length, "hint")}: ${titles}.`, quiet)] : []),
      fold(outcome, whatWasChecked(review)),
    ];
    return [{ id: "checks", title: "Checks of the data", blocks }];
  },
  json: async (context) => ({
    findings: (await reviewOf(context)).findings.map((finding) => ({
      kind: finding.kind,
      level: finding.level,
      rows: finding.rows.map((row) => row + 1),
      message: plainText(findingInWords(finding)).replaceAll("\u00a0", " "),
      p: finding.p,
      stratum: finding.stratum,
    })),
  }),
};
