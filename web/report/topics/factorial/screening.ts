import type { ScreenedEffect, ScreenedStratum, Screening, SuccessiveFit, TermName } from "../../../engine/engine.ts";
import { figure, term } from "../../../language/say.ts";
import type { ChoiceOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { CHOSEN_FROM } from "../../analysis.ts";
import { type Labeller, stringLabel, stringNotes, wordLabeller } from "../../blocks/aliasing-blocks.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { amongCandidates, choosing, screeningOf, strataWithoutError, twoLevelOf } from "../../blocks/screening.ts";
import { fold, innermost, note, precisionFor, text } from "../../compose.ts";
import type { Action, Block, ChartBlock, Section, TableBlock } from "../../section.ts";

const EFFECTS_CHART: ChoiceOption<"half-normal" | "normal" | "pareto"> = {
  kind: "choice",
  key: "effects-chart",
  label: "Chart",
  help: "How to draw the two-level effects.",
  choices: [
    { value: "half-normal", label: "Half-normal" },
    { value: "normal", label: "Normal" },
    { value: "pareto", label: "Pareto" },
  ],
  default: "half-normal",
};

const MOST_BUTTONS = 31;
const MOST_LISTED = 255;
const STANDINGS = { clear: "simultaneous", possible: "individual", noise: "" };

type Label = Labeller;

function chartOf(
  context: AnalysisContext,
  { effects, margins }: ScreenedStratum,
  label: Label,
  where: string,
): ChartBlock {
  const kind = context.get(EFFECTS_CHART);
  const signed = kind === "normal";
  const points = effects.map((effect) => ({
    term: label(effect.term),
    effect: effect.scaled,
    quantile: signed ? effect.normal : effect.half_normal,
    model: effect.in_model ? ("in" as const) : ("out" as const),
    ...(effect.toggled && { change: choosing(context, effect.toggled) }),
  }));
  const x = `${signed ? "Effect" : "Size of effect"} on ${context.overview.response}`;
  const size = (value: number) => figure(value, precisionFor([margins?.pseudo_se]), "lenth");
  const yardstick = margins
    ? text` ${term("Lenth's margins", "lenth")} are ${size(margins.individual)} (individual, ME) and ${size(margins.simultaneous)} (simultaneous, SME), from a pseudo standard error of ${size(margins.pseudo_se)}.`
    : " There are too few effects, or too many of exactly zero, for Lenth's margins.";
  return {
    kind: "chart",
    title: `${EFFECTS_CHART.choices.find(({ value }) => value === kind)?.label} chart of the effects${where}`,
    description: `The largest are ${points
      .slice(0, 3)
      .map((point) => point.term)
      .join(", ")}.`,
    chart: { type: kind === "pareto" ? "pareto" : "effects", data: { x, points, margins, signed } },
    caption: text`Filled effects are in the model; a click takes one out or puts it in.${kind === "pareto" ? "" : " Noise lies near the line."}${yardstick}`,
  };
}

function tableOf({ effects, margins }: ScreenedStratum, label: Label): TableBlock {
  const precision = margins ? precisionFor([margins.pseudo_se]) : precisionFor([effects[0]?.estimate], 4);
  return {
    kind: "table",
    headings: [term("Alias string", "alias"), term("Effect", "effect"), term("Margin passed", "lenth"), "Model"],
    rows: effects.slice(0, MOST_LISTED).map((effect) => ({
      role: effect.standing === "clear" ? "marked" : undefined,
      cells: [
        stringLabel(label, effect.term, effect.aliases),
        figure(effect.estimate, precision, "effect", { about: { term: effect.term } }),
        STANDINGS[effect.standing],
        effect.in_model ? "in" : "out",
      ],
    })),
    notes: [
      ...(effects.length > MOST_LISTED ? [`These are the ${MOST_LISTED} largest of ${effects.length}.`] : []),
      ...stringNotes(effects),
    ],
  };
}

function successiveBlocks(context: AnalysisContext, fits: readonly SuccessiveFit[], label: Label): Block[] {
  const isAdopted = ({ treatments }: SuccessiveFit) => treatments === context.model.treatments;
  const table = figureTable(
    fits,
    [
      words("Add", (fit) => label(fit.term)),
      words("And with it", ({ margins }) => margins.map(label).join(", ")),
      figures("R²", ({ r_squared }) => r_squared, { decimals: 3 }, "r_squared"),
      figures(
        "Residual SD",
        ({ sd }) => sd,
        precisionFor(
          fits.map(({ sd }) => sd),
          3,
        ),
        "root_mse",
      ),
      figures("Residual df", ({ df }) => df, "df", "error_df"),
    ],
    {
      row: (fit) => markedIf(isAdopted(fit)),
      notes: [
        `Each fit holds those above it${context.model.blocks ? ", and R² sets the blocks aside" : ""}. Stop where the SD no longer drops sharply: picking the largest effects lowers it even in pure noise.`,
      ],
    },
  );
  const actions = fits
    .filter((fit) => !isAdopted(fit))
    .map((fit) => ({ label: `Fit down to ${label(fit.term)}`, change: choosing(context, fit.treatments) }));
  return [table, { kind: "actions", actions }];
}

function modelActions(context: AnalysisContext, { clear_formula, possible_formula, strata }: Screening): Action[] {
  const has = (standing: string) =>
    strata.some(({ effects }) => effects.some((effect) => effect.standing === standing));
  const offers = [
    [has("clear"), "Keep only the clear effects", clear_formula],
    [has("possible"), has("clear") ? "Keep the possible ones too" : "Keep only the possible effects", possible_formula],
    [context.candidates !== "", "Put every term back", context.candidates],
  ] as const;
  return offers.flatMap(([wanted, label, formula]) =>
    wanted && formula !== context.model.treatments ? [{ label, change: choosing(context, formula) }] : [],
  );
}

async function build(context: AnalysisContext): Promise<Section[]> {
  const screening = await screeningOf(context);
  const { strata, confounded, notes } = screening;
  const label = wordLabeller((await twoLevelOf(context)).factors);
  const sequences = await context.call("successive_fits", amongCandidates(context));
  const whereOf = ({ stratum }: { stratum: TermName }) =>
    strata.length < 2
      ? ""
      : stratum.id === "units"
        ? " within whole plots"
        : ` between levels of ${innermost(stratum)}`;
  const toggles = ({ effects }: ScreenedStratum): Action[] =>
    effects.slice(0, MOST_BUTTONS).map((effect) => ({
      label: effect.in_model ? `Take ${label(effect.term)} out` : `Put ${label(effect.term)} in`,
      change: choosing(context, effect.toggled),
    }));
  const blocks: Block[] = [
    { kind: "controls", controls: [context.control(EFFECTS_CHART)] },
    ...strata.map((stratum) => chartOf(context, stratum, label, whereOf(stratum))),
    { kind: "actions", actions: modelActions(context, screening) },
    ...(confounded.length
      ? [note(`Confounded with blocks, and so not shown: ${confounded.map(label).join(", ")}.`)]
      : []),
    ...[...new Set(notes)].map(note),
    ...strata.map((stratum) =>
      fold(`Every effect${whereOf(stratum)}, by size`, [
        tableOf(stratum, label),
        { kind: "actions", actions: toggles(stratum) },
      ]),
    ),
    ...sequences
      .filter(({ fits }) => fits.length > 0)
      .map((each) =>
        fold(`Successive fits${whereOf(each)}, one effect at a time`, successiveBlocks(context, each.fits, label)),
      ),
  ];
  return [{ id: "screening", title: "Which effects stand out", blocks }];
}

const shared = {
  title: "Which effects stand out",
  options: [EFFECTS_CHART, CHOSEN_FROM],
  build,
  async json(context: AnalysisContext) {
    const found = await screeningOf(context);
    const withFactors = ({ term, ...effect }: ScreenedEffect) => ({ term, factors: term.factors, ...effect });
    return {
      screening: {
        ...found,
        strata: found.strata.map((each) => ({ ...each, effects: each.effects.map(withFactors) })),
      },
    };
  },
};

/** In the first view when the conclusion rests on it. */
export const screeningTopic: AnalysisTopic = {
  ...shared,
  id: "screening",
  placement: "first",
  needs: ["strata"],
  applies: async (context) => (await strataWithoutError(context)).length > 0,
};

export const effectChartsTopic: AnalysisTopic = {
  ...shared,
  id: "effect-charts",
  summary: "Half-normal, normal and Pareto charts, with Lenth's margins",
  placement: "demand",
  needs: ["strata"],
  applies: async (context) =>
    (await twoLevelOf(context)).factors.length > 1 && (await strataWithoutError(context)).length === 0,
};
