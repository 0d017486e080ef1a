// The advisor, the planning sheet, and the small methods of planning in Daniel (1976) and Yates (1937).
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { analysisWriters } from "../../../../web/cli/writers.ts";
import type { Model, Plan, Table } from "../../../../web/engine/engine.ts";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { projectAsText, projectFromText } from "../../../../web/project/file.ts";
import { emptyProject, projectOf } from "../../../../web/project/project.ts";
import { FIRST_WISHES } from "../../../../web/project/wishes.ts";
import { planContext } from "../../../../web/report/planning.ts";
import { blockEffectsTopic } from "../../../../web/report/topics/factorial/block-effects.ts";
import { weightsTopic } from "../../../../web/report/topics/overview/weights.ts";
import { planningSheetTopic } from "../../../../web/report/topics/plan/planning-sheet.ts";
import { contextFor, engine, exampleProject, pathOf, runsheet } from "../../support.ts";

const near = (found: number | null | undefined, expected: number, tolerance = 1e-8) =>
  assert.ok(Math.abs((found ?? Number.NaN) - expected) < tolerance, `${found} is not ${expected}`);
const flat = (words: string) => words.replace(/\s+/g, " ");
const planOf = (kind: string, options: Record<string, string>) => engine.call("plan", { kind, options });
const cellsOf = ({ runs }: Plan, column: string) => runs.columns.find(({ name }) => name === column)?.cells ?? [];
const tableOf = (columns: Record<string, readonly (string | number)[]>): Table => ({
  columns: Object.entries(columns).map(([name, cells]) => ({ name, cells: cells.map(String) })),
});
const economyOf = ({ runs, model, factors }: Plan) =>
  engine.call("economy", { model, factors: factors.map(({ name }) => name) }, runs);

/** The plan as a project, with a result for each run. */
function withResults(plan: Plan, result: (level: (column: string) => string) => number, ...more: Change[]) {
  const cells = cellsOf(plan, "run").map((_, row) => [String(result((column) => cellsOf(plan, column)[row] ?? ""))]);
  const changes: Change[] = [
    { type: "use_plan", plan, draft: null, responses: ["y"] },
    { type: "cells", row: 0, column: plan.runs.columns.length, cells },
    ...more,
  ];
  return contextFor(changes.reduce(applyChange, emptyProject));
}

test("each plan that the command advises comes with the command that makes it", () => {
  const factors = ["--factors", "Heat (°C)=150,180; Time=20,40; Stir; Gas=air,argon"];
  for (const wishes of [
    [...factors, "--budget", "20", "--suspected", "Heat:Time"],
    [...factors, "--purpose", "model", "--hard-to-change", "Time"],
    ["--factors", "4", "--purpose", "optimize", "--block-size", "9"],
    ["--factors", "Diet=a,b", "--purpose", "compare", "--block-size", "2"],
  ]) {
    const { plans } = JSON.parse(runsheet(["advise", ...wishes, "--json"]).out);
    const [first] = plans;
    const { out, err } = runsheet([...first.arguments, "--json"]);
    assert.equal(JSON.parse(out || assert.fail(err)).runs.length, first.runs);
  }
  const words = flat(runsheet(["advise", "--factors", "5", "--purpose", "model", "--budget", "40"]).out);
  assert.match(
    words,
    /\(advised\).* runsheet plan .* 16 coefficients.* here 21 to 32, and more than 8 .* of your 40 runs/,
  );
  assert.match(runsheet(["advise", "--factors", "3", "--hard-to-change", "Z"]).err, /no factor. Choose from A, B, C/);
  assert.match(runsheet(["advise"]).err, /No factors are given/);
});

test("the advisor's answers are saved with the project", () => {
  const project = applyChange(emptyProject, { type: "wishes", wishes: { ...FIRST_WISHES, budget: 24, hard: [1] } });
  const text = projectAsText(project);
  assert.deepEqual(projectFromText(text).wishes, project.wishes);
  assert.throws(() => projectFromText(text.replace('"budget":24', '"budget":"24"')), /wishes.budget/);
  assert.equal(projectFromText(readFileSync(pathOf("tests/web/samples/format-1.runsheet"), "utf8")).wishes?.budget, 24);
});

async function condemnsOneHalf(factors: string, names: readonly string[]) {
  const influence = names.map((factor) => `response:${factor}=+`);
  const draft = { kind: "fraction", options: { factors, runs: "8" }, factors: {}, seed: 1 };
  const sheetOf = async (project: typeof emptyProject) =>
    planningSheetTopic.build(await planContext(engine, project, await engine.call("plan", project.draft ?? draft)));
  const project = { ...emptyProject, draft, planSettings: { influence } };
  const sections = await sheetOf(project);
  assert.match(
    flat(sectionsAsText(sections)),
    /by -4 \(1 run\), 0 \(6 runs\) and 4 \(1 run\)\..*would be -2 \(4 runs\) and 2 \(4 runs\)/,
  );
  const [actions] = sections[0]?.blocks.flatMap((block) => (block.kind === "note" && block.blocks) || []) ?? [];
  assert.ok(actions?.kind === "actions" && actions.actions[0] && "change" in actions.actions[0]);
  const then = flat(sectionsAsText(await sheetOf(applyChange(project, actions.actions[0].change))));
  assert.match(then, /by -2 \(4 runs\) and 2 \(4 runs\)\./);
  assert.doesNotMatch(then, /exchanged/);
}

test("four equal guesses condemn one half of a 2⁴, and the button gives the other", async () => {
  await condemnsOneHalf("4", [..."ABCD"]);
  await condemnsOneHalf("Gas=air,argon; Heat=150,180; Stir rate; Time", ["Gas", "Heat", "Stir rate", "Time"]);
});

test("the command prints the planning sheet, and says where the plan does not suit it", () => {
  const flags = ["--levels", "Heat=150,180; Gas=air,argon", "--measure", "yield,cost", "--describe"];
  const guesses = ["--influence", "yield:Heat=2.5", "--influence", "yield:Gas=-", "--hard-to-change", "Heat"];
  const words = flat(runsheet(["plan", "factorial", ...flags, ...guesses]).out);
  assert.match(words, /resets Heat for every run.*On yield On cost -+ Heat 150, 180 yes 2\.5 \? Gas air, argon − \?/);
  assert.match(words, /180 air 3\.5/);
  assert.match(runsheet(["plan", "factorial", ...flags, "--influence", "size:Heat=+"]).err, /cannot be read/);
});

test("efficiency and economy are Daniel's, and one factor at a time is Yates's", async () => {
  // Section 9.2: Webb's 29 runs have no factor high, or two, or six.
  const words = [...Array(128).keys()].filter((word) =>
    [0, 2, 6].includes(word.toString(2).replaceAll("0", "").length),
  );
  const factors = [..."ABCDEFG"];
  const webb = tableOf(Object.fromEntries(factors.map((name, i) => [name, words.map((word) => (word >> i) & 1)])));
  const { model } = await planOf("factorial", {});
  const saturated = await engine.call(
    "economy",
    { model: { ...model, blocks: "", treatments: "(A+B+C+D+E+F+G)^2" }, factors },
    webb,
  );
  for (const figure of [saturated.terms[9]?.efficiency, saturated.economy]) near(figure, 576 / 841);
  assert.equal(saturated.df_efficiency, 1);

  const pairs = await economyOf(await planOf("small-blocks", { plan: "3x3-18" }));
  for (const [i, efficiency] of [3 / 8, 3 / 8, 3 / 4].entries()) near(pairs.terms[i]?.efficiency, efficiency);
  near((await economyOf(await planOf("trend-robust", { factors: "1", runs: "3", trend: "linear" }))).efficiency, 8 / 9);
  const drifting = await economyOf(await planOf("trend-robust", { factors: "4", runs: "16" }));
  for (const { efficiency } of drifting.terms.slice(0, 4)) near(efficiency, 1);
  near((await economyOf(await planOf("fraction", { factors: "7", runs: "8" }))).economy, 1);

  const [singly] = (await economyOf(await planOf("factorial", { levels: "2,2,2,2" }))).singly;
  near(singly?.separate, 1 / 4);
  near(singly?.shared_control, 2 / 5);
});

test("two weights come from their sum and difference, each with half the variance", async () => {
  const truth: Record<string, number> = { A: 7, B: 3, C: 5 };
  for (const objects of [2, 3]) {
    const plan = await planOf("weighing", { objects: String(objects) });
    const names = plan.factors.map(({ name }) => name);
    const context = await withResults(
      plan,
      (level) => names.reduce((sum, name) => sum + Number(level(name)) * (truth[name] ?? 0), 0),
      { type: "model", model: { error: { variance: 1, df: null } } },
    );
    const { weights } = ((await weightsTopic.json?.(context)) ?? {}) as {
      weights: { object: string; weight: number; se: number }[];
    };
    assert.equal(weights.length, objects === 2 ? 2 : 4);
    for (const { object, weight, se } of weights) {
      near(weight, truth[object] ?? 0);
      near(se ** 2, 1 / weights.length);
    }
  }
});

test("pairs are randomized within, and give Student's interval", async () => {
  const plan = await planOf("randomized-blocks", { treatments: "drug=a,b", reps: "10" });
  const drugs = cellsOf(plan, "drug");
  assert.equal(
    new Set(cellsOf(plan, "block").map((_, run) => drugs[run - (run % 2)] + (drugs[run | 1] ?? ""))).size,
    2,
  );
  // R's sleep data, and t.test(paired = TRUE).
  const extra = {
    a: [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2],
    b: [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4],
  };
  const { call, fit } = await withResults(
    plan,
    (level) => extra[level("drug") as "a" | "b"][Number(level("block")) - 1] ?? 0,
  );
  const [effect] = (await call("effects", fit)).effects;
  const limits = [effect?.lower, effect?.upper].map((limit) => Math.abs(limit ?? 0)).sort();
  near(Math.abs(effect?.estimate ?? 0), 1.58);
  near(limits[0], 0.7001142, 1e-7);
  near(limits[1], 2.4598858, 1e-7);
});

test("the cement's contours carry Daniel's standard errors", async () => {
  const { sheet } = await exampleProject("daniel-cement-2x2x2-centre");
  const model: Partial<Model> = {
    response: "time",
    treatments: "B*C",
    blocks: "",
    excluded: [8],
    error: { variance: 144, df: null },
  };
  const { call, fit } = await contextFor(projectOf(sheet, model));
  const { se, value, side } = await call("surface_grid", { ...fit, across: "B", up: "C" });
  // Four constants from eight runs: 4σ²/8 at a corner, and σ²/8 at the centre.
  near(se[0], 12 * Math.sqrt(4 / 8));
  near(se[(side * side - 1) / 2], 12 * Math.sqrt(1 / 8));
  near(value.at(-1), 92.5);
});

test("each block gives its own estimate of the effects that it does not confound", async () => {
  const plan = await planOf("factorial", { levels: "A=-1,1; B=-1,1", reps: "2", confound: "AB; A" });
  const context = await withResults(
    plan,
    (level) => 3 * Number(level("A")) + Number(level("B")) + 10 * Number(level("block")),
  );
  const { effects } = await context.call("block_effects", context.fit);
  // Where AB is confounded, a pair measures A + B or A − B.
  const sizes = effects.map((row) => row.map(({ estimate }) => estimate).sort());
  assert.deepEqual(sizes[0], [4, 8, null, null]);
  assert.deepEqual(sizes[1], [-4, 2, 2, 8]);
  assert.match(sectionsAsText(await blockEffectsTopic.build(context)), /starred estimate/);
});

test("a ridge along a diagonal of a 3 × 3 table takes one degree of freedom", async () => {
  const plan = await planOf("factorial", { levels: "3,3" });
  const { call, fit } = await withResults(
    plan,
    (level) => (level("A") === level("B") ? 2 : 0) + (`${level("A")}${level("B")}` === "12" ? 1 : 0),
  );
  // I1, I2, I3 = 6, 0, 1 in some order, and the J totals are 2, 3, 2 with 2 on the long diagonal.
  const [i, j] = (await call("components", fit)).modular;
  for (const [found, square] of [
    [i?.ridge_ss, 121 / 18],
    [i?.remainder_ss, 1 / 6],
    [j?.ridge_ss, 1 / 18],
    [j?.remainder_ss, 1 / 6],
  ])
    near(found, square ?? 0);
});

test("the mirror image of the 3 × 2⁴ plan shortens its alias strings", async () => {
  const described = (...more: string[]) =>
    runsheet(["plan", "array", "--levels", "3,2,2,2,2", "--runs", "8", ...more, "--describe"]).out;
  assert.match(flat(described("--mirror")), /at least 15 runs/);
  const plan = await planOf("array", { levels: "3,2,2,2,2", runs: "8", mirror: "true" });
  const linear = (factor: string) =>
    cellsOf(plan, factor).map((cell) => (factor === "A" ? Number(cell) - 2 : 2 * Number(cell) - 3));
  const columns: Record<string, number[]> = {
    AL: linear("A"),
    AQ: linear("A").map((x) => 2 * x * x - 1),
    ...Object.fromEntries([..."BCDE"].map((factor) => [factor, linear(factor)])),
  };
  const names = Object.keys(columns);
  const aliases = (own: string) =>
    names.flatMap((a, i) =>
      names
        .slice(Math.max(i + 1, 2))
        .filter((b) =>
          columns[own]?.reduce((sum, x, run) => sum + x * (columns[a]?.[run] ?? 0) * (columns[b]?.[run] ?? 0), 0),
        ),
    ).length;
  // Section 13.4: AL − BC − DE, AQ alone, and one product with AL for each of the others.
  assert.deepEqual(names.map(aliases), [2, 0, 1, 1, 1, 1]);
});

test("the report has the planning sheet only if it is ticked, and then only what was said", async () => {
  const plan = await planOf("factorial", { levels: "Heat=150,180; Gas=air,argon", reps: "2" });
  const results = cellsOf(plan, "run").map((run) => [String(Number(run) ** 2 % 7)]);
  const reportWith = async (planSettings: typeof emptyProject.planSettings, isIn: true | null = true) => {
    const changes: Change[] = [
      { type: "report", topic: "planning-sheet", isIn },
      { type: "use_plan", plan, draft: null, responses: ["response"] },
      { type: "cells", row: 0, column: plan.runs.columns.length, cells: results },
    ];
    const project = changes.reduce(applyChange, { ...emptyProject, planSettings });
    const write = analysisWriters(project, {}, () => contextFor(project))[".md"];
    return flat(String(await write?.()));
  };
  assert.doesNotMatch(await reportWith({ sd: 2, suspected: "", "hard-to-change": [] }), /Planning sheet/);
  assert.doesNotMatch(await reportWith({ objective: "Beat Acme" }, null), /Planning sheet|Acme/);
  const brief = await reportWith({ objective: "Is *argon* worth it?" });
  assert.match(brief, /## Planning sheet - \*\*Objective:\*\* Is \\\*argon\\\* worth it\? ##/);
  const full = await reportWith({ "error-from": "earlier", "influence:response:Heat": "2.5" });
  assert.match(full, /Earlier work.*\| Heat \| 150, 180 \| 2\.5 \|.*Expected response.*\| 150 \| air \| -2\.5 \|/);
});
