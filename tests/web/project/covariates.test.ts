// Covariates on another scale, and covariates that repeat each other. The data are made up.
import assert from "node:assert/strict";
import { test } from "node:test";
import { rScript } from "../../../web/export/r-script.ts";
import type { Project } from "../../../web/project/project.ts";
import { resolve, stating } from "../../../web/project/resolve.ts";
import { testsOf } from "../../../web/report/analysis.ts";
import { contextFor, edited, engine, pasted, reloaded, runsheet, textOf } from "../support.ts";

const lines = (rows: string) => rows.split(/\s+/).join("\n");

const TRIAL =
  lines(`Arm,Baseline,Final placebo,78.2,70.7 placebo,43.7,41.9 placebo,35.7,36.7 placebo,38.3,41.9 placebo,19.1,19.1
  placebo,8.6,9.5 placebo,6.5,7.5 low,10.3,7.9 low,18.4,15.7 low,15.2,14.8 low,24.8,21.9 low,11.2,9.9
  low,40.9,32.9 low,8.2,7 high,2.8,2 high,16.1,15.2 high,35.2,21.7 high,39.1,26.7 high,20.6,14.5 high,16.7,10.9
  high,10.7,6.9`);

const WEIGHED =
  lines(`trt,block,x1,x2,y A,b1,57.9,127.6476,5.83 B,b1,46.9,103.3968,6.1 C,b1,67,147.7097,9.36 D,b1,42.1,92.8146,6.16
  E,b1,53.5,117.9473,9.35 A,b2,27.3,60.1862,4.06 B,b2,48.4,106.7037,6.93 C,b2,61.3,135.1434,9.95
  D,b2,45.4,100.0899,6.72 E,b2,41,90.3895,9.47 A,b3,57.3,126.3249,6.59 B,b3,41.9,92.3737,5.36
  C,b3,52.7,116.1836,7.55 D,b3,32.6,71.8707,7.21 E,b3,35.9,79.146,8.14 A,b4,45.5,100.3103,6.14
  B,b4,39.6,87.3031,5.61 C,b4,63.6,140.214,9.01 D,b4,59.2,130.5137,11.14 E,b4,42.1,92.8146,9.11`);

// R: anova(lm(log(Final) ~ log(Baseline) + Arm)).
const ARM_F = 26.50399;

const analysed = (data: string, flags: string) =>
  JSON.parse(runsheet(["analyze", "-", "--json", ...flags.split(" ")], data).out);

async function onLogs(): Promise<Project> {
  const scale = { kind: "log", shift: 0, power: 1, whole: 1 } as const;
  const trial = await edited(
    await pasted(TRIAL),
    { type: "show", column: "Final" },
    { type: "role", column: "Baseline", role: "covariate" },
    { type: "model", model: { scale } },
  );
  return edited(trial, stating(await resolve(engine, trial), { treatments: "Arm+log(Baseline)" }));
}

const termsOf = async (project: Project) => (await contextFor(project)).overview.terms.map(({ name }) => name.id);

test("the log of a column gives the tests and the means that a column of its logs does", () => {
  const made = analysed(TRIAL, "--response Final --scale log --treatments Arm+log(Baseline)");
  const logs = TRIAL.replace(/^(\w+),([\d.]+)/gm, (_, arm, value) => `${arm},${Math.log(Number(value))}`);
  const given = analysed(logs, "--response Final --scale log --treatments Arm --covariates Baseline");
  assert.ok(Math.abs(made.anova[0].f - ARM_F) < 1e-5);
  assert.deepEqual([made.anova[1].term, made.model.covariates], ["log(Baseline)", ["Baseline"]]);
  assert.equal(made.means.length, 3);
  for (const [i, { mean, se }] of given.means.entries())
    assert.ok(Math.abs(made.means[i].mean - mean) + Math.abs(made.means[i].se - se) < 1e-9);
});

test("in the page it takes the covariate's place, and follows the column through a new name and a file", async () => {
  const trial = await onLogs();
  assert.deepEqual(await termsOf(trial), ["Arm", "log(Baseline)"]);
  assert.match(await textOf(trial, "means"), /average log\(Baseline\)/);
  const renamed = await reloaded(await edited(trial, { type: "rename_column", from: "Baseline", to: "Week 0" }));
  const { overview, recognition } = await contextFor(renamed);
  assert.deepEqual(overview.terms[1]?.name.factors, ["log(Week 0)"]);
  assert.equal(recognition.roles[1]?.role, "covariate");
  assert.ok(Math.abs((testsOf(overview).get("Arm")?.f ?? 0) - ARM_F) < 1e-5);
});

test("it goes when its column is deleted, or is not used", async () => {
  const trial = await onLogs();
  assert.deepEqual(await termsOf(await edited(trial, { type: "delete_columns", names: ["Baseline"] })), ["Arm"]);
  assert.deepEqual(await termsOf(await edited(trial, { type: "role", column: "Baseline", role: "label" })), ["Arm"]);
});

test("runs are not offered at settings that the sheet has no column for", async () => {
  const grid = [1, 10, 100].flatMap((dose, i) =>
    [1, 2, 3].map((time) => [dose, time, 3 * i + time + ((i * time) % 2)]),
  );
  const trial = await edited(await pasted(["dose,time,y", ...grid].join("\n")), { type: "show", column: "y" });
  const model = { treatments: "log10(dose)+time", numeric: ["dose", "time"], blocks: "" };
  const sloped = await edited(trial, stating(await resolve(engine, trial), model));
  for (const topic of ["ascent", "augment", "optimum"])
    assert.match(await textOf(sloped, topic), /no column for log10\(dose\)/);
});

test("the R script takes the logs itself", async () => {
  const script = await rScript(await contextFor(await onLogs()));
  assert.ok(script.includes("  Baseline = c(78.2, "));
  assert.ok(script.includes("runs$log_Baseline <- with(runs, log(Baseline))"));
  assert.ok(script.includes("analysed ~ Arm + log_Baseline"));
});

test("a covariate that is given twice costs no means, and the one left out is named", () => {
  const flags = "--response y --treatments trt --blocks block --covariates";
  const [twice, once] = [analysed(WEIGHED, `${flags} x1,x2`), analysed(WEIGHED, `${flags} x1`)];
  assert.deepEqual([twice.means, twice.anova], [once.means, once.anova]);
  assert.ok(Math.abs(twice.means[4].mean - 9.59) < 0.005);
  assert.match(twice.notes.join(), /x2 is left out.*x1/);
});
