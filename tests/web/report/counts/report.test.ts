// Counts, proportions and grades, from the flags to the words of the report.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Refusal } from "../../../../web/engine/engine.ts";
import { examples } from "../../../../web/examples/catalogue.ts";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { MEASURED } from "../../../../web/project/distribution.ts";
import { chapterSections } from "../../../../web/report/chapter.ts";
import { builtSections } from "../../../../web/report/standing.ts";
import { applicable } from "../../../../web/report/topic.ts";
import { analysisTopics } from "../../../../web/report/topics/list.ts";
import {
  actionIn,
  contextFor,
  edited,
  exampleFile,
  exampleProject,
  jsonOf,
  pasted,
  pathOf,
  reloaded,
  runsheet,
  textOf,
} from "../../support.ts";

const { analyze } = await import(pathOf("lib/index.js"));
const wordsOf = async (project, topic) => (await textOf(project, topic)).replace(/\s+/g, " ");
const as = (distribution) => ({ type: "model", model: { distribution: { ...MEASURED, ...distribution } } });

test("a proportion is told by its means and an odds ratio, and Methods names the model", async () => {
  const project = await exampleProject("made-up-germination");
  // R: glm(cbind(germinated, sown - germinated) ~ factor(shelf) + treatment, quasibinomial), and emmeans.
  assert.match(
    await wordsOf(project, "conclusion"),
    /scarified \(0\.730\).* untreated \(0\.289\).* odds ratio of 6\.7 /,
  );
  assert.match(await wordsOf(project, "methods"), /binomial errors and a logit link/);
});

test("a mean of 0 has a limit and letters, and a ratio to it has a least size", async () => {
  const project = await exampleProject("made-up-aphids");
  const none = (await jsonOf(project, "means")).means.find(({ level }) => level === "systemic");
  assert.deepEqual([none.mean, none.se, none.lower, none.letters], [0, null, 0, "c"]);
  assert.ok(none.upper > 0);
  assert.match(await wordsOf(project, "conclusion"), /by a factor of at least \d/);
});

test("a combination with only zeros does not take the means of its levels to 0", async () => {
  const resultOf = (dead) =>
    analyze(
      dead.flatMap((count, i) =>
        [count, count].map((y, rep) => ({ strain: "RS"[i % 2], dose: i >> 1, y: y && y + 2 * rep })),
      ),
      { response: "y", treatments: "strain*dose", distribution: "poisson", term: "strain" },
    );
  const meansOf = ({ means }) => means.filter(({ term }) => term === "strain").map(({ mean }) => mean.toFixed(4));
  // With no deaths at dose 0, the geometric means of the other doses: √(4 × 9) and √(9 × 25).
  const control = await resultOf([0, 0, 3, 8, 8, 24]);
  assert.deepEqual(meansOf(control), ["6.0000", "15.0000"]);
  assert.equal(control.claims.told.find(({ term }) => term === "strain").support, "clear");
  // With one empty cell, each strain's share, 13 and 37 of 50, of the geometric mean of the doses' totals.
  const shares = [13, 37].map((total) => ((total / 50) * Math.cbrt(3 * 13 * 34)).toFixed(4));
  assert.deepEqual(meansOf(await resultOf([0, 2, 3, 8, 8, 24])), shares);
});

test("the textbook's analysis is one click away, and so is the way back, through a rename and a reload", async () => {
  for (const [id, from, scale] of [
    ["made-up-germination", "sown", "arcsin √(germinated/seeds)"],
    ["made-up-blight-grades", "blight", "seeds"],
  ]) {
    const project = await edited(await exampleProject(id), { type: "rename_column", from, to: "seeds" });
    const { textbook: beside } = await jsonOf(project, "textbook");
    const textbook = await reloaded(await edited(project, await actionIn(project, "checks", /textbook/)));
    const { overview } = await contextFor(textbook);
    assert.equal(overview.response, scale);
    assert.equal(overview.anova.rows.find(({ p }) => p !== null).p, beside[0].textbook_p);
    const back = await edited(textbook, await actionIn(textbook, "checks", /Analyse it as/));
    assert.deepEqual((await contextFor(back)).overview.anova, (await contextFor(project)).overview.anova);
  }
});

test("the check that offers the model of counts leads to it", async () => {
  const project = await edited(await exampleProject("made-up-aphids"), as({}));
  const counted = await edited(project, await actionIn(project, "checks", /as counts/));
  assert.equal((await contextFor(counted)).overview.distribution.kind, "poisson");
});

test("with typed treatments, a count beside unequal totals draws a warning whose cure is the proportion", async () => {
  const project = await edited(await exampleProject("made-up-germination"), as({}));
  const { findings } = await jsonOf(project, "checks");
  assert.equal(findings.find(({ kind }) => kind === "other_distribution").level, "warning");
  const cured = await edited(project, await actionIn(project, "checks", /as a proportion/));
  assert.equal((await contextFor(cured)).overview.measured, "germinated/sown");
});

test("a response of yes and no stands among all the responses", async () => {
  const rows = Array.from(
    { length: 24 },
    (_, i) => `${"ab"[i % 2]},${(20 + 3 * Math.sin(i)).toFixed(1)},${i % 3 ? "yes" : "no"}`,
  );
  const { responses } = await jsonOf(await pasted(["treatment,height,survived", ...rows].join("\n")), "responses");
  assert.deepEqual([...new Set(responses.map(({ response }) => response))], ["height", "survived"]);
});

test("one response's distribution is not another's", async () => {
  const csv = "trt,larvae,height\na,1,20.5\na,3,22.1\na,2,21.4\nb,8,25.2\nb,13,24.9\nb,7,26.3";
  const counted = await edited(await pasted(csv), { type: "show", column: "larvae" }, as({ kind: "poisson" }));
  const project = await edited(counted, { type: "show", column: "height" });
  assert.equal((await contextFor(project)).overview.distribution, null);
  const { responses } = await jsonOf(project, "responses");
  const rows = responses.filter(({ term }) => term === "trt");
  assert.deepEqual(
    rows.map(({ response, deviance }) => [response, deviance !== null]),
    [
      ["larvae", true],
      ["height", false],
    ],
  );
});

test("matched pairs of yes and no get McNemar's exact P, to the accuracy of the draws", async () => {
  const pairs = [
    ...Array(9).fill([0, 1]),
    ...Array(2).fill([1, 0]),
    ...Array(5).fill([1, 1]),
    ...Array(4).fill([0, 0]),
  ];
  const runs = pairs.flatMap((both, pair) => both.map((cured, i) => ({ pair, drug: "AB"[i], cured })));
  const result = await analyze(runs, {
    response: "cured",
    treatments: "drug",
    blocks: "pair",
    distribution: "binomial",
  });
  // Twice the chance of 2 or fewer in 11.
  assert.ok(Math.abs(result.anova[0].p - (2 * 67) / 2048) < 0.008, String(result.anova[0].p));
  assert.equal(result.claims.told[0].p, result.anova[0].p);
  assert.deepEqual(
    result.means.map(({ mean }) => mean.toFixed(2)),
    ["0.35", "0.70"],
  );
});

test("one count for each group has no test until the dispersion is taken as 1", async () => {
  const project = await pasted("group,dead,alive\ncontrol,10,30\ntreated,28,12");
  assert.equal((await jsonOf(project, "anova")).anova[0].p, null);
  const [row] = (await jsonOf(await edited(project, await actionIn(project, "anova", /as 1/)), "anova")).anova;
  // The likelihood-ratio chi-square of the 2 × 2 table.
  const g = 2 * (30 * Math.log(30 / 21) + 10 * Math.log(10 / 19) + 12 * Math.log(12 / 21) + 28 * Math.log(28 / 19));
  assert.ok(Math.abs(row.deviance - g) < 1e-6 && row.p < 0.0001 && row.error_df === null);
});

test("grades in a split plot are refused, with the mean scores as the cure", async () => {
  const project = await edited(await exampleProject("made-up-weeds-split-plot"), as({ kind: "ordinal" }));
  await assert.rejects(contextFor(project), /more errors than one.*mean scores/s);
});

test("in every design of the gallery, counts and proportions get a whole report or a refusal", async () => {
  let reported = 0;
  for (const [at, { id }] of examples.entries()) {
    const measured = await exampleProject(id);
    const { table, model } = await contextFor(measured);
    const column = table.columns.findIndex(({ name }) => name === model.response);
    const values = table.columns[column].cells.map(Number);
    if (model.distribution.kind !== "normal" || model.replication || model.error || values.length > 100) continue;
    const [low, high] = [Math.min(...values), Math.max(...values)];
    // From none to all of twelve, with the lowest fifth at none.
    const cells = values.map((value) => [String(Math.max(0, Math.round((15 * (value - low)) / (high - low)) - 3))]);
    const kind = [{ kind: "poisson" }, { kind: "binomial", out_of: "12" }, { kind: "negative_binomial" }][at % 3];
    const project = await edited(measured, { type: "cells", row: 0, column, cells }, as(kind));
    const context = await contextFor(project).catch((fault) => {
      assert.ok(fault instanceof Refusal && /did not converge/.test(fault.message), `${id}: ${fault}`);
    });
    if (!context) continue;
    const sections = await chapterSections(context);
    for (const topic of await applicable(analysisTopics, context))
      sections.push(...(await builtSections(topic, context)));
    assert.doesNotMatch(sectionsAsText(sections), /NaN|undefined|Infinity|no fault in your data|from a fit by/, id);
    reported++;
  }
  assert.ok(reported > 45, String(reported));
});

test("counts that are written as 29.0 are offered their own model, as those written as 29 are", () => {
  const whole = readFileSync(exampleFile("made-up-aphids"), "utf8");
  const kindsIn = (data: string) =>
    JSON.parse(runsheet(["analyze", "-", "--json"], data).out).findings.map(({ kind }: { kind: string }) => kind);
  const offers = (data: string) => /Analyse them as counts/.test(runsheet(["analyze", "-"], data).out);
  const pointed = whole.replace(/(\d)$/gm, "$1.0");
  assert.deepEqual([offers(whole), offers(pointed)], [true, true]);
  assert.deepEqual(kindsIn(pointed), kindsIn(whole));
});
