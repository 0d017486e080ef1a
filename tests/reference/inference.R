# Makes inference.csv. From the project's root: Rscript tests/reference/inference.R
# Needs lme4, pbkrtest, emmeans, car, mvtnorm, nlme and mmrm. Building and testing need only the CSV.
suppressMessages({ library(lme4); library(emmeans); library(car) })
options(contrasts = c("contr.sum", "contr.poly"))
figures <- list()
keep <- function(key, values) figures[[key]] <<- as.numeric(values)
example <- function(name, response, lost = c()) {
  data <- read.csv(file.path("web/examples/data", paste0(name, ".csv")))
  for (column in setdiff(names(data), response)) {
    values <- data[[column]]
    data[[column]] <- factor(values, if (is.numeric(values)) sort(unique(values)) else unique(values))
  }
  data[[response]][lost] <- NA
  data[!is.na(data[[response]]), ]
}

# The studentized range. ptukey keeps about eight decimals, so small areas and df under 2 are integrated here.
grid <- expand.grid(q = c(1, 3.5, 6), means = c(2, 5, 20), df = c(3, 12.5, 60, Inf))
keep("range.upper", ptukey(grid$q, grid$means, grid$df, lower.tail = FALSE))
range_tail <- function(w, k) integrate(function(z) k * dnorm(z) * pnorm(z)^(k - 1) *
  -expm1((k - 1) * log1p(-pmin(1, pnorm(z - w) / pnorm(z)))), w / 2 - 12, w / 2 + 12, rel.tol = 1e-12, abs.tol = 0)$value
far <- function(q, k, df) integrate(function(s) 2 * df * s * dchisq(df * s^2, df) * sapply(q * s, range_tail, k),
  0, min(50 / q, 8), rel.tol = 1e-10, abs.tol = 0)$value
keep("range.far", c(far(5, 4, 1.5), far(20, 4, 30), far(14, 6, 200), far(7, 1000, 1700)))

# Every procedure, on blocks with a lost run: the standard errors differ.
graft <- example("montgomery-vascular-graft-rcbd-missing", "yield")
means <- emmeans(lm(yield ~ batch + pressure, graft), ~pressure)
keep("graft.mean", summary(means)$emmean)
keep("graft.se", summary(means)$SE)
for (adjust in c("tukey", "none", "bonferroni", "holm", "scheffe")) {
  found <- summary(pairs(means), infer = TRUE, adjust = adjust)
  keep(paste0("graft.p.", adjust), found$p.value)
  if (adjust != "holm") keep(paste0("graft.lower.", adjust), found$lower.CL)
}
against <- contrast(means, "trt.vs.ctrl")
set.seed(1)
keep("graft.p.dunnett", sapply(abs(summary(against)$t.ratio), function(t) 1 - mvtnorm::pmvt(rep(-t, 3), rep(t, 3),
  df = 14, corr = cov2cor(vcov(against)), algorithm = mvtnorm::GenzBretz(maxpts = 5e6, abseps = 1e-7))))
whole <- example("montgomery-vascular-graft-rcbd", "yield")
se <- sqrt(deviance(lm(yield ~ batch + pressure, whole)) / 15 / 6)
keep("graft.snk", qtukey(0.95, 2:4, 15) * se)
keep("graft.duncan", qtukey(0.95^(1:3), 2:4, 15) * se)
with_p <- function(test) c(test$statistic, test$parameter, test$p.value)
keep("graft.welch", with_p(oneway.test(yield ~ pressure, graft)))
keep("graft.kruskal", with_p(kruskal.test(round(yield) ~ pressure, graft)))
keep("graft.friedman", with_p(friedman.test(round(whole$yield / 3), whole$pressure, whole$batch)))

# REML, with Kenward and Roger's tests and errors. A term's hypothesis is the one that generalised least squares tests
# when the term is fitted after all that do not contain it. (car forms it from the inflated covariance instead, which
# moves the F of a main effect in its third digit.)
adjusted <- function(fit, term) {
  labels <- c("", attr(terms(fit), "term.labels"))[attr(model.matrix(fit), "assign") + 1]
  contains <- sapply(strsplit(labels, ":"), function(parts) all(strsplit(term, ":")[[1]] %in% parts))
  order <- order(contains, labels != term)
  root <- chol(solve(as.matrix(vcov(fit)))[order, order])
  root[labels[order] == term, order(order), drop = FALSE]
}
mixed <- function(key, formula, data, terms, by) {
  fit <- lmer(formula, data, control = lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12)))
  components <- as.data.frame(VarCorr(fit))
  keep(paste0(key, ".variance"), components$vcov[match(c(terms, "Residual"), components$grp)])
  tests <- sapply(attr(terms(fit), "term.labels"), function(term) unlist(pbkrtest::KRmodcomp(fit, adjusted(fit, term))$stats[c("Fstat", "ddf")]))
  keep(paste0(key, ".f"), tests[1, ])
  keep(paste0(key, ".df"), tests[2, ])
  means <- emmeans(fit, by, lmer.df = "kenward-roger")
  keep(paste0(key, ".mean"), summary(means)$emmean)
  keep(paste0(key, ".se"), summary(means)$SE)
  keep(paste0(key, ".mean_df"), summary(means)$df)
  keep(paste0(key, ".tukey"), with(summary(pairs(means)), mapply(far, abs(t.ratio) * sqrt(2), nrow(summary(means)), df)))
  invisible(fit)
}
oats <- example("yates-oats-split-plot", "yield", c(5, 6, 30, 71))
fit <- mixed("oats", yield ~ variety * nitrogen + (1 | block) + (1 | block:whole_plot), oats, c("block", "block:whole_plot"), ~variety)
keep("oats.type3.f", Anova(fit, type = 3, test.statistic = "F")$F[-1])
cells <- emmeans(fit, ~ variety | nitrogen, lmer.df = "kenward-roger")
keep("oats.within.df", summary(pairs(cells))$df)
keep("oats.within.tukey", summary(pairs(cells))$p.value)
keep("oats.block.effect", ranef(fit)$block[[1]])
mixed("catalyst", reaction_time ~ catalyst + (1 | batch), example("montgomery-catalyst-bibd", "reaction_time"), "batch", ~catalyst)
mixed("youden", reading ~ thermometer + (1 | set) + (1 | order), example("natrella-thermometers-youden", "reading"), c("set", "order"), ~thermometer)
barley <- example("daniel-barley-6x5x2", "yield", c(3, 17, 44))
mixed("barley", yield ~ variety + year + (1 | location) + (1 | location:variety) + (1 | location:year), barley,
  c("location", "location:variety", "location:year"), ~variety)

# Unbalanced sums of squares, and polynomial parts on uneven spacing.
fixed <- lm(yield ~ variety * nitrogen, oats)
keep("oats.type2.ss", Anova(fixed)$`Sum Sq`)
keep("oats.type3.ss", Anova(fixed, type = 3)$`Sum Sq`[-1])
oats$dose <- c(0, 1, 3, 8)[oats$nitrogen]
keep("oats.parts.ss", anova(lm(yield ~ variety + dose + I(dose^2) + I(dose^3) + variety:dose + variety:I(dose^2) +
  variety:I(dose^3), oats))$`Sum Sq`[2:7])
sites <- example("yates-oats-split-plot", "yield")
sites$site <- (as.integer(sites$block) - 1) %/% 2
keep("sites.bartlett", with_p(bartlett.test(lapply(split(sites, sites$site), function(one) lm(yield ~ block + variety * nitrogen, droplevels(one))))))

# Power in the oats' layout, for a difference of 20 with standard deviations of 13 within and 10 between whole plots.
power <- function(df, error_df, noncentrality) pf(qf(0.95, df, error_df), df, error_df, noncentrality, lower.tail = FALSE)
keep("power.variety", sapply(2:12, function(r) power(2, 2 * (r - 1), 20^2 * 4 * r / (2 * (13^2 + 4 * 10^2)))))
keep("power.nitrogen", power(3, 45, 20^2 * 18 / (2 * 13^2)))

# Repeated measures.
lambs <- example("made-up-lambs-repeated", "weight")
wide <- with(lambs, tapply(weight, list(lamb, week), c))
diet <- lambs$diet[lambs$week == 0]
in_time <- function(rows) Anova(lm(wide[rows, ] ~ droplevels(diet[rows])), idata = data.frame(week = factor(1:5)), idesign = ~week)
found <- summary(in_time(1:18))
keep("lambs.corrected", c(found$univariate.tests[4, 5:6], found$pval.adjustments[2, 1:2]))
gap_in <- function(fit) with(summary(pairs(emmeans(fit, "diet"), reverse = TRUE))[1, ], c(estimate, SE, df))
keep("lambs.last", gap_in(lm(wide[, 5] ~ diet)))
two <- diet != "grain"
keep("lambs.hotelling", anova(lm(wide[two, -1] - wide[two, 1] ~ diet[two]))[2, c("approx F", "den Df", "Pr(>F)")])
test_of <- function(fit) with(Anova(fit)["diet", ], c(`F value`, fit$df.residual, `Pr(>F)`))
keep("lambs.ancova", test_of(lm(wide[, 5] ~ wide[, 1] + diet)))
first <- wide[, 1]
keep("lambs.adjusted", gap_in(lm(wide[, 5] ~ first + diet)))
wide[1, 5] <- NA
weeks <- seq(0, 8, 2)
keep("lambs.slope", test_of(lm(apply(wide, 1, function(y) coef(lm(y ~ weeks))[2]) ~ diet)))
keep("lambs.change", test_of(lm(wide[, 5] - wide[, 1] ~ diet)))
keep("lambs.area", test_of(lm(c(wide %*% c(1, 2, 2, 2, 1)) ~ diet)))
lambs <- transform(example("made-up-lambs-repeated", "weight", c(5, 14, 15, 38, 62)), at = as.numeric(paste(week)))
free <- mmrm::mmrm(weight ~ diet * week + us(week | lamb), lambs)
keep("lambs.dropouts", summary(emmeans(free, "diet"))$emmean)
falling <- nlme::gls(weight ~ diet * week, lambs, nlme::corCAR1(0.9, ~ at | lamb))
keep("lambs.power", c(falling$sigma^2, coef(falling$modelStruct$corStruct, FALSE)))
alike <- REMLcrit(lmer(weight ~ diet * week + (1 | lamb), lambs)) + 2 * 2
keep("lambs.aic", c(-2 * logLik(falling) + 2 * 2, -2 * logLik(free) + 2 * 15) - alike)

# A series of trials.
maize <- example("made-up-maize-series", "yield")
squares <- anova(lm(yield ~ site + site:block + site * hybrid, maize))
blocks <- squares["site:block", ]
keep("maize.sites", c(squares["site", 3] / blocks[, 3], blocks$Df, sqrt(2 * blocks[, 3] / 30), blocks$Df))
cells <- with(maize, tapply(yield, list(hybrid, site), mean))
keep("maize.slopes", coef(lm(t(cells) ~ colMeans(cells)))[2, ])
centred <- scale(cells, scale = FALSE)
keep("maize.ecovalence", rowSums((centred - rowMeans(centred))^2))
keep("maize.ammi", 3 * svd(centred - rowMeans(centred))$d[1:5]^2)
keep("maize.gge", with(svd(centred), c(d[1:2]^2 / sum(d^2), sum(u[1, 1:2] * d[1:2] * v[2, 1:2]))))
cells[1, 1] <- NA
keep("maize.gaps", summary(emmeans(lm(Freq ~ Var1 + Var2, as.data.frame(as.table(cells))), "Var1"))$emmean)
maize <- transform(example("made-up-maize-series", "yield", c(3, 50)), plots = site:block)
own <- nlme::lme(yield ~ site * hybrid, maize, ~ 1 | plots, weights = nlme::varIdent(form = ~ 1 | site))
spreads <- coef(own$modelStruct$varStruct, FALSE, allCoef = TRUE)[levels(maize$site)]
keep("maize.variances", c(nlme::getVarCov(own), (own$sigma * spreads)^2))

writeLines(c("key,values", paste0(names(figures), ",", sapply(figures, function(values) paste(sprintf("%.12g", values), collapse = " ")))),
  "tests/reference/inference.csv")
