import { type GaugeComponent, type GaugeSource, type GaugeStudy, Refusal } from "../../../engine/engine.ts";
import { listed, name, say } from "../../../language/say.ts";
import { GAUGE } from "../../../project/gauge.ts";
import { stating } from "../../../project/resolve.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { componentOf, gaugeOf, gaugeStudyOf, TOLERANCE } from "../../blocks/gauge.ts";
import { paragraph, precisionFor, screenOnly } from "../../compose.ts";
import type { Action, Block, TableRow } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";
import { componentsChart, controlCharts, readingCharts, SOURCES } from "./charts.ts";

const ROLES: Partial<Record<GaugeSource, TableRow["role"]>> = {
  gauge: "marked",
  repeatability: "part",
  reproducibility: "part",
  operators: "part",
  interaction: "part",
  total: "total",
};

function componentsTable(study: GaugeStudy): Block {
  const { variance, sd, study_variation } = componentOf(study, "gauge") ?? {};
  const label = ({ source }: GaugeComponent) =>
    source === "operators"
      ? say("of which operators")
      : source === "interaction"
        ? say("of which operators × parts")
        : SOURCES[source];
  return figureTable(
    study.components,
    [
      words(say("Source"), label),
      figures(say("% of study"), (each) => each.study_percent, { decimals: 1 }, "study_share"),
      figures(say("% of tolerance"), (each) => each.tolerance_percent, { decimals: 1 }, "tolerance_share"),
      figures(say("Variance"), (each) => each.variance, precisionFor([variance], 4), "variance_component"),
      figures(say("% of variance"), (each) => each.variance_percent, { decimals: 1 }, "variance_share"),
      figures(say("SD"), (each) => each.sd, precisionFor([sd], 3), "gauge_sd"),
      figures(say("6 SD"), (each) => each.study_variation, precisionFor([study_variation], 3), "study_variation"),
    ],
    {
      row: ({ source }) => ({ role: ROLES[source] }),
      notes: [say("Shares of the variance add up to 100. The others are shares of a standard deviation, and do not.")],
    },
  );
}

function carrying({ project, model }: AnalysisContext, study: GaugeStudy): Block[] {
  const sd = Number(componentOf(study, "gauge")?.sd.toPrecision(4));
  if (model.scale.kind !== "identity") return [];
  if (project.planSettings["gauge-sd"] === sd)
    return [screenOnly(paragraph(say("The power of a plan made in this project will allow for this gauge's error.")))];
  const change = { type: "plan_setting", key: "gauge-sd", value: sd } as const;
  return [{ kind: "actions", actions: [{ label: say("Use this gauge's error in a plan"), change, step: "plan" }] }];
}

export const gaugeTopic: AnalysisTopic = {
  id: "gauge",
  title: say("Repeatability and reproducibility"),
  placement: "first",
  needs: [],
  options: [GAUGE, TOLERANCE],
  applies: async (context) =>
    [GAUGE, TOLERANCE].some(({ key }) => key in context.insisted) || (await gaugeOf(context)) !== null,
  async json(context) {
    const { components, columns, for_process, for_tolerance, cells } = await gaugeStudyOf(context);
    const counted = cells.map((cell) => ({ ...cell, rows: cell.rows.map((row) => row + 1) }));
    return { gauge: components, gauge_study: { ...columns, for_process, for_tolerance, cells: counted } };
  },
  async build(context) {
    const study = await unlessRefused(gaugeStudyOf(context));
    const controls: Block = { kind: "controls", controls: [context.control(TOLERANCE)] };
    if (study instanceof Refusal) {
      if ([GAUGE, TOLERANCE].some(({ key }) => key in context.insisted)) throw study;
      // The conclusion gives the reason.
      return context.get(TOLERANCE) === null ? [] : [{ id: "gauge", title: this.title, blocks: [controls] }];
    }
    const y = context.overview.response;
    return [
      {
        id: "gauge",
        title: this.title,
        blocks: [controls, componentsTable(study), componentsChart(study), ...carrying(context, study)],
      },
      {
        id: "gauge-charts",
        title: say("The readings"),
        blocks: [...controlCharts(study, y), ...readingCharts(study, y)],
      },
    ];
  },
};

const FEWEST_PARTS = 5;

const factorsOf = ({ treated, grouped }: AnalysisContext) => [...new Set([...treated, ...grouped])];

/** For parts and operators whose columns have other names. */
export const asGaugeTopic: AnalysisTopic = {
  id: "as-gauge",
  title: say("Gauge study"),
  summary: say("If these are parts that were measured again and again"),
  placement: "demand",
  needs: ["strata"],
  applies(context) {
    const { columns, overview, model } = context;
    const levels = factorsOf(context).map((each) => columns.find((column) => column.name === each)?.distinct ?? 0);
    const most = Math.max(0, ...levels);
    const isLikely = levels.length === 2 ? most >= FEWEST_PARTS : levels.length === 1 && model.random.length > 0;
    return isLikely && model.numeric.length + model.covariates.length === 0 && overview.runs >= 4 * most;
  },
  async build(context) {
    const factors = factorsOf(context);
    const choices = factors.length > 1 ? [factors, factors.toReversed()] : [factors];
    const actions = choices.map(async (stated): Promise<Action> => {
      const { treatments, random } = await context.call("gauge_model", { stated });
      const setting = { type: "setting", key: GAUGE.key, value: stated } as const;
      return {
        label: say("The parts are in {column}", { column: stated[0] ?? "" }),
        change: { type: "several", changes: [stating(context, { treatments, random, blocks: "" }), setting] },
      };
    });
    const about = say(
      "A gauge study asks how much of the variation comes from the measuring itself. It takes {factors} as random, and compares no means.",
      { factors: listed(factors.map(name)) },
    );
    const blocks: Block[] = [paragraph(about), { kind: "actions", actions: await Promise.all(actions) }];
    return [{ id: "as-gauge", title: this.title, blocks }];
  },
};

// Not prose: the ids of topics.
const OF_GAUGES = new Set([
  ...["design", "conclusion", "checks", "gauge", "anova", "errors", "variances", "data"],
  ...["residuals", "residual-table", "residual-tests", "scales", "why", "structure", "random-effects", "working"],
  ...["planning-sheet", "model", "reading", "methods"],
]);

/** A gauge study has no treatments, so the topics that test, compare or set them stand aside. */
export function unlessIdleForGauge(topic: AnalysisTopic): AnalysisTopic {
  if (OF_GAUGES.has(topic.id)) return topic;

  return {
    ...topic,
    applies: async (context) => !(await gaugeOf(context)) && ((await topic.applies?.(context)) ?? true),
  };
}
