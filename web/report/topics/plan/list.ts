import type { PlanTopic } from "../../planning.ts";
import { planAliasesTopic, planCorrelationsTopic, planWorkingTopic } from "./aliases.ts";
import { planConcurrencesTopic } from "./concurrences.ts";
import { economyTopic } from "./economy.ts";
import { planExpectationsTopic } from "./expected-squares.ts";
import { layoutTopic, mapTopic } from "./field.ts";
import { fieldBookTopic } from "./field-book.ts";
import { planningSheetTopic } from "./planning-sheet.ts";
import { powerTopic } from "./power.ts";
import { predictionVarianceTopic } from "./prediction.ts";
import { runSheetTopic } from "./run-sheet.ts";
import { skeletonTopic } from "./skeleton.ts";
import { standardOrderTopic } from "./standard-order.ts";
import { planSummaryTopic } from "./summary.ts";

/** What a plan shows before there are data, in order. */
export const planTopics: readonly PlanTopic[] = [
  // One to a line, so that additions merge.
  planSummaryTopic,
  planAliasesTopic,
  planCorrelationsTopic,
  planWorkingTopic,
  mapTopic,
  skeletonTopic,
  predictionVarianceTopic,
  planConcurrencesTopic,
  planningSheetTopic,
  powerTopic,
  economyTopic,
  planExpectationsTopic,
  runSheetTopic,
  standardOrderTopic,
  layoutTopic,
  fieldBookTopic,
];
