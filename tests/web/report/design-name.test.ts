// The design that is named is the one that was run, whatever was fitted.
import assert from "node:assert/strict";
import { test } from "node:test";
import { tableAsCsv } from "../../../web/files/csv.ts";
import { plainText } from "../../../web/language/plain.ts";
import type { Project } from "../../../web/project/project.ts";
import { resolve, simplifying } from "../../../web/project/resolve.ts";
import { designOf } from "../../../web/report/blocks/design-name.ts";
import { contextFor, edited, engine, jsonOf, pasted, runsheet, textOf } from "../support.ts";

const sign = (run: number, factor: number) => ((run >> factor) & 1 ? 1 : -1);
const resultOf = (run: number) => (50 + 8 * sign(run, 0) + 5 * sign(run, 2) + ((run * run) % 7) / 3).toFixed(2);
const runs = Array.from({ length: 16 }, (_, run) => [...[0, 1, 2, 3].map((at) => sign(run, at)), resultOf(run)]);
const UNREPLICATED = ["A,B,C,D,y", ...runs].join("\n");
const AS_RUN = "2⁴ factorial: A, B, C and D, unreplicated (16 runs).";

const unused = (column: string) => ({ type: "role", column, role: "label" }) as const;

async function assertNamed(project: Project, description: string) {
  assert.equal(plainText((await designOf(await contextFor(project))).description), description);
  for (const topic of ["design", "methods"]) {
    assert.ok((await textOf(project, topic)).replace(/\s+/g, " ").includes(description), topic);
  }
}

test("a simplified or pooled 2⁴ is still an unreplicated 2⁴", async () => {
  const project = await pasted(UNREPLICATED);
  await assertNamed(await edited(project, simplifying(await resolve(engine, project), "A*C")), AS_RUN);
  await assertNamed(await edited(project, { type: "model", model: { pooled: ["B", "D"] } }), AS_RUN);
});

test("so it is when its inert factors are not used, in the page and in the command", async () => {
  const project = await edited(await pasted(UNREPLICATED), unused("B"), unused("D"));
  assert.deepEqual((await resolve(engine, project)).treated, ["A", "C"]);
  await assertNamed(project, AS_RUN);
  const { design } = JSON.parse(runsheet(["analyze", "-", "--treatments", "A*C", "--json"], UNREPLICATED).out);
  assert.deepEqual([design.kind, design.description], ["factorial", AS_RUN]);
});

test("a plan keeps its name when factors are not used", async () => {
  const plan = await engine.call("plan", { kind: "fraction", options: { factors: "5", runs: "16" }, seed: 1 });
  const results = { name: "y", cells: runs.map((_, run) => resultOf(run)) };
  const filled = await pasted(tableAsCsv({ columns: [...plan.runs.columns, results] }));
  const project = { ...filled, recognised: null, stages: [{ plan, draft: null, runs: filled.sheet.runs }] };
  const reduced = await edited(project, unused("B"), unused("D"), unused("E"));
  await assertNamed(reduced, "2⁵⁻¹ fraction of resolution V: A, B, C, D and E, unreplicated (16 runs).");
});

test("runs that were added to check a surface are no part of its design", async () => {
  const settings = ["-1,-1", "1,-1", "-1,1", "1,1", "0,0", "0,0", "0,0", "-1.41,0", "1.41,0", "0,-1.41", "0,1.41"];
  const lines = settings.map((at, run) => `${at},plan,${resultOf(run)}`);
  const checks = ["0.3,0.62,confirmation,55.1", "0.3,0.62,confirmation,54.3", "2.2,1.7,ascent,51.9"];
  const read = await pasted(["Heat,Time,purpose,y", ...lines, ...checks].join("\n"));
  const model = { treatments: "Heat*Time+I(Heat^2)+I(Time^2)", numeric: ["Heat", "Time"], blocks: "" };
  await assertNamed(
    await edited(read, { type: "model", model }),
    "Central composite design: Heat and Time, in 4 corner runs, 4 axial runs at ±1.41 and 3 centre runs.",
  );
});

test("the heading counts a run that is set aside apart from one that is missing", async () => {
  const project = await edited(await pasted(UNREPLICATED.replace(resultOf(15), "")), { type: "exclude", rows: [2] });
  const { design } = await jsonOf(await edited(project, { type: "model", model: { treatments: "A+B+C+D" } }), "design");
  assert.deepEqual([design.missing, design.description], [2, `${AS_RUN} 1 run is missing. 1 run is set aside.`]);
});
