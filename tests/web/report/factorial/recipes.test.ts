// The recipes of docs/factorial-analysis.md give what Yates (1937) says that they should.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { AnovaRow, Model } from "../../../../web/engine/engine.ts";
import { applyChange } from "../../../../web/project/changes.ts";
import { projectOf } from "../../../../web/project/project.ts";
import { componentsTopic } from "../../../../web/report/topics/factorial/components.ts";
import { contextFor, engine, exampleProject } from "../../support.ts";

const near = (found: number | null | undefined, expected: number) =>
  assert.ok(Math.abs((found ?? Number.NaN) - expected) < 1e-6, `${found} is not ${expected}`);

/** The plan with a response made from each run's numbers, and large differences between blocks. */
async function analysed(options: Record<string, string>, truth: (run: Record<string, number>) => number, more = {}) {
  const { runs, model } = await engine.call("plan", { kind: "factorial", options: { reps: "3", ...options } });
  const cells = (runs.columns[0]?.cells ?? []).map((_, row) => {
    const run = Object.fromEntries(runs.columns.map(({ name, cells }) => [name, Number(cells[row])]));
    return String(truth(run) + 7 * (run.block ?? 0) ** 2);
  });
  const whole: Model = { ...model, response: "y", ...more };
  return contextFor(projectOf({ columns: [...runs.columns, { name: "y", cells }] }, whole));
}

const noise = ({ run = 0 }: Record<string, number>) => (run * run) % 11;
const withinBlocks = (rows: readonly AnovaRow[]) => rows.filter(({ stratum, df }) => stratum === "units" && df > 0);

async function offerIn(project: Parameters<typeof contextFor>[0]) {
  const [section] = await componentsTopic.build(await contextFor(project));
  const [action] = section?.blocks.flatMap((block) => (block.kind === "actions" ? block.actions : [])) ?? [];
  return action && "change" in action ? action.change : undefined;
}

test("one button takes a single replicate of 3³ to table 58", async () => {
  const model = { treatments: "(D+S+N)^2", numeric: [] };
  const project = await exampleProject("yates-sugar-beet-3x3x3-single-replicate", { type: "model", model });
  const change = await offerIn(project);
  assert.ok(change);
  const rows = withinBlocks((await contextFor(applyChange(project, change))).overview.anova.rows);
  const total = (kind: RegExp) => rows.reduce((sum, { term, ss }) => sum + (kind.test(term.id) ? (ss ?? 0) : 0), 0);
  near(total(/^[DSN]$/), 301.1227778);
  near(total(/^I/), 51.41722222);
  near(total(/:/), 57.87416667);
  near(total(/residual/), 173.7791667);
  assert.equal(rows.at(-1)?.df, 15);
  assert.equal(await offerIn(applyChange(project, change)), undefined);
  assert.equal(await offerIn(await exampleProject("yates-oats-split-plot")), undefined);
});

test("with A‴ lost to blocks, A′/4 is the slope", async () => {
  const { call, fit } = await analysed({ levels: "A=0,1,2,3; B=2", confound: "A_2" }, ({ A = 0 }) => 3 * A);
  const { results } = await call("contrasts", { ...fit, term: "A", contrasts: "-1/4 -1/4 1/4 1/4; 1 -1 -1 1" });
  near(results[0]?.estimate, 3);
  near(results[1]?.estimate, 0);
});

test("a dummy time leaves five df, and blocks of four halve the information on time × lifting", async () => {
  const options = { levels: "N=0,1; time=1,2; lifting=1,2", confound: "N*time*lifting" };
  const { overview } = await analysed(options, noise, { dummies: [{ factor: "time", when: "N", level: "0" }] });
  assert.deepEqual(
    withinBlocks(overview.anova.rows).map(({ term, df, efficiency }) => [term.id, df, efficiency?.toFixed(6)].join()),
    [
      ...["N", "time", "lifting", "N:lifting"].map((term) => `${term},1,1.000000`),
      "time:lifting,1,0.500000",
      "residual,13,",
    ],
  );
});

test("double dose, curvature and time keep 2/3 of the information on their interactions with lifting", async () => {
  const levels = "early=0,1; late=0,1; lifting=1,2";
  const { call, fit, overview } = await analysed(
    { levels, confound: "early*lifting; late*lifting; early*late*lifting" },
    noise,
  );
  const error = overview.anova.rows.at(-1)?.ms ?? 0;
  for (const weights of [
    [-1, 0, 0, 1],
    [1, -1, -1, 1],
    [0, -1, 1, 0],
  ]) {
    const squares = 2 * weights.reduce((sum, weight) => sum + weight * weight, 0);
    for (const [sign, information] of [
      [1, 1],
      [-1, 2 / 3],
    ] as const) {
      const contrasts = weights.flatMap((weight) => [weight, sign * weight]).join(" ");
      const [found] = (await call("contrasts", { ...fit, term: "early:late:lifting", contrasts })).results;
      near((error * squares) / 3 / (found?.se ?? 0) ** 2, information);
    }
  }
});
