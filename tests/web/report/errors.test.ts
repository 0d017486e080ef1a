// Repeated measures, unequal variances, fields and series, from the flags to the words of the report.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { rScript } from "../../../web/export/r-script.ts";
import {
  actionIn,
  contextFor,
  edited,
  exampleFile,
  exampleProject,
  jsonOf,
  pasted,
  reloaded,
  renamed,
  runsheet,
  textOf,
} from "../support.ts";

const [LAMBS, MICE, WHEAT, MAIZE] = ["lambs-repeated", "enzyme-unequal", "wheat-patchy-field", "maize-series"].map(
  (id) => `made-up-${id}`,
);
const csvOf = (id) => readFileSync(exampleFile(id), "utf8");
const wordsOf = async (project, topic) => (await textOf(project, topic)).replace(/\s+/g, " ");
const taking = async (project, topic, label) => edited(project, await actionIn(project, topic, label));
const testsOf = async (project) => (await contextFor(project)).overview.anova.rows.map(({ f, p }) => [f, p]);
const printed = (id, ...flags) => JSON.parse(runsheet(["analyze", exampleFile(id), ...flags, "--json"]).out);

/** 400 entries sown once and two checks in each of 20 blocks. Entry 7 is far the best. */
const augmented = [
  "block,entry,yield",
  ...Array.from({ length: 440 }, (_, i) => {
    const [block, plot] = [Math.floor(i / 22), i % 22];
    const entry = plot < 2 ? `C${plot}` : `N${20 * block + plot - 2}`;
    return `${block + 1},${entry},${50 + block + ((i * i * 7) % 23) / 10 + (entry === "N7" ? 30 : 0)}`;
  }),
].join("\n");

test("pasted weighings are corrected by default, and the textbook's table is one click away", async () => {
  const project = await pasted(csvOf(LAMBS));
  // R: car::Anova gives 0.000507 uncorrected, and 0.0196 with an epsilon of 0.35.
  assert.match(await wordsOf(project, "anova"), /diet × week 8 .* 4\.18 0\.0005 0\.35 0\.0196/);
  assert.match(await wordsOf(project, "methods"), /corrected by Greenhouse and Geisser's ε, which was 0\.35/);
  assert.match(await wordsOf(project, "working"), /textbook's analysis, with independent and equal errors/);
  const textbook = await taking(project, "errors", /textbook's errors/);
  assert.match(await wordsOf(textbook, "anova"), /diet × week 8 .* 4\.18 0\.0005 Residual/);
});

test("a lost weighing takes the fit to REML, with a covariance that the subjects allow", async () => {
  const project = await edited(await pasted(csvOf(LAMBS)), { type: "exclude", rows: [4] });
  assert.equal((await jsonOf(project, "errors")).covariance, "unstructured");
  const falling = await taking(project, "covariances", /fall with time/);
  assert.match(await wordsOf(falling, "errors"), /The correlation is 0\.9\d+ at a distance of 2 in week/);
});

test("the errors of each example survive a rename and a reload", async () => {
  const baseline = await taking(await exampleProject(LAMBS), "profiles", /as a baseline/);
  const own = await taking(await exampleProject(MAIZE), "checks", /its own variance/);
  for (const [project, column] of [
    [baseline, "week"],
    [own, "site"],
    [await exampleProject(WHEAT), "row"],
  ]) {
    assert.ok((await contextFor(project)).has("covariance"));
    assert.deepEqual(
      await testsOf(await reloaded(await renamed(project, column, "a new name"))),
      await testsOf(project),
    );
    assert.match(await rScript(await contextFor(project)), /fit <- fit_reml/);
  }
});

test("deleting a column of places takes the field out of the model", async () => {
  const project = await edited(await exampleProject(WHEAT), { type: "delete_columns", names: ["col"] });
  assert.deepEqual((await contextFor(project)).model.spatial, []);
});

test("the field is the experiment's, and a variance for each level is one response's", async () => {
  const cells = csvOf(WHEAT)
    .trim()
    .split("\n")
    .slice(1)
    .map((_, i) => `${(i * i) % 17}`);
  const project = await edited(
    await exampleProject(WHEAT),
    { type: "model", model: { variance_by: "rep" } },
    { type: "add_column", name: "height", cells },
    { type: "response", name: "height" },
  );
  const { model } = await contextFor(project);
  assert.deepEqual([model.spatial, model.variance_by], [["row", "col"], ""]);
});

test("the cure for small, noisy groups reaches the means", async () => {
  const cured = await taking(await pasted(csvOf(MICE)), "checks", /its own variance/);
  const results = csvOf(MICE)
    .match(/(?<=control,).*/g)
    .map(Number);
  const mean = results.reduce((sum, each) => sum + each) / 20;
  const se = Math.sqrt(results.reduce((sum, each) => sum + (each - mean) ** 2, 0) / 19 / 20);
  const [control] = (await jsonOf(cured, "means")).means;
  assert.ok(Math.abs(control.se / se - 1) < 1e-6);
  assert.equal(control.df, 19);
});

test("a summary for each subject is analysed on the subjects' df", () => {
  const { subject_summary } = printed(LAMBS, "--subject-summary", "change");
  assert.deepEqual(
    subject_summary.anova.map(({ term, df }) => [term, df]),
    [
      ["diet", 2],
      ["residual", 15],
    ],
  );
  // The first lamb's weights are in the first five rows.
  const weights = csvOf(LAMBS).match(/(?<=L01,.*,\d,).*/g);
  assert.equal(Number(subject_summary.table.columns.at(-1).cells[0]), Number((weights[4] - weights[0]).toFixed(1)));
});

test("a flag that has nothing to act on is refused", () => {
  for (const [flags, cause] of [
    [["--covariance", "power"], /needs the column of the times/],
    [["--spatial-model", "ar1"], /Give --spatial too/],
    [["--spatial", "row"], /needs two columns/],
    [["--variance-by", "varity"], /Did you mean "variety"/],
  ]) {
    const { status, err } = runsheet(["analyze", exampleFile(WHEAT), ...flags]);
    assert.equal(status, 2);
    assert.match(err, cause);
  }
});

test("hundreds of entries are ranked against their checks, in place of letters", async () => {
  const project = await pasted(augmented);
  const { means, checks, average_sed } = await jsonOf(project, "means");
  assert.deepEqual([means.length, checks, means.find(({ rank }) => rank === 1).level], [402, ["C0", "C1"], "N7"]);
  assert.ok(average_sed > 0 && means.every(({ se, letters }) => se > 0 && letters === ""));
  assert.match(
    await wordsOf(project, "means"),
    /1 N7 .* checks, C0 and C1, which are marked.*SE of a difference \(average\)/,
  );
  const lowest = await edited(project, { type: "setting", key: "lowest-first", value: true });
  assert.equal((await jsonOf(lowest, "means")).means.find(({ level }) => level === "N7").rank, 402);
});

test("entries that some sites lack make the sites random, and are still ranked", async () => {
  const lines = csvOf(MAIZE)
    .split("\n")
    .filter((line) => !/^Coast,\d,H01|^Hills,\d,H02/.test(line));
  const project = await pasted(lines.join("\n"));
  assert.deepEqual((await contextFor(project)).model.random, ["site"]);
  const { heritability, entries } = (await jsonOf(project, "selection")).selection;
  assert.ok(heritability > 0 && heritability < 1 && entries.every(({ mean, predicted }) => mean > 0 && predicted > 0));
  assert.match(await wordsOf(project, "stability"), /2 combinations of hybrid and site have no mean/);
});
