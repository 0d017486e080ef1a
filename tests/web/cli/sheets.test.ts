// Sheets as people keep them, from the file to the tests.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type * as Library from "../../../web/library/runsheet.d.ts";
import { contextFor, edited, pasted, pathOf, reloaded, renamed, runsheet } from "../support.ts";

const { analyze }: typeof Library = await import(pathOf("lib/index.js"));
const sheet = (file: string) => readFileSync(pathOf(`tests/web/cli/sheets/${file}`), "utf8");

async function assertTest(data: string, flags: Library.Flags, term: string, f: number, errorDf: number) {
  const { anova } = await analyze(data, flags);
  const row = anova.findLast((each) => each.term === term);
  const error = anova.find((each) => each.term === "residual" && each.stratum === row?.stratum);
  assert.ok(Math.abs((row?.f ?? 0) / f - 1) < 1e-5, `${term}: F = ${row?.f}, not ${f}`);
  assert.equal(error?.df, errorDf);
}

// Each F was worked out apart from Runsheet, from the same made-up values with one row for each run.
const SHEETS: [string, Library.Flags, string, number, number][] = [
  ["traits-in-one-column.csv", { response: "yield" }, "entry", 43.7541638, 8],
  ["two-factors-as-excel-wants.csv", {}, "Treatment", 31.3516024, 18],
  [
    "array-with-trials-and-summaries.csv",
    { response: "S/N ratio", treatments: "Speed+Feed+Depth" },
    "Speed",
    211.695676,
    2,
  ],
  ["dates-as-headings.csv", {}, "Treatment", 13.692665, 6],
  ["wide-without-subject.txt", {}, "group", 1.3046621, 10],
  ["named-label-column.csv", { response: "y", treatments: "trt", blocks: "block" }, "trt", 60.117103, 6],
  ["leading-zeros.csv", {}, "line", 41.23735409, 4],
  ["block-averages.csv", {}, "Variety", 46.809191, 6],
  ["twoway-remarks.csv", {}, "Variety", 46.809191, 6],
  ["means-sd-n.csv", {}, "Diet", 4.25808881, 41],
  ["description-row.csv", { response: "SC01", treatments: "GR01" }, "GR01", 9.37397, 15],
  ["weeks-and-notes.csv", {}, "Diet", 0.671149144, 9],
  ["margins-by-their-sums.csv", {}, "Fertiliser", 88.8979592, 12],
];

for (const [file, flags, term, f, df] of SHEETS) {
  test(`${file} tests ${term} against the right error`, () => assertTest(sheet(file), flags, term, f, df));
}

test("a missed setting leaves two levels, unless that is refused", async () => {
  const df = async (flags: Library.Flags) =>
    (await analyze(sheet("one-setting-missed.csv"), { treatments: "Temperature*Pressure", ...flags })).anova[0]?.df;
  assert.deepEqual([await df({}), await df({ answer: "setting:Temperature=actual" })], [1, 2]);
});

test("a row with no label is left out and named, and the analysis goes on", async () => {
  const lines = "Mix,Yield\na,1\na,3\n,50\nb,5\nb,7\n";
  // By hand: 16 between the mixes, and 4 on 2 df within them.
  await assertTest(lines, { treatments: "Mix" }, "Mix", 8, 2);
  assert.match(runsheet(["analyze", "-"], lines).out, /1 run lacks a label, and is left out \(row 3\)/);
});

// By hand: the sums of squares are 48 for Heat, 108 for Mix, 12 for their interaction, and 32 on 8 df within groups.
const MEANS = "Heat,Mix,n,Mean,SD\nlow,a,3,10,2\nlow,b,3,14,2\nhigh,a,3,12,2\nhigh,b,3,20,2\n";

test("a factorial table of means gives the tests that its runs would", async () => {
  await assertTest(MEANS, {}, "Heat:Mix", 3, 8);
  await assertTest(MEANS, { treatments: "Heat+Mix" }, "Heat", 48 / (44 / 9), 9);
  // A standard error of 2 for a mean of 3 is a variance of 12.
  await assertTest(MEANS.replace("SD", "SE"), {}, "Mix", 9, 8);
  await assertTest(MEANS, { answer: "summary=se" }, "Mix", 9, 8);
  await assertTest(MEANS, { answer: "summary=no", treatments: "Heat+Mix" }, "Mix", 9, 1);
  await assertTest(MEANS, { treatments: "Mix", blocks: "Heat" }, "Mix", 9, 1);
});

test("a table of means is never taken for single values", async () => {
  const { out } = runsheet(["analyze", "-", "--show", "all"], MEANS);
  assert.match(out, /^Table of means: 4 groups, by Heat and Mix/);
  assert.doesNotMatch(out, /^(Residuals|The data|Checks of the data)$/m);
  await assert.rejects(analyze(MEANS, { scale: "log" }), /cannot be put on another scale/);
  await assert.rejects(analyze(MEANS, { method: "reml" }), /needs the single values/);
  await assert.rejects(analyze(MEANS.replace("20,2", "20,-2")), /Row 4, column "SD"/);
});

test("a table of means keeps its error through new names and a reload, until the guess is refused", async () => {
  const totalDf = async (project: Awaited<ReturnType<typeof pasted>>) =>
    (await contextFor(project)).overview.anova.total_df;
  const project = await pasted(MEANS);
  const named = await edited(await renamed(await renamed(project, "n", "Birds"), "SD", "Scatter"));
  assert.equal(await totalDf(await reloaded(named)), 11);
  assert.equal(await totalDf(await edited(project, { type: "reread", key: "summary", answer: "no" })), 3);
});
