// Later stages of an experiment, and what is printed for them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { asJson } from "../../../../web/library/topics.ts";
import { applyChange } from "../../../../web/project/changes.ts";
import { levelsOf } from "../../../../web/project/factor-text.ts";
import { planInSheet } from "../../../../web/project/laid-out.ts";
import { emptyProject, type Project } from "../../../../web/project/project.ts";
import { FIRST_WISHES, following } from "../../../../web/project/wishes.ts";
import { sectionsOnPaper } from "../../../../web/report/paper.ts";
import { planContext } from "../../../../web/report/planning.ts";
import { fieldBookTopic } from "../../../../web/report/topics/plan/field-book.ts";
import { powerTopic } from "../../../../web/report/topics/plan/power.ts";
import { runSheetTopic } from "../../../../web/report/topics/plan/run-sheet.ts";
import { augmentTopic } from "../../../../web/report/topics/surface/augment.ts";
import { actionIn, contextFor, engine, jsonOf, runsheet, textOf } from "../../support.ts";

const cellsOf = ({ sheet }: Project, column: string) => sheet.columns.find(({ name }) => name === column)?.cells ?? [];

/** Results of 50 + 3A + 2B + 4AB − 5A², with a small fixed disturbance. */
function measured(project: Project): Project {
  const [a = [], b = []] = ["A", "B"].map((name) => cellsOf(project, name).map(Number));
  const cells = a.map((x, row) => {
    const z = b[row] ?? 0;
    return [(50 + 3 * x + 2 * z + 4 * x * z - 5 * x * x + 0.1 * Math.sin(row * row)).toFixed(3)];
  });
  const column = project.sheet.columns.findIndex(({ name }) => name === "y");
  return applyChange(project, { type: "cells", row: 0, column, cells });
}

async function started(kind: string, options: Record<string, string>) {
  const plan = await engine.call("plan", { kind, options });
  return measured(applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] }));
}

const after = async (project: Project, topic: string, label: RegExp) =>
  measured(applyChange(project, await actionIn(project, topic, label)));
const within = (project: Project, value: number) => applyChange(project, { type: "setting", key: "most-added", value });

async function assertQuadratic(project: Project, blocks: string) {
  const { call, fit } = await contextFor(project);
  assert.deepEqual([fit.model.blocks, (await call("surface", fit)).estimable], [blocks, true]);
}

test("axial runs follow a fold-over, and their centre runs are marked as the earlier ones are", async () => {
  const folded = await after(
    await started("fraction", { factors: "4", runs: "8", centre: "2" }),
    "next-stage",
    /fold-over/,
  );
  assert.ok(await augmentTopic.applies?.(await contextFor(folded)));
  const project = await after(folded, "augment", /axial/);
  assert.deepEqual([...new Set(cellsOf(project, "stage"))], ["1", "2", "3"]);
  const isCentre = (row: number) => ["A", "B", "C", "D"].every((name) => cellsOf(project, name)[row] === "0");
  assert.deepEqual(
    cellsOf(project, "centre"),
    project.sheet.runs.map((_, row) => (isCentre(row) ? "1" : "0")),
  );
  await assertQuadratic(project, "stage");
});

test("optimal runs for curvature follow a fold-over that leaves aliases, within a budget", async () => {
  const folded = await after(
    await started("fraction", { factors: "5", runs: "8", centre: "2" }),
    "next-stage",
    /the fold-over on all/,
  );
  assert.ok(await augmentTopic.applies?.(await contextFor(folded)));
  assert.match(await textOf(within(folded, 3), "augment"), /takes at least \d+ more runs/);
  const project = await after(within(folded, 10), "augment", /optimal/);
  assert.equal(project.sheet.runs.length, 30);
  await assertQuadratic(project, "stage");
});

test("runs for curvature keep the whole plots of a split plot", async () => {
  const first = await started("split-plot-fraction", {
    whole: "1",
    sub: "2",
    runs: "8",
    "whole-plots": "4",
    reps: "2",
  });
  assert.match(await textOf(first, "augment"), /Axial runs would reset A/);
  const project = await after(first, "augment", /optimal/);
  const plots = cellsOf(project, "whole_plot");
  assert.equal(new Set(cellsOf(project, "A").map((level, row) => `${plots[row]} ${level}`)).size, new Set(plots).size);
  assert.deepEqual([...new Set(cellsOf(project, "rep"))], ["1", "2", "3"]);
  await assertQuadratic(project, "stage/rep/whole_plot");
});

test("axial runs are not offered where blocks confound an interaction", async () => {
  const first = await started("fraction", { factors: "3", runs: "8", confound: "AB" });
  assert.match(await textOf(first, "augment"), /Axial runs cannot separate/);
  await assertQuadratic(await after(first, "augment", /optimal/), "stage/block");
});

test("half a fold-over of a split plot finds the true interaction in 24 runs", async () => {
  const first = await started("split-plot-fraction", { whole: "1", sub: "5", runs: "16", "whole-plots": "4" });
  const project = await after(within(first, 8), "next-stage", /half of the fold-over/);
  assert.equal(project.sheet.runs.length, 24);
  const { effects } = await jsonOf(project, "effects");
  const large = effects.filter(({ estimate }: { estimate: number }) => Math.abs(estimate) > 1);
  const found = large.map(({ term, estimate }: { term: string; estimate: number }) => `${term} ${estimate.toFixed(0)}`);
  assert.deepEqual(found.sort(), ["A 6", "A:B 8", "B 4"]);
});

test("a later stage has its own book and labels, and a workbook", async () => {
  const folded = await after(
    await started("fraction", { factors: "7", runs: "8" }),
    "next-stage",
    /the fold-over on all/,
  );
  const project = applyChange(folded, { type: "plan_setting", key: "book-stage", value: "2" });
  const plan = project.stages[0]?.plan ?? assert.fail();
  const [section] = await fieldBookTopic.build(await planContext(engine, project, plan, planInSheet(project)));
  const actions = section?.blocks.flatMap((block) => (block.kind === "actions" ? block.actions : [])) ?? [];
  assert.ok(actions.some((action) => "workbook" in action));
  const labels = actions.find(({ label }) => /labels/.test(plainText(label)));
  assert.ok(labels && "file" in labels);
  assert.deepEqual(
    labels.file.content.match(/Run \d+/g),
    [9, 10, 11, 12, 13, 14, 15, 16].map((run) => `Run ${run}`),
  );
});

test("the plan that the advisor opens has the power that the advisor gave", async () => {
  const wishes = { ...FIRST_WISHES, factors: Array(7).fill(FIRST_WISHES.factors[0]), budget: 24 };
  for (const advised of (await engine.call("advice", wishes)).plans) {
    const project = applyChange(emptyProject, following(wishes, [], advised, 4321));
    const plan = await engine.call("plan", project.draft ?? assert.fail());
    const { power } = JSON.parse(asJson(await powerTopic.json?.(await planContext(engine, project, plan))));
    assert.ok(
      Math.abs(Math.min(...power.map((term: { power: number }) => term.power)) - (advised.power ?? 0)) < 1e-9,
      advised.request.kind,
    );
  }
});

test("power takes a per cent sign and a gauge", () => {
  const flags = "plan randomized --treatments 2 --reps 5 --difference 1 --sd 0.6 --gauge-sd 0.8 --power 90% --json";
  const { out, err } = runsheet(flags.split(" "));
  // R: power.t.test(delta = 1, power = 0.9) gives n = 22.02.
  assert.equal(JSON.parse(out || assert.fail(err)).power[0].replicates, 23);
});

test("lines of names with commas are that many entries", () => {
  assert.equal(levelsOf("a, b, c\nd, e, f\ng, h").length, 8);
  assert.deepEqual(levelsOf("Smith, early\nSmith, late"), ["Smith, early", "Smith, late"]);
});

test("a long list of runs says how many it shows, and paper has them all", async () => {
  const plan = await engine.call("plan", { kind: "randomized-blocks", options: { treatments: "60", reps: "3" } });
  const sections = await runSheetTopic.build(await planContext(engine, emptyProject, plan));
  assert.match(sectionsAsText(sections), /first 12 of 180 runs/);
  const tables = sectionsOnPaper(sections).flatMap(({ blocks }) => blocks);
  assert.deepEqual(
    tables.map((block) => block.kind === "table" && block.rows.length),
    [180],
  );
});
