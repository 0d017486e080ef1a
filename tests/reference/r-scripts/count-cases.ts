// Counts, proportions, skewed measurements and grades. The tables are made up, from a seed.

import type { Distribution, DistributionKind, Model } from "../../../web/engine/engine.ts";
import { MEASURED } from "../../../web/project/distribution.ts";
import type { Project } from "../../../web/project/project.ts";
import { PROCEDURE } from "../../../web/report/blocks/comparison-options.ts";
import { from, rows } from "./making.ts";

let state = 2027;
function uniform() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}
const waiting = () => -Math.log(uniform());
const gamma = (shape: number) => Array.from({ length: shape }, waiting).reduce((sum, each) => sum + each) / shape;
const chance = (logit: number) => 1 / (1 + Math.exp(-logit));
const binomial = (trials: number, p: number) => Array.from({ length: trials }, uniform).filter((u) => u < p).length;
function poisson(mean: number) {
  let count = 0;
  for (let time = waiting(); time < mean; time += waiting()) count++;
  return count;
}

const GRADES = ["poor", "fair", "good", "best"];
const RESULTS = "x,plots,area,sown,count,clumped,up,down,weight,score,grade,alive";

/** A result of each kind. An infinite effect puts them at the end of the scale. */
function results(effect: number) {
  const [x, area, sown] = [uniform(), 0.5 + 2 * uniform(), 20 + Math.floor(10 * uniform())];
  const rate = Math.exp(2 + Math.min(effect, 1) + 0.4 * x);
  const up = binomial(sown, chance(effect - 0.4 + 0.6 * uniform()));
  const latent = 1.5 * effect + Math.log(1 / uniform() - 1);
  const grade = [-1, 0.3, 1.5].filter((cut) => latent > cut).length;
  return [
    ...[x.toFixed(2), 1 + Math.floor(3 * uniform()), area.toFixed(1), sown],
    ...[poisson(rate * gamma(12)), poisson(rate * area * gamma(2)), up, sown - up, (1 + rate * gamma(9)).toFixed(2)],
    ...[[1, 2, 3, 5][grade], GRADES[grade], uniform() < chance(effect) ? "yes" : "no"],
  ];
}

type Cell = { block: number; a: number; dose: number };

/** Three varieties by four doses, in four blocks. Varieties may be taken as on whole plots. */
function trial(extra: (cell: Cell) => number = () => 0, repeats = 1) {
  const plots = Array.from({ length: 12 }, () => 0.8 * uniform() - 0.4);
  const text = rows(`block,plot,variety,dose,entry,${RESULTS}`, 48 * repeats, (i) => {
    const [block, a, dose] = [Math.floor(i / 12) % 4, Math.floor(i / 4) % 3, i % 4];
    const effect = 0.15 * block + 0.25 * a + dose * (0.6 - 0.13 * dose) - 0.8 + (plots[3 * block + a] ?? 0);
    const labels = [`b${block}`, `p${a}`, "ABC"[a], [0, 10, 20, 40][dose], `e${i % 12}`];
    return [...labels, ...results(effect + extra({ block, a, dose }))];
  });
  return from(text, { treatments: "variety*dose", blocks: "block" });
}

const layout = (heading: string, count: number, labels: (i: number) => number[], blocks: string) =>
  from(
    rows(`${heading},${RESULTS}`, count, (i) => [
      ...labels(i).map((label) => `n${label}`),
      ...results(0.25 * (labels(i).at(-1) ?? 0) - 0.6),
    ]),
    { treatments: "entry", blocks },
  );

const whole = trial();
const zeros = trial(({ a, dose }) => (a === 0 && dose === 0 ? -Infinity : 0));
const noDose = trial(({ dose }) => (dose === 0 ? -Infinity : 0));
const ends = trial(({ a, dose }) => (a === 0 && dose < 2 ? -Infinity : a === 2 && dose === 3 ? Infinity : 0));
const deadBlock = trial(({ block }) => (block === 0 ? -Infinity : 0));
const singles = trial(undefined, 6);
const square = layout("row,col,entry", 25, (i) => [Math.floor(i / 5), i % 5, (Math.floor(i / 5) + i) % 5], "row+col");
const incomplete = layout(
  "rep,block,entry",
  42,
  (i) => {
    const block = Math.floor(i / 3);
    return [Math.floor(block / 7), block, (block + ([0, 1, 3][i % 3] ?? 0)) % 7];
  },
  "block",
);
const matched = layout("litter,entry", 60, (i) => [Math.floor(i / 3), i % 3], "litter");
const paired = layout("litter,entry", 60, (i) => [Math.floor(i / 2), 4 * (i % 2)], "litter");
const crossOver = layout(
  "cow,period,entry",
  54,
  (i) => [Math.floor(i / 3), i % 3, (Math.floor(i / 3) + i) % 3],
  "cow+period",
);

const taken = (response: string, kind: DistributionKind, more: Partial<Distribution> = {}): Partial<Model> => ({
  response,
  distribution: { ...MEASURED, kind, ...more },
});
const COUNT = taken("count", "poisson");
const SHARE = taken("up", "binomial", { out_of: "sown" });
const ALIVE = taken("alive", "binomial");
const WORDS = { orders: { grade: GRADES } };
const KINDS = {
  poisson: COUNT,
  binomial: SHARE,
  "negative binomial": taken("clumped", "negative_binomial"),
  gamma: taken("weight", "gamma"),
  ordinal: taken("score", "ordinal"),
};
const [LOST, SPLIT] = [[2, 16, 29], { blocks: "block/plot" }];
const EXPOSED = { exposure: "area" };

const variants: Record<string, () => Promise<Project>> = {
  failures: whole(taken("up", "binomial", { failures: "down" })),
  "a number of trials": whole(taken("up", "binomial", { out_of: "30" })),
  "totals out of a number": whole({ ...taken("up", "binomial", { out_of: "30" }), replication: "plots", totals: true }),
  "grades in words": whole({ ...taken("grade", "ordinal"), ...WORDS }),
  "tallies of grades": whole({ ...KINDS.ordinal, replication: "plots" }),
  "words as scores": whole({ ...taken("grade", "normal"), ...WORDS }),
  "normal rates": whole(taken("count", "normal", EXPOSED)),
  angles: whole({
    ...taken("up", "normal", { failures: "down" }),
    scale: { kind: "arcsine", shift: 0, power: 1, whole: 1 },
  }),
  "singles in large blocks": whole(ALIVE),
  "singles with no blocks": singles({ ...ALIVE, blocks: "" }),
  "counted singles": singles(ALIVE, {}, LOST),
  "counted singles, as measurements": singles(taken("alive", "normal", { out_of: "1" }), {}, LOST),
  "counted singles in a split plot": singles({ ...ALIVE, ...SPLIT }),
  "counted singles with a covariate": singles({ ...ALIVE, treatments: "variety", covariates: ["dose"] }, {}, LOST),
  "counted tallies": singles({ ...ALIVE, replication: "plots" }),
  "singles in threes": matched(ALIVE),
  "singles in threes, less a run": matched(ALIVE, {}, [4]),
  "singles in pairs": paired(ALIVE),
  "singles in incomplete blocks": incomplete(ALIVE),
  "singles in a cross-over": crossOver(ALIVE),
  "singles in a split plot": singles(
    { ...ALIVE, ...SPLIT },
    {},
    Array.from({ length: 240 }, (_, i) => 48 + i),
  ),
  "singles with random varieties": whole({ ...ALIVE, treatments: "variety+dose", random: ["variety"] }),
  "two groups": paired({ ...COUNT, blocks: "" }),
  "one group": paired({ ...COUNT, treatments: "1", blocks: "" }, { null: 5 }),
  "no dispersion": whole(
    { ...COUNT, blocks: "" },
    {},
    Array.from({ length: 36 }, (_, i) => 12 + i),
  ),
  "no theta": whole(taken("sown", "negative_binomial")),
  "an empty cell": whole(COUNT, {}, [0, 12, 24, 36]),
  slopes: whole({ ...SHARE, treatments: "variety*dose + I(dose^2)", numeric: ["dose"] }),
  "blocks in replicates": incomplete({ ...COUNT, blocks: "rep/block" }, {}, LOST),
  "other units": whole(COUNT, { "unit-factor": 2.5, confidence: 90, degree: 2 }),
  "other units on the identity": whole(taken("count", "poisson", { link: "identity" }), { "unit-factor": 2.5 }),
  "both ends": ends({ ...SHARE, treatments: "entry" }),
  "both ends in a factorial": ends(SHARE),
  "both ends on the probit": ends({
    ...taken("up", "binomial", { out_of: "sown", link: "probit" }),
    treatments: "entry",
  }),
  "both ends on the cloglog": ends({
    ...taken("up", "binomial", { out_of: "sown", link: "cloglog" }),
    treatments: "entry",
  }),
  "both ends of the grades": ends({ ...KINDS.ordinal, treatments: "entry" }),
};
for (const [name, model] of Object.entries(KINDS)) {
  const { response = "", distribution: { kind } = MEASURED } = model;
  const own = (more: Partial<Distribution>) => taken(response, kind, { ...model.distribution, ...more });
  variants[`${name} in blocks`] = whole({ ...model, treatments: "entry" });
  variants[`${name} with a covariate`] = whole({ ...model, covariates: ["x"] });
  variants[`${name} in a Latin square`] = square(model);
  variants[`${name} in incomplete blocks`] = incomplete(model);
  variants[`${name} with trends by variety`] = whole(model, { "trend-by": "variety", degree: 2 });
  for (const ss of ["sequential", "adjusted", "type3"])
    variants[`${name} with lost runs, ${ss}`] = whole(model, { ss }, LOST);
  if (kind !== "gamma") {
    variants[`${name} with a cell of zeros`] = zeros(model);
    variants[`${name} with a dose of zeros`] = noDose({ ...model, treatments: "variety+dose" });
    variants[`${name} with a block of zeros`] = deadBlock(model);
  }
  if (kind === "ordinal") continue;
  variants[`${name} with totals of plots`] = whole({ ...model, replication: "plots", totals: true });
  variants[`${name} with means of plots`] = whole({ ...model, replication: "plots" });
  variants[`${name} in a split plot`] = whole({ ...model, ...SPLIT });
  variants[`${name} with random varieties`] = whole({ ...model, random: ["variety"] });
  variants[`${name} with random incomplete blocks`] = incomplete(model, { method: "reml" });
  const links =
    kind === "binomial" ? (["probit", "cloglog", "log", "identity"] as const) : (["identity", "inverse"] as const);
  // On the identity, the clumped counts' likeliest fit with blocks has a mean of 0, which is refused.
  const isClumped = kind === "negative_binomial";
  const additive = isClumped ? { treatments: "variety+dose", blocks: "" } : { treatments: "variety+dose" };
  for (const link of links) variants[`${name} on the ${link}`] = whole({ ...own({ link }), ...additive });
  if (!isClumped)
    variants[`${name} in a split plot on the ${links[0]}`] = whole({ ...own({ link: links[0] }), ...SPLIT });
  if (kind !== "binomial") {
    variants[`${name} with exposure`] = whole(own(EXPOSED));
    variants[`${name} with exposure and totals`] = whole({ ...own(EXPOSED), replication: "plots", totals: true });
    variants[`${name} with exposure in a split plot`] = whole({ ...own(EXPOSED), ...SPLIT });
  }
  if (kind === "gamma") continue;
  variants[`${name} with dispersion 1`] = whole(own({ dispersion: "one" }), {}, LOST);
  variants[`${name} with dispersion 1 in a split plot`] = whole({ ...own({ dispersion: "one" }), ...SPLIT });
  variants[`${name} with a cell of zeros in a split plot`] = zeros({ ...model, ...SPLIT });
  variants[`${name} with a dose of zeros in a split plot`] = noDose({ ...model, ...SPLIT });
}
for (const ss of ["sequential", "type3"]) {
  variants[`a split plot with lost runs, ${ss}`] = whole({ ...COUNT, ...SPLIT }, { ss }, LOST);
  variants[`a cell of zeros, ${ss}`] = zeros(COUNT, { ss }, LOST);
}
for (const { value: compare } of PROCEDURE.choices) {
  const settings = { compare, term: "entry", control: "e3" };
  variants[`${compare} for proportions`] = whole({ ...SHARE, treatments: "entry" }, settings, LOST);
  variants[`${compare} at both ends`] = ends({ ...SHARE, treatments: "entry" }, settings);
}

export const countCases = Object.entries(variants).map(([name, project]) => [`not normal: ${name}`, project] as const);
