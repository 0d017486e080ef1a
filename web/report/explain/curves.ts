// Curves of response on dose.
import { say } from "../../language/say.ts";
import type { Entries } from "./entry.ts";

export const curves: Entries = {
  curve_limit: {
    title: say("End of the curve"),
    is: ({ y }) => say("This is the fitted {y} at one end of the curve: with no dose, or with a very high one.", { y }),
    read: say("It is well known only where some doses lie on that level stretch."),
  },
  effective_dose: {
    title: say("Effective dose"),
    is: say("This is the dose that makes a given share of the whole change, which for the ED50 is half."),
    read: say("The lower it is the more potent the treatment, and those near the ends are the least well known."),
  },
  curve_join: {
    title: say("Dose at the plateau"),
    is: say("This is the dose past which the fitted response changes no more."),
    read: say("It depends on the shape chosen, and a linear plateau puts it lower than a quadratic one."),
  },
  curve_slope: {
    title: say("Steepness"),
    is: say("This says how quickly the curve makes its change as the dose rises."),
    read: say("The further it is from 0, the narrower is the range of doses over which the response changes."),
  },
  curve_se: {
    title: say("Standard error"),
    is: say("This says roughly how far the estimate would move if the experiment were repeated."),
    read: say("The limits of a dose are found on the log scale, so they reach further above it than below."),
  },
  curve_error: {
    title: say("Variation about the curve"),
    is: say("This measures how far the runs lie from the curve, by noise and by any fault in its shape."),
    read: say("The larger it is, the wider are all the limits."),
  },
  curve_misfit: {
    title: say("Lack of fit"),
    is: say("This asks whether the means at the doses lie further from the curve than their errors explain."),
    read: say("A small P says that the shape is wrong, but a large one does not prove it right."),
  },
  potency: {
    title: say("Relative potency"),
    is: say("This is how many units of the first treatment do as much as one unit of this one."),
    read: say("If its limits leave out 1, the two need clearly different doses."),
  },
  economic_optimum: {
    title: say("Economic optimum"),
    is: say("The optimum is the dose at which a little more would cost as much as it brings in."),
    read: say("Profit changes little near it, so a dose somewhat lower loses little."),
  },
};
