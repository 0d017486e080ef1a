import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type * as Library from "../../../web/library/runsheet.d.ts";
import { exampleFile, pathOf, runsheet } from "../support.ts";

const { analyze, plan, Refusal }: typeof Library = await import(pathOf("lib/index.js"));
const OATS = exampleFile("yates-oats-split-plot");

test("the library gives what the command prints, from bytes or text", async () => {
  const printed = JSON.parse(runsheet(["analyze", OATS, "--method", "reml", "--json"]).out);
  for (const data of [readFileSync(OATS), readFileSync(OATS, "utf8")]) {
    const { remarks: _, ...result } = await analyze(data, { method: "reml" });
    assert.deepEqual(result, printed);
  }
  const sheet = runsheet([
    "plan",
    "fraction",
    "--factors",
    "5",
    "--runs",
    "16",
    "--block-size",
    "8",
    "--seed",
    "3",
    "--json",
  ]);
  assert.deepEqual(await plan("fraction", { factors: 5, runs: 16, blockSize: 8, seed: 3 }), JSON.parse(sheet.out));
});

test("objects are runs, with their text kept and their gaps missing", async () => {
  const results = [1.125, 3.125, null, 6.125, 8.125, Number.NaN];
  const runs = results.map((y, i) => ({ mix: i < 3 ? '=a, "b"' : "-c", y }));
  const { anova, means } = await analyze(runs, { treatments: "mix", response: "y" });
  assert.deepEqual(
    means.map(({ level, mean }) => [level, mean]),
    [
      ['=a, "b"', 2.125],
      ["-c", 7.125],
    ],
  );
  assert.deepEqual(
    anova.map(({ df, ss }) => [df, ss]),
    [
      [1, 25],
      [2, 4],
    ],
  );
});

test("analyses that overlap keep their own data", async () => {
  const ids = ["montgomery-vascular-graft-rcbd", "yates-oats-split-plot", "montgomery-catalyst-bibd"];
  const together = await Promise.all(ids.map((id) => analyze(readFileSync(exampleFile(id)))));
  for (const [i, id] of ids.entries()) assert.deepEqual(together[i], await analyze(readFileSync(exampleFile(id))));
});

test("what was repaired in reading is said, and bad requests are refused", async () => {
  const { remarks } = await analyze("mix,y\nctrl,1\nCtrl,2\nctrl,3\nnew,4\nnew,6\nnew,5");
  assert.match(remarks.join(), /Ctrl/);
  await assert.rejects(analyze([[1, 2]] as never), Refusal);
  await assert.rejects(analyze("a,y\n1,2\n2,3", { treatment: "a" }), /no flag --treatment/);
  await assert.rejects(plan("latin", { treatments: 4, out: "plan.csv" }), /writes no files/);
});
