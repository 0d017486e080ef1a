import type { AnalysisTopic } from "../analysis.ts";
import { aliasesTopic } from "./aliases.ts";
import { anovaTopic } from "./anova.ts";
import { carryOverTopic } from "./carry-over.ts";
import { componentsTopic } from "./components.ts";
import { conclusionTopic } from "./conclusion.ts";
import { concurrencesTopic } from "./concurrences.ts";
import { cornersTopic, curvatureTopic, trendTopic } from "./corners.ts";
import { dataTopic } from "./data.ts";
import { designTopic } from "./design.ts";
import { effectsTopic } from "./effects.ts";
import { fieldTopic, uniformityTopic } from "./field.ts";
import { interactionsTopic } from "./interactions.ts";
import { allMeansTopic, meansTopic } from "./means.ts";
import { modelTopic } from "./model.ts";
import { nextStageTopic } from "./next-stage.ts";
import { residualsTopic } from "./residuals.ts";
import { effectChartsTopic, screeningTopic } from "./screening.ts";
import { structureTopic } from "./structure.ts";

/** In the order of the report. */
export const analysisTopics: readonly AnalysisTopic[] = [
  designTopic,
  conclusionTopic,
  screeningTopic,
  curvatureTopic,
  anovaTopic,
  meansTopic,
  allMeansTopic,
  effectsTopic,
  effectChartsTopic,
  cornersTopic,
  aliasesTopic,
  nextStageTopic,
  componentsTopic,
  trendTopic,
  interactionsTopic,
  dataTopic,
  residualsTopic,
  structureTopic,
  fieldTopic,
  uniformityTopic,
  concurrencesTopic,
  carryOverTopic,
  modelTopic,
];
