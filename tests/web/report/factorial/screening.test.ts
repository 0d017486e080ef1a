// Daniel's aids to screening. Figures with no page of his are from tests/reference/screening.R.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Model, Table } from "../../../../web/engine/engine.ts";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { plainModel } from "../../../../web/project/design.ts";
import { type Project, projectOf } from "../../../../web/project/project.ts";
import type { AnalysisTopic } from "../../../../web/report/analysis.ts";
import { choosing } from "../../../../web/report/blocks/screening.ts";
import { residualTestsTopic } from "../../../../web/report/topics/checks/residual-tests.ts";
import { residualsTopic } from "../../../../web/report/topics/checks/residuals.ts";
import { aliasesTopic } from "../../../../web/report/topics/factorial/aliases.ts";
import { screeningTopic } from "../../../../web/report/topics/factorial/screening.ts";
import { equationTopic } from "../../../../web/report/topics/surface/equation.ts";
import { contextFor, engine, exampleProject } from "../../support.ts";

const near = (found: number | null | undefined, expected: number) =>
  assert.ok(Math.abs((found ?? Number.NaN) - expected) < 1e-7, `${found} is not ${expected}`);
const fitting = (treatments: string, blocks = ""): Change => ({ type: "model", model: { treatments, blocks } });
const setting = (key: string, value: string): Change => ({ type: "setting", key, value });
const shown = async (topic: AnalysisTopic, project: Project) =>
  sectionsAsText(await topic.build(await contextFor(project))).replace(/\s+/g, " ");

const LETTERS = [..."ABCDEFGHIJK"];
const sign = (run: number, factor: number) => (run < 11 && "++-+++---+-"[(factor + 11 - run) % 11] === "+" ? 1 : -1);
const RUNS = [...Array(12).keys()];
const NOISE = [0.3, -0.9, 0.8, -0.4, -0.5, 0.9, -0.2, 0.1, -0.7, 0.6, 0.2, -0.5];

/** Plackett and Burman's twelve runs. */
const twelveRuns = (response: (run: number) => number): Table => ({
  columns: [
    ...LETTERS.map((name, factor) => ({ name, cells: RUNS.map((run) => String(sign(run, factor))) })),
    { name: "y", cells: RUNS.map((run) => (100 + response(run)).toFixed(2)) },
  ],
});
const twelve = twelveRuns((run) => 5 * sign(run, 0) + 5 * sign(run, 1) * sign(run, 2) - (NOISE[run] ?? 0));
const modelOf = (treatments: string, rest: Partial<Model> = {}): Model => ({
  ...plainModel,
  response: "y",
  treatments,
  ...rest,
});

test("successive fits of the drill data reach Daniel's equation, and adopting it gives that fit", async () => {
  const project = await exampleProject("daniel-drill-2x2x2x2", fitting("A*B*C*D"));
  const context = await contextFor(project);
  const fits = (await context.call("successive_fits", { model: context.model }))[0]?.fits ?? [];
  assert.deepEqual(
    fits.slice(0, 5).map(({ term }) => term.id),
    ["C", "B", "D", "C:D", "B:C"],
  );
  // Section 6.2: R² = 0.948, and a mean square of 1.35 on 10 df.
  const fifth = fits[4] ?? assert.fail();
  near(fifth.r_squared, 0.9484966561);
  near(fifth.sd ** 2, 1.3529125);
  assert.equal(fifth.df, 10);
  const { call, model } = await contextFor(applyChange(project, choosing(context, fifth.treatments)));
  near((await call("fit_summary", { model })).r_squared, 0.9484966561);
  assert.match(await shown(screeningTopic, project), /Successive fits.* BC 0\.948 1\.16\d* 10 /);
});

test("successive fits set the blocks aside", async () => {
  const { call, model } = await contextFor(
    await exampleProject("daniel-penicillin-2to5-blocks", fitting("A*B*C*D*E", "week")),
  );
  const fourth = (await call("successive_fits", { model }))[0]?.fits[3];
  near(fourth?.r_squared, 0.822659757);
  near(fourth?.sd, 17.180042088);
});

test("Yates's algorithm on the absolute residuals gives all 31 contrasts", async () => {
  const project = await exampleProject(
    "daniel-penicillin-2to5-blocks",
    fitting("A+C+E+C:E"),
    setting("chosen-from", "A*B*C*D*E"),
  );
  const { call, fit } = await contextFor(project);
  const { sizes } = await call("residual_tests", { ...fit, candidates: "A*B*C*D*E" });
  assert.equal(sizes.length, 31);
  const expected = { E: 8.3203125, "A:B": -1.7421875, "B:C:D": 3.5703125, "A:B:C:D:E": 0.2421875 };
  for (const [word, effect] of Object.entries(expected))
    near(sizes.find(({ term }) => term.id === word)?.effect, effect);
  assert.match(await shown(residualTestsTopic, project), /with interactions.* B × C × D \S+ \S+ 3\.6 /);
});

const interactionIn = async (table: Table, try_cures: boolean) =>
  (await engine.call("review", { model: modelOf(LETTERS.join("+")), options: { try_cures } }, table)).findings.find(
    ({ kind }) => kind === "omitted_interaction",
  );

test("in twelve runs an interaction is found beside a main effect as large, which it had hidden", async () => {
  const finding = await interactionIn(twelve, true);
  assert.match(plainText(finding?.message ?? ""), /B depends on C.*once that has A too/);
  // R's P for B:C after A. It is one of 55 pairs beside one of 11 main effects, at a quarter of the level.
  near(1e3 * (finding?.p ?? 1), 1e3 * 9.601706695e-10 * 55 * 11 * 4);
  assert.equal(finding?.cures[0]?.model.treatments, "A+B*C");
});

test("that search names the right pair, and seldom names one where there is none", async () => {
  let state = 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  let [right, wrong] = [0, 0];
  for (let trial = 0; trial < 200; trial++) {
    const main = (run: number) => 5 * sign(run, trial % 11) + normal();
    const found = await interactionIn(
      twelveRuns((run) => main(run) + 5 * sign(run, 1) * sign(run, 2)),
      false,
    );
    right += Number(found?.terms[0]?.id === "B:C");
    wrong += Number((await interactionIn(twelveRuns(main), false)) !== undefined);
  }
  assert.ok(right >= 180 && wrong <= 20, `${right} found, and ${wrong} false, in 200`);
});

async function weightsOf(model: Model, omitted: string) {
  const { rows, notes } = await engine.call("alias_matrix", { model, omitted }, twelve);
  const weight = (row: string, column: string) =>
    (rows.find(({ term }) => term.id === row) ?? assert.fail(row)).aliases.find(({ term }) => term.id === column)
      ?.weight ?? 0;
  return { weight, notes };
}

test("the alias matrix takes a fitted interaction against the rest, and against three-factor ones", async () => {
  const { weight } = await weightsOf(modelOf("A+B+C+D+A:B"), "");
  near(weight("A", "A:C"), 0);
  near(weight("A", "B:C:D"), -1 / 3);
  near(weight("C", "A:D"), 8 / 21);
  near(weight("A:B", "C:D"), -3 / 7);
  near(weight("A:B", "A:B:C"), -1 / 7);
  // With a run lost, and with margins that the formula only implies.
  const lost = await weightsOf(modelOf("C+A:B", { excluded: [0] }), "A*B*C");
  near(lost.weight("A", "B:C"), -0.24444444444);
  near(lost.weight("A:B", "A:B:C"), 0.06666666667);
});

test("a fitted term that the runs cannot separate counts as left out", async () => {
  const { weight, notes } = await weightsOf(modelOf(`${LETTERS.join("+")}+B:C`), "A:B");
  near(weight("A", "B:C"), -1 / 3);
  assert.match(plainText(notes), /cannot separate B × C/);
});

test("the page shows that matrix, and keeps its fields when a formula is wrong", async () => {
  const project = projectOf(twelve, modelOf(LETTERS.join("+")));
  const asking = (formula: string) => shown(aliasesTopic, applyChange(project, setting("alias-fitted", formula)));
  assert.match(await asking("A+B+C+D+A:B"), /any model.* AB − 0\.43 CD − 0\.43 ACD \+ 0\.43 BCD/);
  assert.match(await asking("A+Z"), /any model Warning:.*"Z"/);
});

test("the residuals of a nearly saturated fit come with a warning", async () => {
  const fitted = (count: number) => {
    const numeric = LETTERS.slice(0, count);
    return projectOf(twelve, modelOf(numeric.join("+"), { numeric }));
  };
  for (const topic of [residualsTopic, equationTopic]) {
    assert.match(await shown(topic, fitted(9)), /nearly saturated: its 12 residuals share only 2 degrees of freedom/);
    assert.doesNotMatch(await shown(topic, fitted(4)), /nearly saturated/);
  }
});

test("the plastic's three stages each get a normal plot, with Daniel's variance", async () => {
  const plastic = await exampleProject("daniel-plastic-batches-nested");
  const cells = plastic.sheet.runs.map((_, row) => (row < 84 ? String((Math.floor(row / 4) % 3) + 1) : "4"));
  const project = [{ type: "add_column", name: "stage", cells } as const, setting("subsets", "stage")].reduce<Project>(
    applyChange,
    plastic,
  );
  const { call, fit } = await contextFor(project);
  const subsets = await call("residual_subsets", { ...fit, column: "stage" });
  // Section 16.2: the mean squares within batches, each on 21 df.
  for (const [stage, variance] of [58.14285714, 9.321428571, 5.916666667].entries()) {
    const { sd, df, normal_score } = subsets[stage] ?? assert.fail();
    near(sd ** 2, variance);
    near(df, 21);
    near(Math.max(...normal_score.filter(Number.isFinite)), 2.011735867); // qnorm((28 - 3/8) / 28.25)
  }
  assert.match(await shown(residualsTopic, project), / 1 7\.6\d* 21 2 3\.0\d* 21 .*Chart: stage = 3/);
  await assert.rejects(call("residual_subsets", { ...fit, column: "batch" }), /22 values, and at most 12/);
});
