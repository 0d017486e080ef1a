import assert from "node:assert/strict";
import { test } from "node:test";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { takeIn } from "../../../../web/project/intake.ts";
import { projectOf } from "../../../../web/project/project.ts";
import { residualTableTopic } from "../../../../web/report/topics/checks/residual-table.ts";
import { residualsTopic } from "../../../../web/report/topics/checks/residuals.ts";
import { contextFor, engine, exampleProject, jsonOf, textOf } from "../../support.ts";
import { crossed, modelled, tablesOf } from "../claims/support.ts";

async function badValueMessage(treatments: string) {
  const { sheet } = await exampleProject("daniel-artificial-bad-value-2x2x2");
  const { call, fit } = await contextFor(projectOf(sheet, { response: "y", treatments }));
  return plainText((await call("review", fit)).findings[0]?.message ?? "");
}

test("a bad value's finding counts the contrasts that share its signs, and prices its loss", async () => {
  // Daniel's 2³: AB, AC, BC and ABC are -50, -50, 50 and 50, the signs of run a.
  assert.match(await badValueMessage("A+B+C"), /Of the 4 contrasts left as error, 4 have.*by 25% on average/);
  assert.match(await badValueMessage("(A+B+C)^2"), /by 100% on average/);
  assert.match(await badValueMessage("A*B*C"), /no degree of freedom to spare/);
});

test("plots of pure noise are seeded, differ, and obey the design", async () => {
  const context = await contextFor(await exampleProject("daniel-oats-8x5-rcbd"));
  const plots = await context.call("noise_plots", context.fit);
  const again = await contextFor(await exampleProject("daniel-oats-8x5-rcbd"));
  assert.deepEqual(await again.call("noise_plots", again.fit), plots);
  assert.ok(Math.abs((plots.scores[0] ?? 0) + 2.241403) < 1e-6, "the lowest of 40 stands at 1.25%");
  assert.ok(Math.abs((plots.observed.at(-1) ?? 0) - 74.925 / Math.sqrt(37433.3 / 40)) < 1e-8);
  assert.equal(new Set(plots.simulated.map((sample) => sample[0])).size, 5);
  for (const sample of plots.simulated) {
    assert.deepEqual(
      sample,
      sample.toSorted((a, b) => a - b),
    );
    assert.ok(Math.abs(sample.reduce((sum, value) => sum + value)) < 1e-9);
    assert.ok(Math.abs(sample.reduce((sum, value) => sum + value * value, 0) - 40) < 1e-9);
  }
  assert.match(sectionsAsText(await residualsTopic.build(context)), /Pure noise 5/);
});

test("large residuals that lie in one column of a big table are traced to it", async () => {
  // Of 20 rows and 10 columns, the first 12 rows are 9 up or down in column c3.
  const lines = ["entry,site,y"];
  for (let i = 0; i < 20; i++) {
    for (let j = 0; j < 10; j++) lines.push(`r${i},c${j},${20 + i + j + (j === 3 && i < 12 ? 9 * (-1) ** i : 0)}`);
  }
  const { project } = await takeIn(engine, new TextEncoder().encode(lines.join("\n")));
  const context = await contextFor(projectOf(project.sheet, { response: "y", treatments: "entry+site", blocks: "" }));
  const { large, factors } = await context.call("residual_clusters", context.fit);
  // Twelve are too few to test 20 rows. Among the columns, (10.8² + 9 × 1.2²) / (1.2 × 0.94).
  assert.deepEqual(
    [large, factors.map(({ factor, level, count, df }) => [factor, level, count, df])],
    [12, [["site", "c3", 12, 9]]],
  );
  assert.ok(Math.abs((factors[0]?.chi_square ?? 0) - 129.6 / 1.128) < 1e-9);
  assert.match(sectionsAsText(await residualTableTopic.build(context)), /12 starred residuals cluster by site/);

  const small = await contextFor(await exampleProject("daniel-oats-8x5-rcbd"));
  assert.deepEqual((await small.call("residual_clusters", small.fit)).factors, []);
});

test("whether large residuals cluster is judged at the user's level", async () => {
  // Of 12 wild values, 5 are in one of 10 columns: (3.8² + 7 × 0.2² + 2 × 1.2²) / (1.2 × 0.94) = 15.6, so P = 0.076.
  const wild = [3, 3, 3, 3, 3, 0, 1, 2, 4, 5, 6, 7];
  const levels = (letter: string, length: number) => Array.from({ length }, (_, i) => letter + i);
  const csv = crossed(
    { entry: levels("r", 20), site: levels("c", 10) },
    1,
    ([i = 0, j = 0]) => 20 + i + j + (wild[i] === j ? 9 * (-1) ** i : 0),
  );
  const wordsAt = async (confidence: number) =>
    (await textOf(await modelled(csv, { treatments: "entry+site" }, { confidence }), "residual-table")).replace(
      /\s+/g,
      " ",
    );
  assert.match(await wordsAt(90), /12 starred residuals cluster by site \(chi-square 15\.6\d* on 9 df, P = 0\.076/);
  assert.doesNotMatch(await wordsAt(95), /residuals cluster by site/);
});

test("the JSON of the residual tests has the figures of their tables, also once terms were chosen", async () => {
  const project = await exampleProject("daniel-drill-2x2x2x2", {
    type: "setting",
    key: "chosen-from",
    value: "A*B*C*D",
  });
  const { largest_residual: largest, nonadditivity } = await jsonOf(project, "residual-tests");
  const [ofLargest, ofTukey] = await tablesOf(project, "residual-tests");
  const shown = ({ rows }, label: string) => rows.find(({ cells }) => plainText(cells[0]) === label).cells[1].value;
  assert.deepEqual(
    [largest.t, largest.p, nonadditivity.f, nonadditivity.p],
    [shown(ofLargest, "t"), shown(ofLargest, "P, allowing for the search"), shown(ofTukey, "F"), shown(ofTukey, "P")],
  );
  // R's rstudent(lm(advance ~ A + B + C + D)).
  assert.deepEqual([largest.rows, largest.t.toFixed(2)], [[16], "4.50"]);
});
