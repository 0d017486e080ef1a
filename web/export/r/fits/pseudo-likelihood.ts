// Not prose: its strings are R. Its comments are messages.
// Pseudo-likelihood: lme4's REML on a working response, in a loop.

import { say } from "../../../language/say.ts";
import type { AnalysisContext } from "../../../report/analysis.ts";
import { comment, type Helper, type Line, when } from "../code.ts";
import type { Design } from "../design.ts";
import { boundLines, distributionOf, END_OF, linkedTable, PRECISELY, priorLine, quasiFamily } from "./distribution.ts";
import type { FitLines, KindOfFit } from "./fit.ts";
import { CONTROL, mixedLines } from "./mixed.ts";

const WITH_UNIT_RESIDUAL: Helper = {
  about: say("lmer always estimates the residual variance. This search holds it at 1."),
  code: `
with_unit_residual <- function(fn, par, lower, upper, control) {
  parts <- environment(fn)
  criterion <- function(theta) {
    fn(theta)
    parts$pp$ldL2() + parts$pp$ldRX2() + parts$resp$wrss() + parts$pp$sqrL(1)
  }
  theta <- minqa::bobyqa(par, criterion, lower, upper, list(rhobeg = 0.2, rhoend = 1e-12))$par
  list(par = theta, fval = fn(theta), conv = 0)
}`,
};

const HELD = `control = lme4::lmerControl(optimizer = with_unit_residual, calc.derivs = FALSE, restart_edge = FALSE,
      boundary.tol = 0)`;

const leftOutLines: Line[] = [
  `plain <- suppressWarnings(glm.fit(X[, kept, drop = FALSE], runs$analysed, prior, family = distribution,\n  ${PRECISELY}))`,
  ...boundLines("plain$fitted.values"),
  "whole <- list(runs = runs, X = X, kept = kept)",
  "columns <- X[, kept, drop = FALSE]",
  comment(say("Pseudo-likelihood cannot fit their treatments, so they are left out.")),
  "runs <- runs[!at_bound, ]",
  "prior <- prior[!at_bound]",
  "X <- X[!at_bound, , drop = FALSE]",
  "kept <- with(qr(X), sort(pivot[seq_len(rank)]))",
];

function loopLines(context: AnalysisContext, { response: { size } }: Design, call: string): Line[] {
  const { kind } = distributionOf(context);
  const isClumped = kind === "negative_binomial";
  const count = size ? `runs$${size} * mu` : "mu";
  const start = {
    binomial: "(prior * runs$analysed + 0.5) / (prior + 1)",
    gamma: "runs$analysed",
  }[kind as string];
  return [
    comment(say("Each step makes the model linear about its last fitted values, and fits that by REML.")),
    `eta <- distribution$linkfun(${start ?? "runs$analysed + pmin(0.5 / prior, mean(runs$analysed))"})`,
    ...when(isClumped, "theta <- Inf"),
    "for (step in 1:300) {",
    "  mu <- distribution$linkinv(eta)",
    "  slope <- distribution$mu.eta(eta)",
    "  runs$working.response <- eta + (runs$analysed - mu) / slope",
    `  runs$working.weight <- prior * slope^2 / distribution$variance(mu)${isClumped ? ` / (1 + ${count} / theta)` : ""}`,
    `  fit <- suppressMessages(${call})`,
    "  change <- fitted(fit) - eta",
    "  eta <- eta + if (step <= 25) change else change / 2",
    ...when(
      isClumped,
      `  ${comment(say("Theta moves toward the value at which the residual variance is 1."))}`,
      `  typical <- weighted.mean(${count}, runs$working.weight)`,
      "  theta <- typical / max(0, sigma(fit)^2 * (1 + typical / theta) - 1)",
    ),
    `  if (max(abs(change) * sqrt(runs$working.weight)) < 1e-6${isClumped ? " && (theta == Inf || abs(sigma(fit) - 1) < 1e-6)" : ""}) break`,
    "}",
  ];
}

async function lines(context: AnalysisContext, design: Design): Promise<FitLines> {
  const found = distributionOf(context);
  const [hasBound, isKnown] = [found.bound_rows.length > 0, !found.is_estimated];
  const fit = await mixedLines(
    context,
    { ...design, weights: "working.weight" },
    {
      response: "working.response",
      control: isKnown ? HELD : CONTROL,
      isKnown,
      before: [priorLine(found, design), `distribution <- ${quasiFamily(found)}`, ...when(hasBound, ...leftOutLines)],
      rows: hasBound ? "[!at_bound, , drop = FALSE]" : "",
      fitting: (call) => [
        ...when(isKnown && call.includes(HELD), WITH_UNIT_RESIDUAL),
        ...loopLines(context, design, call.replace("\n", "\n  ")),
      ],
    },
  );
  const amendments = when(
    hasBound,
    "ends <- end_of(means@linfct[, whole$kept, drop = FALSE])",
    "is_end <- !is.na(ends) & estimability::is.estble(means@linfct, estimability::nonest.basis(whole$X))",
    "link[is_end] <- ifelse(ends == 0, NA, ends)[is_end]",
    "limits[cbind(which(is.infinite(link)), 1 + (link[is.infinite(link)] > 0))] <- link[is.infinite(link)]",
  );
  return {
    ...fit,
    tests: [
      ...fit.tests,
      ...when(
        !context.has("covariance"),
        comment(
          say("The variances on the scale of the link. The last is the residual of a run with the average weight."),
        ),
        "components <- variances / c(rep(1, length(variances) - 1), mean(runs$working.weight))",
        "print(components)",
      ),
      ...when(hasBound, "runs <- whole$runs"),
    ],
    table: [...when(hasBound, END_OF), ...linkedTable(context, { amendments })],
  };
}

export const pseudoLikelihood: KindOfFit = {
  applies: ({ has }) => has("distribution") && has("variances"),
  lines,
};
