import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { pathOf, runsheet } from "../support.ts";

function folderFor(context: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

const DATA = "kind,y\nu,1\nu,2\nv,4\nv,7\n";

for (const ending of ["csv", "xlsx", "runsheet"]) {
  test(`a plan replaces an empty run sheet in ${ending}, and never one with results`, (context) => {
    const folder = folderFor(context);
    const [path, typed] = [join(folder, `trial.${ending}`), join(folder, "typed.csv")];
    const factors = ["--levels", "gas=argon,air; heat=150,180", "--reps", "2"];
    const plan = (seed: string) => runsheet(["plan", "factorial", ...factors, "--seed", seed, "--out", path]);
    assert.equal(plan("1").status, 0);
    assert.equal(plan("2").status, 0);

    const lines = runsheet(["plan", "factorial", ...factors, "--seed", "2"])
      .out.trim()
      .split("\n");
    writeFileSync(typed, lines.map((line, i) => `${line},${i ? 10 + ((i * i) % 7) : "yield"}`).join("\n"));
    assert.equal(runsheet(["analyze", typed, "--out", path]).status, 0);
    const filled = readFileSync(path);
    assert.match(plan("3").err, /column "yield" that would be lost/);
    assert.deepEqual(readFileSync(path), filled);

    assert.equal(runsheet(["analyze", typed, "--out", path]).status, 0);
    assert.match(runsheet(["analyze", "-", "--out", path], DATA).err, /column "yield" that would be lost/);
    assert.equal(runsheet(["analyze", "-", "--out", path, "--replace"], DATA).status, 0);
  });
}

test("a file is not replaced if it cannot be read, or holds more than its table", (context) => {
  const folder = folderFor(context);
  const project = readFileSync(pathOf("tests/web/samples/format-1.runsheet"), "utf8");
  const files: [string, string | Buffer, RegExp][] = [
    ["locked.xlsx", readFileSync(pathOf("tests/web/files/samples/locked.xlsx")), /cannot be read/],
    ["later.runsheet", project.replace('"version":1', '"version":3'), /cannot be read/],
    ["word.csv", "keep\n", /cannot be read/],
    ["titled.csv", `Sown on the third of May\n\n${DATA}`, /would be lost/],
  ];
  for (const [name, content, reason] of files) {
    const path = join(folder, name);
    writeFileSync(path, content);
    for (const command of [
      ["plan", "latin"],
      ["analyze", "-"],
    ])
      assert.match(runsheet([...command, "--out", path], DATA).err, reason);
    assert.deepEqual(readFileSync(path), Buffer.from(content));
  }
  const aside = join(folder, "aside.runsheet");
  assert.equal(runsheet(["analyze", "-", "--exclude", "1", "--out", aside], DATA).status, 0);
  assert.match(runsheet(["analyze", "-", "--out", aside], DATA).err, /settings or other cells that would be lost/);
  assert.equal(runsheet(["analyze", aside, "--exclude", "2", "--out", aside]).status, 0);
});

test("the data are not replaced by their report under another path, and faults of files are put in words", (context) => {
  const folder = folderFor(context);
  const data = join(folder, "data.md");
  writeFileSync(data, DATA);
  symlinkSync(folder, join(folder, "again"));
  const refusal = (out: string) =>
    runsheet(["analyze", data, "--out", join(folder, out)])
      .err.split("\n")
      .at(-2) ?? "";
  assert.match(refusal("again/data.md"), /names the file that holds the data/);
  assert.match(refusal("data.md/report.md"), /There is no such folder/);
  assert.match(refusal(`${"x".repeat(300)}.md`), /The system refuses it\. Check the name and the disk\.$/);
});

test("printed CSV guards what a spreadsheet would run, leaves signed labels, and reads back the same", () => {
  const labels = ["=1+1", "@SUM(A1)", "+2+3", "-cmd|x", "-", "+", "-1", "+N-P"];
  const csvOf = (cells: string[]) => `g,y\n${cells.map((cell, at) => `${cell},${at}\n`).join("")}`;
  const { out } = runsheet(["read", "-"], csvOf(labels));
  assert.equal(out, csvOf(labels.map((label, at) => (at < 4 ? `'${label}` : label))));
  assert.equal(runsheet(["read", "-"], out).out, out);
  assert.match(
    runsheet(["plan", "latin", "--treatments", "t=@a(1),b,c", "--measure", "=y"]).out,
    /^run,row,column,t,'=y,t_order\n.*,'@a\(1\),/s,
  );
});

test("results are not replaced for having the name of a factor, and a sheet with its model is replaced", (context) => {
  const path = join(folderFor(context), "abc.csv");
  writeFileSync(path, "A,B,C\n1,1,5.2\n1,2,6.1\n2,1,7.4\n2,2,9.9\n");
  assert.match(runsheet(["plan", "factorial", "--levels", "2,2,2", "--out", path]).err, /would be lost/);
  rmSync(path);
  const optimal = ["plan", "optimal", "--levels", "3,3,3", "--model", "linear", "--runs", "8"];
  for (const seed of ["1", "2"]) assert.equal(runsheet([...optimal, "--seed", seed, "--out", path]).status, 0);
  assert.match(readFileSync(path, "utf8"), /plan_model/);
  assert.match(runsheet(optimal).out, /^run,A,B,C\n/);
});

test("printed text that a spreadsheet would work out is guarded, and signed labels are not", () => {
  const labels = ["+B2*C2", "-A1+B1", "-N", "+P-K"];
  const printed = runsheet(["read", "-"], `g,y\n${labels.map((label, i) => `${label},${i}`).join("\n")}`).out;
  assert.equal(printed, "g,y\n'+B2*C2,0\n'-A1+B1,1\n-N,2\n+P-K,3\n");
});

test("a column that is named like an order of levels stays when the model asks for it", () => {
  const rows = [4, 5, 7, 3, 5, 6].map((score, i) => `${["tea", "coffee", "milk"][i % 3]},${1 + (i % 3)},${score}`);
  const model = ["--treatments", "drink_order", "--numeric", "drink_order", "--json"];
  const { anova } = JSON.parse(runsheet(["analyze", "-", ...model], `drink,drink_order,score\n${rows.join("\n")}`).out);
  // The slope is 1.5, and the orders have a sum of squares of 4.
  assert.equal(anova[0].ss.toFixed(9), "9.000000000");
});
