// The topics of factorials and surfaces use the reader's words, take them back, and name what they leave out.
import assert from "node:assert/strict";
import { test } from "node:test";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { emptyProject, type Project } from "../../../../web/project/project.ts";
import { applicable } from "../../../../web/report/topic.ts";
import { analysisTopics } from "../../../../web/report/topics/list.ts";
import { contextFor, edited, engine, jsonOf, textOf } from "../../support.ts";

const TOPICS =
  `effects screening effect-charts curvature corners components aliases block-effects trend pooling next-stage
  surface equation ascent augment optimum profiler reduction`.split(/\s+/);

async function measured(kind: string, options: Record<string, string>, ...changes: Change[]): Promise<Project> {
  const plan = await engine.call("plan", { kind, options });
  const planned = applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] });
  const cells = planned.sheet.runs.map((_, run) => [(10 + Math.sin(run * run + 1)).toFixed(3)]);
  return edited(planned, { type: "cells", row: 0, column: planned.sheet.columns.length - 1, cells }, ...changes);
}

const offered = async (project: Project) =>
  (await applicable(analysisTopics, await contextFor(project))).map(({ id }) => id).filter((id) => TOPICS.includes(id));

async function wordsOf(project: Project, id: string) {
  assert.ok((await offered(project)).includes(id), id);
  return (await textOf(project, id)).replace(/\s+/g, " ");
}

const setting = (key: string, value: string): Change => ({ type: "setting", key, value });

const THREE = "Temperature=150,180; Feed rate=1,3; Time=20,40";
const FIVE = `${THREE}; Air flow=2,4; Load (kg)=5,9`;

const CASES: [string, Record<string, string>, ...Change[]][] = [
  ["composite", { factors: THREE }, setting("alias-omitted", "Temperature × Feed rate × Time")],
  ["fraction", { factors: FIVE, runs: "8", centre: "2" }],
  ["factorial", { levels: "Feed rate=slow,mid,fast; Air flow=1,2,3", reps: "2" }],
  ["factorial", { levels: THREE }, { type: "exclude", rows: [0], responses: "all" }],
];

for (const [kind, options, ...changes] of CASES) {
  test(`no topic shows a formula's syntax or a flag: ${kind} ${Object.values(options).join(" ")}`, async () => {
    const project = await measured(kind, options, ...changes);
    for (const id of await offered(project)) {
      assert.doesNotMatch(await textOf(project, id), /I\(|`|--[a-z]|[A-Za-z]:[A-Z]|\[object/, id);
    }
  });
}

test("the alias matrix takes terms as the page writes them", async () => {
  const matrixOf = async (fitted: string, omitted: string) => {
    const changes = [setting("alias-fitted", fitted), setting("alias-omitted", omitted)];
    return (await jsonOf(await measured("composite", { factors: THREE }, ...changes), "aliases")).alias_matrix;
  };
  const written = await matrixOf("Temperature + Feed rate + Time + Time²", "Feed rate² + Temperature × Feed rate");
  assert.equal(written.length, 4);
  assert.deepEqual(
    written,
    await matrixOf("Temperature+`Feed rate`+Time+I(Time^2)", "I(`Feed rate`^2)+Temperature:`Feed rate`"),
  );
});

test("the string to split can be named as the page writes it", async () => {
  for (const [typed, id] of [
    ["Feed rate × Time", "Feed rate:Time"],
    ["Air flow × Time", "Time:Air flow"],
  ] as const) {
    const project = await measured("fraction", { factors: FIVE, runs: "8" }, setting("split", typed));
    const { next_stages } = await jsonOf(project, "next-stage");
    assert.ok(next_stages.find(({ kind }: { kind: string }) => kind === "split").freed.includes(id), typed);
  }
});

test("a surface that cannot be estimated names the coefficients that it lacks", async () => {
  // With no centre run, the three squares of a Box-Behnken plan add up to a constant.
  const plan = await measured("box-behnken", { factors: THREE });
  const [heat = [], feed = []] = ["Temperature", "Feed rate"].map(
    (factor) => plan.sheet.columns.find(({ name }) => name === factor)?.cells,
  );
  const rows = heat.flatMap((cell, row) => (cell === "165" && feed[row] === "2" ? [row] : []));
  const project = await edited(plan, { type: "exclude", rows, responses: "all" });
  assert.match(
    await wordsOf(project, "equation"),
    /cannot estimate the coefficients of Temperature², Feed rate² and Time²/,
  );
});

test("curvature that another term confounds is named", async () => {
  const project = await measured(
    "factorial",
    { levels: THREE, centre: "3" },
    { type: "model", model: { treatments: "Temperature + Time", covariates: ["centre"] } },
  );
  assert.match(await wordsOf(project, "curvature"), /Curvature cannot be estimated: the blocks/);
});

test("what is past a limit is named where it would have stood", async () => {
  const paired = await measured("factorial", { levels: "2,2", reps: "25" });
  assert.match(await wordsOf(paired, "block-effects"), /at most 24 blocks, and there are 25/);
  const wide = await measured("fraction", { factors: "9", runs: "128" });
  assert.match(
    await wordsOf(wide, "corners"),
    /no room for [A-J]\..*Only the 4 strongest.*at most 7 factors, and there are 9/,
  );
  assert.match(await wordsOf(wide, "next-stage"), /rest of the factorial is offered for at most 8 factors/);
  assert.match(await wordsOf(wide, "augment"), /at most 8 factors, and the model has 9/);
  // Nine main effects and 36 interactions, each in a string of its own.
  assert.match(await wordsOf(wide, "aliases"), /Of the 127 alias strings, 45 are listed/);
});
