// Gauge studies.
import { say } from "../../language/say.ts";
import type { Entries } from "./entry.ts";

export const gauges: Entries = {
  gauge_sd: {
    title: say("Standard deviation"),
    is: say("This is the typical size of what one source adds to a reading, in the reading's own units."),
    read: say(
      "Repeatability is one person measuring again, reproducibility is a change of person, and the gauge is both.",
    ),
  },
  study_variation: {
    title: say("Study variation"),
    is: say("This is six standard deviations, which span nearly all that one source does to the readings."),
    read: say("Compare it with the width of the tolerance."),
  },
  variance_share: {
    title: say("Share of the variance"),
    is: say("This is the part of the variance of all readings that comes from one source."),
    read: say("For the gauge, under 1% is good and over 9% is not."),
  },
  study_share: {
    title: say("Share of the study"),
    is: say("This is one source's standard deviation as a percentage of that of all the readings."),
    read: say(
      "For the gauge, under 10% is good and over 30% is not, provided that the parts are typical of the process.",
    ),
  },
  tolerance_share: {
    title: say("Share of the tolerance"),
    is: say("This is six standard deviations of one source as a percentage of the width of the specification."),
    read: say("For the gauge, under 10% is good, and at over 30% it will often pass bad parts and fail good ones."),
  },
  categories: {
    title: say("Distinct categories"),
    is: say("This is how many classes of these parts the gauge can tell apart: √2 times their SD over its own."),
    read: say("Five or more are needed to follow a process, and with fewer than two the readings are mostly noise."),
  },
};
