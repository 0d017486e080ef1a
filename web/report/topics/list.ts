import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisTopic } from "../analysis.ts";
import { assumptionsTopic } from "./checks/assumptions.ts";
import { criticTopic } from "./checks/critic.ts";
import { dataTopic } from "./checks/data.ts";
import { fitSummaryTopic } from "./checks/fit-summary.ts";
import { halvesTopic } from "./checks/halves.ts";
import { missingValuesTopic } from "./checks/missing-values.ts";
import { otherTestsTopic } from "./checks/other-tests.ts";
import { randomizationTopic } from "./checks/randomization.ts";
import { rangesTopic } from "./checks/ranges.ts";
import { residualTableTopic } from "./checks/residual-table.ts";
import { residualTestsTopic } from "./checks/residual-tests.ts";
import { residualsTopic } from "./checks/residuals.ts";
import { scalesTopic } from "./checks/scales.ts";
import { textbookTopic } from "./checks/textbook.ts";
import { curveChoiceTopic, curveTopic } from "./curves/curve.ts";
import { errorsTopic } from "./errors/errors.ts";
import { groundTopic } from "./errors/ground.ts";
import { covariancesTopic, profilesTopic } from "./errors/repeated.ts";
import { summariesTopic } from "./errors/summaries.ts";
import { aliasesTopic } from "./factorial/aliases.ts";
import { blockEffectsTopic } from "./factorial/block-effects.ts";
import { componentsTopic } from "./factorial/components.ts";
import { cornersTopic } from "./factorial/corners.ts";
import { curvatureTopic } from "./factorial/curvature.ts";
import { effectsTopic } from "./factorial/effects.ts";
import { nextStageTopic } from "./factorial/next-stage.ts";
import { poolingTopic } from "./factorial/pooling.ts";
import { effectChartsTopic, screeningTopic } from "./factorial/screening.ts";
import { trendTopic } from "./factorial/trend.ts";
import { asGaugeTopic, gaugeTopic, unlessIdleForGauge } from "./gauge/gauge.ts";
import { allMeansTopic } from "./means/all-means.ts";
import { blockAdjustmentsTopic } from "./means/block-adjustments.ts";
import { carryOverTopic } from "./means/carry-over.ts";
import { comparisonsTopic } from "./means/comparisons.ts";
import { contrastsTopic } from "./means/contrasts.ts";
import { figureTopic } from "./means/figure.ts";
import { groupsTopic } from "./means/groups.ts";
import { interactionsTopic } from "./means/interactions.ts";
import { meansTopic } from "./means/means.ts";
import { qualityTopic } from "./means/quality.ts";
import { recoveryTopic } from "./means/recovery.ts";
import { responsesTopic } from "./means/responses.ts";
import { slicesTopic } from "./means/slices.ts";
import { tTestsTopic } from "./means/t-tests.ts";
import { trendsTopic } from "./means/trends.ts";
import { anovaTopic } from "./overview/anova.ts";
import { conclusionTopic } from "./overview/conclusion.ts";
import { designTopic } from "./overview/design.ts";
import { methodsTopic } from "./overview/methods.ts";
import { modelTopic } from "./overview/model.ts";
import { plannedTopic } from "./overview/planned.ts";
import { readingTopic } from "./overview/reading.ts";
import { weightsTopic } from "./overview/weights.ts";
import { whyTopic } from "./overview/why.ts";
import { PREREQUISITES } from "./prerequisites.ts";
import { selectionTopic } from "./series/selection.ts";
import { sitesTopic } from "./series/sites.ts";
import { stabilityTopic } from "./series/stability.ts";
import { ascentTopic } from "./surface/ascent.ts";
import { augmentTopic } from "./surface/augment.ts";
import { briefTopic } from "./surface/brief.ts";
import { confirmationTopic } from "./surface/confirmation.ts";
import { equationTopic } from "./surface/equation.ts";
import { mixtureTopic } from "./surface/mixture.ts";
import { optimumTopic } from "./surface/optimum.ts";
import { profilerTopic } from "./surface/profiler.ts";
import { reductionTopic } from "./surface/reduction.ts";
import { robustTopic } from "./surface/robust.ts";
import { searchTopic } from "./surface/search.ts";
import { surfaceTopic } from "./surface/surface.ts";
import { seeingWhyTopic } from "./teaching/seeing-why.ts";
import { workingTopic } from "./teaching/working.ts";
import { withUnitsSaid } from "./units-said.ts";
import { concurrencesTopic } from "./variance/concurrences.ts";
import { fieldTopic } from "./variance/field.ts";
import { gainsTopic } from "./variance/gains.ts";
import { predictionsTopic } from "./variance/predictions.ts";
import { randomEffectsTopic, variancesTopic } from "./variance/random-effects.ts";
import { structureTopic } from "./variance/structure.ts";
import { uniformityTopic } from "./variance/uniformity.ts";

const grouped = (group: Text, topics: readonly AnalysisTopic[]) => topics.map((topic) => ({ ...topic, group }));

/** In the order of the report. */
export const analysisTopics: readonly AnalysisTopic[] = [
  designTopic,
  weightsTopic,
  conclusionTopic,
  curveTopic,
  gaugeTopic,
  criticTopic,
  screeningTopic,
  curvatureTopic,
  confirmationTopic,
  surfaceTopic,
  mixtureTopic,
  robustTopic,
  tTestsTopic,
  anovaTopic,
  errorsTopic,
  variancesTopic,
  meansTopic,
  recoveryTopic,
  ...grouped(say("Which treatments differ?"), [
    comparisonsTopic,
    contrastsTopic,
    allMeansTopic,
    groupsTopic,
    selectionTopic,
    predictionsTopic,
    blockAdjustmentsTopic,
    carryOverTopic,
  ]),
  ...grouped(say("Do the factors interact?"), [slicesTopic, interactionsTopic, qualityTopic]),
  ...grouped(say("What changes with dose or time?"), [
    trendsTopic,
    curveChoiceTopic,
    profilesTopic,
    summariesTopic,
    covariancesTopic,
  ]),
  ...grouped(say("Does it hold over sites and years?"), [sitesTopic, stabilityTopic]),
  ...grouped(say("Which effects are real?"), [
    effectsTopic,
    effectChartsTopic,
    cornersTopic,
    componentsTopic,
    aliasesTopic,
    blockEffectsTopic,
    trendTopic,
    poolingTopic,
    reductionTopic,
    searchTopic,
  ]),
  ...grouped(say("Which settings are best?"), [optimumTopic, profilerTopic, equationTopic, briefTopic]),
  ...grouped(say("What should be run next?"), [ascentTopic, augmentTopic, nextStageTopic]),
  ...grouped(say("Does the model fit?"), [
    residualsTopic,
    dataTopic,
    residualTableTopic,
    residualTestsTopic,
    assumptionsTopic,
    rangesTopic,
    halvesTopic,
    fitSummaryTopic,
  ]),
  ...grouped(say("Would another analysis agree?"), [
    scalesTopic,
    textbookTopic,
    missingValuesTopic,
    randomizationTopic,
    otherTestsTopic,
  ]),
  ...grouped(say("Where does the noise come from?"), [
    structureTopic,
    fieldTopic,
    groundTopic,
    gainsTopic,
    randomEffectsTopic,
    asGaugeTopic,
    concurrencesTopic,
    uniformityTopic,
  ]),
  ...grouped(say("How is it worked out?"), [workingTopic, seeingWhyTopic, whyTopic]),
  ...grouped(say("What goes in the write-up?"), [
    figureTopic,
    responsesTopic,
    plannedTopic,
    modelTopic,
    readingTopic,
    methodsTopic,
  ]),
].map((topic) => unlessIdleForGauge(withUnitsSaid({ ...topic, requires: PREREQUISITES[topic.id]?.needs })));
