// Noise factors, and the summaries over them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { applyChange } from "../../../../web/project/changes.ts";
import { emptyProject, type Project } from "../../../../web/project/project.ts";
import {
  actionIn,
  contextFor,
  edited,
  engine,
  exampleFile,
  jsonOf,
  pasted,
  reloaded,
  renamed,
  runsheet,
  textOf,
} from "../../support.ts";

const FILE = exampleFile("made-up-moulding-robust");
const words = async (project: Project, id: string) => (await textOf(project, id)).replace(/\s+/g, " ");
const moulding = async () =>
  edited(await pasted(readFileSync(FILE)), { type: "noise", column: "resin" }, { type: "noise", column: "room" });
const summed = async (project: Project) => edited(project, await actionIn(project, "robust", /as a response/));
const meansOfHeat = async (project: Project) =>
  (await jsonOf(project, "robust")).response_tables.of_summary[0].means.map((mean: number) => mean.toFixed(5));

// R's aggregate and tapply.
const BY_HEAT = ["34.08995", "38.49646", "45.82015"];

test("marking the noise factors gives their interactions with the controls, and the response table", async () => {
  const project = await moulding();
  assert.match(await words(project, "design"), /9 settings of heat, pressure and cooling, each under 4 conditions/);
  assert.match(await words(project, "robust"), /through heat × resin/);
  assert.deepEqual(await meansOfHeat(project), BY_HEAT);
  const undone = await edited(project, { type: "role", column: "room", role: "treatment" });
  assert.deepEqual((await contextFor(undone)).model.noise, ["resin"]);
});

test("a summary is a response of nine runs, with none missing, through a rename and a reload", async () => {
  const project = await reloaded(
    await renamed(await renamed(await summed(await moulding()), "resin", "raw material"), "length", "L (mm)"),
  );
  const { overview, model } = await contextFor(project);
  assert.deepEqual([overview.runs, overview.missing, model.treatments], [9, [], "heat+pressure+cooling"]);
  assert.deepEqual(await meansOfHeat(project), BY_HEAT);
  assert.doesNotMatch(await words(project, "design"), /missing/);
});

test("a reading that is set aside leaves the summary as one that was lost does", async () => {
  const project = await summed(await moulding());
  const valuesOf = async (each: Project) => (await contextFor(each)).table.columns.at(-1)?.cells.filter(Boolean);
  const aside = await edited(project, { type: "exclude", rows: [4], responses: ["length"] });
  const lost = await edited(project, { type: "cells", row: 4, column: 5, cells: [[""]] });
  assert.deepEqual(await valuesOf(aside), await valuesOf(lost));
  assert.notDeepEqual(await valuesOf(aside), await valuesOf(project));
  assert.equal((await contextFor(lost)).overview.runs, 9);
  assert.match(await words(lost, "robust"), /1 lost reading was estimated/);
});

test("confirmation runs go through the outer array, and are summed up apart from the plan's", async () => {
  const before = await summed(await moulding());
  const added = await edited(before, await actionIn(before, "optimum", /Add 4 confirmation/));
  const project = await edited(added, {
    type: "cells",
    row: 36,
    column: 5,
    cells: [["51.0"], ["51.4"], ["51.2"], ["51.6"]],
  });
  assert.deepEqual(await meansOfHeat(project), BY_HEAT);
  const [{ results, observed }] = (await jsonOf(project, "confirmation")).confirmation;
  assert.equal(results, 1);
  assert.ok(Math.abs(observed - 10 * Math.log10(51.3 ** 2 / (0.2 / 3))) < 1e-6);
});

test("a planned inner and outer array has its summaries, whole plots and all", async () => {
  const plan = await engine.call("plan", { kind: "robust", options: { control: "4", noise: "2" } });
  const blank = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] });
  const [a = [], e = []] = ["A", "E"].map((name) =>
    plan.runs.columns.find((column) => column.name === name)?.cells.map(Number),
  );
  const cells = a.map((x, row) => [(20 + (2 + 1.5 * x) * (e[row] ?? 0) + 0.1 * Math.sin(row * row)).toFixed(2)]);
  const project = await edited(blank, { type: "cells", row: 0, column: plan.runs.columns.length, cells });
  assert.equal((await jsonOf(project, "optimum")).optimum.outcomes[0].prediction.at.A, "-1");
  const ratios = await summed(project);
  assert.equal((await contextFor(ratios)).overview.runs, cells.length / 4);
  assert.equal((await jsonOf(ratios, "robust")).response_tables.of_summary[0].rank, 1);
});

test("the command sums up by the mean where the formula leaves the noise out, and wants the noise named", () => {
  const { model, anova } = JSON.parse(
    runsheet(["analyze", FILE, "--treatments", "heat+pressure", "--noise", "resin,room", "--json"]).out,
  );
  assert.deepEqual([model.response, anova.at(-1).df], ["mean of length", 4]);
  assert.match(runsheet(["analyze", FILE, "--summary", "larger"]).err, /needs the noise factors/);
  assert.match(runsheet(["analyze", FILE, "--noise", "rasin", "--summary", "larger"]).err, /rasin/);
});
