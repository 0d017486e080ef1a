// Response surfaces, and the search for the best settings.
import { say } from "../../language/say.ts";
import type { Entries } from "./entry.ts";

export const surfaces: Entries = {
  setting: {
    title: say("Setting"),
    is: say("This is the value of a factor, in its own units."),
    read: say("Predictions can be trusted only within the settings that were run."),
  },
  prediction: {
    title: say("Prediction"),
    is: say("This is what the fitted equation gives at these settings."),
    read: say("It is an average: a single run will also differ from it by the noise."),
  },
  prediction_limit: {
    title: say("Limit of a prediction"),
    is: ({ confidence }) => say("This is one end of a {confidence} interval around the prediction.", { confidence }),
    read: say("An interval for new runs is wider than one for the mean, since it allows for their own noise."),
  },
  real_coefficient: {
    title: say("Coefficient in real units"),
    is: say("This multiplies the term when the factors are in their own units."),
    read: say("Use it to predict, with all its digits; its size depends on the units, so it does not show importance."),
  },
  eigenvalue: {
    title: say("Eigenvalue"),
    is: say("This is the curvature of the surface along one of its own axes."),
    read: say("All negative make a peak, all positive a valley and mixed signs a saddle; one near 0 makes a ridge."),
  },
  direction: {
    title: say("Direction of an axis"),
    is: say("This is how far a factor moves, in coded units, for one step along the axis."),
    read: say("Along an axis with little curvature, settings can be traded at little cost."),
  },
  distance: {
    title: say("Distance from the centre"),
    is: say("This is in coded units, in which each factor's low and high are −1 and +1."),
    read: say("The further out, the less certain the prediction."),
  },
  desirability: {
    title: say("Desirability"),
    is: say("This scores how well a goal is met, from 0 for unacceptable to 1 for fully."),
    read: say("Several goals are joined by their geometric mean, so one that fails spoils the whole."),
  },
  chance: {
    title: say("Chance within limits"),
    is: say("This is the chance that one new run at these settings meets the limits."),
    read: say(`It allows for the noise and for the uncertainty of the equation, but takes the equation's form to be
      right.`),
  },
  cpk: {
    title: say("Cpk"),
    is: say(
      "This is the distance from the predicted mean to the nearer limit, over three standard deviations of single runs.",
    ),
    read: say("At 1 about one run in 700 is beyond that limit, and many customers ask for 1.33."),
  },
  gain_over_today: {
    title: say("Gain over today"),
    is: say("This is the prediction at the proposed setting, less that at today's."),
    read: say("If its interval includes 0, the change may bring nothing."),
  },
  noise_sd: {
    title: say("SD from the noise"),
    is: say("This is how much the fitted response varies at this setting, over the conditions of the noise factors."),
    read: say(
      "It takes the tested values of a noise factor as its usual spread, one standard deviation to either side.",
    ),
  },
  signal_to_noise: {
    title: say("Summary over the noise"),
    is: say(
      "This sums up one run's readings under all the conditions of noise, in decibels for a signal-to-noise ratio.",
    ),
    read: say("A ratio that is higher by 6 decibels has half the spread, for the same mean."),
  },
  response_range: {
    title: say("Range of a factor's means"),
    is: say("This is the highest mean of the factor's levels less the lowest, and rank 1 has the largest."),
    read: say("It orders the factors, and is no test: the analysis of variance says which are more than noise."),
  },
  blend_coefficient: {
    title: say("Coefficient of a blend"),
    is: say("This multiplies the proportion, or the product of proportions, in Scheffé's polynomial."),
    read: say("A pair's coefficient adds a quarter of itself to their half-and-half blend."),
  },
  posterior: {
    title: say("Probability of a model or a term"),
    is: say("This is its share of the weight of all the models that were tried, by how well each fits for its size."),
    read: say("It takes most terms to be inert, and interactions to be likelier between factors that matter."),
  },
  prediction_variance: {
    title: say("Variance of a prediction"),
    is: say("This is the variance of the fitted response at a point, as a multiple of the variance of one run."),
    read: say("Below 1, the equation predicts the mean there better than one new run would."),
  },
  coding: {
    title: say("Coding"),
    is: say("A factor is coded by taking off its middle value and dividing by half of its range."),
    read: say("Its low and high then become −1 and +1."),
  },
};
