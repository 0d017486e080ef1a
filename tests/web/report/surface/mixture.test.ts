// Mixtures, from a paste and from a plan.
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

const FILE = exampleFile("made-up-juice-mixture");
const words = async (project: Project, id: string) => (await textOf(project, id)).replace(/\s+/g, " ");
const mixtureOf = async (text: string) => (await contextFor(await pasted(text))).model.mixture;

test("a pasted mixture is never told as the effects of single ingredients, and survives a rename and a lost run", async () => {
  const project = await reloaded(await renamed(await pasted(readFileSync(FILE)), "mango", "mango pulp"));
  const conclusion = await words(project, "conclusion");
  assert.match(
    conclusion,
    /highest, at 6\.96.*orange = 60\.3, mango pulp = 39\.7.*Together, orange and mango pulp give a higher/,
  );
  assert.doesNotMatch(conclusion, /went from/);
  const lost = await edited(project, { type: "cells", row: 16, column: 3, cells: [[""]] });
  assert.equal((await jsonOf(lost, "mixture")).coefficients.length, 6);
});

test("indicators, ranks and measured compositions are not taken for mixtures", async () => {
  const table = (row: (i: number) => number[]) =>
    `a,b,c,yield\n${Array.from({ length: 18 }, (_, i) => [...row(i), (20 + 3 * Math.sin(i * i)).toFixed(2)].join()).join("\n")}`;
  assert.deepEqual(await mixtureOf(table((i) => [0, 1, 2].map((k) => Number(i % 3 === k)))), []);
  assert.deepEqual(await mixtureOf(table((i) => [0, 1, 2].map((k) => 1 + (((i % 2 ? -k : k) + i + 3) % 3)))), []);
  const soil = (i: number) => [30 + 1.1 * i, 20 + ((i * 7) % 18) * 0.7].map((part) => Number(part.toFixed(1)));
  assert.deepEqual(
    await mixtureOf(table((i) => [...soil(i), Number((100 - soil(i).reduce((a, b) => a + b)).toFixed(1))])),
    [],
  );
  const grams = [
    [60, 0, 0],
    [0, 60, 0],
    [0, 0, 60],
    [30, 30, 0],
    [30, 0, 30],
    [0, 30, 30],
  ];
  assert.deepEqual(await mixtureOf(table((i) => grams[i % 6] ?? [])), ["a", "b", "c"]);
});

test("a planned mixture with bounds and a process factor leads to its best blend, and to runs that confirm it", async () => {
  const options = { ingredients: "A=10,60; B=20,70; C=0,30", total: "100", process: "Oven=gas,fan", repeats: "3" };
  const plan = await engine.call("plan", { kind: "mixture", options });
  const [a = [], b = [], oven = []] = ["A", "B", "Oven"].map(
    (name) => plan.runs.columns.find((column) => column.name === name)?.cells,
  );
  const cells = a.map((x, row) => [
    ((Number(x) * Number(b[row])) / 100 + (oven[row] === "fan" ? 2 : 0) + 0.01 * Math.sin(row * row)).toFixed(3),
  ]);
  const blank = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] });
  const project = await edited(blank, { type: "cells", row: 0, column: plan.runs.columns.length, cells });
  const { at, value } = (await jsonOf(project, "optimum")).optimum.outcomes[0].prediction;
  assert.deepEqual([Math.round(at.A), Math.round(at.B), at.C, at.Oven, value.toFixed(1)], [50, 50, "0", "fan", "27.0"]);
  const added = await edited(project, await actionIn(project, "optimum", /confirmation/));
  const done = await edited(added, {
    type: "cells",
    row: cells.length,
    column: plan.runs.columns.length,
    cells: [["27"], ["27.01"], ["26.99"]],
  });
  assert.match(await words(done, "confirmation"), /agree with the prediction/);
});

test("the textbook's regression is one flag away, and a row that does not add up is named", () => {
  const given = JSON.parse(
    runsheet(["analyze", FILE, "--treatments", "orange+mango", "--numeric", "orange,mango", "--json"]).out,
  );
  assert.deepEqual([given.model.mixture, given.coefficients], [[], undefined]);
  const slip = readFileSync(FILE, "utf8").replace("\n50,50,0", "\n50,5,0");
  const { status, err } = runsheet(["analyze", "-", "--mixture", "orange,mango,lime"], slip);
  assert.equal(status, 2);
  assert.match(err, /Row 4: orange, mango and lime add up to 55/);
});
