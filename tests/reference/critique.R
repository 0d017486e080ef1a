# Prints the figures that tests/cpp/critique/formal_test.cpp expects. Run it from the project's root.
options(digits = 10)
example <- function(name) read.csv(file.path("web/examples/data", paste0(name, ".csv")))

graft <- example("montgomery-vascular-graft-rcbd")
fit <- lm(yield ~ factor(batch) + factor(pressure), graft)
print(unlist(shapiro.test(resid(fit))[1:2]))
print(anova(update(fit, . ~ . + I(fitted(fit)^2)))[3, 4])
for (n in c(3, 5, 8)) print(unlist(shapiro.test(c(1, 2, 4, 8, 9, 11, 20, 41)[1:n])[1:2]))

plastic <- example("daniel-plastic-batches-nested")
batch <- factor(plastic$batch)
for (centre in list(mean, median)) print(anova(lm(abs(plastic$y - ave(plastic$y, batch, FUN = centre)) ~ batch))[1, 4:5])

drill <- example("daniel-drill-2x2x2x2")
scaled <- function(power) {
  deviance(lm((advance^power - 1) / power / exp(mean(log(advance)))^(power - 1) ~ A + B + C + D, drill))
}
best <- optimize(scaled, c(-2, 2))
excess <- function(power) scaled(power) - best$objective * (1 + qt(0.975, 11)^2 / 11)
print(c(uniroot(excess, c(-2, best$minimum))$root, best$minimum, uniroot(excess, c(best$minimum, 2))$root))
