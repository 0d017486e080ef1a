// What a table cannot show is asked or stated, and never passed over.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { edited, exampleFile, exampleProject, jsonOf, pasted, runsheet, textOf } from "../support.ts";

const linesOf = (id: string) => readFileSync(exampleFile(id), "utf8").trim().split("\n");
const flat = (text: string) => text.replace(/\s+/g, " ");

/** The seedlings without their pots, and perhaps with a number for each plant. */
function seedlings(plant?: (row: number) => number): string {
  const rows = linesOf("made-up-seedlings-in-pots").map((line) => line.split(","));
  return rows
    .map(([compost, , height], row) => [compost, ...(plant ? [row ? plant(row - 1) : "plant"] : []), height].join())
    .join("\n");
}

test("rows that nothing groups are said to be taken as separate units", async () => {
  assert.match(flat(await textOf(await pasted(seedlings()), "design")), /Each row is taken as a separate unit/);
  assert.doesNotMatch(await textOf(await exampleProject("made-up-seedlings-in-pots"), "design"), /Each row/);
});

test("plants that are numbered with no column for their pots are asked about, in the conclusion too", async () => {
  const inCompost = linesOf("made-up-seedlings-in-pots").filter((line) => line.startsWith("peat")).length;
  for (const count of [inCompost, 4]) {
    const project = await pasted(seedlings((row) => (row % count) + 1));
    assert.match(
      flat(await textOf(project, "conclusion")),
      /share a plot or a pot\? .* cannot test compost/,
      `1 to ${count}`,
    );
    const shared = await edited(project, { type: "answer", answers: { samples: "shared" } });
    assert.deepEqual(
      (await jsonOf(shared, "anova")).anova.filter(({ p }: { p: number | null }) => p !== null),
      [],
    );
  }
});

test("a block of one run, beside one that lacks a run, is pointed out", async () => {
  const table = (label: string) =>
    `block,variety,y\nnorth,a,1\nnorth,b,2.2\nnorth,c,4\nsouth,a,2\n${label},b,3.1\nsouth,c,5.5\neast,a,1.1\neast,b,2.7\neast,c,4.4`;
  assert.match(
    flat(await textOf(await pasted(table("oops")), "design")),
    /Row 5 is alone in block "oops".* be "south"\?/,
  );
  assert.doesNotMatch(await textOf(await pasted(table("south")), "design"), /alone/);
});

test("worded grades are the response, in the order of their meaning, which a new grade joins", async () => {
  const given = { old: "good fair poor fair good fair", new: "excellent good good fair excellent good" };
  const rows = Object.entries(given).flatMap(([mix, grades]) => grades.split(" ").map((grade) => `${mix},${grade}`));
  const project = await pasted(["mix,finish", ...rows].join("\n"));
  assert.match(
    flat(await textOf(project, "design")),
    /finish is analysed as ordered grades, from low to high: poor, fair, good and excellent/,
  );
  const worse = await edited(project, { type: "cells", row: 1, column: 1, cells: [["very poor"]] });
  assert.match(flat(await textOf(worse, "design")), /low to high: very poor, poor, fair, good and excellent/);
});

test("low and high stay a factor beside a column of numbers", async () => {
  const { model } = JSON.parse(
    runsheet(["analyze", "-", "--json"], "dose,y\nlow,1.2\nlow,1.9\nmedium,3.1\nhigh,4.4\nhigh,5\nhigh,4.7").out,
  );
  assert.deepEqual([model.response, model.treatments], ["y", "dose"]);
});

test("with --treatments a count beside its total has the textbook's analysis, and is offered its own", () => {
  const args = ["analyze", exampleFile("made-up-germination"), "--treatments", "treatment", "--json"];
  const { out, err } = runsheet(args);
  assert.ok(JSON.parse(out).anova[0].ss > 0);
  assert.match(err, /Is germinated a count out of \w+\?.*--answer proportion:germinated=yes/);
  const taken = JSON.parse(runsheet([...args, "--answer", "proportion:germinated=yes"]).out);
  assert.equal(taken.distribution.kind, "binomial");
});

test("blocks that --treatments leaves out are named in the first sentences", () => {
  const oats = [
    "analyze",
    exampleFile("yates-oats-split-plot"),
    "--treatments",
    "variety*nitrogen",
    "--show",
    "design",
  ];
  assert.match(flat(runsheet(oats).out), /block and whole_plot seem to group the runs/);
  assert.match(flat(runsheet([...oats, "--blocks", "block"]).out), /whole_plot seems to group the runs/);
  assert.doesNotMatch(flat(runsheet([...oats, "--blocks", "block/whole_plot"]).out), /to group the runs/);
});

test("the order of the rows is taken for time only when the user says so", async () => {
  const project = await pasted(
    "A,B,C,y\n-1,-1,-1,3\n1,-1,-1,5.5\n-1,1,-1,4\n1,1,-1,9\n-1,-1,1,2\n1,-1,1,7\n-1,1,1,6.1\n1,1,1,8",
  );
  assert.equal((await jsonOf(project, "trend")).trend, null);
  assert.match(await textOf(project, "trend"), /No column gives the order/);
  const timed = await edited(project, { type: "setting", key: "time", value: "rows" });
  assert.equal((await jsonOf(timed, "trend")).trend.effects.length, 7);
});

test("a small series is asked whether its sites stand for others", async () => {
  const { design } = await jsonOf(await pasted(linesOf("made-up-maize-series").join("\n")), "design");
  assert.equal(design.questions.at(-1).key, "random-sites");
});

test("times that are only words are said to be taken as equally spaced, where distance counts", () => {
  const rows = [1, 2, 3, 4, 5, 6].flatMap((lamb) =>
    ["spring", "summer", "autumn"].map((visit, at) =>
      [lamb, lamb % 2 ? "hay" : "oats", visit, (20 + lamb + at + Math.sin(lamb * lamb + 5 * at)).toFixed(1)].join(),
    ),
  );
  const flags = ["--treatments", "diet*visit", "--blocks", "lamb", "--repeated", "visit", "--covariance"];
  const report = (covariance: string) =>
    flat(runsheet(["analyze", "-", ...flags, covariance], ["lamb,diet,visit,y", ...rows].join("\n")).out);
  assert.match(report("power"), /equally spaced, in the order spring, summer and autumn/);
  assert.doesNotMatch(report("equal"), /equally spaced/);
});
