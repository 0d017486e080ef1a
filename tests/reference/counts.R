# Makes counts.json: seeded counts, proportions and grades, the flags to analyse them with, and what R finds.
# From the project's root: Rscript tests/reference/counts.R
# Needs jsonlite, emmeans, car, MASS, ordinal, lme4 and pbkrtest. Building and testing need only the JSON.
suppressMessages({ library(emmeans); library(jsonlite) })
options(contrasts = c("contr.sum", "contr.poly"), warn = -1)
emm_options(msg.interaction = FALSE, msg.nesting = FALSE)
set.seed(23)
cases <- list()
row <- function(list, where, is, tolerance = 1e-5) list(list = list, where = where, is = Filter(is.finite, lapply(is, unname)), tolerance = tolerance)
keep <- function(name, data, flags, ...) {
  csv <- paste(c(paste(names(data), collapse = ","), do.call(paste, c(data, sep = ","))), collapse = "\n")
  flags <- modifyList(list(response = "y", show = "comparisons"), flags)
  cases[[length(cases) + 1]] <<- list(name = name, csv = gsub("NA", "", csv), flags = flags, rows = c(...))
}
tight <- list(epsilon = 1e-13, maxit = 200)
fitted_by <- function(formula, family, data, ...) eval(substitute(glm(formula, family, data, control = tight, ...)), parent.frame())

# Rows for a table of car's or of anova's, for emmeans's means in their own units, and for its pairs.
terms_in <- function(table, terms) lapply(terms, function(term) {
  column <- function(...) c(unlist(table[term, intersect(c(...), names(table))]), NA)[1]
  row("anova", list(term = term), list(df = column("Df"), deviance = column("Sum Sq", "LR Chisq", "Deviance"),
    f = column("F value", "F values", "F"), p = column("Pr(>F)", "Pr(>Chisq)", "Pr(>Chi)")))
})
means_in <- function(grid, narrowing = 1, tolerance = 1e-5) {
  table <- as.data.frame(summary(grid, type = "response"))
  lapply(seq_len(nrow(table)), function(i) row("means", list(term = names(table)[1], level = paste(table[i, 1])),
    list(mean = table[i, 2], se = table$SE[i] / narrowing, lower = table[i, 5], upper = table[i, 6]), tolerance))
}
pairs_in <- function(grid, adjust = "tukey") {
  table <- summary(pairs(grid, adjust = adjust), type = "link")
  levels <- combn(paste(grid@grid[[1]]), 2)
  lapply(which(table$p.value > 1e-3 & abs(table$estimate) > 1e-3), function(i) row("comparisons.pairs", list(first = levels[1, i], second = levels[2, i]),
    list(difference = table$estimate[i], sed = table$SE[i], p = table$p.value[i]), 1e-4))
}
usual <- function(fit, term = "g", df = df.residual(fit), narrowing = 1, adjust = "tukey", ...) {
  table <- car::Anova(fit, test.statistic = if (is.finite(df)) "F" else "LR")
  grid <- emmeans(fit, term, df = df, ...)
  c(terms_in(table, term), means_in(grid, narrowing), pairs_in(grid, adjust))
}
rise <- function(fall, df, dispersion, error_df) list(f = fall / df / dispersion, p = pf(fall / df / dispersion, df, error_df, lower.tail = FALSE))

# Five treatments in four blocks.
plots <- expand.grid(g = factor(LETTERS[1:5]), block = factor(1:4))
effect <- with(plots, c(0, 0.3, 0.4, 0.9, -0.4)[g] + c(-0.2, 0, 0.1, 0.3)[block])
with_y <- function(y, ...) data.frame(plots, ..., y)
in_blocks <- function(distribution, ...) list(treatments = "g", blocks = "block", distribution = distribution, ...)
counts <- with_y(rnbinom(20, 15, mu = 12 * exp(effect)))
keep("counts in blocks", counts, in_blocks("poisson"), usual(fitted_by(y ~ block + g, quasipoisson, counts)))
keep("a dispersion of 1", counts, in_blocks("poisson", dispersion = "1", compare = "holm"),
  usual(fitted_by(y ~ block + g, poisson, counts), df = Inf, adjust = "holm"))
keep("counts on the identity", counts, in_blocks("poisson", link = "identity", compare = "lsd"),
  usual(fitted_by(y ~ block + g, quasipoisson("identity"), counts), adjust = "none"))
area <- round(runif(20, 0.5, 3), 1)
rates <- with_y(rnbinom(20, 3, mu = 9 * area * exp(effect)), area)
keep("an exposure", rates, in_blocks("poisson", exposure = "area"),
  usual(fitted_by(y ~ block + g + offset(log(area)), quasipoisson, rates), offset = 0))
theta <- MASS::glm.nb(y ~ block + g + offset(log(area)), rates, control = glm.control(1e-12, 200))$theta
fit <- fitted_by(y ~ block + g + offset(log(area)), MASS::negative.binomial(theta), rates)
keep("the negative binomial", rates, in_blocks("negative-binomial", exposure = "area"),
  usual(fit, narrowing = sqrt(summary(fit)$dispersion), offset = 0))
totals <- with_y(rpois(20, 6 * rep_len(1:3, 20) * exp(effect)), n = rep_len(1:3, 20))
keep("totals of several plots", totals, in_blocks("poisson", replication = "n", totals = TRUE),
  usual(fitted_by(y ~ block + g + offset(log(n)), quasipoisson, totals), offset = 0))
sown <- sample(20:30, 20, TRUE)
seeds <- with_y(rbinom(20, sown, plogis(effect + rnorm(20, 0, 0.4))), sown)
for (link in c("logit", "probit", "cloglog")) keep(paste("proportions on the", link), seeds, in_blocks("binomial", outOf = "sown", link = link),
  usual(fitted_by(cbind(y, sown - y) ~ block + g, quasibinomial(link), seeds)))
keep("failures", with_y(seeds$y, dead = sown - seeds$y), in_blocks("binomial", failures = "dead", compare = "scheffe"),
  usual(fitted_by(cbind(y, sown - y) ~ block + g, quasibinomial, seeds), adjust = "scheffe"))
x <- round(rnorm(20, 10), 1)
skewed <- with_y(round(rgamma(20, 12, 1 / exp(effect + 0.2 * (x - 10))), 2), x)
for (link in c("log", "inverse")) keep(paste("the gamma on the", link, "with a covariate"), skewed, in_blocks("gamma", link = link, covariates = "x"),
  usual(fitted_by(y ~ block + x + g, Gamma(link), skewed)))

# A treatment with no counts gives nothing to the dispersion. Its limits are profiled with offsets.
none <- transform(counts, y = ifelse(g == "E", 0, y))
rest <- fitted_by(y ~ block + g, quasipoisson, droplevels(none[none$g != "E", ]))
dispersion <- summary(rest)$dispersion
fall <- function(fit) deviance(fit) - deviance(rest)
root <- function(of) uniroot(function(value) of(value) / dispersion - qf(0.95, 1, 9), c(-6, 1), tol = 1e-12)$root
others <- with(none, cbind(model.matrix(~block)[, -1], outer(g, LETTERS[1:4], "==")))
at_mean <- function(value) fall(fitted_by(y ~ 0 + others + offset(value * (g == "E")), poisson, none))
at_ratio <- function(value) fall(fitted_by(y ~ block + replace(g, g == "E", "A") + offset(value * (g == "E")), poisson, none))
keep("a treatment of zeros", none, in_blocks("poisson", compare = "lsd"), means_in(emmeans(rest, "g", df = 9)), list(
  row("anova", list(term = "g"), rise(fall(fitted_by(y ~ block, poisson, none)), 4, dispersion, 9)),
  row("means", list(level = "E"), list(mean = 0, lower = 0, upper = exp(root(at_mean)))),
  row("comparisons.pairs", list(first = "A", second = "E"), list(t = sqrt(at_ratio(0) / dispersion), p = rise(at_ratio(0), 1, dispersion, 9)$p, lower = -root(at_ratio)))))
full <- transform(seeds, y = ifelse(g == "D", sown, y))
rest <- fitted_by(cbind(y, sown - y) ~ g, quasibinomial, droplevels(full[full$g != "D", ]))
keep("a treatment of successes", full[-2], list(treatments = "g", distribution = "binomial", outOf = "sown"), means_in(emmeans(rest, "g", df = 12)), list(
  row("means", list(level = "D"), list(mean = 1, lower = exp(-qf(0.95, 1, 12) * summary(rest)$dispersion / 2 / sum(sown[full$g == "D"]))))))
bare <- transform(counts, y = ifelse(block == 2, 0, y))
keep("a block of zeros", bare, in_blocks("poisson"), usual(fitted_by(y ~ block + g, quasipoisson, droplevels(bare[bare$block != 2, ]))))

# Other blocks, and single results.
square <- expand.grid(row = factor(1:5), col = factor(1:5))
square$g <- factor(LETTERS[(as.integer(square$row) + 2 * as.integer(square$col)) %% 5 + 1])
square$y <- rbinom(25, 40, plogis(as.integer(square$g) / 4 - 1 + rnorm(25, 0, 0.3)))
keep("a Latin square", square[order(square$g), ], list(treatments = "g", blocks = "row+col", distribution = "binomial", outOf = "40"),
  usual(fitted_by(cbind(y, 40 - y) ~ row + col + g, quasibinomial, square)))
partial <- data.frame(block = factor(rep(1:7, each = 3)), g = factor(LETTERS[(rep(0:6, each = 3) + c(0, 1, 3)) %% 7 + 1]))
partial$y <- rnbinom(21, 20, mu = 10 + 2 * as.integer(partial$g) + as.integer(partial$block))
fit <- fitted_by(y ~ block + g, quasipoisson, partial)
keep("incomplete blocks", partial, in_blocks("poisson"), terms_in(car::Anova(fit, test.statistic = "F"), "g"), means_in(emmeans(fit, "g", df = 8)))
plants <- data.frame(plots[rep(1:20, 6), ], y = rbinom(120, 1, plogis(effect)))
keep("single results, counted", plants, in_blocks("binomial"),
  usual(fitted_by(cbind(y, 6 - y) ~ block + g, quasibinomial, aggregate(y ~ g + block, plants, sum))))
matched <- data.frame(block = rep(1:24, 2), g = rep(c("A", "B"), each = 24), y = rbinom(48, 1, rep(c(0.35, 0.65), each = 24)))
change <- matched$y[25:48] - matched$y[1:24]
keep("single results in pairs, as McNemar's exact test", matched, in_blocks("binomial"),
  list(row("anova", list(term = "g"), list(p = binom.test(sum(change > 0), sum(change != 0))$p.value), 0.15)))

# Grades. A mean score is taken at the average of the predictor, and its error is by numerical derivatives.
graded <- data.frame(plots[rep(1:20, 3), ], y = findInterval(2 * effect + rlogis(60), c(-1, 0.5, 2)) + 1)
fit <- ordinal::clm(ordered(y) ~ block + g, data = graded, control = list(gradTol = 1e-10))
test <- anova(update(fit, ~ . - g), fit)
score_of <- function(level) {
  score <- function(b) 1 + sum(plogis(sum(contr.sum(5)[level, ] * b[7:10]) - b[1:3]))
  slope <- apply(1e-6 * diag(10), 1, function(step) (score(coef(fit) + step) - score(coef(fit) - step)) / 2e-6)
  row("means", list(level = LETTERS[level]), list(mean = score(coef(fit)), se = sqrt(c(slope %*% vcov(fit) %*% slope))))
}
keep("grades", graded, in_blocks("ordinal"), lapply(1:5, score_of), pairs_in(emmeans(fit, "g", mode = "latent")),
  list(row("anova", list(term = "g"), list(deviance = test$LR.stat[2], p = test[2, "Pr(>Chisq)"]))))

# A factorial with lost runs: its three tables, its slices and its trend.
trial <- expand.grid(dose = factor(c(0, 10, 20, 40)), g = factor(LETTERS[1:3]), block = factor(1:4))
amount <- as.numeric(paste(trial$dose))
trial$y <- rnbinom(48, 25, mu = exp(2 + amount * (0.05 - 8e-4 * amount) + as.integer(trial$g) / 5 + rep(rnorm(12, 0, 0.3), each = 4)))
trial$y[c(3, 22, 41)] <- NA
factorial <- function(...) modifyList(list(treatments = "g*dose", blocks = "block", distribution = "poisson"), list(...))
fit <- fitted_by(y ~ block + g * dose, quasipoisson, trial)
tables <- list(sequential = anova(fit, test = "F"), adjusted = car::Anova(fit, 2, test.statistic = "F"), type3 = car::Anova(fit, 3, test.statistic = "F"))
for (ss in names(tables)) keep(paste("lost runs,", ss), trial, factorial(ss = ss), terms_in(tables[[ss]], c("g", "dose", "g:dose")))
against_fit <- function(less, more, df) rise(deviance(less) - deviance(more), df, summary(fit)$dispersion, df.residual(fit))
merged <- fitted_by(y ~ block + ifelse(g == "B", "B", paste(g, dose)), poisson, trial)
keep("slices", trial, factorial(show = "slices"), list(row("slices", list(term = "dose", within = "B"), against_fit(merged, fit, 3))))
fit <- fitted_by(y ~ block + dose, quasipoisson, trial)
curves <- lapply(1:2, function(degree) fitted_by(y ~ block + poly(amount, degree, raw = TRUE), poisson, trial))
b <- coef(curves[[2]])[c(1, 5, 6)]
keep("a trend", trial[-2], factorial(treatments = "dose", show = "trends", degree = 2), list(row("trends", list(degree = 2), list(
  coefficients.0 = b[1], coefficients.1 = b[2], coefficients.2 = b[3], turning_point = -b[2] / b[3] / 2,
  parts.1.test.f = against_fit(curves[[1]], curves[[2]], 1)$f, lack_of_fit.test.f = against_fit(curves[[2]], fit, 1)$f))))

# Pseudo-likelihood. pbkrtest takes no weights, so the last working model is given to it with its rows scaled.
by_pseudo_likelihood <- function(fixed, random, data, family, n = 1) {
  data <- na.omit(data)
  eta <- family$linkfun((data$y + 0.5) / (n + 1))
  for (step in 1:40) {
    mu <- family$linkinv(eta)
    data$w <- n * family$mu.eta(eta)^2 / family$variance(mu)
    data$z <- eta + (data$y / n - mu) / family$mu.eta(eta)
    fit <- suppressMessages(lme4::lmer(reformulate(c(fixed, sprintf("(1 | %s)", random)), "z"), data, weights = data$w,
      control = lme4::lmerControl("bobyqa", optCtrl = list(rhoend = 1e-12))))
    eta <- fitted(fit)
  }
  data$root <- sqrt(data$w)
  data$X <- data$root * model.matrix(reformulate(fixed), data)
  scaled <- suppressMessages(lme4::lmer(reformulate(c("0", "X", sprintf("(0 + root | %s)", random)), "I(root * z)"), data,
    control = lme4::lmerControl("bobyqa", optCtrl = list(rhoend = 1e-12))))
  adjusted <- pbkrtest::vcovAdj(scaled)
  grid <- qdrg(reformulate(fixed), data, lme4::fixef(fit), as.matrix(adjusted), link = family$link)
  grid@dffun <- function(k, dfargs) pbkrtest::Lb_ddf(k, vcov(scaled), adjusted)
  test <- function(term, pattern) with(pbkrtest::KRmodcomp(scaled, diag(ncol(data$X))[grep(pattern, colnames(data$X)), ])$stats,
    list(row("anova", list(term = term), list(f = Fstat, error_df = ddf, p = p.value), 1e-3)))
  list(means = function(term) means_in(emmeans(grid, term), tolerance = 1e-4), test = test)
}
found <- by_pseudo_likelihood("g * dose", c("block", "block:g"), trial, poisson())
keep("counts in a split plot", trial, factorial(blocks = "block/g", ss = "type3"), found$means("g"), found$means("dose"),
  found$test("g", "^g.$"), found$test("dose", "^dose"), found$test("g:dose", ":"))
trial$y <- rbinom(48, 30, plogis(amount / 30 - 1 + rep(rnorm(12, 0, 0.6), each = 4)))
found <- by_pseudo_likelihood("g * dose", c("block", "block:g"), trial, binomial(), 30)
keep("proportions in a split plot", trial, factorial(blocks = "block/g", distribution = "binomial", outOf = "30"), found$means("dose"), found$test("g:dose", ":"))
sites <- expand.grid(g = factor(LETTERS[1:4]), site = factor(1:6), plot = 1:2)[1:2]
sites$y <- rpois(48, exp(2.5 + as.integer(sites$g) / 4 + rnorm(6, 0, 0.5)[sites$site] + rnorm(24, 0, 0.25)))
found <- by_pseudo_likelihood("g", c("site", "g:site"), sites, poisson())
keep("random sites", sites, list(treatments = "g*site", random = "site", distribution = "poisson"), found$means("g"), found$test("g", "^g"))

writeLines(c("[", paste(sapply(cases, toJSON, auto_unbox = TRUE, digits = I(10)), collapse = ",\n"), "]"), "tests/reference/counts.json")
