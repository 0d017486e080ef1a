import type { MixedConvention, VarianceComponents } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import type { ChoiceOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { dfMethodNote } from "../../analysis.ts";
import { expectedSquaresTable, varianceLabel, varianceRow } from "../../blocks/expected-squares.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { confidenceLevel, fold, note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

const MIXED_MODEL: ChoiceOption<MixedConvention> = {
  kind: "choice",
  key: "mixed-model",
  label: say("Mixed model"),
  help: say(`For the expected mean squares. In the restricted model, which many textbooks use, the effects of a random
    interaction add to 0 over the levels of a fixed factor.`),
  choices: [
    { value: "unrestricted", label: say("Unrestricted") },
    { value: "restricted", label: say("Restricted") },
  ],
  default: "unrestricted",
};

const expectationsOf = ({ call, model, confidence, get }: AnalysisContext) =>
  call("expected_squares", { model, confidence, mixed_model: get(MIXED_MODEL) });

export const hasRandomTerms = ({ overview, model }: AnalysisContext) =>
  overview.block_terms.length + model.random.length > 0;

export const variancesOf = ({ call, model, confidence }: AnalysisContext) => call("variances", { model, confidence });

function componentsTable({ confidence }: AnalysisContext, { components, notes }: VarianceComponents): Block {
  const errors = components.filter(({ has_effects }) => !has_effects);
  const sizes = errors.map(({ variance }) => variance);
  // A plot's own error may be a speck beside that of the ground.
  const precision = precisionFor(errors.some(({ level }) => level) ? sizes : [Math.max(...sizes)], 4);
  return figureTable(
    components,
    [
      words(say("Source"), ({ term: name }) => varianceLabel(name)),
      words(say("At"), ({ level }) => level),
      figures(say("Variance"), ({ variance }) => variance, precision, "variance_component"),
      figures(say("SE"), ({ se }) => se, precision, "se"),
      figures(say("from"), ({ lower }) => lower, precision, "interval"),
      figures(say("to"), ({ upper }) => upper, precision, "interval"),
      figures(say("Ratio to residual"), ({ ratio }) => ratio, { decimals: 2 }, "variance_ratio"),
      figures(say("Share"), ({ share }) => share, "percent", "share"),
    ],
    {
      row: varianceRow,
      notes: [
        say("{level} limits are from chi-square on Satterthwaite's df, so they stay above 0.", {
          level: confidenceLevel(confidence),
        }),
        ...notes,
      ],
    },
  );
}

/** In the first view where the tests rest on these. */
export const variancesTopic: AnalysisTopic = {
  id: "variances",
  title: say("Variance components"),
  placement: "first",
  needs: ["variances"],
  json: ({ overview }) => ({
    variances: overview.variances.map(({ level, ...each }) => (level === null ? each : { ...each, level })),
  }),
  async build(context) {
    const tests = dfMethodNote(context.overview);
    const blocks = [componentsTable(context, await variancesOf(context)), ...(tests ? [note(tests)] : [])];
    return [{ id: "variances", title: say("Variance components"), blocks }];
  },
};

async function momentBlocks(context: AnalysisContext): Promise<Block[]> {
  const found = await expectationsOf(context);
  const isRestricted = found.models_differ && context.get(MIXED_MODEL) === "restricted";
  if (!found.balanced)
    return [note(say("The data are not balanced, so there is no simple table of expected mean squares."))];
  const precision = precisionFor([found.variances.at(-1)?.variance], 4);
  const moments = figureTable(
    found.variances,
    [
      words(say("Source"), ({ term: name }) => varianceLabel(name)),
      figures(say("Variance"), ({ variance }) => variance, precision, "moment_estimate"),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures(say("from"), ({ lower }) => lower, precision, "interval"),
      figures(say("to"), ({ upper }) => upper, precision, "interval"),
    ],
    {
      row: varianceRow,
      caption: say("Variances from the mean squares"),
      notes: [
        isRestricted
          ? say("These, and the tests above, are for the restricted model. REML's are for the unrestricted one.")
          : say("These equal REML's unless one is negative."),
        ...found.notes,
      ],
    },
  );
  return [
    { kind: "controls", controls: found.models_differ ? [context.control(MIXED_MODEL)] : [] },
    expectedSquaresTable(found),
    moments,
  ];
}

export const randomEffectsTopic: AnalysisTopic = {
  id: "random-effects",
  title: say("Sources of variation"),
  summary: say("Variance components and expected mean squares, with blocks random"),
  placement: "demand",
  needs: ["strata"],
  options: [MIXED_MODEL],
  applies: hasRandomTerms,
  async json(context) {
    const found = await unlessRefused(variancesOf(context));
    const { lines, variances } = await expectationsOf(context);
    return {
      variance_components: found instanceof Refusal ? [] : found.components,
      expected_squares: lines,
      moment_estimates: variances,
    };
  },
  async build(context) {
    const found = await unlessRefused(variancesOf(context));
    const blocks: Block[] = [];
    if (found instanceof Refusal) blocks.push(note(found.text));
    else {
      const precision = precisionFor([found.components.at(-1)?.covariances.at(-1)], 4);
      const covariances = figureTable(
        found.components,
        [
          words("", ({ term: name }) => varianceLabel(name)),
          ...found.components.map(({ term: name }, i) =>
            figures(
              varianceLabel(name),
              ({ covariances }: (typeof found.components)[0]) => covariances[i],
              precision,
              "covariance",
            ),
          ),
        ],
        { row: varianceRow },
      );
      if (!context.has("variances")) blocks.push(componentsTable(context, found));
      blocks.push(fold(say("Covariances of the REML estimates"), [covariances]));
    }
    blocks.push(
      ...(await momentBlocks(context)),
      paragraph(
        say(
          `If treatments differ from block to block, that interaction is part of the error. With random blocks this is
          the right error for the average effect. With fixed blocks it only makes the test less sensitive.`,
        ),
      ),
    );
    return [{ id: "random-effects", title: say("Sources of variation"), blocks }];
  },
};
