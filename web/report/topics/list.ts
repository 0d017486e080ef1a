import type { AnalysisTopic } from "../analysis.ts";
import { anovaTopic } from "./anova.ts";
import { conclusionTopic } from "./conclusion.ts";
import { dataTopic } from "./data.ts";
import { designTopic } from "./design.ts";
import { effectsTopic } from "./effects.ts";
import { interactionsTopic } from "./interactions.ts";
import { allMeansTopic, meansTopic } from "./means.ts";
import { modelTopic } from "./model.ts";
import { residualsTopic } from "./residuals.ts";
import { structureTopic } from "./structure.ts";

/** In the order of the report. */
export const analysisTopics: readonly AnalysisTopic[] = [
  designTopic,
  conclusionTopic,
  anovaTopic,
  meansTopic,
  allMeansTopic,
  effectsTopic,
  interactionsTopic,
  dataTopic,
  residualsTopic,
  structureTopic,
  modelTopic,
];
