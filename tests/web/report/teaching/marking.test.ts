import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inflateSync, strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { marksAsCsv, studentFiles } from "../../../../web/export/class-set.ts";
import { runSheetAsWorkbook } from "../../../../web/export/run-sheet.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { handInsInFile, handInsInText } from "../../../../web/project/collecting.ts";
import type { Exercise, HandIn } from "../../../../web/project/exercise.ts";
import { projectAsText, projectFromText } from "../../../../web/project/file.ts";
import { handInProject } from "../../../../web/project/hand-in.ts";
import { takeIn } from "../../../../web/project/intake.ts";
import { linkTo, projectInLink } from "../../../../web/project/link.ts";
import type { Project } from "../../../../web/project/project.ts";
import { resolve } from "../../../../web/project/resolve.ts";
import { markClass } from "../../../../web/report/teaching/marking.ts";
import { namedIn } from "../../../../web/report/teaching/whose.ts";
import { edited, engine, pasted, pathOf } from "../../support.ts";
import { entriesFrom, readyClass, rowsOf } from "./class.ts";

const ADDRESS = "https://example.org/runsheet/";

const handedIn = async (project: Project) => handInProject(project, await resolve(engine, project));
const filed = (name: string, project: Project) => handInsInFile(name, strToU8(projectAsText(project)));

async function course(label = "Randomized blocks", more: Partial<Exercise> = {}) {
  const ready = await readyClass(label, more);
  const done = async (name: string, analysis = "answer", ...changes: Change[]) =>
    handedIn(
      await edited(
        ready.opened(name),
        { type: "practice", entries: entriesFrom(ready.set, name, analysis) },
        ...changes,
      ),
    );
  const marks = async (...handIns: HandIn[][]) =>
    rowsOf(marksAsCsv(await markClass(engine, ready.set, handIns.flat())));
  return { ...ready, done, marks };
}

test("each student gets a mark, and the name of each mistake", async () => {
  const { done, marks } = await course();
  const slips = { "units/nitrogen/df": "4", "units/nitrogen/p": "", "units/residual/df": "twelve" };
  const rows = await marks(
    filed("a.runsheet", await done("Student 1")),
    filed("b.runsheet", await done("Student 2", "Blocks ignored")),
    filed("c.runsheet", await done("Student 3", "answer", { type: "practice", entries: slips })),
  );
  // Blocks and the residual have 3 entries each, the doses 5 and the total 2. With blocks ignored, the doses' df, sum of
  // squares and mean square are right, and so is the total.
  assert.deepEqual(
    rows.map(({ right, out_of, percent, empty, mistakes, remarks }) => [
      right,
      out_of,
      percent,
      empty,
      mistakes,
      remarks,
    ]),
    [
      ["13", "13", "100", "0", "", ""],
      ["5", "13", "38", "3", "Blocks ignored", ""],
      ["10", "13", "77", "1", "A df too many", ""],
      ["", "", "", "", "", "Has not handed in."],
    ],
  );
});

test("a t test is marked, or its analysis of variance where that is what was filled in", async () => {
  const { set, opened, done, marks } = await course("Two groups");
  const anova = Object.entries(entriesFrom(set, "Student 2")).filter(([key]) => !key.startsWith("//"));
  const other = applyChange(opened("Student 2"), { type: "practice", entries: Object.fromEntries(anova) });
  const rows = await marks(filed("a.runsheet", await done("Student 1")), filed("b.runsheet", other));
  assert.deepEqual(
    rows.slice(0, 2).map(({ right, out_of }) => `${right}/${out_of}`),
    ["5/5", "10/10"],
  );
});

test("nothing in a hand-in but its entries can move a mark", async () => {
  const { done, marks } = await course("Data that need logs");
  const work = await done("Student 1", "Not transformed");
  const [honest] = await marks(filed("a.runsheet", work));
  assert.match(honest?.mistakes ?? "", /Not transformed/);
  assert.ok(work.assignment);
  const assignment = { ...work.assignment, seal: "0", model: { ...work.assignment.model, treatments: "coating" } };
  const forged = { ...work, assignment, right: 23, mark: 100 };
  assert.deepEqual((await marks(filed("a.runsheet", forged)))[0], honest);
});

test("changed data are reported, but not a bad value that was deleted", async () => {
  const { set, done, marks } = await course("Randomized blocks", { plant: "bad_value" });
  const bad = (student: number) => set.students[student]?.data.bad_row ?? 0;
  const good = (bad(2) + 1) % 20;
  const rows = await marks(
    filed("a.runsheet", await done("Student 1", "answer", { type: "cells", row: 6, column: 2, cells: [["1"], ["2"]] })),
    filed("b.runsheet", await done("Student 2", "answer", { type: "delete_rows", rows: [bad(1)] })),
    filed("c.runsheet", await done("Student 3", "answer", { type: "delete_rows", rows: [good] })),
    filed(
      "d.runsheet",
      await done("Student 4", "answer", { type: "cells", row: 20, column: 0, cells: [["1", "0", "9"]] }),
    ),
  );
  assert.deepEqual(
    rows.map(({ percent, remarks }) => [percent, remarks?.split(". ")[0]]),
    [
      ["100", "Changed the data in rows 7 and 8"],
      ["100", ""],
      ["100", `Changed the data in row ${good + 1}`],
      ["100", "Added 1 run to the data"],
    ],
  );
});

test("of two hand-ins the better counts, in either order, and the same file is not added twice", async () => {
  const { teacher, done, marks } = await course();
  const first = filed("a.runsheet", await done("Student 1", "Blocks ignored"));
  const second = filed("b.runsheet", await done("Student 1"));
  const [[one], [other]] = [await marks(first, second), await marks(second, first)];
  assert.deepEqual([one?.right, other?.right], ["13", "13"]);
  assert.equal(one?.remarks, "Handed in twice, with 5 and 13 right. The best counts.");
  const once = applyChange(teacher, { type: "add_hand_ins", handIns: first });
  const reloaded = projectFromText(projectAsText(once));
  assert.equal(applyChange(reloaded, { type: "add_hand_ins", handIns: first }), reloaded);
});

test("another student's work earns nothing, whether the file or the name inside gives it away", async () => {
  const { set, opened, done, marks } = await course();
  const work = await done("Student 1");
  const copied = applyChange(opened("Student 4"), { type: "practice", entries: entriesFrom(set, "Student 1") });
  const rows = await marks(
    filed("Student-1-Week-3.runsheet", work),
    filed("Student 2_771_assignsubmission_file_/Student-1-Week-3.runsheet", work),
    handInsInText(linkTo({ ...work, student: "student 3" }, ADDRESS)),
    filed("d.runsheet", copied),
  );
  const borrowed = "Handed in the work of Student 1, which is not marked here.";
  assert.deepEqual(
    rows.slice(0, 3).map(({ right, remarks }) => [right, remarks]),
    [
      ["13", "Their work was handed in under the name of Student 2 and Student 3."],
      ["", borrowed],
      ["", borrowed],
    ],
  );
  // Four sums of squares, three mean squares and an F.
  assert.equal(rows[3]?.remarks, "8 wrong entries are the same as right ones of Student 1.");
});

test("another exercise's work, and what cannot be read, are reported under the sender or on their own", async () => {
  const { teacher, done, marks } = await course();
  const earlier = await (await course("Randomized blocks", { seed: 5 })).done("Student 1");
  const stranger = await (await course("Latin square", { names: "Visitor" })).done("Visitor");
  const whole = await done("Student 2");
  const rows = await marks(
    filed("a.runsheet", earlier),
    handInsInFile("Student 2.runsheet", strToU8(projectAsText(whole).slice(0, 300))),
    handInsInText(`Student 3: ${linkTo(whole, ADDRESS).slice(0, 300)}`),
    handInsInFile("Student 4.pdf", strToU8("%PDF-1.4")),
    filed("b.runsheet", stranger),
    filed("set-up.runsheet", teacher),
    handInsInFile("all.zip", strToU8("PK")),
  );
  const expected = [
    ["Student 1", /^a\.runsheet has the data of nobody.*another exercise/],
    ["Student 2", /could not be read\. It is damaged/],
    ["Student 3", /could not be read\. The link is cut short/],
    ["Student 4", /could not be read\. It is not a hand-in/],
    ["", /^b\.runsheet has the data of nobody/],
    ["", /^set-up\.runsheet could not be read\. It is not a hand-in/],
    ["", /^all\.zip could not be read\. The zip is damaged/],
  ] as const;
  assert.equal(rows.length, expected.length);
  for (const [i, [student, remarks]] of expected.entries()) {
    assert.deepEqual([rows[i]?.student, rows[i]?.right], [student, ""]);
    assert.match(rows[i]?.remarks ?? "", remarks);
  }
});

test("a student who was given a CSV file is known by the data, and one who ended practice keeps the entries", async () => {
  const { set, exercise, opened, marks } = await course();
  const file = unzipSync(studentFiles(set, exercise, (name) => name))["Student 3.csv"] ?? "";
  const entries = (name: string) => ({ type: "practice", entries: entriesFrom(set, name) }) as const;
  const ended = await edited(opened("Student 4"), entries("Student 4"), { type: "practice", entries: null });
  const rows = await marks(
    filed("a.runsheet", await handedIn(await edited(await pasted(file), entries("Student 3")))),
    filed("b.runsheet", ended),
    filed("c.runsheet", opened("Student 1")),
  );
  assert.deepEqual(
    rows.map(({ right, remarks }) => [right, remarks]),
    [
      ["0", "Filled in nothing."],
      ["", "Has not handed in."],
      ["13", ""],
      ["13", ""],
    ],
  );
});

test("links are found in mail, in a form's CSV, in a web page and in a zip", async () => {
  const { done } = await course();
  const [a = "", b = "", c = ""] = await Promise.all(
    [1, 2, 3].map(async (number) => linkTo(await done(`Student ${number}`), ADDRESS)),
  );
  const found = (handIns: HandIn[]) => handIns.map(({ source, work }) => [source, work?.student]);
  const wrapped = b.replace(/.{70}/g, "$&\r\n> ");
  assert.deepEqual(found(handInsInText(`Mine: <${a}>.\nThanks\n\n> ${wrapped}\nBye\n${c} ${a}`)), [
    ["Mine", "Student 1"],
    ["", "Student 2"],
    ["", "Student 3"],
    ["", "Student 1"],
  ]);
  const zip = zipSync({
    "form.csv": strToU8(`name,link\n"Student 1",${a}\n${b},Student 2\n`),
    "Student 3/text.html": strToU8(`<p><a href="${c}">${c}</a></p>`),
    "__MACOSX/._form.csv": strToU8("x"),
  });
  assert.deepEqual(found(handInsInFile("all.zip", zip)), [
    ["form.csv: Student 1", "Student 1"],
    ["form.csv: Student 2", "Student 2"],
    ["Student 3/text.html", "Student 3"],
  ]);
});

test("a name is found as a course's site writes it, and not inside another", () => {
  const students = ["Student 1", "Student 12", "Ann", "Ann Lée"].map((name) => ({ name }));
  const found = [
    "Week-1-student_12.runsheet",
    "Student-1 (2)",
    "leeann_77_work",
    "LEE, Ann",
    "Ann's",
    "Joanne",
    "1 Student",
  ];
  assert.deepEqual(
    found.map((text) => namedIn(students, text)?.name),
    ["Student 12", "Student 1", "Ann Lée", "Ann Lée", "Ann", undefined, undefined],
  );
});

test("a hand-in holds no note, and the class's work stays in the teacher's own file", async () => {
  const { teacher, done } = await course();
  const work = await done(
    "Student 1",
    "answer",
    { type: "describe", notes: "PRIVATE" },
    { type: "note", topic: "anova", text: "PRIVATE" },
    { type: "add_column", name: "PRIVATE", cells: Array(20).fill("PRIVATE") },
  );
  const packed = linkTo(work, "").split("=")[1] ?? "";
  assert.doesNotMatch(projectAsText(work) + strFromU8(inflateSync(Buffer.from(packed, "base64url"))), /PRIVATE/);

  const marking = applyChange(teacher, { type: "add_hand_ins", handIns: filed("a.runsheet", work) });
  assert.deepEqual(projectFromText(projectAsText(marking)).handIns, marking.handIns);
  assert.deepEqual(projectInLink(linkTo(marking, "", true)).handIns, []);
  assert.deepEqual((await takeIn(engine, runSheetAsWorkbook(marking))).project.handIns, []);
  assert.throws(
    () => projectFromText(projectAsText(marking).replace('"entries":{', '"entries":{"a":1,')),
    /handIns\[0\]/,
  );
});

test("a name or a file's name cannot run as a formula in the marks", async () => {
  const { done, marks } = await course("Randomized blocks", { names: "=1+1\nStudent 2" });
  const rows = await marks(filed("@SUM(A9).runsheet", await done("=1+1")), handInsInFile("=cmd|x", strToU8("")));
  assert.deepEqual([rows[0]?.student, rows[0]?.right, rows[0]?.handed_in], ["'=1+1", "13", "'@SUM(A9).runsheet"]);
  assert.match(rows[2]?.remarks ?? "", /^'=cmd/);
});

test("a project of format 1 is read as a hand-in, or refused as a teacher's", () => {
  const sample = (name: string) => handInsInFile(name, readFileSync(pathOf(`tests/web/samples/${name}`)))[0];
  assert.equal(sample("format-1.runsheet")?.work?.data.columns.at(-1)?.name, "yield");
  assert.equal(sample("format-1-link.txt")?.work?.given, null);
  assert.match(plainText(sample("format-1-exercise.runsheet")?.fault ?? ""), /not a hand-in/);
});
