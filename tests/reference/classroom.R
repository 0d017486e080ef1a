# The figures in the tests of the classroom. Run from the project's root.
options(digits = 10)
example <- function(name) read.csv(file.path("web/examples/data", paste0(name, ".csv")))

print(c(qnorm(.975), pnorm(-3), qt(.95, 10), 2 * pt(-2.5, 7), qchisq(.05, 10), pchisq(20, 12, lower.tail = FALSE)))
print(c(qf(.99, 3, 15), pf(.2, 4, 9), qtukey(.95, 4, 15), ptukey(4.5, 5, 20, lower.tail = FALSE)))
print(c(qf(.95, 3, 15), pt(-2.228, 10), qtukey(.95, 4, 6)))
dunnett <- function(k, df, tail) mvtnorm::qmvt(.95, tail = tail, df = df, corr = diag(k) / 2 + .5, seed = 1)$quantile
print(c(dunnett(3, 15, "both.tails"), dunnett(3, 15, "lower.tail"), dunnett(2, 0, "lower.tail")))

grafts <- example("montgomery-vascular-graft-rcbd")
print(anova(lm(yield ~ factor(pressure), grafts)))
print(anova(lm(yield ~ factor(batch) + pressure, grafts)))
print(anova(lm(yield ~ batch + pressure, grafts)))
print(anova(lm(yield ~ factor(block) + variety * factor(nitrogen), example("yates-oats-split-plot"))))
catalysts <- example("montgomery-catalyst-bibd")
print(anova(lm(reaction_time ~ factor(catalyst), catalysts)))

# Power: 6 blocks of 4 with means 0, 0, 3, 3 and sd 3; then the oats' varieties, 0, 10, 20, with sds of 10 and 13.
print(pf(qf(.95, 3, 15), 3, 15, 6 * 9 / 9, lower.tail = FALSE))
print(pf(qf(.95, 2, 10), 2, 10, 24 * 200 / (4 * 100 + 169), lower.tail = FALSE))

# Far out in a heavy tail.
print(qf(c(1e-7, 1e-8, 1e-9, 1e-10), 6, 1, lower.tail = FALSE))

# The grafts on other scales, and without their worst run, for practice.
by_blocks <- function(data, y) anova(lm(y ~ factor(batch) + factor(pressure), data))
for (y in list(log10(grafts$yield), log(grafts$yield), sqrt(grafts$yield))) print(by_blocks(grafts, y))
worst <- which.max(abs(residuals(lm(yield ~ factor(batch) + factor(pressure), grafts))))
print(worst)
print(by_blocks(grafts[-worst, ], grafts$yield[-worst]))
