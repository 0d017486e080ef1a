// Responses that are evidently proportions. The data are made up.
import assert from "node:assert/strict";
import { test } from "node:test";
import { projectAsText, projectFromText } from "../../../web/project/file.ts";
import type { Project } from "../../../web/project/project.ts";
import { modelFor, resolve, responseNames, stating } from "../../../web/project/resolve.ts";
import { contextFor, edited, engine, pasted, reloaded, runsheet, textOf } from "../support.ts";

const lines = (rows: string) => rows.split(/\s+/).join("\n");

const SEEDS = lines(`block,treatment,germinated,sown 1,A,20,48 1,B,31,50 1,C,44,52 2,A,22,50 2,B,35,47 2,C,41,50
  3,A,17,51 3,B,29,50 3,C,45,49`);
const UNSOWN = SEEDS.replace(/,\w+$/gm, "");
const SURVIVAL = lines("diet,survived A,yes A,no A,yes A,yes A,yes B,no B,no B,yes B,no B,no");

const analysed = (data: string, ...flags: string[]) =>
  JSON.parse(runsheet(["analyze", "-", "--json", ...flags], data).out);

async function kindOf(project: Project): Promise<string> {
  const { kind, out_of, failures } = (await resolve(engine, project)).model.distribution;
  return `${kind} ${out_of}${failures}`.trim();
}

const cell = (row: number, column: number, text: string) => ({ type: "cells", row, column, cells: [[text]] }) as const;

test("a paste gets the analysis that the flags would give", () => {
  const told = analysed(SEEDS, "--treatments", "treatment", "--blocks", "block", "--out-of", "sown");
  assert.deepEqual(analysed(SEEDS).anova, told.anova);
});

test("typed treatments, a scale or the normal distribution give the plain column", () => {
  for (const flags of [
    "--treatments treatment",
    "--scale arcsine --whole 60",
    "--scale identity",
    "--distribution normal",
    "--answer proportion:germinated=no",
  ]) {
    const { kind, out_of } = analysed(SEEDS, ...flags.split(" ")).model.distribution;
    assert.deepEqual([kind, out_of], ["normal", ""], flags);
  }
});

test("the binomial or its link takes the evident total", () => {
  for (const flags of ["--distribution binomial", "--link probit", "--treatments treatment --link probit"])
    assert.equal(analysed(SEEDS, ...flags.split(" ")).model.distribution.out_of, "sown", flags);
});

test("the design and its evidence name the total", async () => {
  const project = await pasted(SEEDS);
  assert.match(await textOf(project, "design"), /proportion,\s+out\s+of\s+sown/);
  assert.match(await textOf(project, "why"), /sown\s+Number of trials/);
});

test("a count that is edited to exceed its total is refused by its row", async () => {
  const project = await reloaded(
    await edited(await pasted(SEEDS), cell(1, 2, ""), cell(1, 2, "310"), cell(2, 2, "99")),
  );
  assert.equal(await kindOf(project), "binomial sown");
  assert.deepEqual(responseNames(await resolve(engine, project)), ["germinated"]);
  await assert.rejects(contextFor(project), /Row 2/);
});

test("a slip in the paste draws a question, which stays when the cell is corrected", async () => {
  const slipped = await pasted(SEEDS.replace("31,50", "310,50"));
  const corrected = await edited(slipped, cell(1, 2, "31"));
  for (const project of [slipped, corrected]) {
    assert.equal(await kindOf(project), "normal");
    assert.equal((await resolve(engine, project)).recognition.questions.at(-1)?.key, "proportion:germinated");
  }
  const answered = await edited(corrected, { type: "answer", answers: { "proportion:germinated": "yes" } });
  assert.equal(await kindOf(answered), "binomial sown");
});

test("new names, roles, formulas and columns leave the distribution", async () => {
  const renamed = await edited(
    await pasted(SEEDS),
    { type: "rename_column", from: "sown", to: "p" },
    { type: "rename_column", from: "germinated", to: "q" },
    cell(0, 2, "21"),
    { type: "add_column" },
    { type: "role", column: "block", role: "label" },
  );
  const project = await edited(renamed, stating(await resolve(engine, renamed), { blocks: "block" }));
  assert.equal(await kindOf(await reloaded(project)), "binomial p");
  assert.equal((await resolve(engine, project)).model.treatments, "treatment");
});

test("a total may be deleted, or added later", async () => {
  assert.equal(await kindOf(await edited(await pasted(SEEDS), { type: "delete_columns", names: ["sown"] })), "normal");
  const cells = Array.from({ length: 9 }, () => ["50"]);
  const added = await edited(await pasted(UNSOWN), { type: "cells", row: 0, column: 3, cells, headings: ["sown"] });
  assert.equal(await kindOf(added), "binomial sown");
});

test("a plan's sheet becomes a proportion as it is filled in, and its first 0 and 1 settle nothing", async () => {
  const plan = await engine.call("plan", {
    kind: "randomized-blocks",
    options: { treatments: "3", reps: "2" },
    seed: 1,
  });
  const blank = await edited(await pasted(SEEDS), { type: "use_plan", plan, draft: null, responses: ["dead", "n"] });
  const at = plan.runs.columns.length;
  const counted = await edited(blank, ...["0", "1", "7", "4", "9", "12"].map((text, row) => cell(row, at, text)));
  assert.equal(await kindOf(counted), "normal");
  const filled = await edited(counted, ...[0, 1, 2, 3, 4, 5].map((row) => cell(row, at + 1, "20")));
  assert.equal(await kindOf(filled), "binomial n");
});

test("work that was stored before keeps its analysis", async () => {
  const { seeksProportions: _, evident: __, ...stored } = JSON.parse(projectAsText(await pasted(SEEDS)));
  for (const version of [1, 2]) {
    const project = await edited(projectFromText(JSON.stringify({ ...stored, version })), cell(0, 2, "21"));
    assert.equal(await kindOf(project), "normal");
    assert.equal(await kindOf(await edited(project, { type: "forget_model" })), "binomial sown");
  }
});

test("several responses share a total, beside a measurement", async () => {
  const project = await pasted(
    lines(`variety,sown,emerged,diseased,height A,40,31,4,12.5 A,42,35,7,13.1 B,40,22,11,9.8 B,39,25,9,10.4
      C,41,38,1,14.9 C,40,36,2,15.3`),
  );
  const resolved = await resolve(engine, project);
  const totals = [];
  for (const name of responseNames(resolved))
    totals.push([name, (await modelFor(engine, project, resolved, name)).model.distribution.out_of]);
  assert.deepEqual(Object.fromEntries(totals), { emerged: "sown", diseased: "sown", height: "" });
});

test("yes is the success, under any new name", async () => {
  const project = await edited(await pasted(SURVIVAL), {
    type: "rename_level",
    column: "survived",
    from: "yes",
    to: "a",
  });
  assert.deepEqual((await resolve(engine, project)).model.orders.survived, ["no", "a"]);
  assert.ok(Math.abs(analysed(SURVIVAL).means[0].mean - 0.8) < 1e-6);
});

test("a column of two words can be chosen as the response", async () => {
  const data = lines("diet,colour,mass A,red,3.1 A,red,2.7 A,pale,3.3 B,pale,4.2 B,pale,4.6 B,red,3.9");
  const project = await edited(await pasted(data), { type: "show", column: "colour" });
  assert.equal(await kindOf(project), "binomial");
  assert.equal((await contextFor(project)).model.treatments, "diet");
});

test("successes and failures side by side are not stacked", () => {
  const { model } = analysed(lines("variety,infected,healthy A,2,20 B,5,22 C,9,12 D,15,7"));
  assert.deepEqual([model.response, model.distribution.failures], ["infected", "healthy"]);
});
