# Makes everyday.json: seeded data, the flags to analyse them with, and what R finds.
# From the project's root: Rscript tests/reference/everyday.R
# Needs jsonlite, emmeans, car, mvtnorm, lme4 and pbkrtest. Building and testing need only the JSON.
suppressMessages({ library(emmeans); library(jsonlite) })
options(contrasts = c("contr.sum", "contr.poly"), warn = -1)
emm_options(msg.interaction = FALSE, msg.nesting = FALSE)
set.seed(19)
cases <- list()
row <- function(list, where, is, tolerance = 1e-7) list(list = list, where = where, is = Filter(is.finite, lapply(is, unname)), tolerance = tolerance)
keep <- function(name, data, flags, rows) {
  csv <- paste(c(paste(names(data), collapse = ","), do.call(paste, c(data, sep = ","))), collapse = "\n")
  cases[[length(cases) + 1]] <<- list(name = name, csv = gsub("NA", "", csv), flags = c(list(response = "y"), flags), rows = rows)
}
tested <- function(name, test, tolerance = 1e-7) row("tests", list(test = name), list(statistic = test$statistic,
  df = if (length(test$parameter)) test$parameter[1] else NA, p = test$p.value, lower = test$conf.int[1], upper = test$conf.int[2]), tolerance)
# With ties R finds the limits by a search, so only the test itself is held.
ranked <- function(name, test) {
  if (!grepl("exact", test$method)) test$conf.int <- c(NA, NA)
  tested(name, test)
}
sides <- c("two-sided", "greater", "less")
delta_limit <- function(t, df, area) uniroot(function(d) pt(t, df, d, lower.tail = FALSE) - area, t + c(-9, 9), tol = 1e-12)$root

# One and two groups: small and large, with and without ties, each way and against a value.
for (i in 1:9) {
  side <- sides[i %% 3 + 1]
  way <- sub("-", ".", side)
  n <- c(7, 12, 55)[(i - 1) %/% 3 + 1]
  digits <- if (i %in% c(5, 8)) 0 else 4
  mu <- if (i %% 2) 0 else 1
  a <- round(rnorm(n, 20, 2), digits)
  b <- round(rnorm(n + 3, 21, 3), digits)
  flags <- list(alternative = side, null = mu, difference = 1.5)
  pooled <- t.test(b, a, way, mu, var.equal = TRUE)
  k <- sqrt(1 / n + 1 / (n + 3))
  needed <- power.t.test(delta = 1.5, sd = pooled$stderr / k, power = 0.9, strict = TRUE, tol = 1e-9,
    alternative = if (side == "two-sided") "two.sided" else "one.sided")$n
  keep(paste("two groups", i), data.frame(g = rep(c("a", "b"), c(n, n + 3)), y = c(a, b)), c(flags, treatments = "g"), list(
    tested("t", pooled), tested("welch", t.test(b, a, way, mu)), tested("variance-ratio", var.test(b, a)),
    ranked("mann-whitney", wilcox.test(b, a, way, mu, conf.int = TRUE)),
    row("groups", list(level = "b"), list(runs = n + 3, mean = mean(b), sd = sd(b), sem = sd(b) / sqrt(n + 3), median = median(b))),
    row("sigmas", list(level = "a"), list(lower = sd(a) * sqrt((n - 1) / qchisq(0.975, n - 1)), upper = sd(a) * sqrt((n - 1) / qchisq(0.025, n - 1)))),
    row("effect_sizes", list(size = "cohen-d"), list(value = pooled$statistic * k,
      lower = k * delta_limit(pooled$statistic, 2 * n + 1, 0.025), upper = k * delta_limit(pooled$statistic, 2 * n + 1, 0.975)), 1e-6),
    row("power.sizes", list(power = 0.9), list(needed = ceiling(needed)))))
  b <- round(a + rnorm(n, 1, 1.5), digits)
  keep(paste("pairs", i), data.frame(pair = rep(1:n, 2), g = rep(c("a", "b"), each = n), y = c(a, b)), c(flags, treatments = "g", blocks = "pair"),
    list(tested("paired-t", t.test(b, a, way, mu, paired = TRUE)), ranked("wilcoxon", wilcox.test(round(b - a, 4), NULL, way, mu, conf.int = TRUE))))
  keep(paste("one sample", i), data.frame(y = a), list(treatments = "1", alternative = side, null = 19 + mu),
    list(tested("one-sample-t", t.test(a, NULL, way, 19 + mu)), ranked("wilcoxon", wilcox.test(round(a - 19 - mu, 4), alternative = way))))
}
broken <- data.frame(pair = rep(1:8, 2), g = rep(c("a", "b"), each = 8), y = round(rnorm(16, 5) + rep(rnorm(8, 0, 3), 2), 3))
broken$y[c(2, 13)] <- NA
keep("broken pairs", broken, list(treatments = "g", blocks = "pair"), list(tested("paired-t", t.test(broken$y[9:16] - broken$y[1:8]) )))
pots <- data.frame(g = rep(c("a", "b"), each = 15), pot = rep(1:10, each = 3), y = round(rep(rnorm(10, 9, 2), each = 3) + rnorm(30), 3))
means <- tapply(pots$y, pots$pot, mean)
keep("repeats within units", pots, list(treatments = "g", blocks = "pot"), list(tested("t", t.test(means[6:10], means[1:5], var.equal = TRUE)),
  tested("welch", t.test(means[6:10], means[1:5])), ranked("mann-whitney", wilcox.test(means[6:10], means[1:5], conf.int = TRUE))))
summed <- data.frame(g = c("a", "b"), y = c(mean(means[1:5]), mean(means[6:10])), sd = c(sd(means[1:5]), sd(means[6:10])), n = 5)
names(summed)[2] <- "mean"
keep("means with SDs", summed, list(treatments = "g"), list(tested("welch", t.test(means[6:10], means[1:5]))))
cases[[length(cases)]]$flags$response <- "mean"

# Comparisons of five unequal groups.
sizes <- c(6, 4, 9, 5, 7)
one <- data.frame(g = factor(rep(LETTERS[1:5], sizes)), y = round(2 * rnorm(31, rep(c(10, 9, 13, 11, 15), sizes), rep(c(1, 2, 3, 1.5, 2), sizes))) / 2)
pairs_of <- combn(5, 2)
each_pair <- function(figures, tolerance = 1e-7) lapply(1:10, function(k)
  row("comparisons.pairs", list(first = LETTERS[pairs_of[1, k]], second = LETTERS[pairs_of[2, k]]), lapply(figures, `[`, k), tolerance))
fit <- lm(y ~ g, one)
sidak <- summary(pairs(emmeans(fit, ~g), adjust = "sidak"), infer = TRUE)
bartlett <- bartlett.test(y ~ g, one)
keep("Sidak", one, list(treatments = "g", compare = "sidak", show = "assumptions"), c(each_pair(list(p = sidak$p.value, lower = sidak$lower.CL)),
  list(row("bartlett", list(grouping = "g"), list(statistic = bartlett$statistic, p = bartlett$p.value)),
    row("anova", list(term = "g"), list(partial_eta2 = summary(fit)$r.squared)))))
welch <- apply(pairs_of, 2, function(k) with(t.test(one$y[one$g == LETTERS[k[1]]], one$y[one$g == LETTERS[k[2]]]), c(statistic, parameter, stderr)))
keep("Games and Howell", one, list(treatments = "g", compare = "games-howell"), each_pair(list(df = welch[2, ],
  p = ptukey(abs(welch[1, ]) * sqrt(2), 5, welch[2, ], lower.tail = FALSE), upper = welch[3, ] * (welch[1, ] + qtukey(0.95, 5, welch[2, ]) / sqrt(2))), 1e-3))
ties <- table(one$y)
mean_ranks <- tapply(rank(one$y), one$g, mean)
z <- apply(pairs_of, 2, function(k) -diff(mean_ranks[k]) / sqrt((31 * 32 / 12 - sum(ties^3 - ties) / (12 * 30)) * sum(1 / sizes[k])))
keep("Dunn", one, list(treatments = "g", compare = "dunn"), each_pair(list(t = z, p = p.adjust(2 * pnorm(-abs(z)), "holm"))))
against <- summary(contrast(emmeans(fit, ~g), "trt.vs.ctrl", adjust = "none"))
loadings <- sqrt(sizes[-1] / (sizes[-1] + sizes[1]))
correlations <- outer(loadings, loadings) + diag(1 - loadings^2)
for (side in sides[2:3]) {
  t <- against$t.ratio * if (side == "greater") 1 else -1
  p <- sapply(t, function(each) 1 - mvtnorm::pmvt(upper = rep(each, 4), df = 26, corr = correlations, abseps = 1e-8, maxpts = 4e6))
  keep(paste("Dunnett", side), one, list(treatments = "g", compare = "dunnett", control = "A", alternative = side),
    lapply(which(p > 1e-3), function(k) row("comparisons.pairs", list(first = LETTERS[k + 1]), list(p = p[k]), 1e-3)))
}
cell <- summary(emmeans(fit, ~g))
fieller <- function(side) uniroot(function(r) (cell$emmean[3] - r * cell$emmean[1]) / sqrt(cell$SE[3]^2 + r^2 * cell$SE[1]^2) - side * qt(0.975, 26), c(0.5, 3), tol = 1e-12)$root
keep("percentages", one, list(treatments = "g", percentOf = "A"),
  list(row("means", list(level = "C"), list(percent = 100 * cell$emmean[3] / cell$emmean[1], percent_lower = 100 * fieller(1), percent_upper = 100 * fieller(-1)))))

# Scott and Knott (1974), written out from the paper's formulas; and Dunn's test within blocks.
trial <- expand.grid(block = factor(1:3), g = factor(sprintf("V%02d", 1:18)))
trial$y <- round(rep(rnorm(18, 50, 4), each = 3) + as.numeric(trial$block) + rnorm(54, 0, 2), 2)
fit <- lm(y ~ block + g, trial)
cut_up <- function(m) {
  k <- length(m)
  if (k < 2) return(list(names(m)))
  between <- sapply(1:(k - 1), function(j) sum(m[1:j])^2 / j + sum(m[-(1:j)])^2 / (k - j) - sum(m)^2 / k)
  variance <- (sum((m - mean(m))^2) + 34 * sigma(fit)^2 / 3) / (k + 34)
  if (pi / (2 * (pi - 2)) * max(between) / variance < qchisq(0.95, k / (pi - 2))) return(list(names(m)))
  c(cut_up(m[1:which.max(between)]), cut_up(m[-(1:which.max(between))]))
}
clusters <- cut_up(sort(tapply(trial$y, trial$g, mean), decreasing = TRUE))
keep("Scott and Knott", trial, list(treatments = "g", blocks = "block", compare = "scott-knott"), unlist(lapply(seq_along(clusters), function(k)
  lapply(clusters[[k]], function(level) row("means", list(level = level, letters = letters[k]), list(runs = 3)))), recursive = FALSE))
ranks <- ave(trial$y, trial$block, FUN = rank)
within <- tapply(ranks, trial$g, mean)
keep("Dunn in blocks", trial, list(treatments = "g", blocks = "block", compare = "dunn"),
  list(row("comparisons.pairs", list(first = "V01", second = "V07"), list(t = (within[1] - within[7]) / sqrt(2 / 3 * sum((ranks - 9.5)^2) / (3 * 17))))))

# A split plot with doses: slices across strata, trends, and several traits.
split <- expand.grid(dose = c(0, 30, 60, 120, 240), water = factor(c("dry", "mid", "wet")), block = factor(1:4))
plot_error <- rep(rnorm(12, 0, 2), each = 5) + 3 * as.numeric(split$block)
split$y <- round(30 + as.numeric(split$water) * split$dose * (0.06 - 2e-4 * split$dose) + plot_error + rnorm(60), 2)
split$z <- round(split$y / 3 + rnorm(60), 2)
model <- list(treatments = "water*dose", blocks = "block/water", show = "slices,trends,responses", degree = 2)
as_factors <- transform(split, dose = factor(dose))
strata <- summary(aov(y ~ water * dose + Error(block / water), as_factors))
ea <- strata[[2]][[1]]["Residuals", "Mean Sq"]
eb <- strata[[3]][[1]]["Residuals", "Mean Sq"]
combined <- (ea + 4 * eb) / 5
df <- (ea + 4 * eb)^2 / (ea^2 / 6 + (4 * eb)^2 / 36)
ss <- anova(lm(y ~ water, split[split$dose == 60, ]))[1, "Sum Sq"]
ss_dose <- anova(lm(y ~ dose, as_factors[split$water == "wet", ]))[1, "Sum Sq"]
cells <- aggregate(cbind(y, z) ~ water + dose, split, mean)
curve <- lm(y ~ dose + I(dose^2), cells[cells$water == "wet", ])
residuals <- resid(lm(cbind(y, z) ~ block * water + water * dose, as_factors))
keep("split plot", split, model, list(
  row("slices", list(term = "water", within = "60"), list(ss = ss, f = ss / 2 / combined, error_df = df, p = pf(ss / 2 / combined, 2, df, lower.tail = FALSE))),
  row("slices", list(term = "dose", within = "wet"), list(ss = ss_dose, f = ss_dose / 4 / eb, error_df = 36)),
  row("trends", list(level = "wet"), list(r2 = summary(curve)$r.squared, turning_point = -coef(curve)[2] / coef(curve)[3] / 2,
    coefficients.0 = coef(curve)[1], coefficients.1 = coef(curve)[2], coefficients.2 = coef(curve)[3], lack_of_fit.test.f = 4 * deviance(curve) / 2 / eb)),
  row("trait_correlations", list(first = "y", second = "z"), list(of_means = cor(cells$y, cells$z), p_means = cor.test(cells$y, cells$z)$p.value, of_residuals = cor(residuals)[1, 2])),
  row("responses", list(response = "z", term = "water"), list(f = summary(aov(z ~ water * dose + Error(block / water), as_factors))[[2]][[1]][1, "F value"]))))
cubic <- lm(y ~ poly(dose, 3, raw = TRUE), aggregate(y ~ dose, split, mean))
keep("a cubic", split, modifyList(model, list(degree = 3, trendBy = "dose")), list(row("trends", list(is_shown = TRUE),
  list(r2 = summary(cubic)$r.squared, coefficients.3 = coef(cubic)[4],
    turning_point = optimize(function(x) predict(cubic, data.frame(dose = x)), c(0, 240), maximum = TRUE, tol = 1e-8)$maximum), 1e-5)))
split$y[c(3, 22, 41)] <- NA
mixed <- lme4::lmer(y ~ water * dose + (1 | block / water), transform(split, dose = factor(dose)))
sliced <- pbkrtest::KRmodcomp(mixed, contrast(emmeans(mixed, ~ dose | water), "consec")@linfct[1:4, ])$test
keep("slices by REML", split, model, list(row("slices", list(term = "dose", within = "dry"), list(f = sliced$stat[1], error_df = sliced$ddf[1]), 1e-4)))

# Variance inflation, and the restricted mixed model.
tangled <- data.frame(g = factor(sample(c("a", "b", "c"), 30, TRUE)), u = round(rnorm(30), 2))
tangled$v <- round(tangled$u + as.numeric(tangled$g) + rnorm(30, 0, 0.6), 2)
tangled$y <- round(rnorm(30), 2)
inflation <- car::vif(lm(y ~ g + u + v, tangled))
keep("variance inflation", tangled, list(treatments = "g+u+v", numeric = "u,v", show = "fit-summary"),
  lapply(rownames(inflation), function(term) row("inflation", list(term = term), list(vif = inflation[term, 1], per_df = inflation[term, 3]^2))))
gauge <- expand.grid(run = 1:2, machine = factor(1:3), worker = factor(1:5))
gauge$y <- round(rep(rnorm(5, 0, 3), each = 6) + rep(rnorm(15), each = 2) + rnorm(30, 0, 0.5), 2)
ms <- anova(lm(y ~ machine * worker, gauge))[["Mean Sq"]]
for (kind in c("restricted", "unrestricted")) {
  error <- if (kind == "restricted") ms[4] else ms[3]
  keep(kind, gauge[-1], list(treatments = "machine*worker", random = "worker", mixedModel = kind), list(
    row("expected_squares", list(term = "worker"), list(test.f = ms[2] / error)),
    row("expected_squares", list(term = "machine"), list(test.f = ms[1] / ms[3])),
    row("moment_estimates", list(term = "worker"), list(variance = (ms[2] - error) / 6))))
}

writeLines(c("[", paste(sapply(cases, toJSON, auto_unbox = TRUE, digits = I(12)), collapse = ",\n"), "]"), "tests/reference/everyday.json")
