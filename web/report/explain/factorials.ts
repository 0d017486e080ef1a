// Factorials and their fractions.
import { say } from "../../language/say.ts";
import type { Entries } from "./entry.ts";

export const factorials: Entries = {
  alias: {
    title: say("Aliases"),
    is: say("Terms are aliased when the plan gives them the same pattern of highs and lows."),
    read: say(`One estimate then measures their sum, and only more runs or outside knowledge can say which is at
      work.`),
  },
  defining_relation: {
    title: say("Defining relation"),
    is: say("These are the products of factors that have the same sign in every run of the fraction."),
    read: say("Multiply a term by each word, and strike out squared letters, to find its aliases."),
  },
  resolution: {
    title: say("Resolution"),
    is: say("This is the length of the shortest word in the defining relation."),
    read: say(`At III, main effects are aliased with two-factor interactions; at IV they are clear of them; at V
      those interactions are clear of each other too.`),
  },
  fold_over: {
    title: say("Fold-over"),
    is: say("A fold-over repeats a fraction with the highs and lows of some factors exchanged."),
    read: say("Aliased terms that change sign differently can then be told apart."),
  },
  least_effect: {
    title: say("Least significant effect"),
    is: say("This is an effect's standard error times the value of t at the stated level."),
    read: say("An effect that is larger than this, of either sign, is significant at that level."),
  },
  lenth: {
    title: say("Lenth's margins"),
    is: ({ y }) =>
      say("With no error to test against, Lenth's method takes the smaller effects on {y} as a measure of the noise.", {
        y,
      }),
    read: say("An effect past the individual margin may be real, and one past the simultaneous margin very likely is."),
  },
  correlation: {
    title: say("Correlation"),
    is: say("This says how much two columns of the plan resemble each other."),
    read: say("At 0 their effects are estimated independently, and at 1 they cannot be told apart."),
  },
  divisor: {
    title: say("Divisor"),
    is: say("This is the sum, over the runs, of the squared weights in a total."),
    read: say("The total squared, over this, is a sum of squares on one degree of freedom."),
  },
  curvature: {
    title: say("Curvature"),
    is: ({ y }) => say("This sets {y} at the centre of the plan against its mean at the corners.", { y }),
    read: say("On a flat surface they would be equal, so a clear gap means that some factor bends the response."),
  },
  trend: {
    title: say("Trend"),
    is: ({ y }) => say("This measures a drift in {y} from the first run to the last, straight or curved.", { y }),
    read: say("The effects are fitted together with it, so that a drift is not taken for a factor."),
  },
  signs: {
    title: say("Sum of signs"),
    is: ({ y }) => say("Each large effect counts +1 where it raises {y} and −1 where it lowers it.", { y }),
    read: say("When the effects are of one size, only the combinations with a sum far from 0 differ from the rest."),
  },
  trend_share: {
    title: say("Share that follows the trend"),
    is: say("This is the squared correlation of an effect's highs and lows with the trend."),
    read: say("At 0 a drift cannot bias the effect, and near 1 the two can hardly be told apart."),
  },
};
