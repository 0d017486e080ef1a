// The numbers of a hand calculation.
import { plainText } from "../../language/plain.ts";
import { type Entries, opening } from "./entry.ts";

export const working: Entries = {
  step: {
    title: "A number in the working",
    is: "This is one of the quantities on the way from the values of {y} to the analysis.",
    read: "It is rounded only for show, and is carried on in full.",
    here({ table, column = -1, ...seen }) {
      const heading = plainText(table?.headings[column] ?? "");
      return heading ? `${opening(seen)}the entry under “${heading}” is ${seen.shown}.` : undefined;
    },
  },
  correction: {
    title: "Correction term",
    is: "This is the grand total of {y} squared, over the number of values.",
    read: "Taking it off a raw sum of squares measures the variation about the mean, and not about 0.",
  },
  adjusted_total: {
    title: "Adjusted total",
    is: "This is a level's total, less the means of the groups in which it appears.",
    read: "What is left is free of the differences between those groups.",
  },
};
