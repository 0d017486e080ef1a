import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inflateSync, strFromU8, unzipSync } from "fflate";
import { plainExercise, projectFrom, startingPoints } from "../../../../web/app/classroom/starting-points.ts";
import { fileStem } from "../../../../web/app/controls/download.ts";
import { examples } from "../../../../web/examples/catalogue.ts";
import { keyAsCsv, studentFiles, studentLinks, studentSheets } from "../../../../web/export/class-set.ts";
import { runSheetAsWorkbook } from "../../../../web/export/run-sheet.ts";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { applyChange } from "../../../../web/project/changes.ts";
import { classList, classSetOf, layoutOf, studentProject } from "../../../../web/project/class-list.ts";
import { byHand } from "../../../../web/project/distribution.ts";
import type { Exercise } from "../../../../web/project/exercise.ts";
import { projectAsText, projectFromText } from "../../../../web/project/file.ts";
import { takeIn } from "../../../../web/project/intake.ts";
import { linkTo, projectInLink } from "../../../../web/project/link.ts";
import type { Project } from "../../../../web/project/project.ts";
import { resolve } from "../../../../web/project/resolve.ts";
import { analysisContext } from "../../../../web/report/analysis.ts";
import { leadingTable } from "../../../../web/report/blocks/anova-table.ts";
import { blankTable } from "../../../../web/report/blocks/blank-table.ts";
import { keySections } from "../../../../web/report/teaching/exercise-key.ts";
import { tailBlocks } from "../../../../web/report/teaching/tail-areas.ts";
import { loneFigure } from "../../../../web/report/typesetting.ts";
import { contextFor, engine, exampleProject, pathOf, renamed } from "../../support.ts";
import { rowsOf } from "./class.ts";

const SEED = 987_654_321;

async function classOn(project: Project, more: Partial<Exercise> = {}) {
  const layout = await layoutOf(engine, project);
  const { mean, effects, noise, decimals } = layout.form.suggested;
  const exercise = { ...(project.exercise ?? { ...plainExercise(SEED), mean, effects, noise, decimals }), ...more };
  return { layout, exercise, set: await classSetOf(engine, layout, exercise) };
}

test("a class list is tidied, and repeated names are told apart wherever they stand", () => {
  assert.deepEqual(classList(" 3\n").names, ["Student 1", "Student 2", "Student 3"]);
  assert.deepEqual(classList("Lee,\t Ann \r\n\nZoe\u0308\nBo\nBo\nZoë\nBo (2)"), {
    names: ["Lee, Ann", "Zoë", "Bo", "Bo (3)", "Zoë (2)", "Bo (2)"],
    repeated: ["Bo (3)", "Zoë (2)"],
  });
});

test("every starting point gives most students something to find, and a file that is read as the key's design", async () => {
  for (const point of startingPoints) {
    const label = plainText(point.label);
    const { set, layout, exercise } = await classOn(await projectFrom(engine, point, SEED));
    const terms = layout.form.effects.map(({ term }) => term.id);
    for (const term of Object.keys(exercise.effects)) {
      assert.ok(terms.includes(term), `${label}: ${term}`);
      assert.ok((set.outlook.find((each) => each.term.id === term)?.power ?? 0) > 0.6, `${label}: ${term}`);
    }
    assert.deepEqual(Object.keys(exercise.noise).sort(), layout.form.noises.map(({ id }) => id).toSorted(), label);
    if (exercise.plant !== "nothing") assert.ok((set.noticed ?? 0) >= 24, label);
    const file = unzipSync(studentFiles(set, exercise, fileStem))["Student-7.csv"] ?? "";
    const { overview } = await contextFor((await takeIn(engine, file)).project);
    const student = set.students[6];
    const wanted = exercise.plant === "nothing" ? student?.overview.anova : student?.mistakes[0]?.anova;
    assert.deepEqual(
      overview.anova.rows.map(({ f }) => f?.toFixed(6)),
      wanted?.rows.map(({ f }) => f?.toFixed(6)),
      label,
    );
  }
});

test("on the layout of any example, a student's link gives the key's table", async () => {
  for (const { id } of examples) {
    const { set, layout, exercise } = await classOn(await exampleProject(id), { names: "Ann\nBo" });
    const [, student] = set.students;
    assert.ok(student);
    const opened = projectInLink(linkTo(studentProject(set, student, "Week 3", exercise), ""));
    assert.deepEqual((await contextFor(opened)).overview.anova, student.overview.anova, id);
    assert.doesNotMatch(
      sectionsAsText(keySections(set, layout.form, exercise)) + keyAsCsv(set),
      /NaN|undefined|null|\[object/,
      id,
    );
  }
});

test("nothing that is handed out holds the truth, the seed, the teacher's data or another student", async () => {
  const own = await exampleProject("montgomery-vascular-graft-rcbd", { type: "describe", notes: "SECRET" });
  for (const plant of ["log", "bad_value"] as const) {
    const truth = {
      names: "Ann\nZebedee",
      mean: 77.7771,
      effects: { pressure: [4.4441] },
      noise: { units: 2.2221 },
      plant,
    };
    const { set, exercise } = await classOn(own, truth);
    const teacher = applyChange(own, { type: "exercise", exercise });
    const secret = new RegExp(`${SEED}|7771|4441|2221|log|bad_value|SECRET|run_order`);
    const unpacked = (link = "") => strFromU8(inflateSync(Buffer.from(link.split("#project=")[1] ?? "", "base64url")));
    const link = unpacked(rowsOf(studentLinks(set, "Week 3", exercise, "https://example.org/"))[0]?.link);
    const files = Object.values(unzipSync(studentFiles(set, exercise, fileStem))).map((file) => strFromU8(file));
    for (const handed of [link, ...files, studentSheets(set, "Week 3", exercise)]) assert.doesNotMatch(handed, secret);
    assert.doesNotMatch(link, /Zebedee/);
    const opened = projectFromText(link);
    assert.deepEqual([opened.practice, opened.analyses[0]?.excluded, opened.title], [{}, [], "Week 3: Ann"]);

    assert.deepEqual(projectFromText(projectAsText(teacher)).exercise, exercise);
    assert.equal(projectInLink(linkTo(teacher, "")).exercise, null);
    assert.equal((await takeIn(engine, runSheetAsWorkbook(teacher))).project.exercise, null);
  }
});

test("a saved exercise gives for ever the data that were handed out", async () => {
  const { set } = await classOn(
    projectFromText(readFileSync(pathOf("tests/web/samples/format-1-exercise.runsheet"), "utf8")),
  );
  // From a separate program: FNV-1a of "7 Zoë" seeds xoshiro256**, which draws for the runs and then for the batches.
  assert.deepEqual(set.students[1]?.data.cells.slice(0, 6), ["82.6", "82.1", "92.5", "92.8", "90.8", "89.3"]);
});

test("names stay text in sheets and spreadsheets, and each has a file", async () => {
  const names = "=1+1\n<b>Al</b>\nann lee\nAnn-Lee\n../..\n***";
  const { set, exercise } = await classOn(await exampleProject("montgomery-catalyst-bibd"), { names, task: "" });
  assert.deepEqual(
    Object.keys(unzipSync(studentFiles(set, exercise, (name) => fileStem(name, "student")))),
    ["1-1", "b-Al-b", "ann-lee", "Ann-Lee_2", "student", "student_2"].map((stem) => `${stem}.csv`),
  );
  assert.doesNotMatch(studentSheets(set, "<i>", exercise), /<b>|<i>/);
  assert.equal(rowsOf(keyAsCsv(set))[0]?.student, "'=1+1");
  assert.equal(rowsOf(studentLinks(set, "", exercise, ""))[0]?.student, "'=1+1");
});

test("an exercise follows a column that is renamed, and a damaged one is refused", async () => {
  const factorial = startingPoints.find(({ kind }) => kind === "factorial");
  assert.ok(factorial);
  const project = await renamed(await projectFrom(engine, factorial, 1), "time", "wait");
  assert.deepEqual(Object.keys(project.exercise?.effects ?? {}), ["heat", "wait", "heat:wait"]);
  assert.throws(() => projectFromText(projectAsText(project).replace('"nothing"', '"weeds"')), /exercise\.plant/);
});

test("in every example, practice takes each figure of the table to three digits, and no other", async () => {
  for (const { id } of examples) {
    const project = await exampleProject(id);
    const { overview, call, fit } = await analysisContext(engine, project, byHand(await resolve(engine, project)));
    // A gauge study has only random terms, and so no table of tests.
    if (overview.terms.length && overview.terms.every(({ random }) => random)) continue;
    const { rows } = leadingTable(overview);
    const blanks = blankTable(overview).rows.flatMap(({ blanks: own }, row) =>
      own.flatMap((blank, i) => (blank ? [{ ...blank, value: loneFigure(rows[row]?.cells[i + 1])?.value ?? 0 }] : [])),
    );
    assert.ok(blanks.length > 1, id);
    assert.equal(new Set(blanks.map(({ key }) => key)).size, blanks.length, id);
    const takenAt = async (factor: number) => {
      const entries = blanks.map((blank) => ({ ...blank, typed: (factor * blank.value).toPrecision(3) }));
      return (await call("mark_entries", { ...fit, entries })).map(({ verdict }) => verdict === "right");
    };
    const [exact, off] = [await takenAt(1), await takenAt(1.05)];
    assert.deepEqual(
      blanks.filter(({ value }, i) => !exact[i] || (off[i] && value > 0)),
      [],
      id,
    );
  }
});

test("a look-up is put into words", async () => {
  const said = async (settings: Record<string, string | number>) => {
    const [first] = await tailBlocks(engine, settings);
    return first?.kind === "paragraph" ? plainText(first.text) : "";
  };
  // tests/reference/classroom.R.
  assert.equal(
    await said({ distribution: "f", "error-df": 15 }),
    "The chance that F on 3 and 15 df lies above 3.287 is 0.05.",
  );
  assert.match(
    await said({ distribution: "normal", tail: "both" }),
    /that z lies below -1\.960 or above 1\.960 is 0\.05/,
  );
  assert.match(
    await said({ distribution: "t", find: "area", value: 2.228, "error-df": 10 }),
    /above 2\.228 is 0\.02501/,
  );
  assert.match(
    await said({ distribution: "range", tail: "both", "error-df": 6 }),
    /q for 4 means on 6 df lies above 4\.896/,
  );
});
