// Not prose: its strings are R. Its comments are messages.
// The sets of means that are compared, sliced or joined by a curve.

import { say } from "../../language/say.ts";
import type { Helper } from "./code.ts";

export const FAMILIES: Helper = {
  about: say("The means at each level of some factors, without any that cannot be estimated."),
  code: `
labels_of <- function(table, factors) do.call(paste, c(unname(table[factors]), sep = ":"))
families_of <- function(means, within = NULL, key = if (length(within)) labels_of(means@grid, within) else "all") {
  is_known <- !is.na(predict(means))
  lapply(split(seq_along(is_known), factor(key, unique(key))), function(own) {
    means[if (any(is_known[own])) own[is_known[own]] else own, adjust = "none"]
  })
}`,
};

export const WEIGHTS: Helper = {
  about: say("The weights that some means put on the coefficients of the fit."),
  code: "weights_of <- function(means) means@linfct[, !is.na(means@bhat), drop = FALSE]",
};
