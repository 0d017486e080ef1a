// One page for someone who decides, and will not read the analysis.

import { Refusal } from "../../../engine/engine.ts";
import { figure, listed, name, rounded, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { checkRows } from "../../blocks/adding-runs.ts";
import { confirmedOf, verdictBlocks } from "../../blocks/confirmation.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import {
  controlAxes,
  doubtBlocks,
  factorControls,
  type GoalResult,
  type Optimum,
  optimumOf,
  predicted,
  settingBlocks,
  TODAY,
} from "../../blocks/optimum.ts";
import { isMapped, precisionOf, rangeText, settingColumns, surfaceOf } from "../../blocks/surface.ts";
import { note, paragraph, screenOnly, warning } from "../../compose.ts";
import { OTHER_TOPICS } from "../../contents.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";
import { doubtedValues } from "../overview/conclusion.ts";

const title = say("One page for a manager");
const heading = (text: Text): Block => ({ kind: "heading", text });

function mattersInWords({ model, active }: GoalResult): Text {
  const given = { y: name(model.response), factors: listed(active.map(name), active.length) };
  return active.length ? say("{y} depends on {factors}.", given) : say("No factor had a clear effect on {y}.", given);
}

function gainInWords({ model, gain, gain_interval, prediction, today }: GoalResult): Text {
  if (gain === null || !today) return "";
  const given = {
    y: name(model.response),
    isUp: gain >= 0,
    size: figure(Math.abs(gain), precisionOf(prediction), "gain_over_today"),
    before: predicted(today),
    after: predicted({ prediction }),
  };
  const range = rangeText(prediction, gain < 0 ? gain_interval.map((end) => -end).reverse() : gain_interval);
  return sentences(
    range
      ? say("{y} should {isUp, select, true {rise} other {fall}} from {before} to {after}: by {size} ({range}).", {
          ...given,
          range,
        })
      : say("{y} should {isUp, select, true {rise} other {fall}} from {before} to {after}: by {size}.", given),
    today.prediction.outside
      ? say("Today's setting is outside the region of the runs, so that is an extrapolation.")
      : "",
  );
}

function limitsTable(results: readonly GoalResult[]): Block[] {
  const limited = results.filter(({ goal }) => goal.low !== null || goal.high !== null);
  const limit = (value: number | null) => (value === null ? null : rounded(value, "exact"));
  if (limited.length === 0)
    return [screenOnly(note(say("Give limits under “The best settings” to see the chance of meeting them.")))];
  return [
    figureTable(
      limited,
      [
        words(say("Response"), ({ model }) => name(model.response)),
        words(say("Lower limit"), ({ goal }) => limit(goal.low)),
        words(say("Upper limit"), ({ goal }) => limit(goal.high)),
        figures(say("Chance today"), ({ today }) => today?.chance, "percent", "chance"),
        figures(say("Chance within limits"), ({ chance }) => chance, "percent", "chance"),
        figures(say("Cpk today"), ({ today }) => today?.cpk, { decimals: 2 }, "cpk"),
        figures(say("Cpk"), ({ cpk }) => cpk, { decimals: 2 }, "cpk"),
      ],
      {
        notes: [say("These rest on the spread within the experiment. A process usually varies more in the long run.")],
      },
    ),
  ];
}

async function briefBlocks(context: AnalysisContext, optimum: Optimum): Promise<Block[]> {
  const { results, surface, axes, at } = optimum;
  const today = results[0]?.today?.prediction.at;
  const settings = [...(today ? [{ label: say("Today"), at: today }] : []), { label: say("Proposed"), at }];
  const expected = results.map(
    (result) =>
      gainInWords(result) ||
      say("{y} should be about {value}.", { y: name(result.model.response), value: predicted(result) }),
  );
  const isTried = checkRows(context, "confirmation").length > 0;
  return [
    ...(await doubtedValues(context)),
    heading(say("What matters")),
    paragraph(sentences(...results.map(mattersInWords))),
    heading(say("The settings")),
    ...settingBlocks(context, optimum),
    ...(today
      ? [
          figureTable(settings, [
            words(say("Setting"), ({ label }) => label),
            ...settingColumns<(typeof settings)[number]>(context, surface, (row) => row, axes),
          ]),
        ]
      : []),
    ...doubtBlocks(optimum),
    heading(say("What to expect")),
    paragraph(sentences(...expected)),
    ...limitsTable(results),
    heading(say("Confirmation")),
    ...(isTried
      ? verdictBlocks(await confirmedOf(context))
      : [paragraph(say("No confirmation runs have been made yet."))]),
  ];
}

export const briefTopic: AnalysisTopic = {
  id: "brief",
  title,
  summary: say("What matters, the settings, the gain, the risk and the confirmation"),
  placement: "demand",
  needs: [],
  options: [TODAY],
  applies: isMapped,
  json: async (context) => ({ optimum: (await optimumOf(context)).found }),
  async build(context) {
    const controls = factorControls(context, TODAY, controlAxes(await surfaceOf(context)), say("Not given"));
    const optimum = await (TODAY.key in context.insisted ? optimumOf(context) : unlessRefused(optimumOf(context)));
    const isAlone = context.project.report.topics[OTHER_TOPICS] === false;
    const changes: Change[] = [
      { type: "report", topic: OTHER_TOPICS, isIn: isAlone ? null : false },
      { type: "report", topic: "brief", isIn: true },
    ];
    const label = isAlone ? say("Put the other topics back in the report") : say("Make this the whole report");
    const blocks: Block[] = [
      screenOnly(paragraph(say("Enter today's settings to see the gain. A number left empty is taken at its centre."))),
      { kind: "controls", controls },
      ...(optimum instanceof Refusal ? [warning(optimum.text)] : await briefBlocks(context, optimum)),
      { kind: "actions", actions: [{ label, change: { type: "several", changes }, step: "report" }] },
    ];
    return [{ id: "brief", title, blocks }];
  },
};
