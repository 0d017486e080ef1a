// Each sample was written by the release that had its format. It must open for ever, so it is never written again.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { keyProject } from "../../../web/project/assignment.ts";
import { classSetOf, layoutOf } from "../../../web/project/class-list.ts";
import { plainModel } from "../../../web/project/design.ts";
import { projectAsText, projectFromText } from "../../../web/project/file.ts";
import { takeIn } from "../../../web/project/intake.ts";
import { emptyProject, type Project } from "../../../web/project/project.ts";
import { kindOf } from "../../../web/project/setting-kinds.ts";
import { notesOn } from "../../../web/report/contents.ts";
import { optionsOf } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { planTopics } from "../../../web/report/topics/plan/list.ts";
import { contextFor, edited, engine, jsonOf, pathOf, reloaded, runsheet } from "../support.ts";

const pathTo = (name: string) => pathOf(`tests/web/samples/${name}`);

async function sample(name: string): Promise<Project> {
  const bytes = readFileSync(pathTo(name));
  return (await takeIn(engine, name.endsWith(".txt") ? String(bytes) : new Uint8Array(bytes), name)).project;
}

const ratiosOf = async (project: Project, column: string) =>
  (await contextFor(await edited(project, { type: "show", column }))).overview.anova.rows.flatMap(
    ({ f }) => f?.toFixed(5) ?? [],
  );

const linesOf = (name: string) => readFileSync(pathTo(name), "utf8").trim().split("\n");

/** A file that ends in .jsonl has a project on each line. */
async function samples(format = ""): Promise<Project[]> {
  const names = readdirSync(pathTo("")).filter((name) => name.startsWith(format));
  const opened = names.map(async (name) =>
    name.endsWith(".jsonl") ? linesOf(name).map(projectFromText) : sample(name),
  );
  return (await Promise.all(opened)).flat();
}

test("every sample opens, and is the same after it has been saved again", async () => {
  for (const project of await samples()) {
    assert.deepEqual(await reloaded(project), project);
    assert.match(projectAsText(project), /^\{"format":"runsheet","version":2,/);
  }
});

test("a file, a link and a workbook of format 1 keep their plan, settings and notes", async () => {
  for (const name of ["format-1.runsheet", "format-1-link.txt", "format-1.xlsx"]) {
    const project = await sample(name);
    // Montgomery, table 4.4.
    assert.deepEqual((await ratiosOf(project, "yield")).at(-1)?.slice(0, 5), "8.107");
    assert.equal((await jsonOf(project, "comparisons")).comparisons.procedure, "lsd");
    assert.deepEqual(
      [project.stages[0]?.plan.seed, project.notes, notesOn(project, "yield"), project.report, project.lacksModel],
      [
        7,
        "Montgomery, table 4.3.",
        { anova: "Batches of resin are the blocks." },
        { topics: { comparisons: true } },
        false,
      ],
    );
  }
});

// The figures here are those that release 0.1.0 gives for the same files.
test("responses of format 1 that had different models keep them", async () => {
  const project = await sample("format-1-responses.runsheet");
  assert.deepEqual(await ratiosOf(project, "Yield"), ["9.82018", "496.51656", "0.08021"]);
  assert.deepEqual(await ratiosOf(project, "Height"), ["57.31762", "7.32228"]);
  const shown = await edited(project, { type: "show", column: "Yield" });
  assert.equal((await jsonOf(shown, "comparisons")).comparisons.control, "Bond");
  assert.equal((await jsonOf(shown, "contrasts")).contrasts[0].name, "Ajax vs Clare");
});

test("goals and constraints of format 1 become the project's", async () => {
  const project = await edited(await sample("format-1-goals.runsheet"), { type: "show", column: "Impurity" });
  const { Heat, Time } = (await jsonOf(project, "optimum")).optimum.outcomes[0].prediction.at;
  // R's optimize, along the contour at which the impurity is 2.2.
  assert.ok(Math.abs(Heat - 173.30507) < 0.006 && Math.abs(Time - 30.72563) < 0.002, `${Heat}, ${Time}`);
});

test("a project of format 1 with no model is recognised, says so once, and keeps that model", async () => {
  const name = "format-1-no-model.runsheet";
  assert.match(runsheet(["analyze", pathTo(name)]).err, /saved without its model/);
  const kept = projectAsText(await edited(await sample(name)));
  assert.equal(JSON.parse(kept).recognised.blocks, "block/whole_plot");
  assert.doesNotMatch(runsheet(["analyze", "-"], kept).err, /saved without its model/);
});

test("a file of format 1 opens though it has fields of its own, or has lost the column that was on show", async () => {
  const file = JSON.parse(readFileSync(pathTo("format-1-responses.runsheet"), "utf8"));
  const columns = file.sheet.columns.filter(({ name }: { name: string }) => name !== "Height");
  const project = projectFromText(JSON.stringify({ ...file, source: "Field 7", sheet: { ...file.sheet, columns } }));
  assert.equal(JSON.parse(projectAsText(project)).former_source, "Field 7");
  assert.deepEqual((await contextFor(project)).model.blocks, "Block/Irrigation");
});

test("a stored model holds where the data would now be recognised in another way", async () => {
  const kept = projectAsText(await edited(await sample("format-1-no-model.runsheet")));
  const older = projectFromText(kept.replace('"blocks":"block/whole_plot"', '"blocks":"block"'));
  assert.equal((await contextFor(older)).model.blocks, "block");
  const corrected = await edited(older, { type: "cells", row: 0, column: 6, cells: [["100"]] });
  assert.equal((await contextFor(corrected)).model.blocks, "block");
  assert.equal((await contextFor(await edited(corrected, { type: "forget_design" }))).model.blocks, "block/whole_plot");
});

test("the sample of format 2 keeps its renames, its source and each response's own work", async () => {
  const project = await sample("format-2.runsheet");
  assert.deepEqual(await ratiosOf(project, "Grain"), ["9.82018", "496.51656", "0.08021"]);
  assert.equal(
    (await jsonOf(await edited(project, { type: "show", column: "Grain" }), "comparisons")).comparisons.control,
    "Baron",
  );
  assert.deepEqual([notesOn(project, "Grain"), notesOn(project, "Height")], [{ anova: "Hail." }, {}]);
  assert.match(String(project.source?.input), /^Block\tIrrigation/);
});

test("between them, the samples of format 2 use every field of a project and of a model", async () => {
  const projects = await samples("format-2");
  const unused = (usual: object, records: object[]) =>
    Object.entries(usual)
      .filter(([key, value]) =>
        records.every((record) => !(key in record) || isDeepStrictEqual(Reflect.get(record, key), value)),
      )
      .map(([key]) => key);
  const analyses = projects.flatMap((each) => each.analyses);
  const models = projects.flatMap(({ design, recognised, evident }) => [
    design,
    recognised ?? {},
    ...Object.values(evident),
  ]);
  assert.deepEqual(unused(emptyProject, projects), []);
  assert.deepEqual(unused({ model: {}, excluded: [], included: [], settings: {}, notes: {} }, analyses), []);
  // The runs that are set aside are stored beside the model, by their ids.
  assert.deepEqual(unused(plainModel, [...models, ...analyses.map(({ model }) => model)]), ["excluded"]);
});

test("a project of format 2 loses nothing on opening, and is analysed with the model that it holds", async () => {
  for (const name of readdirSync(pathTo("")).filter((each) => /^format-2.*\.(runsheet|jsonl)$/.test(each))) {
    for (const text of linesOf(name)) {
      const [stored, project] = [JSON.parse(text), projectFromText(text)];
      const again = JSON.parse(projectAsText(project));
      assert.deepEqual({ ...again, ...stored }, again, name);
      if (!name.endsWith(".jsonl")) continue;
      const { summaries: _, ...held } = { ...stored.recognised, ...stored.design, ...stored.analyses[0].model };
      const { model } = await contextFor(project);
      assert.deepEqual({ ...model, ...held }, model);
    }
  }
});

test("an autosave of format 2 keeps its workbook, and the work on its other sheet", async () => {
  const project = await sample("format-2-autosave.runsheet");
  const { model } = await contextFor(project);
  assert.deepEqual([model.distribution.out_of, model.excluded, project.source?.isFiled], ["sown", [0], false]);
  const other = await contextFor(await edited(project, { type: "reread", key: "sheet", answer: "Pairs" }));
  assert.deepEqual([other.model.blocks, other.model.excluded], ["Specimen", [0]]);
});

test("a workbook of format 2 keeps its plan, its notes and its computed column", async () => {
  const project = await sample("format-2.xlsx");
  // Montgomery, table 4.4. The loss is 100 less the yield, so it has the same F.
  for (const column of ["yield", "loss"]) assert.equal((await ratiosOf(project, column)).at(-1)?.slice(0, 5), "8.107");
  assert.deepEqual(
    [project.stages[0]?.plan.seed, project.sheet.columns.at(-1)?.formula, project.planSettings.objective],
    [7, "100 - yield", "Fewer flicks."],
  );
});

test("a student's link and a teacher's file of format 2 still belong together", async () => {
  const [student, teacher] = [await sample("format-2-link.txt"), await sample("format-2-class.runsheet")];
  assert.ok(teacher.exercise && student.assignment);
  const set = await classSetOf(engine, await layoutOf(engine, teacher), teacher.exercise);
  const [first] = set.students;
  assert.deepEqual([first?.name, first?.data.cells], [student.student, student.assignment.table.columns.at(-1)?.cells]);
  assert.deepEqual(
    teacher.handIns.map(({ work }) => work?.entries),
    [student.practice, undefined],
  );
  assert.equal((await keyProject(engine, student.assignment)).response, student.response);
});

test("every setting that can hold a name says how it does, so that a rename reaches it", () => {
  const inWords = ["objective", "background"];
  const silent = optionsOf([...analysisTopics, ...planTopics]).filter(
    ({ kind, key }) => (kind === "text" || kind === "list") && Object.keys(kindOf(key)).length === 0,
  );
  assert.deepEqual(
    silent.map(({ key }) => key),
    inWords,
  );
});
