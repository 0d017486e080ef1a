// What each topic needs of the data, for a reader to whom it is not offered, and an example to which it applies.

import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";

export interface Prerequisite {
  /** Empty for a topic that always applies. */
  needs: Text;
  /** The id of an example in the gallery. */
  example?: string;
}

const LEVELS = say("It needs a treatment whose levels can be compared.");
const SQUARES = say("It needs measurements that are analysed by least squares, with independent errors.");
const CROSSED = say("It needs two treatment factors whose interaction is in the model.");
const AMOUNTS = say("It needs a treatment whose levels are numbers, such as doses.");
const TIMES = say("It needs the same subjects measured at several times.");
const SITES = say("It needs the same trial at several sites or in several years, with a column that names them.");
const TWO = say("It needs two factors or more at two levels each, and an analysis of variance by strata.");
const EQUATION = say("It needs numeric factors, or a factorial small enough to write as an equation.");
const SLOPES = say("It needs numeric or two-level factors, and a model with no squares.");
const RUNS = say("It needs the single results, and not only their means.");
const INCOMPLETE = say("It needs blocks that do not hold every treatment.");
const BLOCKS = say("It needs blocks, and an analysis of variance by strata.");
const PLACES = say("It needs a row and a column of the field for each plot.");
const GAUGED = say(
  "It needs parts that were each measured several times, with a column for the part and perhaps one for the operator.",
);

const OATS = "yates-oats-split-plot";
const GRAFT = "montgomery-vascular-graft-rcbd";
const DRILL = "daniel-drill-2x2x2x2";
const HALF = "natrella-flame-half-fraction";
const CATALYST = "montgomery-catalyst-bibd";
const LAMBS = "made-up-lambs-repeated";
const MAIZE = "made-up-maize-series";
const WHEAT = "made-up-wheat-patchy-field";
const DOSES = "made-up-nitrogen-doses";
const REACTION = "made-up-reaction-surface";

/** By the topic's id. */
export const PREREQUISITES: Readonly<Record<string, Prerequisite>> = {
  design: { needs: "" },
  weights: { needs: say("It needs a weighing design, whose columns say which objects were on the balance.") },
  conclusion: { needs: "", example: GRAFT },
  curve: {
    needs: say("It needs a treatment whose levels are doses. Choose the shape under “Fit a curve”."),
    example: "made-up-herbicide-curves",
  },
  gauge: { needs: GAUGED, example: "made-up-shaft-gauge" },
  checks: { needs: RUNS, example: DRILL },
  screening: {
    needs: say("It needs a two-level factorial that leaves no error, such as one with no replicates."),
    example: "cameron-random-numbers-factorial",
  },
  curvature: {
    needs: say("It needs a two-level plan with runs at its centre."),
    example: "daniel-cement-2x2x2-centre",
  },
  confirmation: { needs: say("It needs confirmation runs. Add them under “The best settings”.") },
  surface: {
    needs: say("It needs numeric factors at three levels or more, with their squares in the model."),
    example: REACTION,
  },
  mixture: {
    needs: say("It needs ingredients that add up to the same total in every run."),
    example: "made-up-juice-mixture",
  },
  robust: { needs: say("It needs a column whose role is “Noise factor”."), example: "made-up-moulding-robust" },
  "t-tests": {
    needs: say("It needs one group, or one treatment with two levels."),
    example: "made-up-mortar-two-groups",
  },
  anova: { needs: "", example: GRAFT },
  errors: {
    needs: say("It needs repeated measures, a variance for each group, or a model of the field."),
    example: LAMBS,
  },
  variances: { needs: say("It needs a fit by REML. Otherwise see “Sources of variation”."), example: WHEAT },
  means: { needs: LEVELS, example: GRAFT },
  recovery: { needs: INCOMPLETE, example: CATALYST },
  comparisons: { needs: LEVELS, example: GRAFT },
  contrasts: { needs: LEVELS, example: GRAFT },
  "all-means": { needs: say("It needs two treatment factors or more."), example: OATS },
  groups: { needs: LEVELS, example: GRAFT },
  selection: {
    needs: say("It needs a trial of many entries, or entries that are named as checks."),
    example: "made-up-bean-lines",
  },
  "random-predictions": { needs: say("It needs a random factor, or a fit by REML."), example: WHEAT },
  "block-adjustments": { needs: INCOMPLETE, example: CATALYST },
  "carry-over": { needs: say("It needs subjects that had the treatments in turn, with a column for the period.") },
  slices: { needs: CROSSED, example: DOSES },
  interactions: { needs: CROSSED, example: DOSES },
  quality: { needs: say("It needs kinds of a material at several doses, with a dummy treatment at zero dose.") },
  trends: { needs: AMOUNTS, example: DOSES },
  "choose-curve": { needs: AMOUNTS, example: "made-up-nitrogen-plateau" },
  profiles: { needs: TIMES, example: LAMBS },
  "subject-summaries": { needs: TIMES, example: LAMBS },
  covariances: { needs: TIMES, example: LAMBS },
  sites: { needs: SITES, example: MAIZE },
  stability: { needs: SITES, example: MAIZE },
  effects: { needs: say("It needs a factor at two levels."), example: DRILL },
  "effect-charts": { needs: TWO, example: "daniel-cement-2x2x2-centre" },
  corners: { needs: TWO, example: DRILL },
  components: { needs: CROSSED, example: DOSES },
  aliases: {
    needs: say("It needs three factors or more, in a plan that lacks some of their combinations."),
    example: HALF,
  },
  "block-effects": {
    needs: say("It needs two-level factors that are repeated in blocks."),
    example: "yates-potatoes-factorial-rcbd",
  },
  trend: { needs: TWO, example: DRILL },
  pooling: { needs: CROSSED, example: DOSES },
  reduction: { needs: EQUATION, example: REACTION },
  search: {
    needs: say("It needs a screening plan whose runs are too few to fit every square and interaction."),
    example: "made-up-extraction-screening",
  },
  optimum: { needs: EQUATION, example: REACTION },
  profiler: { needs: EQUATION, example: REACTION },
  equation: {
    needs: say(
      "It needs a factorial small enough to write as an equation. A curved surface has its equation under “The response surface”.",
    ),
    example: DRILL,
  },
  brief: { needs: EQUATION, example: REACTION },
  ascent: { needs: SLOPES, example: "made-up-weld-aliased" },
  augment: { needs: SLOPES, example: "made-up-weld-aliased" },
  "next-stage": { needs: say("It needs a fraction of a two-level factorial."), example: HALF },
  residuals: { needs: RUNS, example: GRAFT },
  data: { needs: RUNS, example: GRAFT },
  "residual-table": { needs: say("It needs a two-way table, such as treatments by blocks."), example: GRAFT },
  "residual-tests": { needs: SQUARES, example: GRAFT },
  assumptions: { needs: SQUARES, example: GRAFT },
  ranges: { needs: say("It needs several runs that were treated alike."), example: "daniel-plastic-batches-nested" },
  halves: { needs: say("It needs a complete two-level factorial of 16 runs or more."), example: DRILL },
  "fit-summary": { needs: SQUARES, example: GRAFT },
  scales: { needs: SQUARES, example: DRILL },
  textbook: { needs: say("It needs counts, proportions or grades."), example: "made-up-germination" },
  "missing-values": {
    needs: say("It needs a run that was lost or set aside, and an analysis of variance by strata."),
    example: "montgomery-vascular-graft-rcbd-missing",
  },
  "randomization-test": { needs: SQUARES, example: GRAFT },
  "other-tests": {
    needs: say("It needs measurements, and treatments with at most one kind of block."),
    example: GRAFT,
  },
  structure: { needs: say("It needs the single runs, in a layout that can be drawn."), example: OATS },
  field: { needs: PLACES, example: WHEAT },
  ground: {
    needs: say("It needs a spatial analysis. Give “Places in the field” under “Formulas and options”."),
    example: WHEAT,
  },
  gains: { needs: BLOCKS, example: GRAFT },
  "random-effects": { needs: BLOCKS, example: OATS },
  "as-gauge": { needs: GAUGED },
  concurrences: { needs: INCOMPLETE, example: CATALYST },
  uniformity: { needs: PLACES, example: "yates-sugar-beet-uniformity-trial" },
  working: { needs: SQUARES, example: GRAFT },
  "seeing-why": { needs: say("It needs an analysis of variance by strata, of 500 runs at most."), example: GRAFT },
  why: { needs: say("It needs a design that was recognised, and not one that was typed or planned.") },
  figure: { needs: LEVELS, example: GRAFT },
  responses: { needs: say("It needs two responses or more."), example: DOSES },
  "planning-sheet": { needs: say("It needs a plan whose planning sheet was filled in.") },
  model: { needs: "", example: GRAFT },
  reading: { needs: say("It needs data that were pasted or opened from a file.") },
  methods: { needs: "", example: GRAFT },
};
