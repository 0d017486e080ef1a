import assert from "node:assert/strict";
import { test } from "node:test";
import { plainExercise, withOwnExercise } from "../../../../web/app/classroom/starting-points.ts";
import { keyAsCsv, keyAsHtml, studentSheets } from "../../../../web/export/class-set.ts";
import { classList, classSetOf, layoutOf } from "../../../../web/project/class-list.ts";
import { emptyProject } from "../../../../web/project/project.ts";
import { engine } from "../../support.ts";
import { readyClass, rowsOf } from "./class.ts";

test("a class list may be a number with a word after it, or names on one line", () => {
  for (const typed of ["12 students", " 12 Schüler.\n", "12名学生"])
    assert.equal(classList(typed).names.length, 12, typed);
  for (const typed of ["Ann, Bob, Cy", "Ann,Bob,Cy,", "Ann; Bob; Cy", "Ann, Bob and Cy", "Ann, Bob, and Cy"])
    assert.deepEqual(classList(typed).names, ["Ann", "Bob", "Cy"], typed);
  assert.deepEqual(classList("Lee, Ann; Ray, Bo").names, ["Lee, Ann", "Ray, Bo"]);
  for (const typed of ["Lee, Ann", "Student 12", "20231 Lee", "Lee, Ann, 1\nRay, Bo, 2", "12\n13"])
    assert.deepEqual(classList(typed).names, typed.split("\n"));
});

test("a sheet says which way an effect is taken, in words that suit any levels", async () => {
  const { set, exercise } = await readyClass("Two-level factorial");
  const sheets = studentSheets(set, "Week 3", exercise);
  assert.match(sheets, /The effect of stirring is “high” less “low”\./);
  assert.doesNotMatch(sheets, /low is low/);
});

test("the key's CSV calls each line of blocks by its name, and only an error a residual", async () => {
  const lines = async (label: string) =>
    rowsOf(keyAsCsv((await readyClass(label, { names: "1" })).set))
      .filter(({ analysis }) => analysis === "answer")
      .map(({ stratum, term, df }) => `${stratum} ${term} ${df}`);
  assert.deepEqual(await lines("Randomized blocks"), [
    "block block 4",
    "units nitrogen 3",
    "units residual 12",
    " total 19",
  ]);
  assert.deepEqual((await lines("Latin square")).slice(0, 2), ["row row 4", "column column 4"]);
  assert.deepEqual(await lines("Incomplete blocks"), [
    "block block 9",
    "units coffee 4",
    "units residual 16",
    " total 29",
  ]);
  assert.deepEqual((await lines("Split plot")).slice(0, 4), [
    "block block 3",
    "block:whole_plot block:whole_plot 8",
    "block:whole_plot water 2",
    "block:whole_plot residual 6",
  ]);
});

test("the short key of a 2^4 has all 15 terms, with or without replicates", async () => {
  for (const reps of ["1", "2"]) {
    const draft = { kind: "factorial", options: { levels: "2,2,2,2", reps }, factors: {}, seed: 1 };
    const project = await withOwnExercise(engine, { ...emptyProject, draft });
    assert.ok(project.exercise);
    const exercise = { ...project.exercise, ...plainExercise(1), names: "2" };
    const layout = await layoutOf(engine, project);
    const html = keyAsHtml(await classSetOf(engine, layout, exercise), layout.form, "Week 3", exercise, false);
    const terms = html.slice(html.indexOf("<h2>The class")).match(/>[A-D]( × [A-D])*</g);
    assert.equal(new Set(terms).size, 15, reps);
  }
});
