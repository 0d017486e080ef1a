import assert from "node:assert/strict";
import { test } from "node:test";
import { exampleFile, runsheet } from "../support.ts";

const OATS = [exampleFile("yates-oats-split-plot"), "--treatments", "variety*nitrogen", "--blocks", "block/whole_plot"];
const CATALYST = [exampleFile("montgomery-catalyst-bibd"), "--treatments", "catalyst", "--blocks", "batch"];

function json(...args: string[]) {
  const { status, out, err } = runsheet([...args, "--json"]);
  assert.equal(status, 0, err);
  return JSON.parse(out);
}

const assertNear = (got: number, wanted: number) =>
  assert.ok(Math.abs(got / wanted - 1) < 1e-6, `${got}, not ${wanted}`);

test("--method reml gives the variances, and otherwise there are none", () => {
  // Montgomery, section 4.4.3.
  const { variances } = json("analyze", ...CATALYST, "--method", "reml");
  assert.deepEqual(
    variances.map(({ term }: { term: string }) => term),
    ["batch", "residual"],
  );
  assertNear(variances[0].variance, 8.016666667);
  const plain = json("analyze", ...CATALYST);
  assert.deepEqual(plain.variances, []);
  assertNear(plain.recovery.means[3].combined, 72.5 + 2.470491803);
});

test("comparisons within a factor and contrasts take their flags", () => {
  const flags = ["--term", "variety", "--within", "nitrogen", "--compare", "dunnett", "--control", "Victory"];
  const { comparisons, contrasts } = json("analyze", ...OATS, ...flags, "--contrasts", "Victory vs rest");
  assert.deepEqual([comparisons.pairs.length, comparisons.pairs[0].second, contrasts.length], [8, "Victory", 4]);
  // Yates (1937), section 16c: varieties at one level of nitrogen mix the two errors.
  assertNear(comparisons.pairs[0].sed, Math.sqrt((601.3305556 + 3 * 177.0833333) / 12));
});

test("a split plot with a run set aside is led by REML, and says why", () => {
  const { out } = runsheet(["analyze", ...OATS, "--exclude", "9"]);
  assert.match(
    out.replace(/\s+/g, " "),
    /REML leads because the data are not balanced.*Variance components.*Kenward and Roger/,
  );
});

test("a plan gives its power", () => {
  // Montgomery, example 4.2, by the noncentral F.
  const size = ["--treatments", "4", "--block-size", "4", "--reps", "5", "--seed", "1"];
  const [{ power, replicates }] = json(
    "plan",
    "blocks",
    ...size,
    "--difference",
    "6",
    "--sd",
    "3",
    "--power",
    "70",
  ).power;
  assertNear(power, 0.6056284013);
  assert.equal(replicates, 6);
});

const TWO_GROUPS = ["plan", "randomized", "--treatments", "2", "--reps", "60", "--seed", "1"];

test("a plan gives its power for a proportion, which is typed in per cent", () => {
  const powerOf = (...flags: string[]) => json(...TWO_GROUPS, "--distribution", "binomial", ...flags).power[0];
  const stated = powerOf("--control-mean", "50", "--treated-mean", "75");
  // R: power.prop.test(p1 = 0.5, p2 = 0.75, power = 0.8) gives 57.7, and 45.3 when one-sided.
  assert.deepEqual([stated.replicates, stated.error_df], [58, null]);
  assertNear(powerOf("--true-means", "50,75").power, stated.power);
  assert.equal(powerOf("--true-means", "50,75", "--one-sided").replicates, 46);
});

test("a flag for another kind of response is refused with the cure", () => {
  for (const [flags, cure] of [
    ["--control-mean 8", /Give --distribution poisson or binomial/],
    ["--distribution poisson --sd 3", /--dispersion/],
    ["--distribution poisson --out-of 50", /Give --distribution binomial/],
    ["--distribution binomial --dispersion 2", /give the trials/],
  ] as const) {
    const { status, err } = runsheet([...TWO_GROUPS, "--describe", ...flags.split(" ")]);
    assert.equal(status, 2);
    assert.match(err, cure);
  }
});

test("a dummy that is badly written is refused with an example", () => {
  const { status, err } = runsheet(["analyze", ...OATS, "--dummy", "variety"]);
  assert.equal(status, 2);
  assert.match(err, /kind when dose=0/);
});

test("every topic takes random sites, pooled terms and dummy treatments", () => {
  const rows = Array.from({ length: 54 }, (_, i) =>
    [
      `s${Math.floor(i / 18)}`,
      Math.floor(i / 9) % 2,
      i % 3,
      `k${Math.floor(i / 3) % 3}`,
      20 + ((i * i * 37) % 101) / 10,
    ].join(),
  );
  const data = ["site,block,dose,kind,y", ...rows].join("\n");
  const model = ["analyze", "-", "--response", "y", "--treatments", "site*dose*kind", "--blocks", "site:block"];
  const choices: [string[], RegExp][] = [
    [["--random", "site"], /REML leads because site is taken as random/],
    [["--pool", "site:kind"], /Pooled into the error: site × kind and site × dose × kind/],
    [["--dummy", "kind when dose=0"], /all levels of kind count as one treatment/],
    [["--random", "block"], /block is listed as random, to no effect/],
  ];
  for (const [flags, said] of choices) {
    const { status, out, err } = runsheet([...model, ...flags, "--show", "all", "--draws", "19"], data);
    assert.equal(status, 0, err);
    assert.match(out.replace(/\s+/g, " "), said);
  }
});

test("blocks get their adjustments, and kinds of fertilizer are compared in proportion to the dose", () => {
  const potatoes = runsheet([
    "analyze",
    exampleFile("yates-potatoes-partial-confounding"),
    "--show",
    "block-adjustments",
  ]);
  // Yates (1937), section 4f.
  assert.match(potatoes.out, /I +b +2\.4\n.*III +b +14\.5\n/s);
  // The kinds differ by 2 for each unit of dose, and the two plots of a treatment are 1 apart.
  const rows = [0, 1, 2].flatMap((dose) =>
    ["a", "b"].flatMap((kind, k) => [0, 1].map((plot) => [dose, kind, 2 * k * dose + plot].join())),
  );
  const args = ["analyze", "-", "--treatments", "dose*kind", "--dummy", "kind when dose=0", "--show", "quality"];
  const { out } = runsheet(args, ["dose,kind,y", ...rows].join("\n"));
  assert.match(out, /a +-1\.00\nb +1\.00\n.*Departures from proportion +0\.00 +1 +7 +1\.0000/s);
});
