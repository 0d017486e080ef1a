// The benchmark's experiments: seeded data, the model as the command takes it, and the same fit in R.

export interface Experiment {
  /** The file's text. Its last column is the response, `y`, and the others are factors. */
  csv(): string;
  flags: Record<string, string>;
}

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

/** Park and Miller's generator, with Box and Muller's normal values. */
function chance(seed: number) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const effects = new Map<string, number>();
  /** A normal value that is the same whenever the key is. */
  const effect = (key: string) => effects.get(key) ?? (effects.set(key, normal()).get(key) as number);
  return { uniform, normal, effect };
}

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

const crossed = (levels: number[]) =>
  levels.reduce<number[][]>((rows, count) => rows.flatMap((row) => upTo(count).map((level) => [...row, level])), [[]]);

const csvOf = (names: string[], rows: number[][], response: (row: number[]) => number) =>
  `${names},y\n${rows.map((row) => `${row},${(50 + response(row)).toFixed(2)}\n`).join("")}`;

function splitSplitPlot(blocks: number): Experiment {
  return {
    flags: { treatments: "A*B*C", blocks: "block/A/B" },
    csv() {
      const { normal, effect } = chance(1);
      return csvOf(["block", "A", "B", "C"], crossed([blocks, 6, 8, 5]), ([block, a, b, c]) => {
        const plots = effect(`${block}`) + effect(`${block} ${a}`) + effect(`${block} ${a} ${b}`);
        return plots + effect(`A${a}`) + effect(`B${b}`) + effect(`C${c}`) + effect(`AC${a} ${c}`) / 3 + normal();
      });
    },
  };
}

function twoLevelFactorial(factors: number, replicates: number): Experiment {
  const names = [..."ABCDEFGHJKL"].slice(0, factors);
  return {
    flags: { treatments: names.join("*") },
    csv() {
      const { normal } = chance(2);
      const rows = crossed([replicates, ...names.map(() => 2)]).map((row) =>
        row.slice(1).map((level) => 2 * level - 3),
      );
      return csvOf(names, rows, ([a = 0, b = 0, c = 0]) => 2 * a - b + c / 2 + (a * b) / 2 + normal());
    },
  };
}

function randomizedBlocks(blocks: number): Experiment {
  return {
    flags: { treatments: "variety", blocks: "block" },
    csv() {
      const { normal, effect } = chance(3);
      const response = ([block, variety]: number[]) => effect(`b${block}`) + effect(`v${variety}`) + normal();
      return csvOf(["block", "variety"], crossed([blocks, 20]), response);
    },
  };
}

const varietyTrialOf = (varieties: number): Experiment => ({
  flags: { treatments: "variety", blocks: "rep/block" },
  csv() {
    const { uniform, normal, effect } = chance(4);
    const rows = allotted(varieties, uniform).map(({ rep, plot, variety }) => [
      rep,
      Math.floor(plot / 10) + 1,
      variety,
    ]);
    const response = ([rep, block, variety]: number[]) =>
      effect(`r${rep}`) + effect(`b${block}`) + 2 * effect(`v${variety}`) + normal();
    return csvOf(["rep", "block", "variety"], rows, response);
  },
});

const varietyTrial = varietyTrialOf(1000);

const unbalanced: Experiment = {
  flags: { treatments: "A*B*C" },
  csv() {
    const { uniform, normal, effect } = chance(5);
    const rows = upTo(20_000).map(() => [8, 9, 10].map((levels) => 1 + Math.floor(levels * uniform())));
    const response = ([a, b, c]: number[]) =>
      effect(`A${a}`) + effect(`B${b}`) + effect(`C${c}`) + effect(`AB${a} ${b}`) / 3 + normal();
    return csvOf(["A", "B", "C"], rows, response);
  },
};

const countedSplitPlot: Experiment = {
  flags: { treatments: "A*B", blocks: "block/A", distribution: "poisson" },
  csv() {
    const { uniform, normal, effect } = chance(6);
    const rows = crossed([12, 6, 8]).map(([block, a, b]) => {
      const effects = effect(`${block}`) + effect(`${block} ${a}`) + effect(`A${a}`) + effect(`B${b}`) + normal() / 2;
      const mean = Math.exp(2 + 0.3 * effects);
      let count = 0;
      for (let product = uniform(); Math.log(product) > -mean; product *= uniform()) count++;
      return `${[block, a, b, count]}\n`;
    });
    return `block,A,B,y\n${rows.join("")}`;
  },
};

const lostAtRandom = (rows: number[][], share: number, uniform: () => number) => rows.filter(() => uniform() >= share);

const series: Experiment = {
  flags: { treatments: "site*variety", blocks: "site:block", random: "site" },
  csv() {
    const { uniform, normal, effect } = chance(7);
    const response = ([site, block, variety]: number[]) =>
      3 * effect(`s${site}`) +
      effect(`b${site} ${block}`) / 2 +
      effect(`v${variety}`) +
      0.7 * effect(`${site} ${variety}`) +
      normal();
    return csvOf(["site", "block", "variety"], lostAtRandom(crossed([30, 2, 200]), 0.02, uniform), response);
  },
};

/** Varieties in a fresh order in each replicate. */
const allotted = (varieties: number, uniform: () => number) =>
  upTo(3).flatMap((rep) =>
    upTo(varieties)
      .map((variety) => ({ variety, place: uniform() }))
      .sort((a, b) => a.place - b.place)
      .map(({ variety }, plot) => ({ rep, plot: varieties * (rep - 1) + plot, variety })),
  );

const patchyField: Experiment = {
  flags: { treatments: "variety", blocks: "rep", spatial: "row,col" },
  csv() {
    const { uniform, normal, effect } = chance(8);
    const smooth = (values: number[]) => {
      let last = values[0] ?? 0;
      return values.map((value, i) => {
        last = i ? 0.8 * last + 0.6 * value : value;
        return last;
      });
    };
    const across = upTo(40).map(() => smooth(upTo(30).map(normal)));
    const soil = upTo(30).map((col) => smooth(across.map((line) => line[col - 1] ?? 0)));
    const rows = allotted(400, uniform).map(({ rep, plot, variety }) => [
      rep,
      1 + (plot % 40),
      1 + Math.floor(plot / 40),
      variety,
    ]);
    const response = ([, row = 0, col = 0, variety]: number[]) =>
      (soil[col - 1]?.[row - 1] ?? 0) + effect(`v${variety}`) + normal() / 2;
    return csvOf(["rep", "row", "col", "variety"], rows, response);
  },
};

const weighings: Experiment = {
  flags: { treatments: "diet*week", blocks: "animal", repeated: "week", covariance: "unstructured" },
  csv() {
    const { uniform, normal, effect } = chance(9);
    const rows = crossed([120, 10]).map(([animal = 0, week = 0]) => [animal, 11 + (animal % 4), week]);
    const response = ([animal, diet = 0, week = 0]: number[]) =>
      upTo(week).reduce(
        (sum, each) => sum + 2 + (diet - 10) / 5 + effect(`g${animal}`) / 3 + effect(`${animal} ${each}`),
        0,
      ) +
      2 * effect(`${animal}`) +
      normal() / 2;
    return csvOf(["animal", "diet", "week"], lostAtRandom(rows, 0.05, uniform), response);
  },
};

const exact = { libraries: [], tolerance: 1e-7 };

export const races: Race[] = [
  {
    ...splitSplitPlot(24),
    ...exact,
    id: "split-split",
    title: "split-split plot, 24 blocks x 6 x 8 x 5",
    rival: "`aov` with `Error`",
    r: "squares(summary(aov(y ~ A*B*C + Error(block/A/B), d)))",
    target: 15,
  },
  {
    ...twoLevelFactorial(11, 2),
    ...exact,
    id: "factorial",
    title: "2^11 twice, all interactions",
    rival: "`lm`",
    r: "squares(anova(lm(y ~ A*B*C*D*E*F*G*H*J*K*L, d)))",
    target: 15,
  },
  {
    ...varietyTrial,
    ...exact,
    id: "intra-block",
    title: "1,000 varieties x 3 replicates in blocks of 10, intra-block",
    rival: "`lm`",
    r: 'squares(anova(lm(y ~ block + variety, d))[c("variety", "Residuals"), ])',
    target: 4,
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
    target: 30,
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
    target: 30,
  },
  {
    ...countedSplitPlot,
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
    ...series,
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
    ...patchyField,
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
    ...weighings,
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

/** An orthogonal design with about a million rows, and with a tenth of them. */
export interface Growth {
  id: string;
  title: string;
  sized(tenths: number): Experiment;
}

export const growths: Growth[] = [
  { id: "many-blocks", title: "20 varieties in complete blocks", sized: (tenths) => randomizedBlocks(5001 * tenths) },
  { id: "many-plots", title: "split-split plot, 6 x 8 x 5", sized: (tenths) => splitSplitPlot(420 * tenths) },
  { id: "many-replicates", title: "2^6, all interactions", sized: (tenths) => twoLevelFactorial(6, 1563 * tenths) },
];
