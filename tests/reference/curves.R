# The figures of tests/cpp/infer/curves and tests/cpp/infer/gauge. Run it from the project's root.
options(contrasts = c("contr.sum", "contr.poly"), digits = 9)
example <- function(name) read.csv(sprintf("web/examples/data/made-up-%s.csv", name))
tight <- nls.control(tol = 1e-7, maxiter = 500, nDcentral = TRUE)
show <- function(title, x) { cat("\n", title, "\n"); print(x) }
figures <- function(fit) coef(summary(fit))[, 1:2]

weeds <- example("herbicide-curves")
g <- match(weeds$origin, c("hedge", "field"))
B <- contr.sum(4)[weeds$bench, ]
sigmoid <- function(low, top, ed, s) with(weeds, low + (top - low) / (1 + (dose / ed)^s))
weed_fit <- function(n) {
  at <- function(p) p[pmin(g, length(p))]
  nls(weight ~ sigmoid(at(low), at(top), at(ed), at(s)) + drop(B %*% b), weeds, control = tight,
      start = list(low = rep(1, n[1]), top = rep(9, n[2]), ed = rep(120, n[3]), s = rep(1.4, n[4]), b = c(0.1, 0.1, 0.1)))
}
separate <- weed_fit(c(2, 2, 2, 2))
show("Herbicide", figures(separate))
for (n in list(c(1, 1, 1, 1), c(2, 1, 2, 2), c(1, 2, 2, 2), c(2, 2, 1, 2), c(2, 2, 2, 1)))
  show(n, anova(weed_fit(n), separate)$F[2])
cells <- lm(weight ~ factor(bench) + origin * factor(dose), weeds)
show("Lack of fit", (deviance(separate) - deviance(cells)) / 6 / sigma(cells)^2)
ed <- coef(separate)[5:6]
gradient <- c(1, -1) / ed
show("Potency", exp(log(ed[[1]] / ed[[2]]) + c(0, -1, 1) * qt(0.975, 45) * sqrt(drop(gradient %*% vcov(separate)[5:6, 5:6] %*% gradient))))

maize <- example("nitrogen-plateau")
B <- contr.sum(4)[maize$block, ]
b <- c(0.1, 0.1, 0.1)
show("Quadratic plateau", figures(nls(yield ~ top - (top - a) * (1 - pmin(nitrogen / join, 1))^2 + drop(B %*% b), maize,
  list(a = 6, top = 11, join = 170, b = b), control = tight)))
# The same curve, with the economic optimum as a parameter.
show("Optimum", figures(nls(yield ~ top - 0.006 / (2 * (join - best)) * pmax(join - nitrogen, 0)^2 + drop(B %*% b), maize,
  list(best = 150, top = 11, join = 170, b = b), control = tight)))
for (join in c(100, 130)) {
  fit <- try(nls(yield ~ a + (top - a) * pmin(nitrogen / join, 1) + drop(B %*% b), maize,
    list(a = 6, top = 11, join = join, b = b), control = tight), silent = TRUE)
  if (inherits(fit, "nls")) show(paste("Linear plateau", deviance(fit)), figures(fit))
}
show("Mitscherlich", figures(nls(yield ~ top - (top - a) * exp(-rate * nitrogen) + drop(B %*% b), maize,
  list(a = 6, top = 11, rate = 0.015, b = b), control = tight)))

# With the two origins on whole plots: generalized least squares, with the covariances that the strata give.
weeds$weight <- weeds$weight + c(0.5, -0.4, -0.6, 0.3, 0.2, 0.7, -0.3, -0.5)[2 * weeds$bench + g - 2]
squares <- anova(lm(weight ~ factor(bench) * origin + origin * factor(dose), weeds))
plot_ms <- squares["factor(bench):origin", "Mean Sq"]
error_ms <- squares["Residuals", "Mean Sq"]
whiten <- solve(t(chol(error_ms * diag(56) + (plot_ms - error_ms) / 7 * outer(2 * weeds$bench + g, 2 * weeds$bench + g, "=="))))
B <- contr.sum(4)[weeds$bench, ]
split <- nls(~ drop(whiten %*% (weight - sigmoid(low[g], top[g], ed[g], s[g]) - B %*% b)), weeds, control = tight,
  start = list(low = c(1, 1), top = c(9, 9), ed = c(60, 240), s = c(1.4, 1.4), b = b))
show("Split plot", cbind(coef(split), sqrt(diag(vcov(split))) / sigma(split)))

beetles <- data.frame(day = factor(rep(1:2, each = 5)), dose = c(1, 2, 4, 8, 16), dead = c(2, 9, 17, 33, 38, 5, 10, 27, 31, 40))
probit <- glm(cbind(dead, 40 - dead) ~ log(dose) + day, quasibinomial("probit"), beetles, control = list(epsilon = 1e-14))
show("Probit", list(figures(probit), MASS::dose.p(probit, p = c(0.5, 0.9)), summary(probit)$dispersion))
first <- glm(cbind(dead, 40 - dead) ~ log(dose), binomial, beetles[1:5, ])
show("Logit, first day", list(MASS::dose.p(first), deviance(first)))

likeliest <- function(loss, start) {
  for (i in 1:5) start <- suppressWarnings(optim(start, loss, control = list(reltol = 1e-15, maxit = 1e4)))$par
  start
}
show("Natural mortality", likeliest(function(p) -sum(dbinom(c(4, 6, 12, 20, 33, 38), 40,
  p[1] + (1 - p[1]) * pnorm(p[3] * log(c(0, 1, 2, 4, 8, 16) / p[2])), log = TRUE)), c(0.1, 4, 1)))
show("Counts", likeliest(function(p) -sum(dpois(c(52, 95, 44, 91, 30, 47, 9, 16, 1, 3, 0, 0),
  c(1, 2) * p[1] / (1 + (rep(c(0, 1, 3, 9, 27, 81), each = 2) / p[2])^p[3]), log = TRUE)), c(50, 3, 1.5)))

shafts <- example("shaft-gauge")
components <- function(formula, data) with(as.data.frame(lme4::VarCorr(lme4::lmer(formula, data,
  control = lme4::lmerControl("bobyqa", optCtrl = list(rhoend = 1e-10))))), setNames(vcov, grp))
crossed <- diameter ~ (1 | part) + (1 | operator) + (1 | part:operator)
show("Crossed", components(crossed, shafts))
show("Rows 5, 40, 41 and 42 lost", components(crossed, shafts[-c(5, 40:42), ]))
show("Nested", components(diameter ~ (1 | operator / part), transform(shafts, diameter = diameter + 0.1 * (operator == "Bo"))))
show("Ana alone", components(diameter ~ (1 | part), subset(shafts, operator == "Ana")))
show("Average range", mean(with(shafts, tapply(diameter, list(part, operator), function(x) diff(range(x))))))
