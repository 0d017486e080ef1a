// Methods that are no topic of their own: each is a role, an option or a step of the page.

import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { ADVISOR, MODEL_SETTINGS, ROLES_OF_COLUMNS } from "../shell/wanted.ts";
import type { Step } from "../shell/workspace.ts";

export interface Way {
  id: string;
  title: Text;
  /** What to do, and what that takes. */
  how: Text;
  step: Step;
  /** What to ask for there. */
  part?: string;
  /** The id of an example in the gallery that shows it. */
  example?: string;
}

const AMONG_ROLES = { step: "analysis", part: ROLES_OF_COLUMNS } as const;
const AMONG_OPTIONS = { step: "analysis", part: MODEL_SETTINGS } as const;

export const WAYS: readonly Way[] = [
  {
    id: "covariate",
    title: say("Analysis of covariance"),
    how: say("Give the role “Covariate” to a column of numbers that the treatments did not affect."),
    ...AMONG_ROLES,
  },
  {
    id: "slope",
    title: say("Regression on a factor"),
    how: say("Give the role “Treatment, as a slope” to a column of numbers."),
    ...AMONG_ROLES,
    example: "made-up-reaction-surface",
  },
  {
    id: "squares",
    title: say("Sums of squares"),
    how: say("Choose their type under “Formulas and options”. The types differ only for unbalanced data."),
    ...AMONG_OPTIONS,
    example: "montgomery-vascular-graft-rcbd-missing",
  },
  {
    id: "mixed",
    title: say("Mixed models"),
    how: say("Under “Formulas and options”, choose REML as the method, or tick the random factors."),
    ...AMONG_OPTIONS,
    example: "made-up-maize-series",
  },
  {
    id: "counts",
    title: say("Counts, proportions and grades"),
    how: say("Choose “Kind of response” under “Formulas and options”."),
    ...AMONG_OPTIONS,
    example: "made-up-germination",
  },
  {
    id: "repeated",
    title: say("Repeated measures"),
    how: say(
      "Under “Formulas and options”, give the column of times as “Measured again at”. It needs a column for the subject.",
    ),
    ...AMONG_OPTIONS,
    example: "made-up-lambs-repeated",
  },
  {
    id: "variances",
    title: say("Unequal variances"),
    how: say("Choose “A variance for each” under “Formulas and options”."),
    ...AMONG_OPTIONS,
    example: "made-up-enzyme-unequal",
  },
  {
    id: "spatial",
    title: say("Spatial analysis"),
    how: say("Give “Places in the field” under “Formulas and options”. It needs a row and a column for each plot."),
    ...AMONG_OPTIONS,
    example: "made-up-wheat-patchy-field",
  },
  {
    id: "scale",
    title: say("Transform the response"),
    how: say("Choose its scale under “Formulas and options”."),
    ...AMONG_OPTIONS,
    example: "daniel-drill-2x2x2x2",
  },
  {
    id: "formulas",
    title: say("Type the model"),
    how: say("Write the treatments and the blocks as formulas, under “Formulas and options”."),
    ...AMONG_OPTIONS,
    example: "yates-oats-split-plot",
  },
  {
    id: "computed",
    title: say("Computed columns"),
    how: say("In the Data step, add a column and give it a formula."),
    step: "data",
  },
  {
    id: "advisor",
    title: say("Help me choose"),
    how: say("Say what you want to learn, and compare the plans that suit."),
    step: "plan",
    part: ADVISOR,
  },
  {
    id: "report",
    title: say("Report"),
    how: say("Save the analysis for Word, as a web page, as LaTeX or as an R script."),
    step: "report",
    example: "montgomery-vascular-graft-rcbd",
  },
  {
    id: "exercises",
    title: say("Exercises"),
    how: say("Give each student different data, print the key, and mark what they hand in."),
    step: "exercises",
  },
  {
    id: "tables",
    title: say("Statistical tables"),
    how: say("Look up a critical value or a P value."),
    step: "tables",
  },
];
