import type {
  FitSequence,
  ScreenedEffect,
  ScreenedStratum,
  Screening,
  SuccessiveFit,
  TermName,
} from "../../../engine/engine.ts";
import { commaList, figure, listed, say, sentences, term } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { ChoiceOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { CHOSEN_FROM } from "../../analysis.ts";
import { type Labeller, stringLabel, stringNotes, wordLabeller } from "../../blocks/aliasing-blocks.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { amongCandidates, choosing, screeningOf, strataWithoutError, twoLevelOf } from "../../blocks/screening.ts";
import { fold, innermost, note, precisionFor, screenOnly } from "../../compose.ts";
import type { Action, Block, ChartBlock, Section, TableBlock } from "../../section.ts";

const EFFECTS_CHART: ChoiceOption<"half-normal" | "normal" | "pareto"> = {
  kind: "choice",
  key: "effects-chart",
  label: say("Chart"),
  help: say("How to draw the two-level effects."),
  choices: [
    { value: "half-normal", label: say("Half-normal") },
    { value: "normal", label: say("Normal") },
    { value: "pareto", label: say("Pareto") },
  ],
  default: "half-normal",
};

const MOST_BUTTONS = 31;
const MOST_LISTED = 255;
const STANDINGS = { clear: say("simultaneous"), possible: say("individual"), noise: "" };

type Label = Labeller;

/** The heading of a part that each stratum has. `within` and `between` are for a design of several strata. */
function headingFor(
  { strata }: Screening,
  stratum: TermName,
  alone: Text,
  within: Text,
  between: (unit: string) => Text,
): Text {
  if (strata.length < 2 || stratum.id === "") return alone;
  return stratum.id === "units" ? within : between(innermost(stratum));
}

function chartTitle(context: AnalysisContext, screening: Screening, stratum: TermName): Text {
  const chosen = context.get(EFFECTS_CHART);
  const chart =
    chosen === "pareto" ? say("Pareto chart") : chosen === "normal" ? say("Normal chart") : say("Half-normal chart");
  return headingFor(
    screening,
    stratum,
    say("{chart} of the effects", { chart }),
    say("{chart} of the effects within whole plots", { chart }),
    (unit) => say("{chart} of the effects between levels of {unit}", { chart, unit }),
  );
}

function chartOf(context: AnalysisContext, { effects, margins }: ScreenedStratum, label: Label, title: Text): Block {
  const kind = context.get(EFFECTS_CHART);
  const signed = kind === "normal";
  const points = effects.map((effect) => ({
    term: label(effect.term),
    effect: effect.scaled,
    quantile: signed ? effect.normal : effect.half_normal,
    model: effect.in_model ? ("in" as const) : ("out" as const),
    ...(effect.toggled && { change: choosing(context, effect.toggled) }),
  }));
  const { response } = context.overview;
  const x = signed ? say("Effect on {response}", { response }) : say("Size of effect on {response}", { response });
  const size = (value: number) => figure(value, precisionFor([margins?.pseudo_se]), "lenth");
  const yardstick = margins
    ? say(
        `<lenth>Lenth's margins</lenth> are {individual} (individual, ME) and {simultaneous} (simultaneous, SME),
        from a pseudo standard error of {se}.`,
        { individual: size(margins.individual), simultaneous: size(margins.simultaneous), se: size(margins.pseudo_se) },
      )
    : say("There are too few effects, or too many of exactly zero, for Lenth's margins.");
  const captioned = (filling: Text): ChartBlock => ({
    kind: "chart",
    title,
    description: say("The largest are {terms}.", { terms: listed(points.slice(0, 3).map((point) => point.term)) }),
    chart: { type: kind === "pareto" ? "pareto" : "effects", data: { x, points, margins, signed } },
    caption: sentences(filling, kind === "pareto" ? "" : say("Noise lies near the line."), yardstick),
  });
  return {
    ...captioned(say("Filled effects are in the model; a click takes one out or puts it in.")),
    onPaper: [captioned(say("Filled effects are in the model."))],
  };
}

function tableOf({ effects, margins }: ScreenedStratum, label: Label): TableBlock {
  const precision = margins ? precisionFor([margins.pseudo_se]) : precisionFor([effects[0]?.estimate], 4);
  return {
    kind: "table",
    headings: [
      term(say("Alias string"), "alias"),
      term(say("Effect"), "effect"),
      term(say("Margin passed"), "lenth"),
      say("Model"),
    ],
    rows: effects.slice(0, MOST_LISTED).map((effect) => ({
      role: effect.standing === "clear" ? "marked" : undefined,
      cells: [
        stringLabel(label, effect.term, effect.aliases),
        figure(effect.estimate, precision, "effect", { about: { term: effect.term } }),
        STANDINGS[effect.standing],
        effect.in_model ? say("in") : say("out"),
      ],
    })),
    notes: [
      ...(effects.length > MOST_LISTED
        ? [say("These are the {shown} largest of {count, number}.", { shown: MOST_LISTED, count: effects.length })]
        : []),
      ...stringNotes(effects),
    ],
  };
}

function successiveBlocks(context: AnalysisContext, { fits, limit }: FitSequence, label: Label): Block[] {
  if (fits.length === 0) return [note(limit)];
  const isAdopted = ({ treatments }: SuccessiveFit) => treatments === context.model.treatments;
  const table = figureTable(
    fits,
    [
      words(say("Add"), (fit) => label(fit.term)),
      words(say("And with it"), ({ margins }) => commaList(margins.map(label))),
      figures(say("R²"), ({ r_squared }) => r_squared, { decimals: 3 }, "r_squared"),
      figures(
        say("Residual SD"),
        ({ sd }) => sd,
        precisionFor(
          fits.map(({ sd }) => sd),
          3,
        ),
        "root_mse",
      ),
      figures(say("Residual df"), ({ df }) => df, "df", "error_df"),
    ],
    {
      row: (fit) => markedIf(isAdopted(fit)),
      notes: [
        sentences(
          context.model.blocks
            ? say("Each fit holds those above it, and R² sets the blocks aside.")
            : say("Each fit holds those above it."),
          say("Stop where the SD no longer drops sharply: picking the largest effects lowers it even in pure noise."),
          limit,
        ),
      ],
    },
  );
  const actions = fits
    .filter((fit) => !isAdopted(fit))
    .map((fit) => ({
      label: say("Fit down to {term}", { term: label(fit.term) }),
      change: choosing(context, fit.treatments),
    }));
  return [table, { kind: "actions", actions }];
}

function modelActions(context: AnalysisContext, { clear_formula, possible_formula, strata }: Screening): Action[] {
  const has = (standing: string) =>
    strata.some(({ effects }) => effects.some((effect) => effect.standing === standing));
  const offers = [
    [has("clear"), say("Keep only the clear effects"), clear_formula],
    [
      has("possible"),
      has("clear") ? say("Keep the possible ones too") : say("Keep only the possible effects"),
      possible_formula,
    ],
    [context.candidates !== "", say("Put every term back"), context.candidates],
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

  const toggles = ({ effects }: ScreenedStratum): Action[] =>
    effects.slice(0, MOST_BUTTONS).map((effect) => ({
      label: effect.in_model
        ? say("Take {term} out", { term: label(effect.term) })
        : say("Put {term} in", { term: label(effect.term) }),
      change: choosing(context, effect.toggled),
    }));
  const blocks: Block[] = [
    { kind: "controls", controls: [context.control(EFFECTS_CHART)] },
    ...strata.map((stratum) => chartOf(context, stratum, label, chartTitle(context, screening, stratum.stratum))),
    { kind: "actions", actions: modelActions(context, screening) },
    ...(confounded.length
      ? [note(say("Confounded with blocks, and so not shown: {terms}.", { terms: commaList(confounded.map(label)) }))]
      : []),
    ...notes.map(note),
    ...strata.map((stratum) =>
      fold(
        headingFor(
          screening,
          stratum.stratum,
          say("Every effect, by size"),
          say("Every effect within whole plots, by size"),
          (unit) => say("Every effect between levels of {unit}, by size", { unit }),
        ),
        [
          tableOf(stratum, label),
          { kind: "actions", actions: toggles(stratum) },
          ...(stratum.effects.length > MOST_BUTTONS
            ? [screenOnly(note(say("Only the {most} largest have buttons here.", { most: MOST_BUTTONS })))]
            : []),
        ],
      ),
    ),
    ...sequences
      .filter(({ fits, limit }) => fits.length > 0 || limit !== "")
      .map((each) =>
        fold(
          headingFor(
            screening,
            each.stratum,
            say("Successive fits, one effect at a time"),
            say("Successive fits within whole plots, one effect at a time"),
            (unit) => say("Successive fits between levels of {unit}, one effect at a time", { unit }),
          ),
          successiveBlocks(context, each, label),
        ),
      ),
  ];
  return [{ id: "screening", title: say("Which effects stand out"), blocks }];
}

const shared = {
  title: say("Which effects stand out"),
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
  summary: say("Half-normal, normal and Pareto charts, with Lenth's margins"),
  placement: "demand",
  needs: ["strata"],
  applies: async (context) =>
    (await twoLevelOf(context)).factors.length > 1 && (await strataWithoutError(context)).length === 0,
};
