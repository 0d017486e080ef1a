import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { rScript } from "../../../web/export/r-script.ts";
import { applyChange } from "../../../web/project/changes.ts";
import { projectAsText, projectFromText } from "../../../web/project/file.ts";
import { emptyProject, headingOf, type Project } from "../../../web/project/project.ts";
import { contextFor, engine, pasted, pathOf, renamed, runsheet } from "../support.ts";

/** A planned experiment in which the new catalyst gives 10 more than the old, and stirring 4 more than not. */
async function planned(seed: number): Promise<Project> {
  const options = { levels: "catalyst=old,new; stirred=yes,no", reps: "2" };
  const plan = await engine.call("plan", { kind: "factorial", options, seed });
  const project = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: [] });
  const cellsOf = (name: string) => plan.runs.columns.find((column) => column.name === name)?.cells ?? [];
  const cells = cellsOf("catalyst").map((catalyst, row) =>
    String(
      10 * Number(catalyst === "new") + 4 * Number(cellsOf("stirred")[row] === "yes") + Number(cellsOf("rep")[row]),
    ),
  );
  const columns = [...project.sheet.columns, { name: "y", cells }];
  return applyChange({ ...project, sheet: { ...project.sheet, columns } }, { type: "response", name: "y" });
}

async function mainEffects(project: Project) {
  const { call, fit } = await contextFor(project);
  return (await call("effects", fit)).effects.slice(0, 2).map(({ estimate }) => Math.round(estimate ?? Number.NaN));
}

test("the sign of an effect follows the plan's levels, whatever the seed", async () => {
  const firsts = new Set<string | undefined>();
  for (let seed = 1; seed <= 8; seed++) {
    const project = await planned(seed);
    firsts.add(project.sheet.columns.find(({ name }) => name === "catalyst")?.cells[0]);
    assert.deepEqual(await mainEffects(project), [10, 4]);
  }
  assert.equal(firsts.size, 2);
});

test("the user's order goes before the plan's, and outlasts renaming and saving", async () => {
  const ordered = applyChange(await planned(1), { type: "model", model: { orders: { catalyst: ["new", "old"] } } });
  const anew = await renamed(ordered, "catalyst", "agent");
  assert.deepEqual(await mainEffects(projectFromText(projectAsText(anew))), [-10, 4]);
});

test("the sample of format 1 keeps the plan's order of one factor and the user's of the other", async () => {
  const sample = projectFromText(readFileSync(pathOf("tests/web/samples/format-1-orders.runsheet"), "utf8"));
  assert.deepEqual(await mainEffects(sample), [10, -4]);
});

test("the command takes an order, and says when it cannot be used", () => {
  const analysed = (order: string, ...flags: string[]) =>
    runsheet(["analyze", "-", "--treatments", "t", "--level-order", order, ...flags], "t,y\nb,7\na,1\nb,9\na,3\n");
  const effectWith = (order: string) => JSON.parse(analysed(order, "--json").out).effects[0].estimate;
  assert.deepEqual([effectWith(""), effectWith("t = a, b")], [-6, 6]);
  const flat = (order: string) => analysed(order).out.replace(/\s+/g, " ");
  assert.match(flat("t=A,b"), /No row has "A", from the order of the levels of t/);
  assert.match(flat("T=a,b"), /There is no column "T", so the order of its levels is not used/);
  assert.match(analysed("a,b").err, /Write it as "catalyst=old,new"/);
});

test("a fraction's generators hold with its levels taken as the analysis takes them", async () => {
  const options = { factors: "temp (°C)=180,150; supplier=Borg,Acme; stir=on,off", runs: "4" };
  const plan = await engine.call("plan", { kind: "fraction", options, seed: 1 });
  assert.equal(plan.facts.find(({ id }) => id === "generators")?.text, "stir = temp × supplier");
  const signs = (name: string, high: string) =>
    plan.runs.columns.find((column) => column.name === name)?.cells.map((cell) => (cell === high ? 1 : -1)) ?? [];
  const product = signs("temp", "180").map((sign, run) => sign * (signs("supplier", "Acme")[run] ?? 0));
  assert.deepEqual(signs("stir", "on"), product);

  const later = { ...plan, factors: plan.factors.map((factor) => ({ ...factor, unit: "" })) };
  assert.equal(headingOf([{ plan }, { plan: later }], "temp"), "temp (°C)");
});

test("the R script keeps apart codes that are equal as numbers", async () => {
  const context = await contextFor(await pasted("line,y\n1.1,5\n1.1,6\n1.10,9\n1.10,10\n1.2,3\n1.2,4\n"));
  assert.match(await rScript(context), /levels = c\("1\.1", "1\.2", "1\.10"\)/);
});

test("the R script has the levels in the same order", async () => {
  assert.match(await rScript(await contextFor(await planned(2))), /levels = c\("old", "new"\)/);
});
