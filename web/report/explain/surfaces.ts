// Response surfaces, and the search for the best settings.
import type { Entries } from "./entry.ts";

export const surfaces: Entries = {
  setting: {
    title: "Setting",
    is: "This is the value of a factor, in its own units.",
    read: "Predictions can be trusted only within the settings that were run.",
  },
  prediction: {
    title: "Prediction",
    is: "This is what the fitted equation gives at these settings.",
    read: "It is an average: a single run will also differ from it by the noise.",
  },
  prediction_limit: {
    title: "Limit of a prediction",
    is: "This is one end of a {confidence} interval around the prediction.",
    read: "An interval for new runs is wider than one for the mean, since it allows for their own noise.",
  },
  real_coefficient: {
    title: "Coefficient in real units",
    is: "This multiplies the term when the factors are in their own units.",
    read: "Use it to predict, with all its digits; its size depends on the units, so it does not show importance.",
  },
  eigenvalue: {
    title: "Eigenvalue",
    is: "This is the curvature of the surface along one of its own axes.",
    read: "All negative make a peak, all positive a valley and mixed signs a saddle; one near 0 makes a ridge.",
  },
  direction: {
    title: "Direction of an axis",
    is: "This is how far a factor moves, in coded units, for one step along the axis.",
    read: "Along an axis with little curvature, settings can be traded at little cost.",
  },
  distance: {
    title: "Distance from the centre",
    is: "This is in coded units, in which each factor's low and high are −1 and +1.",
    read: "The further out, the less certain the prediction.",
  },
  desirability: {
    title: "Desirability",
    is: "This scores how well a goal is met, from 0 for unacceptable to 1 for fully.",
    read: "Several goals are joined by their geometric mean, so one that fails spoils the whole.",
  },
  chance: {
    title: "Chance within limits",
    is: "This is the chance that one new run at these settings meets the limits.",
    read: "It allows for the noise and for the uncertainty of the equation, but takes the equation's form to be right.",
  },
  prediction_variance: {
    title: "Variance of a prediction",
    is: "This is the variance of the fitted response at a point, as a multiple of the variance of one run.",
    read: "Below 1, the equation predicts the mean there better than one new run would.",
  },
  coding: {
    title: "Coding",
    is: "A factor is coded by taking off its middle value and dividing by half of its range.",
    read: "Its low and high then become −1 and +1.",
  },
};
