# Makes power.csv: the share of simulated experiments in which a count or a proportion gives P < 0.05.
# From the project's root: Rscript tests/reference/power.R. Building and testing need only the CSV.
set.seed(1)
experiments <- 2000

# A has `levels` levels. In a split plot it is on whole plots, and B has two levels within them.
cases <- read.csv(text = "
case,layout,levels,replicates,term,distribution,control,treated,trials,dispersion,cv,sides
aphids,blocks,4,8,A,poisson,8,4,1,2,0,2
few replicates,blocks,3,3,A,poisson,20,8,1,2,0,2
small means,blocks,3,12,A,poisson,1.5,0.5,1,1,0,2
small clumped means,plain,2,20,A,poisson,1,0.3,1,2,0,2
nearly none left,blocks,3,4,A,poisson,4,0.3,1,2,0,2
one-sided,plain,2,6,A,poisson,8,4,1,2,0,1
germination,blocks,4,6,A,binomial,0.6,0.75,50,2,0,2
near 0.9,blocks,3,6,A,binomial,0.85,0.95,40,2,0,2
nearly all,blocks,3,5,A,binomial,0.9,0.99,20,1.5,0,2
yes or no,plain,2,60,A,binomial,0.5,0.75,1,1,0,2
few yes or no,plain,3,15,A,binomial,0.5,0.9,1,1,0,2
whole-plot counts,split,2,6,A,poisson,10,5,1,2,0.25,2
subplot counts,split,2,6,B,poisson,8,4.5,1,2,0.25,2
interaction of counts,split,2,6,A:B,poisson,8,4.5,1,2,0.25,2
whole-plot proportions,split,2,6,A,binomial,0.6,0.75,50,2,0.25,2
subplot proportions,split,2,4,B,binomial,0.85,0.95,40,2,0.25,2")

# Negative binomial counts and beta-binomial proportions, with `dispersion` times the usual variance.
draw <- function(case, mean) with(case, {
  n <- length(mean)
  if (distribution == "poisson")
    return(if (dispersion == 1) rpois(n, mean) else rnbinom(n, mu = mean, size = mean / (dispersion - 1)))
  size <- (trials - dispersion) / (dispersion - 1)
  rbinom(n, trials, if (dispersion == 1) mean else rbeta(n, size * mean, size * (1 - mean))) / trials
})

# The analysis of deviance: F on Pearson's dispersion, or chi-square for single yes-or-no results.
deviance_p <- function(case, family, y, full, reduced) {
  fit <- function(x) suppressWarnings(glm.fit(x, y, rep(case$trials, length(y)), family = family))
  large <- fit(full)
  fall <- fit(reduced)$deviance - large$deviance
  df <- case$levels - 1
  if (case$distribution == "binomial" && case$trials == 1) return(pchisq(fall, df, lower.tail = FALSE))
  pearson <- sum(large$weights * large$residuals^2) / large$df.residual
  p <- pf(fall / df / pearson, df, large$df.residual, lower.tail = FALSE)
  if (case$sides == 2) p else if (tail(large$coefficients, 1) * (case$treated - case$control) > 0) p / 2 else 1 - p / 2
}

# Pseudo-likelihood: REML on the working response, iterated, then Kenward and Roger's test of one coefficient.
pseudo_p <- function(case, family, y, x, groups, tested) {
  eta <- family$linkfun((y + mean(y)) / 2)
  variances <- c(0.05, 0.05, 1)
  for (step in 1:40) {
    slope <- family$mu.eta(eta)
    z <- eta + (y - family$linkinv(eta)) / slope
    parts <- c(groups, list(diag(1 / (case$trials * slope))))
    inverse <- solve(Reduce(`+`, Map(`*`, variances, parts)))
    vx <- inverse %*% x
    covariance <- solve(crossprod(x, vx))
    projector <- inverse - vx %*% covariance %*% t(vx)
    pz <- drop(projector %*% z)
    pg <- lapply(parts, function(part) projector %*% part)
    information <- crossprod(sapply(pg, c), sapply(pg, function(m) c(t(m))))
    squares <- sapply(parts, function(part) sum(pz * part %*% pz))
    free <- rep(TRUE, 3)
    repeat {
      updated <- replace(numeric(3), free, solve(information[free, free], squares[free]))
      if (all(updated[1:2] >= 0)) break
      free[which.min(updated[1:2])] <- FALSE
    }
    moved <- z - variances[3] * diag(parts[[3]]) * pz - eta
    if (max(abs(moved), abs(updated - variances)) < 1e-3) break
    eta <- eta + moved
    variances <- c(updated[1:2], max(updated[3], variances[3] / 4))
  }
  weights <- drop(vx %*% covariance[, tested])
  gw <- sapply(parts, function(part) part %*% weights)
  doubt <- 2 * solve(information)
  plain <- covariance[tested, tested]
  gradient <- drop(weights %*% gw)
  adjusted <- plain + 2 * sum(doubt * (t(gw) %*% projector %*% gw))
  pf(sum(weights * z)^2 / adjusted, 1, 2 * plain^2 / sum(gradient * doubt %*% gradient), lower.tail = FALSE)
}

simulate <- function(case) {
  counts <- case$distribution == "poisson"
  family <- if (counts) quasipoisson() else quasibinomial()
  if (case$layout == "split") {
    runs <- expand.grid(B = c(-1, 1), A = c(-1, 1), block = seq_len(case$replicates))
    x <- model.matrix(~ A * B, runs)
    plot <- rep(seq_len(2 * case$replicates), each = 2)
    groups <- lapply(list(runs$block, plot), function(group) 1 * outer(group, group, "=="))
    eta <- family$linkfun(ifelse(x[, case$term] < 0, case$control, case$treated))
    sd <- sqrt(log(1 + case$cv^2))
    one <- function() {
      shifts <- rnorm(case$replicates, 0, sd)[runs$block] + rnorm(max(plot), 0, sd)[plot]
      pseudo_p(case, family, draw(case, family$linkinv(eta + shifts)), x, groups, case$term)
    }
  } else {
    runs <- expand.grid(A = factor(seq_len(case$levels)), block = factor(seq_len(case$replicates)))
    blocked <- case$layout == "blocks"
    reduced <- model.matrix(if (blocked) ~ block else ~ 1, runs)
    full <- cbind(reduced, model.matrix(~ A, runs)[, -1])
    # The other treatments lie halfway, in square roots or angles, where the change is hardest to find.
    ends <- c(case$control, case$treated)
    middle <- if (counts) mean(sqrt(ends))^2 else sin(mean(asin(sqrt(ends))))^2
    eta <- family$linkfun(c(ends, rep(middle, case$levels - 2)))[runs$A]
    if (blocked) eta <- eta + seq(-0.2, 0.2, length.out = case$replicates)[runs$block]
    one <- function() deviance_p(case, family, draw(case, family$linkinv(eta)), full, reduced)
  }
  # A fit that fails has found nothing.
  mean(replicate(experiments, isTRUE(tryCatch(one(), error = function(fault) 1) < 0.05)))
}

cases$power <- sapply(split(cases, seq_len(nrow(cases))), simulate)
write.csv(cases, "tests/reference/power.csv", row.names = FALSE, quote = FALSE)
