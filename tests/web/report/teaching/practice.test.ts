import assert from "node:assert/strict";
import { test } from "node:test";
import { startingPoints } from "../../../../web/app/classroom/starting-points.ts";
import type { PracticeEntry } from "../../../../web/engine/engine.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { assignmentIn } from "../../../../web/project/assignment.ts";
import { PLANTS } from "../../../../web/project/exercise.ts";
import type { Project } from "../../../../web/project/project.ts";
import { blanksOf, isRight, markedEntries, paperSet } from "../../../../web/report/teaching/practice.ts";
import { contextFor, edited, engine, exampleProject } from "../../support.ts";
import { entriesFrom, readyClass } from "./class.ts";

async function paperIn(project: Project) {
  const assignment = assignmentIn(project);
  assert.ok(assignment);
  const paper = await paperSet(engine, assignment);
  const [question] = paper.questions;
  assert.ok(question);
  const mark = (typed: Record<string, string>) => markedEntries(engine, paper, question, typed);
  return { paper, question, mark };
}

test("whatever is planted in any ready exercise, a student's link marks the key right and names the oversight", async () => {
  for (const point of startingPoints) {
    for (const plant of PLANTS) {
      // Effects as large as the mean have no reciprocals.
      if (plant === "reciprocal" && point.truth.plant === "log") continue;
      const place = `${plainText(point.label)}, ${plant}`;
      const { set, opened } = await readyClass(plainText(point.label), { plant, names: "1" });
      const { question, mark } = await paperIn(opened("Student 1"));
      const marked = await mark(entriesFrom(set, "Student 1"));
      const asked = blanksOf(question).filter(({ column }) => column !== "error_df");
      assert.deepEqual(
        marked.filter(isRight).map(({ key }) => key),
        asked.map(({ key }) => key),
        place,
      );
      if (plant === "nothing") continue;
      const oversight = plant === "bad_value" ? "Bad value kept" : "Not transformed";
      const overlooked = await mark(entriesFrom(set, "Student 1", oversight));
      assert.ok(
        overlooked.some((each) => plainText(each.mark.mistake) === oversight),
        place,
      );
      assert.doesNotMatch(JSON.stringify([question.title, question.rows, question.given]), /log|√|1\/[a-z]/, place);
    }
  }
});

test("the answers stay the key's when the student changes the model, the data or a column's name", async () => {
  const { set, opened } = await readyClass("Data that need logs");
  const entries = entriesFrom(set, "Student 2");
  const changed = await edited(
    opened("Student 2"),
    { type: "practice", entries },
    { type: "model", model: { blocks: "" } },
    { type: "cells", row: 0, column: 3, cells: [["1"]] },
    { type: "rename_column", from: "speed", to: "rate" },
  );
  const { question, mark } = await paperIn(changed);
  assert.equal((await mark({ ...changed.practice })).filter(isRight).length, blanksOf(question).length);
});

test("every link has a seal of its own, and one that was altered is refused", async () => {
  const { set, opened } = await readyClass("Data that need logs");
  assert.equal(new Set(set.students.map(({ seal }) => seal)).size, 4);
  const { assignment } = opened("Student 1");
  assert.ok(assignment);
  await assert.rejects(
    paperSet(engine, { ...assignment, seal: set.students[1]?.seal ?? "" }),
    /was altered.*link again/,
  );
});

test("practice asks for no F that the working leaves out", async () => {
  for (const { label } of startingPoints) {
    const { opened } = await readyClass(plainText(label), { names: "1" });
    const { context, questions } = (await paperIn(opened("Student 1"))).paper;
    const { routes } = await context.call("working", context.fit);
    const worked = routes.flatMap(({ squares }) => squares.flatMap(({ f }) => f?.toFixed(6) ?? []));
    const asked = questions.flatMap(blanksOf).filter(({ column }) => column === "f");
    assert.ok(asked.length > 0);
    assert.deepEqual(
      asked.filter(({ answer }) => !worked.includes(answer?.toFixed(6) ?? "")),
      [],
      plainText(label),
    );
  }
});

async function graftMarks(
  scale: "identity" | "log",
  column: PracticeEntry["column"],
  typed: string[],
  term = "pressure",
) {
  const { call, fit } = await contextFor(await exampleProject("montgomery-vascular-graft-rcbd"));
  const entries = typed.map((each) => ({ stratum: "units", term, column, typed: each }));
  return call("mark_entries", { model: { ...fit.model, scale: { kind: scale } }, entries });
}

test("an entry may be written as people write it, and as the key prints it", async () => {
  const assertAll = async (column: PracticeEntry["column"], verdict: string, typed: string[]) =>
    assert.deepEqual(
      (await graftMarks("identity", column, typed)).map((mark, i) => [typed[i], mark.verdict]),
      typed.map((each) => [each, verdict]),
    );
  // Montgomery, table 4.4: SS 178.17, F 8.11, P 0.0019.
  await assertAll("p", "right", [
    "p<0.01",
    "P < 0,01",
    "<\u00a00.01",
    "p ≤ .005",
    "P<=0.01",
    "0.01>p",
    "<1%",
    "P = 0.0019",
  ]);
  await assertAll("p", "right", ["0.001<P<0.01", "0,005 > p > 0,001", "0.001–0.01", "1.9×10^-3", "1,9E−3", "0.19 %"]);
  await assertAll("p", "wrong", ["p<0.001", "<\u00a00.0001", "0.05<P<0.1", "P>0.05", "0.01<p<0.001"]);
  await assertAll("p", "rough", ["P<0.5", "p>0.001", "0.001<p<0.5"]);
  await assertAll("p", "unread", ["p<", "<<", "p<q", "0.1<p>0.2", "small", "1,2,3"]);
  await assertAll("f", "right", ["8,11", "F = 8.11", "8·11"]);
  await assertAll("f", "unread", [">3.29"]);
  // With the correction term left in.
  await assertAll("ss", "mistake", ["193,697.4", "193.697,4", "193\u202f697,4", "193'697.4"]);
});

test("logs may be natural or to base 10", async () => {
  // tests/reference/classroom.R.
  const marks = await graftMarks("log", "ss", ["0.004247", "0.02252", "0.009778"]);
  assert.deepEqual(
    marks.map(({ verdict }) => verdict),
    ["right", "right", "wrong"],
  );
});

test("with no key, work on another scale or without the worst run is recognised, and not called wrong", async () => {
  // tests/reference/classroom.R.
  const marks = await graftMarks("identity", "ss", ["0.02252", "0.5003", "137.0"]);
  assert.deepEqual(
    marks.map(({ verdict, message }) => [verdict, /log10\(yield\)|√yield|row \d+/.exec(plainText(message))?.[0]]),
    [
      ["close", "log10(yield)"],
      ["close", "√yield"],
      ["close", "row 3"],
    ],
  );
});
