// The benchmark's jobs: races with the same fit in R, bounds, and pairs of sizes.
import {
  countedSplitPlot,
  curvedSurface,
  type Experiment,
  gaugeStudy,
  manyTraits,
  pairedSubjects,
  patchyField,
  randomizedBlocks,
  series,
  splitSplitPlot,
  twoLevelFactorial,
  unbalanced,
  varietyTrial,
  varietyTrialOf,
  weighings,
} from "./experiments.ts";

/** A race with R. `r` finds the data in `d`, and ends in a vector of figures, named as `figuresOf` names them. */
export interface Race extends Experiment {
  id: string;
  title: string;
  rival: string;
  r: string;
  libraries: string[];
  /** How many times faster the first analysis must be. */
  target: number;
  /** The relative difference from R that is allowed. */
  tolerance: number;
}

const exact = { libraries: [], tolerance: 1e-7 };

export const races: Race[] = [
  {
    ...splitSplitPlot(24),
    ...exact,
    id: "split-split",
    title: "split-split plot, 24 blocks x 6 x 8 x 5",
    rival: "`aov` with `Error`",
    r: "squares(summary(aov(y ~ A*B*C + Error(block/A/B), d)))",
    target: 50,
  },
  {
    ...twoLevelFactorial(11, 2),
    ...exact,
    id: "factorial",
    title: "2^11 twice, all interactions",
    rival: "`lm`",
    r: "squares(anova(lm(y ~ A*B*C*D*E*F*G*H*J*K*L, d)))",
    target: 40,
  },
  {
    ...varietyTrial,
    ...exact,
    id: "intra-block",
    title: "1,000 varieties x 3 replicates in blocks of 10, intra-block",
    rival: "`lm`",
    r: 'squares(anova(lm(y ~ block + variety, d))[c("variety", "Residuals"), ])',
    target: 10,
  },
  {
    ...varietyTrial,
    flags: { ...varietyTrial.flags, method: "reml" },
    id: "reml",
    title: "the same by REML",
    rival: "`lmer`",
    r: `fit <- lmer(y ~ variety + (1 | rep) + (1 | block), d)
      c("variance rep:block" = VarCorr(fit)$block[1], "variance residual" = sigma(fit)^2,
        setNames(fixef(fit)[1] + c(0, fixef(fit)[-1]), paste("mean", levels(d$variety))))`,
    libraries: ["lme4"],
    target: 60,
    tolerance: 1e-3,
  },
  {
    ...unbalanced,
    ...exact,
    id: "unbalanced",
    title: "8 x 9 x 10 unbalanced, 20,000 rows",
    rival: "`car::Anova`",
    r: "squares(Anova(lm(y ~ A*B*C, d)))",
    libraries: ["car"],
    target: 40,
  },
  {
    ...countedSplitPlot(12),
    id: "counts",
    title: "split plot of 576 counts, 12 blocks x 6 x 8",
    rival: "`glmmTMB`",
    // The same model: the variance is the mean times an estimated dispersion.
    r: `fit <- glmmTMB(y ~ A*B + (1 | block/A), d, family = nbinom1)
      setNames(exp(tapply(model.matrix(~ A*B, d) %*% fixef(fit)$cond, d$B, mean)), paste("mean", levels(d$B)))`,
    libraries: ["glmmTMB"],
    target: 10,
    // Laplace's approximation and pseudo-likelihood are different methods.
    tolerance: 0.03,
  },
  {
    ...series(30, 200),
    id: "series",
    title: "30 sites x 200 varieties x 2 blocks, 2% lost, sites random",
    rival: "`lmer`",
    r: `fit <- lmer(y ~ variety + (1 | site) + (1 | site:block) + (1 | site:variety), d)
      c("variance site:variety" = VarCorr(fit)[["site:variety"]][1], "variance residual" = sigma(fit)^2,
        setNames(fixef(fit)[1] + c(0, fixef(fit)[-1]), paste("mean", levels(d$variety))))`,
    libraries: ["lme4"],
    target: 15,
    tolerance: 1e-3,
  },
  {
    ...patchyField(400),
    id: "field",
    title: "400 varieties x 3 replicates in a field of 40 x 30",
    rival: "`mgcv::gam`",
    r: `d$down <- as.numeric(d$row); d$across <- as.numeric(d$col)
      fit <- gam(y ~ 0 + variety + s(rep, bs = "re") + te(down, across, k = c(10, 10)), data = d, method = "REML")
      setNames(coef(fit)[seq_len(nlevels(d$variety))], paste("mean", levels(d$variety)))`,
    libraries: ["mgcv"],
    target: 5,
    // A smooth surface and autoregression are different models of the ground.
    tolerance: 0.03,
  },
  {
    ...weighings(120),
    id: "repeated",
    title: "120 animals x 10 weeks, 5% lost, unstructured, Kenward-Roger",
    rival: "`mmrm`",
    r: `fit <- mmrm(y ~ diet*week + us(week | animal), d, method = "Kenward-Roger", vcov = "Kenward-Roger-Linear")
      cells <- expand.grid(diet = levels(d$diet), week = levels(d$week))
      setNames(tapply(model.matrix(~ diet*week, cells) %*% coef(fit), cells$diet, mean), paste("mean", levels(d$diet)))`,
    libraries: ["mmrm"],
    target: 20,
    tolerance: 1e-4,
  },
];

/** One analysis that must stay within a time and a memory, for the whole command. */
export interface Bounded extends Experiment {
  id: string;
  title: string;
  seconds: number;
  bytes: number;
}

export const bounded: Bounded[] = [
  {
    ...varietyTrialOf(5000),
    flags: { ...varietyTrial.flags, method: "reml" },
    id: "entries",
    title: "5,000 entries x 3 replicates in blocks of 10, by REML",
    seconds: 5,
    bytes: 500e6,
  },
];

/** A design at its full size, which is ten tenths, and at one tenth of it. */
export interface Growth {
  id: string;
  title: string;
  sized(tenths: number): Experiment;
}

/** Orthogonal designs of about a million rows. */
export const growths: Growth[] = [
  { id: "many-blocks", title: "20 varieties in complete blocks", sized: (tenths) => randomizedBlocks(5001 * tenths) },
  { id: "many-plots", title: "split-split plot, 6 x 8 x 5", sized: (tenths) => splitSplitPlot(420 * tenths) },
  { id: "many-replicates", title: "2^6, all interactions", sized: (tenths) => twoLevelFactorial(6, 1563 * tenths) },
];

/** Between them they have nearly every topic. */
export const topicGrowths: Growth[] = [
  { id: "plots", title: "runs of a split-split plot, 960 to 9,600", sized: (tenths) => splitSplitPlot(4 * tenths) },
  { id: "factorial", title: "runs of a 2^5, 960 to 9,600", sized: (tenths) => twoLevelFactorial(5, 30 * tenths) },
  { id: "surface", title: "runs of a surface, 810 to 8,100", sized: (tenths) => curvedSurface(30 * tenths) },
  { id: "counts", title: "counts in a split plot, 288 to 2,880", sized: (tenths) => countedSplitPlot(6 * tenths) },
  { id: "blocks", title: "complete blocks, 50 to 500", sized: (tenths) => randomizedBlocks(50 * tenths) },
  { id: "entries", title: "entries in blocks of 10, 200 to 2,000", sized: (tenths) => varietyTrialOf(200 * tenths) },
  { id: "series", title: "entries at 6 sites, 100 to 1,000", sized: (tenths) => series(6, 100 * tenths) },
  { id: "field", title: "entries in a field, 80 to 800", sized: (tenths) => patchyField(80 * tenths) },
  {
    id: "subjects",
    title: "subjects with two treatments, 200 to 2,000",
    sized: (tenths) => pairedSubjects(200 * tenths),
  },
  { id: "repeated", title: "subjects at 10 times, 60 to 600", sized: (tenths) => weighings(60 * tenths) },
  { id: "parts", title: "parts in a gauge study, 30 to 300", sized: (tenths) => gaugeStudy(30 * tenths) },
  { id: "traits", title: "traits, 30 to 300", sized: (tenths) => manyTraits(30 * tenths) },
];
