import type { AnalysisTopic } from "../analysis.ts";
import { aliasesTopic } from "./aliases.ts";
import { anovaTopic } from "./anova.ts";
import { ascentTopic } from "./ascent.ts";
import { assumptionsTopic } from "./assumptions.ts";
import { augmentTopic } from "./augment.ts";
import { blockAdjustmentsTopic } from "./block-adjustments.ts";
import { blockEffectsTopic } from "./block-effects.ts";
import { carryOverTopic } from "./carry-over.ts";
import { comparisonsTopic } from "./comparisons.ts";
import { componentsTopic } from "./components.ts";
import { conclusionTopic } from "./conclusion.ts";
import { concurrencesTopic } from "./concurrences.ts";
import { confirmationTopic } from "./confirmation.ts";
import { contrastsTopic } from "./contrasts.ts";
import { cornersTopic } from "./corners.ts";
import { criticTopic } from "./critic.ts";
import { curvatureTopic } from "./curvature.ts";
import { dataTopic } from "./data.ts";
import { designTopic } from "./design.ts";
import { effectsTopic } from "./effects.ts";
import { equationTopic } from "./equation.ts";
import { fieldTopic, uniformityTopic } from "./field.ts";
import { fitSummaryTopic } from "./fit-summary.ts";
import { gainsTopic } from "./gains.ts";
import { halvesTopic } from "./halves.ts";
import { interactionsTopic } from "./interactions.ts";
import { allMeansTopic, meansTopic } from "./means.ts";
import { methodsTopic } from "./methods.ts";
import { missingValuesTopic } from "./missing-values.ts";
import { modelTopic } from "./model.ts";
import { nextStageTopic } from "./next-stage.ts";
import { optimumTopic } from "./optimum.ts";
import { otherTestsTopic, randomizationTopic } from "./other-tests.ts";
import { plannedTopic } from "./planned.ts";
import { poolingTopic } from "./pooling.ts";
import { profilerTopic } from "./profiler.ts";
import { qualityTopic } from "./quality.ts";
import { predictionsTopic, randomEffectsTopic, variancesTopic } from "./random-effects.ts";
import { rangesTopic } from "./ranges.ts";
import { readingTopic } from "./reading.ts";
import { recoveryTopic } from "./recovery.ts";
import { reductionTopic } from "./reduction.ts";
import { residualTableTopic } from "./residual-table.ts";
import { residualTestsTopic } from "./residual-tests.ts";
import { residualsTopic } from "./residuals.ts";
import { responsesTopic } from "./responses.ts";
import { scalesTopic } from "./scales.ts";
import { effectChartsTopic, screeningTopic } from "./screening.ts";
import { seeingWhyTopic } from "./seeing-why.ts";
import { sitesTopic } from "./sites.ts";
import { structureTopic } from "./structure.ts";
import { surfaceTopic } from "./surface.ts";
import { trendTopic } from "./trend.ts";
import { weightsTopic } from "./weights.ts";
import { workingTopic } from "./working.ts";

const grouped = (group: string, topics: readonly AnalysisTopic[]) => topics.map((topic) => ({ ...topic, group }));

/** In the order of the report. */
export const analysisTopics: readonly AnalysisTopic[] = [
  designTopic,
  weightsTopic,
  conclusionTopic,
  criticTopic,
  screeningTopic,
  curvatureTopic,
  confirmationTopic,
  surfaceTopic,
  anovaTopic,
  variancesTopic,
  meansTopic,
  recoveryTopic,
  ...grouped("Compare the treatments", [
    comparisonsTopic,
    contrastsTopic,
    qualityTopic,
    allMeansTopic,
    interactionsTopic,
    blockAdjustmentsTopic,
    responsesTopic,
    sitesTopic,
    predictionsTopic,
    carryOverTopic,
  ]),
  ...grouped("The effects of the factors", [
    effectsTopic,
    effectChartsTopic,
    cornersTopic,
    componentsTopic,
    aliasesTopic,
    blockEffectsTopic,
    trendTopic,
    poolingTopic,
  ]),
  ...grouped("Find better settings", [
    ascentTopic,
    augmentTopic,
    optimumTopic,
    profilerTopic,
    reductionTopic,
    equationTopic,
    nextStageTopic,
  ]),
  ...grouped("Look closer at the data", [
    dataTopic,
    residualsTopic,
    residualTableTopic,
    residualTestsTopic,
    scalesTopic,
    assumptionsTopic,
    rangesTopic,
    halvesTopic,
    missingValuesTopic,
    fitSummaryTopic,
    randomizationTopic,
    otherTestsTopic,
  ]),
  ...grouped("The design and its noise", [
    structureTopic,
    fieldTopic,
    gainsTopic,
    randomEffectsTopic,
    concurrencesTopic,
    uniformityTopic,
  ]),
  ...grouped("Learn how it works", [workingTopic, seeingWhyTopic]),
  ...grouped("For the write-up", [plannedTopic, modelTopic, readingTopic, methodsTopic]),
];
