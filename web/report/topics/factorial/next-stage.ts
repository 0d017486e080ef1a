import type { NextStage, NextStages, TermName } from "../../../engine/engine.ts";
import { commaList, figure, listed, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { Change } from "../../../project/changes.ts";
import type { NumberOption, TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { CHOSEN_FROM } from "../../analysis.ts";
import { resolutionLabel, wordLabeller } from "../../blocks/aliasing-blocks.ts";
import { amongCandidates, twoLevelOf } from "../../blocks/screening.ts";
import { MOST_ADDED, seedOf } from "../../blocks/surface-stages.ts";
import { fold, note, paragraph } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const SPLIT: TextOption = {
  kind: "text",
  key: "split",
  label: say("Alias string"),
  help: say("A term of the alias string that follow-up runs should split, such as A × B."),
  default: "",
};

const SPLIT_RUNS: NumberOption<null> = {
  kind: "number",
  key: "split-runs",
  label: say("Runs"),
  help: say("How many follow-up runs to spend on that string."),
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
    budget: context.get(MOST_ADDED) ?? 0,
    seed: seedOf(context),
  });

const runsIn = ({ plan }: NextStage) => plan.runs.columns[0]?.cells.length ?? 0;

function adding({ project }: AnalysisContext, next: NextStages, { plan }: NextStage, label: Text): Action {
  const first: Change = { type: "add_column", name: next.stage_column, cells: project.sheet.runs.map(() => "1") };
  const changes: Change[] = [
    ...(next.has_stage_column ? [] : [first]),
    { type: "add_stage", plan },
    { type: "setting", key: CHOSEN_FROM.key, value: null },
  ];
  return { label, change: { type: "several", changes }, step: "data" };
}

function runsFold(summary: Text, stage: NextStage): Block {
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
  const some = (words: readonly TermName[]) => listed(words.map(label), MOST_FREED + 1) || say("none");
  const reversesAll = ({ reversed }: NextStage) => reversed.length === factors.length;
  const addLabel = (stage: NextStage) =>
    reversesAll(stage)
      ? say("Add the fold-over on all factors")
      : say("Add the fold-over on {factors}", { factors: commaList(stage.reversed) });
  if (best.resolution === 0 && best.pairs === 0) {
    return [
      paragraph(
        say(
          `No main effects or two-factor interactions are aliased with each other. The other {count, plural, one
          {run} other {# runs}} would complete the factorial.`,
          { count: runsIn(best) },
        ),
      ),
      { kind: "actions", actions: [adding(context, next, best, say("Add the other half"))] },
      runsFold(say("The other half"), best),
    ];
  }
  const byData = folds.some(({ settled }) => settled.length > 0);
  return [
    { kind: "heading", text: say("Fold over") },
    paragraph(
      sentences(
        say("A <fold_over>fold-over</fold_over> repeats the {count, number} runs with some signs reversed.", {
          count: runsIn(best),
        }),
        folds.length > 1 ? say("The most useful come first.") : "",
      ),
    ),
    {
      kind: "table",
      headings: [
        say("Reverse"),
        say("Resolution"),
        say("Becomes clear"),
        ...(byData ? [say("Of those that stand out")] : []),
        say("Pairs parted"),
      ],
      rows: folds.map((stage) => ({
        cells: [
          reversesAll(stage) ? say("all factors") : commaList(stage.reversed),
          stage.resolution ? resolutionLabel(stage.resolution) : say("complete"),
          some(stage.freed),
          ...(byData ? [some(stage.settled)] : []),
          figure(stage.pairs || null, "exact", "pairs"),
        ],
      })),
      notes: [say("An effect is clear when no main effect or two-factor interaction is aliased with it.")],
    },
    {
      kind: "actions",
      actions: folds.map((stage) => adding(context, next, stage, addLabel(stage))),
    },
    runsFold(
      reversesAll(best)
        ? say("The runs of the fold-over on all factors")
        : say("The runs of the fold-over on {factors}", { factors: commaList(best.reversed) }),
      best,
    ),
  ];
}

function halfBlocks(context: AnalysisContext, next: NextStages, factors: readonly string[]): Block[] {
  const halves = next.stages.filter(({ kind }) => kind === "half_fold_over");
  const [best] = halves;
  if (!best) return [];
  const label = wordLabeller(factors);
  const addLabel = ({ reversed }: NextStage) =>
    say("Add half of the fold-over on {factors}", { factors: commaList(reversed) });
  return [
    { kind: "heading", text: say("Half a fold-over") },
    paragraph(
      say(
        `These {count, number} runs separate the same main effects and two-factor interactions as the whole fold-over.
        The estimates are less precise and somewhat correlated, and fewer df are left for error.`,
        { count: runsIn(best) },
      ),
    ),
    {
      kind: "table",
      headings: [say("Runs to add"), say("Becomes clear")],
      rows: halves.map(({ plan, freed }) => ({
        cells: [plan.name, listed(freed.map(label), MOST_FREED + 1) || say("none")],
      })),
    },
    { kind: "actions", actions: halves.map((stage) => adding(context, next, stage, addLabel(stage))) },
    runsFold(best.plan.name, best),
  ];
}

const optimalBlocks = (context: AnalysisContext, next: NextStages) =>
  next.stages
    .filter(({ kind }) => kind === "optimal")
    .flatMap((stage): Block[] => [
      { kind: "heading", text: stage.plan.name },
      {
        kind: "actions",
        actions: [adding(context, next, stage, say("Add {count, number} optimal runs", { count: runsIn(stage) }))],
      },
      runsFold(say("The optimal runs"), stage),
    ]);

function splitBlocks(context: AnalysisContext, next: NextStages, factors: readonly string[]): Block[] {
  if (next.strings.length === 0) return [];
  const stage = next.stages.find(({ kind }) => kind === "split");
  const choices = next.strings.map((value) => ({
    value: value.id,
    label: say("{term} and its aliases", { term: wordLabeller(factors)(value) }),
  }));
  const controls = [
    context.control(SPLIT, { choices, value: stage?.freed[0]?.id ?? context.get(SPLIT) }),
    context.control(SPLIT_RUNS, { value: context.get(SPLIT_RUNS) ?? (stage ? runsIn(stage) : null) }),
  ];
  const offer = (found: NextStage): Block[] => [
    paragraph(
      sentences(
        say("{name}.", { name: found.plan.name }),
        ...found.plan.facts.map(({ label, text }) => say("{label}: {text}.", { label, text })),
        ...found.plan.notes,
      ),
    ),
    {
      kind: "actions",
      actions: [
        adding(context, next, found, say("Add {count, plural, one {# run} other {# runs}}", { count: runsIn(found) })),
      ],
    },
    runsFold(say("The runs that split the string"), found),
  ];
  return [
    { kind: "heading", text: say("Split one alias string") },
    { kind: "controls", controls },
    ...(stage ? offer(stage) : []),
  ];
}

export const nextStageTopic: AnalysisTopic = {
  id: "next-stage",
  title: say("The next stage"),
  summary: say("Fold-overs and follow-up runs that separate aliases"),
  placement: "demand",
  needs: ["strata"],
  options: [MOST_ADDED, SPLIT, SPLIT_RUNS],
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
        { kind: "heading", text: say("Complete the factorial") },
        paragraph(
          say("The other {count, plural, one {combination} other {# combinations}}, as one block.", {
            count: runsIn(stage),
          }),
        ),
        { kind: "actions", actions: [adding(context, next, stage, say("Add the rest of the factorial"))] },
      ]);
    const blocks = [
      ...foldOverBlocks(context, next, factors),
      ...halfBlocks(context, next, factors),
      ...splitBlocks(context, next, factors),
      ...optimalBlocks(context, next),
      ...next.notes.map(note),
      ...rest,
    ];
    if (blocks.length === 0) return [];
    const intro = paragraph(say("New runs go below the others, and the analysis then takes each stage as a block."));
    const budget: Block = { kind: "controls", controls: [context.control(MOST_ADDED)] };
    const head = next.stages.length ? [intro, budget] : context.get(MOST_ADDED) ? [budget] : [];
    return [{ id: "next-stage", title: say("The next stage"), blocks: [...head, ...blocks] }];
  },
};
