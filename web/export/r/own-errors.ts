// Not prose: its strings are R. Its comments are messages.
// The procedures that go back to the runs, and do not use the analysis's error.

import { say } from "../../language/say.ts";
import { type Helper, type Line, strings } from "./code.ts";
import { rowVariances } from "./data.ts";
import type { Design } from "./design.ts";
import { TUKEY_P } from "./procedures.ts";

function units({ blocks, terms, factors }: Design, y: string): Helper {
  const groupings = [...blocks, ...terms.filter(({ random }) => random)].map(({ variables }) => strings(variables));
  return {
    about: say(`The results in each group: one for each plot, where a plot has several runs. Also the class that each
      is in, by the blocks and the other factors.`),
    code: `
units_of <- function(means) {
  factors <- names(means@levels)
  group <- match(labels_of(runs, factors), labels_of(means@grid, factors))
  own <- runs[!is.na(group), ]
  group <- group[!is.na(group)]
  is_within <- function(fine, coarse) length(unique(paste(fine, coarse))) == length(unique(fine))
  groupings <- lapply(list(${groupings.join(", ")}), labels_of, table = own)
  plots <- c(Filter(function(each) is_within(each, group), groupings), list(seq_along(group)))
  plot <- plots[[which.min(lengths(lapply(plots, unique)))]]
  crosses <- function(each) is_within(plot, each) && !is_within(each, group) && !is_within(group, each)
  class <- do.call(paste, c("", unname(Filter(crosses, c(groupings, own[${strings([...factors.keys()])}])))))
  data.frame(y = ave(${y}, plot), group, class)[!duplicated(plot), ]
}`,
  };
}

const GAMES_HOWELL: Helper = {
  about: say("Games and Howell give each pair the error of its own two groups, with Satterthwaite's df."),
  code: `
by_games_howell <- function(mean, variance, n) {
  error <- variance / n / ncol(n)^2
  places <- combn(nrow(n), 2)
  both <- function(each) colSums(matrix(rowSums(each)[places], 2))
  found <- data.frame(first = places[1, ], second = places[2, ], SE = sqrt(both(error)))
  found$difference <- rowMeans(mean)[found$first] - rowMeans(mean)[found$second]
  found$df <- found$SE^4 / both(error^2 / (n - 1))
  found$p <- tukey_p(abs(found$difference) / found$SE, nrow(n), found$df)
  found
}`,
};

const OF_UNITS: Helper = {
  about: say("The mean, the variance and the size of each group in each class."),
  code: `
games_howell_of <- function(units) {
  cells <- function(summary) tapply(units$y, units[c("group", "class")], summary)
  by_games_howell(cells(mean), cells(var), cells(length))
}`,
};

const DUNN: Helper = {
  about: say("Dunn's test compares mean ranks, taken within each class, with Holm's correction."),
  code: `
by_dunn <- function(units) {
  ranks <- ave(signif(units$y, 11), units$class, FUN = function(y) rank(y) - (length(y) + 1) / 2)
  error <- sum(ranks^2) / (length(ranks) - length(unique(units$class))) / tabulate(units$group)
  mean <- c(tapply(ranks, units$group, mean))
  places <- combn(length(mean), 2)
  found <- data.frame(first = places[1, ], second = places[2, ], df = Inf)
  found$difference <- mean[found$first] - mean[found$second]
  found$SE <- sqrt(error[found$first] + error[found$second])
  found$p <- p.adjust(2 * pnorm(-abs(found$difference) / found$SE), "holm")
  found
}`,
};

/** The helpers that a procedure needs, and its call on `family`. `times` converts the units. */
export function ownErrorLines(procedure: "games_howell" | "dunn", design: Design, times: number): [Line[], string] {
  const scaled = (code: string, by = times) => (by === 1 ? code : `${by} * ${code}`);
  const ofUnits = units(design, scaled("own$analysed"));
  if (procedure === "dunn") return [[ofUnits, DUNN], "by_dunn(units_of(family))"];
  if (!design.spreads) return [[ofUnits, TUKEY_P, GAMES_HOWELL, OF_UNITS], "games_howell_of(units_of(family))"];
  const ofRows: Helper = {
    about: say("The mean, the variance and the size of each group, from the rows that sum it up."),
    code: `
games_howell_of <- function(means) {
  group <- match(labels_of(runs, names(means@levels)), labels_of(means@grid, names(means@levels)))
  total <- function(each) cbind(tapply(each, group, sum))
  count <- runs$${design.weights}
  y <- ${scaled("runs$analysed")}
  variance <- ${scaled(rowVariances(design), times ** 2)}
  mean <- total(count * y) / total(count)
  squares <- total(ifelse(count > 1, (count - 1) * variance, 0) + count * (y - mean[group])^2)
  by_games_howell(mean, squares / (total(count) - 1), total(count))
}`,
  };
  return [[TUKEY_P, GAMES_HOWELL, ofRows], "games_howell_of(family)"];
}
