// The numbers of a hand calculation.

import { plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { type Entries, subjectIn } from "./entry.ts";

export const working: Entries = {
  step: {
    title: say("A number in the working"),
    is: ({ y }) => say("This is one of the quantities on the way from the values of {y} to the analysis.", { y }),
    read: say("It is rounded only for show, and is carried on in full."),
    here({ table, column = -1, ...seen }) {
      const heading = plainText(table?.headings[column] ?? "");
      return heading
        ? say("{named, select, true {For {subject},} other {Here}} the entry under “{heading}” is {value}.", {
            ...subjectIn(seen),
            heading,
            value: seen.shown,
          })
        : undefined;
    },
  },
  correction: {
    title: say("Correction term"),
    is: ({ y }) => say("This is the grand total of {y} squared, over the number of values.", { y }),
    read: say("Taking it off a raw sum of squares measures the variation about the mean, and not about 0."),
  },
  adjusted_total: {
    title: say("Adjusted total"),
    is: say("This is a level's total, less the means of the groups in which it appears."),
    read: say("What is left is free of the differences between those groups."),
  },
};
