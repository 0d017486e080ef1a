// One and two groups, from the paste to the working and the exercises.
import assert from "node:assert/strict";
import { test } from "node:test";
import { projectFrom, startingPoints } from "../../../../web/app/classroom/starting-points.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { classSetOf, layoutOf } from "../../../../web/project/class-list.ts";
import { edited, engine, exampleProject, jsonOf, pasted, runsheet, textOf } from "../../support.ts";

// Student's (1908) extra hours of sleep. R's t.test gives 4.0621 when paired, and 1.8608 when not.
const FIRST = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
const SECOND = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
const sheet = (headings, row) => [headings, ...FIRST.map((first, i) => row(i + 1, first, SECOND[i]))].join("\n");
const ownTest = async (project) => {
  const [{ test: name, statistic }] = (await jsonOf(project, "t-tests")).tests;
  return [name, statistic.toFixed(4)];
};

test("two columns are pairs when their rows are named, or their headings are times", async () => {
  for (const csv of [
    sheet("patient,drug A,drug B", (i, a, b) => `P${i},${a},${b}`),
    sheet("before,after", (_, a, b) => `${a},${b}`),
  ])
    assert.deepEqual(await ownTest(await pasted(csv)), ["paired-t", "4.0621"], csv);
});

test("two bare columns are separate groups, and the user is asked", async () => {
  const csv = sheet("drug A,drug B", (_, a, b) => `${a},${b}`);
  assert.deepEqual(await ownTest(await pasted(csv)), ["t", "1.8608"]);
  assert.match(runsheet(["analyze", "-"], csv).err, /\?.*--answer/);
});

test("a pair that has lost a result is left out of the paired test", async () => {
  const csv = sheet("before,after", (i, a, b) => `${a},${i === 9 ? "" : b}`);
  // R: t.test(second[-9], first[-9], paired = TRUE).
  assert.deepEqual(await ownTest(await pasted(csv)), ["paired-t", "5.6587"]);
});

test("a single column gets its interval, no test until a value is stated, and no talk of additivity", async () => {
  const project = await exampleProject("made-up-fill-weights", { type: "setting", key: "null", value: null });
  assert.match(await textOf(project, "t-tests"), /No value was stated for the mean/);
  assert.deepEqual((await jsonOf(project, "checks")).findings, []);
  const stated = await edited(project, { type: "setting", key: "null", value: 500 });
  assert.match(await textOf(stated, "conclusion"), /from 500/);
});

test("the hand working ends at the t of the test", async () => {
  for (const id of ["made-up-fill-weights", "made-up-mortar-two-groups", "made-up-blood-pressure-paired"]) {
    const project = await exampleProject(
      id,
      { type: "setting", key: "null", value: 0.5 },
      { type: "setting", key: "alternative", value: "less" },
    );
    const [route] = (await jsonOf(project, "working")).working.routes;
    const [{ statistic }] = (await jsonOf(project, "t-tests")).tests;
    assert.equal(route.id, "t");
    const { value } = route.steps.flatMap(({ lines }) => lines).find(({ text }) => text?.startsWith("t = "));
    assert.ok(Math.abs(value / statistic - 1) < 1e-9, id);
  }
});

test("a side or a value that no test would heed is refused", () => {
  const { status, err } = runsheet(["analyze", "-", "--alternative", "greater"], "g,y\na,1\na,2\nb,3\nb,5\nc,4\nc,7");
  assert.equal(status, 2);
  assert.match(err, /one factor at two levels/);
});

test("the exercise on pairs names the mistake of ignoring them, with the t that it gives", async () => {
  const project = await projectFrom(
    engine,
    startingPoints.find(({ label }) => plainText(label) === "Pairs"),
    7,
  );
  const { students } = await classSetOf(engine, await layoutOf(engine, project), project.exercise);
  for (const { t_test, mistakes } of students) {
    const ignored = mistakes.find(({ label }) => plainText(label) === "Pairing ignored");
    assert.deepEqual([t_test.df, ignored.t_test.df], [9, 18]);
    assert.ok(Math.abs(ignored.t_test.estimate - t_test.estimate) < 1e-9 && ignored.t_test.se > t_test.se);
  }
});
