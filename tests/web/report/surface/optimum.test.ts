// The best settings, and what follows from them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { emptyProject, type Project } from "../../../../web/project/project.ts";
import { isReported } from "../../../../web/report/contents.ts";
import { analysisTopics } from "../../../../web/report/topics/list.ts";
import {
  actionIn,
  contextFor,
  edited,
  engine,
  exampleProject,
  jsonOf,
  pasted,
  reloaded,
  renamed,
  textOf,
} from "../../support.ts";

const set = (key: string, value: string | number): Change => ({ type: "setting", key, value });
const words = async (project: Project, id: string) => (await textOf(project, id)).replace(/\s+/g, " ");
const bestOf = async (project: Project) => (await jsonOf(project, "optimum")).optimum.outcomes[0];
const reported = (project: Project) => analysisTopics.filter((topic) => isReported(project, topic)).map(({ id }) => id);

/** Types the process's result into every row that has none. */
function measured(project: Project, response: string, process: (at: Record<string, string>, row: number) => number) {
  const { columns, runs } = project.sheet;
  const column = columns.findIndex(({ name }) => name === response);
  const cells = runs.map((_, row) => [
    columns[column]?.cells[row] ||
      process(Object.fromEntries(columns.map(({ name, cells }) => [name, cells[row] ?? ""])), row).toFixed(2),
  ]);
  return edited(project, { type: "cells", row: 0, column, cells });
}

async function furnace() {
  const options = { levels: "Heat (°C)=150,180; Stir (rpm)=100,300; Gas=air,argon", reps: "2" };
  const plan = await engine.call("plan", { kind: "factorial", options });
  const project = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] });
  return measured(
    project,
    "y",
    (at, row) => Number(at.Heat) / 3 + (at.Gas === "argon" ? 8 : 0) + 0.3 * Math.sin(row * row),
  );
}

test("a plain factorial has an equation, a profiler and a best setting, with its worded factor and its units", async () => {
  const project = await furnace();
  assert.match(
    await words(project, "optimum"),
    /best setting is Heat = 180 °C and Gas = argon\. The other factors have no clear effect/,
  );
  assert.match(await words(project, "equation"), /Gas \[argon\] [34]\.\d/);
  assert.match(await words(project, "profiler"), /Heat = 165, Stir = 200 and Gas = air/);
  assert.match(await words(project, "ascent"), /keeps Stir = 200 rpm and Gas = argon/);
});

test("a level that the charts are held at does not hold the search, and one that is held for it does", async () => {
  const project = await furnace();
  assert.equal((await bestOf(await edited(project, set("at:Gas", "air")))).prediction.at.Gas, "argon");
  const held = await reloaded(await renamed(await edited(project, set("hold:Gas", "air")), "Gas", "Shield"));
  assert.equal((await bestOf(held)).prediction.at.Shield, "air");
  assert.match(await words(held, "optimum"), /with Shield = air, as you asked/);
});

test("once there is a goal, the report has the best settings and concludes with a point that keeps the limit", async () => {
  const rows = [-1, 0, 1].flatMap((a) =>
    [-1, 0, 1].flatMap((b) => [0.1, -0.1].map((e) => `${a},${b},${9 - a * a - b * b + e},${5 + 3 * a - e}`)),
  );
  const model = { treatments: "A*B+I(A^2)+I(B^2)", blocks: "", numeric: ["A", "B"] };
  const plain = await edited(
    await pasted(`A,B,yield,cost\n${rows.join("\n")}`),
    { type: "response", name: "yield" },
    { type: "model", model },
  );
  assert.match(await words(plain, "conclusion"), /is highest/);
  assert.ok(!reported(plain).includes("optimum"));
  const limited = await edited(plain, set("upper:cost", 3.5));
  assert.ok(reported(limited).includes("optimum"));
  const conclusion = await words(limited, "conclusion");
  assert.match(conclusion, /best setting is A = -0\.50 and B = 0/);
  assert.doesNotMatch(conclusion, /is highest/);
});

const weld = ({ current, speed, flow }: Record<string, string>) => {
  const [a, c, e] = [(Number(current) - 120) / 20, (Number(speed) - 30) / 10, (Number(flow) - 12) / 3];
  return 70 + 5 * a + 2 * c + 1.5 * e - 3 * c * e;
};

test("the runs that decide between aliases can be added, read and acted on", async () => {
  let project = await exampleProject("made-up-weld-aliased");
  assert.match(await words(project, "conclusion"), /cannot tell speed × flow from current × gap or preheat × wire/);
  project = await edited(project, await actionIn(project, "reduction", /Drop/));
  assert.match(await words(project, "optimum"), /depends on which alias is real/);
  const added = await edited(project, await actionIn(project, "optimum", /runs that decide/));
  assert.match(await words(added, "optimum"), /Make the runs/);
  // Only the run at the low preheat tries preheat × wire, which would give 81.5 there.
  const otherwise = await measured(added, "strength", (at) => (at.preheat === "20" ? 81.5 : 75.5));
  assert.match(await words(otherwise, "optimum"), /favour preheat × wire over speed × flow, but this setting is still/);
  project = await measured(added, "strength", weld);
  assert.match(await words(project, "optimum"), /favour speed × flow over current × gap/);
  assert.doesNotMatch(await words(project, "optimum"), /Make the runs|cannot tell speed × flow/);
  assert.equal((await contextFor(project)).overview.runs, 20);
  assert.match(await words(project, "optimum"), /75\.\d+ 81\.\d+ 75\.50/);
  project = await reloaded(await edited(project, await actionIn(project, "optimum", /Take speed × flow/)));
  const best = await bestOf(project);
  assert.deepEqual([best.rivals, weld(best.prediction.at)], [[], 78.5]);
});

test("the page for a manager has the gain, the capability and the confirmation, and can be the whole report", async () => {
  const today = [set("today:Heat", "150"), set("today:Gas", "air")];
  let project = await edited(await furnace(), set("lower:y", 66), ...today);
  const [
    {
      gain,
      gain_interval: [low, high],
      cpk,
      sd,
      prediction,
    },
  ] = (await jsonOf(project, "brief")).optimum.outcomes;
  assert.ok(low < 18 && high > 18 && Math.abs(gain - 18) < 0.5);
  assert.ok(Math.abs(cpk - (prediction.value - 66) / (3 * sd)) < 1e-9);
  assert.match(await words(project, "brief"), /y depends on Heat and Gas.*should rise from.*Cpk.*No confirmation runs/);
  project = await measured(await edited(project, await actionIn(project, "optimum", /confirmation/)), "y", () => 68);
  assert.match(await words(project, "brief"), /agree with the prediction\. Every result for y is within its limits/);
  const alone = await reloaded(await edited(project, await actionIn(project, "brief", /whole report/)));
  assert.deepEqual(reported(alone), ["brief"]);
  assert.ok(reported(await edited(alone, await actionIn(alone, "brief", /back in the report/))).includes("anova"));
});

test("the model that a search finds can be taken up, and its best setting says that it was picked", async () => {
  const start = await exampleProject("made-up-extraction-screening");
  const project = await edited(start, await actionIn(start, "search", /model 1/));
  assert.equal((await contextFor(project)).model.treatments, "heat+pH+enzyme+heat:enzyme+I(pH^2)");
  const { prediction, doubts } = await bestOf(project);
  // It was made from 3 x - 6 x² in coded pH, which peaks at 6.25.
  assert.ok(Math.abs(Number(prediction.at.pH) - 6.25) < 0.05, prediction.at.pH);
  assert.deepEqual(
    doubts.map(({ kind }: { kind: string }) => kind),
    ["picked"],
  );
});

test("the fold-over of an irregular plan gets a search, which finds the interaction", async () => {
  const plan = await engine.call("plan", {
    kind: "optimal",
    options: { levels: "2,2,2,2,2,2,2", model: "linear", runs: "14" },
  });
  const process = ({ A, C }: Record<string, string>, row: number) =>
    50 + 4 * Number(A) + 3 * Number(C) + 3 * Number(A) * Number(C) + 0.3 * Math.sin(row * row);
  const first = await measured(
    applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] }),
    "y",
    process,
  );
  const folded = await measured(
    await edited(first, await actionIn(first, "next-stage", /fold-over on all/)),
    "y",
    process,
  );
  assert.deepEqual((await jsonOf(folded, "search")).search.models[0].terms, ["A", "C", "A:C"]);
});
