// A run sheet that comes back as CSV is analysed as the plan's own project would be. A new family joins by being listed.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { AnovaRow } from "../../../web/engine/engine.ts";
import { tableAsCsv } from "../../../web/files/csv.ts";
import { plainText } from "../../../web/language/plain.ts";
import { applyChange } from "../../../web/project/changes.ts";
import { emptyProject, type Project } from "../../../web/project/project.ts";
import { resolve } from "../../../web/project/resolve.ts";
import { sheetForCsv } from "../../../web/project/sheet-for-csv.ts";
import { edited, engine, jsonOf, pasted, reloaded, textOf } from "../support.ts";

type Options = Record<string, string>;

const scatter = (row: number) => 50 + Math.round(1000 * Math.sin(1 + row * row)) / 100;

async function measured(kind: string, options: Options = {}, result = scatter): Promise<Project> {
  const draft = { kind, options, factors: {}, seed: 1 };
  const plan = await engine.call("plan", draft);
  const project = applyChange(emptyProject, { type: "use_plan", plan, draft, responses: ["y"] });
  const cells = project.sheet.runs.map((_, row) => [result(row).toFixed(2)]);
  return edited(project, { type: "cells", row: 0, column: project.sheet.columns.length - 1, cells });
}

const csvOf = async (project: Project) => tableAsCsv(await sheetForCsv(engine, project));
const modelOf = async (project: Project) => (await resolve(engine, project)).model;

async function testsIn(project: Project): Promise<string[]> {
  const rows: AnovaRow[] = (await jsonOf(project, "anova")).anova;
  const named = (term: unknown) => String(term).split(":").sort().join(":");
  return rows
    .flatMap(({ term, df, ss, p }) => (df ? [[named(term), df, ss?.toPrecision(6), p?.toPrecision(4)].join()] : []))
    .sort();
}

const VARIANTS: [string, Options][] = [
  ["trend-robust", { factors: "6", runs: "32" }],
  ["trend-robust", { factors: "Feed & rate=slow,fast; Heat (°C)=1,2", runs: "8", trend: "linear" }],
  ["latin", { squares: "2", shared: "rows" }],
  ["latin", { squares: "2", "by-square": "true" }],
  ["factorial", { centre: "4" }],
  ["plackett-burman", { factors: "4", runs: "12" }],
  ["definitive", { factors: "4" }],
  ["optimal", { model: "linear", runs: "10" }],
  ["weighing", { objects: "5", reps: "2" }],
  ["randomized-blocks", { sites: "3" }],
];

test("every family's sheet gives the tests of its own project", async () => {
  const families = (await engine.call("families", {})).map(({ kind }): [string, Options] => [kind, {}]);
  for (const [kind, options] of [...families, ...VARIANTS]) {
    const project = await measured(kind, options);
    const returned = await pasted(await csvOf(project));
    assert.deepEqual(await testsIn(returned), await testsIn(project), `${kind} ${JSON.stringify(options)}`);
    assert.deepEqual((await modelOf(returned)).noise, (await modelOf(project)).noise);
  }
});

test("a sheet whose runs show their design has no column for it", async () => {
  const plain: [string, Options][] = [
    ...["randomized-blocks", "latin", "youden", "blocks", "split-plot", "fraction"].map((kind): [string, Options] => [
      kind,
      {},
    ]),
    ["factorial", { levels: "3,4" }],
    ["factorial", { levels: "2,2,2,2", reps: "2", "block-size": "4" }],
  ];
  for (const [kind, options] of plain)
    assert.doesNotMatch(await csvOf(await measured(kind, options)), /plan_model/, kind);
});

test("a drift stays a drift when the sheet is sorted, loses a run, and has a column renamed here", async () => {
  const [heading = "", , ...lines] = (await csvOf(await measured("trend-robust", {}, (row) => row + (row % 3) / 9)))
    .trim()
    .split("\n");
  const returned = await pasted([heading, ...lines.reverse()].join("\n"));
  const clear = (await jsonOf(returned, "anova")).anova.filter(({ p }: AnovaRow) => (p ?? 1) < 0.01);
  assert.deepEqual(
    clear.map(({ term }: AnovaRow) => term),
    ["run"],
  );
  const renamed = await reloaded(await edited(returned, { type: "rename_column", from: "A", to: "Heat" }));
  assert.match((await modelOf(renamed)).treatments, /^run\+I\(run\^2\)\+Heat\+/);
});

test("a weighing design gives its weights", async () => {
  // Two objects that weigh 7 and 3: the readings are their sum and their difference.
  const plan = await engine.call("plan", { kind: "weighing", seed: 1 });
  const project = await measured("weighing", {}, (row) => 7 + 3 * Number(plan.runs.columns[2]?.cells[row]));
  const { weights } = await jsonOf(await pasted(await csvOf(project)), "weights");
  assert.deepEqual(
    weights.map(({ weight }: { weight: number }) => weight),
    [7, 3],
  );
});

test("a plan that no longer suits its sheet is not followed, and the page says why", async () => {
  const csv = await csvOf(await measured("trend-robust"));
  const doubtsOn = async (text: string) =>
    (await resolve(engine, await pasted(text))).recognition.questions.map(({ message }) => plainText(message)).join();
  assert.match(await doubtsOn(csv.replace("run,A", "run,Heat")), /no column is called "A"/);
  assert.match(await doubtsOn(csv.replace("treatments", "treatment")), /its text has been changed/);
  const refused = await edited(await pasted(csv), { type: "answer", answers: { plan: "no" } });
  assert.equal((await modelOf(refused)).treatments, "A*B*C*D");
  assert.doesNotMatch(await textOf(await pasted(csv), "design"), /not used/);
});
