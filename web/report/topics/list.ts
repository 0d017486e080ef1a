import type { AnalysisTopic } from "../analysis.ts";
import { modelTopic } from "./model.ts";

/** In the order of the report. */
export const analysisTopics: readonly AnalysisTopic[] = [
  // One to a line, so that additions merge.
  modelTopic,
];
