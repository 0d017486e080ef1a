// Not prose: its strings are R. Its comments are messages.
// Means for a fit that emmeans cannot take as it stands.

import { say } from "../../../language/say.ts";
import { countOf, linked, metWithin } from "../classes.ts";
import { comment, type Line, NUMBER, namedList, quoted, strings, when } from "../code.ts";
import type { Design } from "../design.ts";
import { cellCount, isHierarchical, MOST_CELLS, parentsOf } from "../structure.ts";

/** A level that fills whole blocks and is nowhere else, as no carry-over fills the first period, has their share. */
function shareLines({ factors, blocks }: Design, nested: readonly string[]): Line[] {
  return [...factors].flatMap(([factor, levels]) =>
    (nested.includes(factor) || countOf(levels) < 3 ? [] : blocks).flatMap(({ classes }) => {
      const sets = linked(levels, classes);
      const [set = "", [level] = []] = [...metWithin(levels, sets)].find(([, own]) => own.size === 1) ?? [];
      if (countOf(sets) !== 2 || level === undefined) return [];
      const share = `${metWithin(classes, sets).get(set)?.size} / ${countOf(classes)}`;
      const isIt = `grid$${factor} == ${[...levels].every((each) => NUMBER.test(each)) ? level : quoted(level)}`;
      return [
        comment(say("One level of {factor} fills whole blocks, so it has their share of the weight.", { factor })),
        `grid$.share <- grid$.share * ifelse(${isIt}, ${share}, (1 - ${share}) / ${countOf(levels) - 1})`,
      ];
    }),
  );
}

/**
 * For a fit that has defined `columns_for`, `coefs`, their `covariance`, the directions `unseen`, and `df_of`.
 * `more` is R's code for the weights of every mean on any coefficients after the treatments'.
 */
export function averagingLines(design: Design, more = ""): Line[] {
  const { factors, slopes, terms } = design;
  const parents = parentsOf(design);
  const nested = [...new Set([...parents].flatMap(([child, own]) => [...own, child]))];
  // Too many to list: a factor's contrasts sum to 0 over its levels, so its terms drop out of the others' means.
  const isLarge = cellCount(design) > MOST_CELLS;
  const isInteracting = (factor: string) => terms.some(({ variables: own }) => own.length > 1 && own.includes(factor));
  const isListed = (factor: string) => !isLarge || (!isHierarchical(design, design.aliases) && isInteracting(factor));
  const listed = [...new Set([...nested, ...[...factors.keys()].filter(isListed)])];
  const body = [
    'runs[["1"]] <- factor("all")',
    "grid <- data.frame(.share = 1)",
    `for (name in union(${strings(listed)}, factors)) {`,
    ...(parents.size
      ? [
          "  seen <- unique(runs[c(nested_in[[name]], name)])",
          "  seen$.count <- ave(rep(1, nrow(seen)), interaction(c(list(1), seen[nested_in[[name]]])), FUN = sum)",
          "  grid <- merge(grid, seen)",
          "  grid$.share <- grid$.share / grid$.count",
          "  grid$.count <- NULL",
        ]
      : ["  grid <- merge(grid, unique(runs[name]))"]),
    "}",
    ...shareLines(design, nested),
    ...slopes.map(({ name }) => `grid$${name} <- 0`),
    ...when(
      isLarge,
      `others <- setdiff(${strings([...factors.keys()])}, names(grid))`,
      "grid[others] <- runs[1, others]",
    ),
    "rows <- columns_for(grid)",
    ...when(
      isLarge,
      comment(say("The effects of each other factor add up to 0.")),
      'coding <- attr(treatments, "factors")',
      'rows[, attr(rows, "assign") %in% which(colSums(coding[rownames(coding) %in% others, , drop = FALSE]) > 0)] <- 0',
    ),
    ...when(more, `rows <- cbind(rows, outer(rep(1, nrow(rows)), ${more}))`),
    "cell <- as.integer(interaction(lapply(grid[factors], as.integer)))",
    "L <- matrix(0, prod(sapply(runs[factors], nlevels)), ncol(rows))",
    "L[sort(unique(cell)), ] <- rowsum(rows * grid$.share, cell) / c(rowsum(grid$.share, cell))",
    "means <- emmeans::emmobj(coefs, diag(ncol(L)), lapply(runs[factors], levels), L, nbasis = unseen,",
    '  estName = "emmean", dffun = function(k, dfargs) dfargs$df_of(k), dfargs = list(df_of = df_of))',
    "means@V <- covariance",
    'means[sort(unique(cell)), adjust = "none"]',
  ];
  return [
    ...when(parents.size, `nested_in <- ${namedList([...parents].map(([child, own]) => [child, strings(own)]))}`),
    {
      about: say("A mean averages the fitted values equally over the levels of the other factors that can go with it."),
      code: `means_of <- function(factors) {\n${body.map((line) => `  ${line}`).join("\n")}\n}`,
    },
  ];
}
