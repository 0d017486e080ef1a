# Prints the figures that tests/web/report/factorial/screening.test.ts expects. Run it from the project's root.
options(digits = 10, width = 150)
example <- function(name) read.csv(file.path("web/examples/data", paste0(name, ".csv")))

penicillin <- example("daniel-penicillin-2to5-blocks")
fit <- lm(yield ~ week + E + A + C + C:E, penicillin)
print(c(1 - deviance(fit) / deviance(lm(yield ~ week, penicillin)), sigma(fit)))
penicillin$size <- abs(resid(lm(yield ~ A + C + E + C:E, penicillin)))
print(2 * coef(lm(size ~ A * B * C * D * E, penicillin))[c("E", "A:B", "B:C:D", "A:B:C:D:E")])

first <- c(1, 1, -1, 1, 1, 1, -1, -1, -1, 1, -1)
twelve <- data.frame(rbind(t(sapply(0:10, function(run) first[(0:10 - run) %% 11 + 1])), -1))
names(twelve) <- LETTERS[1:11]
twelve$y <- c(99.7, 100.9, 99.2, 90.4, 90.5, 99.1, 110.2, 99.9, 110.7, 99.4, 99.8, 100.5)
print(coef(summary(lm(y ~ A + B:C, twelve))))

aliases <- function(runs, fitted, all) {
  x1 <- model.matrix(fitted, runs)
  x2 <- model.matrix(all, runs)
  print(zapsmall(solve(crossprod(x1), crossprod(x1, x2[, setdiff(colnames(x2), colnames(x1))]))[-1, ]))
}
aliases(twelve, ~ A + B + C + D + A:B, ~ (A + B + C + D)^3)
aliases(twelve[-1, ], ~ A + B + C + A:B, ~ A * B * C)
