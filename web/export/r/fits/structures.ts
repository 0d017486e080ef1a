// Not prose: its strings are R. Its comments are messages.
// REML with correlated or unequal errors, written out on the whole covariance matrix. No package fits them all.

import type { ErrorPlaces } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { comment, type Helper, type Line, vector } from "../code.ts";
import type { Design } from "../design.ts";
import { testOnSources } from "./shared.ts";

const SAME = 'same <- function(a) outer(a, a, "==")';

const INDEPENDENT: Helper = {
  about: say("Independent effects of some classes, with a variance for each group."),
  code: `
independent <- function(class, group = 0 * seq_along(class)) {
  group <- as.integer(factor(group))
  list(start = rep(1, max(group)), kind = rep("variance", max(group)), of = function(p) same(class) * p[group])
}`,
};

const FALLING: Helper = {
  about: say("A correlation at the usual distance between neighbours, which falls as a power of the distance."),
  code: `
falling <- function(at, within) {
  gaps <- sort(unlist(lapply(split(at, within), function(own) diff(sort(unique(own))))))
  if (length(gaps) == 0) return(NULL)
  step <- gaps[[(length(gaps) + 1) %/% 2]]
  list(steps = abs(outer(at, at, "-")) / step * same(within), is_whole = step == 1 && all(gaps == round(gaps)))
}`,
};

const POWER: Helper = {
  about: say("Within a subject, the correlation falls with the distance in time."),
  code: `
power_in_time <- function(subject, time, group = 0 * time) {
  group <- as.integer(factor(group))
  steps <- falling(time, subject)$steps
  list(start = c(rep(1, max(group)), 0.6), kind = c(rep("variance", max(group)), "correlation"), least = 1e-4,
    most = 0.99999, of = function(p) same(subject) * sqrt(outer(p[group], p[group])) * p[length(p)]^steps)
}`,
};

const UNSTRUCTURED: Helper = {
  about: say("Within a subject, each time has a variance and each pair of times a covariance."),
  code: `
unstructured <- function(subject, time, group = 0 * time) {
  time <- as.integer(factor(time))
  pair <- outer(time, time, function(a, b) choose(pmax(a, b), 2) + pmin(a, b))
  place <- (pair + max(pair) * (as.integer(factor(group)) - 1)) * same(subject)
  is_own <- seq_len(max(place)) %in% diag(place)
  list(start = ifelse(is_own, 1, 0.5), kind = ifelse(is_own, "own", "covariance"),
    of = function(p) array(c(0, p)[place + 1], dim(place)))
}`,
};

const SEPARABLE: Helper = {
  about: say("The ground of one or more fields that share their correlations along rows and along columns."),
  code: `
separable <- function(field, site, row, column, is_in = TRUE) {
  is_in <- rep_len(is_in, length(site))
  site <- as.integer(factor(ifelse(is_in, site, site[is_in][1])))
  ways <- Filter(length, lapply(list(row, column), function(at) falling(at * is_in, ifelse(is_in, field, -1))))
  kind <- c(rep("variance", max(site)), rep("correlation", length(ways)))
  list(start = ifelse(kind == "variance", 1, 0.6), kind = kind, most = 0.995,
    least = c(rep(0, max(site)), sapply(ways, function(way) if (way$is_whole) -0.95 else 1e-4)),
    of = function(p) Reduce("*", Map(function(way, r) r^way$steps, ways, p[kind == "correlation"]),
      same(field) * outer(is_in, is_in) * p[site]))
}`,
};

const FIT_REML: Helper = {
  about: say(
    "REML by average-information steps, within the bounds. The first parts are the blocks, and the last are the residuals.",
  ),
  code: `
fit_reml <- function(y, weights = 1, from = NULL) {
  design <- X[, kept, drop = FALSE]
  part_of <- rep(seq_along(parts), sapply(parts, function(part) length(part$start)))
  each <- function(name) unlist(lapply(parts, function(part) rep_len(c(part[[name]], if (is.null(part[[name]])) NA), length(part$start))))
  kind <- each("kind")
  is_size <- kind != "correlation"
  roots <- rep_len(1 / sqrt(weights), length(y))
  size <- mean((lm.fit(design / roots, y / roots)$residuals)^2)
  least <- ifelse(kind == "variance", 1e-9 * size, ifelse(is_size, -Inf, each("least")))
  most <- ifelse(is_size, Inf, each("most"))
  is_residual <- seq_along(parts) > length(parts) - residuals
  matrix_of <- function(k, p) parts[[k]]$of(p[part_of == k]) * if (is_residual[k]) outer(roots, roots) else 1
  at <- function(p) {
    root <- tryCatch(chol(Reduce("+", lapply(seq_along(parts), matrix_of, p))), error = function(fault) NULL)
    if (is.null(root)) return(list(deviance = Inf))
    inverse <- chol2inv(root)
    covariance <- solve(crossprod(design, inverse %*% design))
    H <- inverse %*% design %*% covariance
    P <- inverse - H %*% crossprod(design, inverse)
    deviance <- 2 * sum(log(diag(root))) - determinant(covariance)$modulus + sum(y * P %*% y)
    list(p = p, P = P, H = H, covariance = covariance, deviance = c(deviance))
  }
  slopes <- function(now) within(now, {
    patterns <- lapply(seq_along(p), function(i) {
      h <- replace(0 * p, i, if (kind[i] == "variance") 1e-5 * p[i] else if (is_size[i]) size else 1e-6)
      (matrix_of(part_of[i], p + h) - matrix_of(part_of[i], p - h)) / (2 * h[i])
    })
    working <- sapply(patterns, function(pattern) pattern %*% (P %*% y))
    traces <- sapply(patterns, function(pattern) sum(P * pattern))
    squares <- c(crossprod(working, P %*% y))
    scaled <- sqrt(ifelse(kind == "variance" & traces > 0 & squares > 0, pmin(traces / squares, 1e4), 1))
    information <- crossprod(working, P %*% working) / 2 * outer(scaled, scaled)
    is_idle <- !is_size & ave(p * is_size, part_of, FUN = max) < 1e-8 * size
  })
  inverse_of <- function(m) solve(cov2cor(m) + diag(1e-12, nrow(m))) / sqrt(outer(diag(m), diag(m)))
  now <- slopes(at(if (is.null(from)) each("start") * ifelse(is_size, size, 1) else from$p))
  for (step in 1:500) {
    uphill <- (now$squares - now$traces) / 2
    free <- !now$is_idle & !(now$p <= least & uphill < 0) & !(now$p >= most & uphill > 0)
    change <- replace(0 * now$p, free, inverse_of(now$information[free, free, drop = FALSE]) %*% uphill[free])
    if (sum(change * uphill) < 1e-14) break
    for (share in min(1, 0.3 / abs(change[!is_size])) / 2^(0:30)) {
      low <- ifelse(kind == "variance" & now$p > 0.01 * size, now$p / 20, least)
      tried <- at(pmin(pmax(now$p + share * change, low), most))
      if (tried$deviance <= now$deviance + 1e-10) break
    }
    now <- slopes(tried)
  }
  now$uncertainty <- 0 * now$information
  free <- !now$is_idle & (part_of <= blocks | now$p > least & now$p < most)
  now$uncertainty[free, free] <- inverse_of(now$information[free, free, drop = FALSE])
  errors <- Reduce("+", lapply(which(is_residual), matrix_of, now$p))
  structure(c(now, list(kind = kind, part = names(parts)[part_of], coefficients = c(crossprod(now$H, y)),
    fitted.values = c(y - errors %*% (now$P %*% y)), sigma = sqrt(mean(diag(errors) / roots^2)))), class = "reml")
}`,
};

const SIGMA = "sigma <- function(fit) fit$sigma";

/** The parts, in the engine's order, and how many at the end are the residual. */
function partsOf(
  { model, overview }: AnalysisContext,
  design: Design,
  places: ErrorPlaces,
  isBlocked: (id: string) => boolean,
) {
  const covariance = overview.errors?.covariance ?? "equal";
  const grouped = places.group.length ? ", places$group" : "";
  const parts: [string, string][] = [];
  const terms = [...overview.block_terms, ...overview.terms.filter(({ random }) => random).map(({ name }) => name)];
  for (const term of new Map(terms.filter(({ id }) => isBlocked(id)).map((each) => [each.id, each])).values()) {
    const { variables, written } = design.groupingOf(term);
    parts.push([
      written,
      `independent(as.integer(interaction(${variables.map((name) => `runs$${name}`).join(", ")})))`,
    ]);
  }
  if (model.repeated && covariance !== "equal") {
    const isByTime = covariance === "unstructured" && model.variance_by === model.repeated;
    const own = places.has_single_visits && !isByTime ? grouped : "";
    parts.push([
      "times",
      `${covariance === "power" ? "power_in_time" : "unstructured"}(places$subject, places$time${own})`,
    ]);
    if (places.has_single_visits) return { parts, residuals: 1 };
  }
  const sites = [...new Set(places.site)].sort((a, b) => a - b);
  const isShared = overview.errors?.correlations.every(({ level }) => !level);
  const fields = (isShared ? sites.slice(0, 1).map(() => "") : sites.map((site) => `, places$site == ${site}`)).map(
    (own, i): [string, string] => [
      `field${i + 1}`,
      `separable(places$field, places$site, places$row, places$column${own})`,
    ],
  );
  parts.push(...fields);
  if (fields.length && model.spatial_model === "ar1") return { parts, residuals: fields.length };
  parts.push(["residual", `independent(seq_len(nrow(runs))${grouped || (fields.length ? ", places$site" : "")})`]);
  return { parts, residuals: 1 };
}

/** Defines `fit_reml(y, weights, from)`, for the runs as they then stand. */
export async function structureLines(context: AnalysisContext, design: Design, rows = ""): Promise<Line[]> {
  const { call, fit, overview, has } = context;
  const places = await call("error_places", fit);
  const own = has("variances") ? fit.model : { ...fit.model, covariance: overview.errors?.covariance ?? null };
  const { components } = await call("variances", { model: own });
  const isBlocked = (id: string) => components.some(({ term, has_effects }) => has_effects && term.id === id);
  const { parts, residuals } = partsOf(context, design, places, isBlocked);
  const columns = (["subject", "time", "group", "site", "field", "row", "column"] as const)
    .filter((key) => places[key].length > 0)
    .map((key) => `  ${key} = ${vector([...places[key]].map(String))}`);
  const uses = (name: string) => parts.some(([, code]) => code.startsWith(name));
  return [
    comment(say("Where each run lies, in the order of the runs.")),
    `places <- data.frame(\n${columns.join(",\n")}\n)${rows}`,
    comment(say("Each part of the errors has parameters, and makes a covariance matrix of the runs from them.")),
    SAME,
    ...(uses("independent") ? [INDEPENDENT] : []),
    ...(uses("power_in_time") ? [FALLING, POWER] : uses("separable") ? [FALLING, SEPARABLE] : []),
    ...(uses("unstructured") ? [UNSTRUCTURED] : []),
    `parts <- list(\n${parts.map(([name, code]) => `  ${JSON.stringify(name)} = ${code}`).join(",\n")}\n)`,
    `blocks <- ${components.filter(({ has_effects }) => has_effects).length}`,
    `residuals <- ${residuals}`,
    FIT_REML,
    ...(has("distribution") ? [SIGMA] : []),
  ];
}

/** From `fit`, all that `testOnSources` needs. */
export const structuredInference = (isKenwardRoger: boolean): Line[] => [
  "print(data.frame(part = fit$part, kind = fit$kind, estimate = fit$p))",
  "coefs <- replace(rep(NA, ncol(X)), kept, fit$coefficients)",
  'variances <- fit$p * (fit$kind != "correlation")',
  "uncertainty <- fit$uncertainty",
  "covariance <- fit$covariance",
  "spread <- lapply(fit$patterns, function(pattern) pattern %*% fit$H)",
  "sources <- lapply(spread, crossprod, fit$H)",
  ...(isKenwardRoger
    ? [
        comment(say("Kenward and Roger allow for the variances having been estimated.")),
        "for (i in seq_along(spread)) {",
        '  mixed <- Reduce("+", Map("*", spread, uncertainty[i, ]))',
        "  covariance <- covariance + 2 * crossprod(spread[[i]], fit$P %*% mixed)",
        "}",
      ]
    : []),
  testOnSources(isKenwardRoger),
];
