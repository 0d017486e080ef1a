import type { NextStage, NextStages, TermName } from "../../../engine/engine.ts";
import { figure, term } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { NumberOption, TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { CHOSEN_FROM } from "../../analysis.ts";
import { resolutionLabel, wordLabeller } from "../../blocks/aliasing-blocks.ts";
import { amongCandidates, twoLevelOf } from "../../blocks/screening.ts";
import { counted, fold, note, paragraph, text } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const SPLIT: TextOption = {
  kind: "text",
  key: "split",
  label: "Alias string",
  help: "A term of the alias string that follow-up runs should split, such as A:B.",
  default: "",
};

const SPLIT_RUNS: NumberOption<null> = {
  kind: "number",
  key: "split-runs",
  label: "Runs",
  help: "How many follow-up runs to spend on that string.",
  default: null,
  min: 1,
  max: 32,
  whole: true,
};

const MOST_FREED = 8;

const stagesOf = (context: AnalysisContext) =>
  context.call("next_stages", {
    ...amongCandidates(context),
    split: context.get(SPLIT),
    runs: context.get(SPLIT_RUNS) ?? 0,
    seed: context.project.stages[0]?.plan.seed ?? 1,
  });

const runsIn = ({ plan }: NextStage) => plan.runs.columns[0]?.cells.length ?? 0;

function adding({ project }: AnalysisContext, next: NextStages, { plan }: NextStage, label: string): Action {
  const first: Change = { type: "add_column", name: next.stage_column, cells: project.sheet.runs.map(() => "1") };
  const changes: Change[] = [
    ...(next.has_stage_column ? [] : [first]),
    { type: "add_stage", plan },
    { type: "setting", key: CHOSEN_FROM.key, value: null },
  ];
  return { label, change: { type: "several", changes }, step: "data" };
}

function runsFold(summary: string, stage: NextStage): Block {
  const { columns } = stage.plan.runs;
  const rows = Array.from({ length: runsIn(stage) }, (_, run) => ({
    cells: columns.map(({ cells }) => cells[run] ?? ""),
  }));
  return fold(summary, [{ kind: "table", headings: columns.map(({ name }) => name), rows }]);
}

function foldOverBlocks(context: AnalysisContext, next: NextStages, factors: readonly string[]): Block[] {
  const folds = next.stages.filter(({ kind }) => kind === "fold_over");
  const [best] = folds;
  if (!best) return [];
  const label = wordLabeller(factors);
  const some = (words: readonly TermName[]) =>
    words.slice(0, MOST_FREED).map(label).join(", ") +
      (words.length > MOST_FREED ? ` and ${words.length - MOST_FREED} more` : "") || "none";
  const reversedIn = ({ reversed }: NextStage) =>
    reversed.length === factors.length ? "all factors" : reversed.join(", ");
  if (best.resolution === 0 && best.pairs === 0) {
    return [
      paragraph(
        `No main effects or two-factor interactions are aliased with each other. The other ${counted(runsIn(best), "run")} would complete the factorial.`,
      ),
      { kind: "actions", actions: [adding(context, next, best, "Add the other half")] },
      runsFold("The other half", best),
    ];
  }
  const byData = folds.some(({ settled }) => settled.length > 0);
  return [
    { kind: "heading", text: "Fold over" },
    paragraph(
      text`A ${term("fold-over", "fold_over")} repeats the ${counted(runsIn(best), "run")} with some signs reversed. ${folds.length > 1 ? "The most useful come first." : ""}`,
    ),
    {
      kind: "table",
      headings: [
        "Reverse",
        "Resolution",
        "Becomes clear",
        ...(byData ? ["Of those that stand out"] : []),
        "Pairs parted",
      ],
      rows: folds.map((stage) => ({
        cells: [
          reversedIn(stage),
          stage.resolution ? resolutionLabel(stage.resolution) : "complete",
          some(stage.freed),
          ...(byData ? [some(stage.settled)] : []),
          figure(stage.pairs || null, "exact", "pairs"),
        ],
      })),
      notes: ["An effect is clear when no main effect or two-factor interaction is aliased with it."],
    },
    {
      kind: "actions",
      actions: folds.map((stage) => adding(context, next, stage, `Add the fold-over on ${reversedIn(stage)}`)),
    },
    runsFold(`The runs of the fold-over on ${reversedIn(best)}`, best),
  ];
}

function splitBlocks(context: AnalysisContext, next: NextStages, factors: readonly string[]): Block[] {
  if (next.strings.length === 0) return [];
  const stage = next.stages.find(({ kind }) => kind === "split");
  const choices = next.strings.map((value) => ({
    value: value.id,
    label: `${wordLabeller(factors)(value)} and its aliases`,
  }));
  const controls = [
    context.control(SPLIT, { choices, value: stage?.freed[0]?.id ?? context.get(SPLIT) }),
    context.control(SPLIT_RUNS, { value: context.get(SPLIT_RUNS) ?? (stage ? runsIn(stage) : null) }),
  ];
  const offer = (found: NextStage): Block[] => [
    paragraph([
      `${found.plan.name}. `,
      found.plan.facts.map((fact) => `${fact.label}: ${fact.text}. `),
      found.plan.notes,
    ]),
    { kind: "actions", actions: [adding(context, next, found, `Add ${counted(runsIn(found), "run")}`)] },
    runsFold("The runs that split the string", found),
  ];
  return [
    { kind: "heading", text: "Split one alias string" },
    { kind: "controls", controls },
    ...(stage ? offer(stage) : []),
  ];
}

export const nextStageTopic: AnalysisTopic = {
  id: "next-stage",
  title: "The next stage",
  summary: "Fold-overs and follow-up runs that separate aliases",
  placement: "demand",
  needs: ["strata"],
  options: [SPLIT, SPLIT_RUNS],
  async applies(context) {
    const { factors, complete } = await twoLevelOf(context);
    return factors.length > 2 && !complete;
  },
  json: async (context) => ({ next_stages: (await stagesOf(context)).stages }),
  async build(context) {
    const next = await stagesOf(context);
    const { factors } = await twoLevelOf(context);
    const rest = next.stages
      .filter(({ kind }) => kind === "rest")
      .flatMap((stage): Block[] => [
        { kind: "heading", text: "Complete the factorial" },
        paragraph(`The other ${counted(runsIn(stage), "combination")}, as one block.`),
        { kind: "actions", actions: [adding(context, next, stage, "Add the rest of the factorial")] },
      ]);
    const blocks = [...foldOverBlocks(context, next, factors), ...splitBlocks(context, next, factors), ...rest];
    if (blocks.length === 0) return [];
    const intro = paragraph("New runs go below the others, and the analysis then takes each stage as a block.");
    return [{ id: "next-stage", title: "The next stage", blocks: [intro, ...next.notes.map(note), ...blocks] }];
  },
};
