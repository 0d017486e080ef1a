// What a newcomer reads on the way from a plan to a conclusion.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Plan } from "../../../web/engine/engine.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { applyChange } from "../../../web/project/changes.ts";
import { emptyProject, type Project } from "../../../web/project/project.ts";
import { addingChecks } from "../../../web/report/blocks/adding-runs.ts";
import { planContext } from "../../../web/report/planning.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { fieldBookTopic } from "../../../web/report/topics/plan/field-book.ts";
import { contextFor, engine, exampleProject } from "../support.ts";

async function topicText(id: string, project: Project) {
  const sections = await analysisTopics.find((topic) => topic.id === id)?.build(await contextFor(project));
  return sectionsAsText(sections ?? []).replace(/\s+/g, " ");
}

function withResults(plan: Plan, result: (cell: (column: string) => string, row: number) => number): Project {
  const { columns } = plan.runs;
  const cells = (columns[0]?.cells ?? []).map((_, row) => [
    String(result((column) => columns.find(({ name }) => name === column)?.cells[row] ?? "", row)),
  ]);
  const project = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["Yield"] });
  return applyChange(project, { type: "cells", row: 0, column: columns.length, cells });
}

const heat = { name: "Heat", unit: "°C", levels: ["190", "210"] };
const time = { name: "Time", unit: "min", levels: ["40", "50"] };
const noise = (row: number) => 0.001 * Math.sin(row * row);

test("the conclusion gives a surface's peak in its units, and claims none for a saddle", async () => {
  const plan = await engine.call("plan", { kind: "composite", factors: { factors: [heat, time] }, seed: 1 });
  const surface = (sign: number) =>
    withResults(
      plan,
      (cell, row) => 80 - 0.02 * (+cell("Heat") - 203) ** 2 + sign * 0.06 * (+cell("Time") - 46) ** 2 + noise(row),
    );
  assert.match(
    await topicText("conclusion", surface(-1)),
    /is highest \((80\.00|79\.99)\d*\) at Heat = 203\.0 °C and Time = 46\.00 min/,
  );
  assert.doesNotMatch(await topicText("conclusion", surface(1)), /highest|lowest/);
});

test("runs on the steepest path are not offered back to the fit", async () => {
  const plan = await engine.call("plan", { kind: "factorial", factors: { levels: [heat, time] }, seed: 1 });
  const project = withResults(plan, (cell, row) => +cell("Heat") + +cell("Time") + noise(row));
  const added = applyChange(project, addingChecks(await contextFor(project), "ascent", [{ Heat: "220", Time: "55" }]));
  const said = await topicText("conclusion", added);
  assert.match(said, /1 run on the path is kept out of this fit.*Steepest ascent/);
  assert.doesNotMatch(said, /set aside/);
});

test("means can be ranked, and their letters name the gap that they go by", async () => {
  const ranked = { type: "setting", key: "ranked", value: true } as const;
  const said = await topicText("means", await exampleProject("montgomery-catalyst-bibd", ranked));
  // Montgomery, example 4.5: the adjusted means, and 5.218 × 0.6982 / √2.
  assert.match(said, /75\.00.*72\.00.*71\.63.*71\.38/);
  assert.match(said, /Tukey's test at the 5% level\. It asks for a gap of 2\.58/);
});

test("the field book has a column for each thing that will be measured", async () => {
  const plan = await engine.call("plan", { kind: "randomized-blocks", seed: 1 });
  const project = { ...emptyProject, planSettings: { measure: ["Yield", "Height"] } };
  const sections = await fieldBookTopic.build(await planContext(engine, project, plan));
  assert.match(JSON.stringify(sections), /treatment,Yield,Height,notes/);
});
