// Gauge studies, from a paste to the words of the report. R's figures are from tests/reference/curves.R.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { actionIn, edited, exampleFile, jsonOf, pasted, reloaded, renamed, runsheet, textOf } from "../support.ts";

const FILE = exampleFile("made-up-shaft-gauge");
const CSV = readFileSync(FILE, "utf8");
const headed = (heading) => CSV.replace(/.*/, heading);
const wordsOf = async (project, topic) => (await textOf(project, topic)).replace(/\s+/g, " ");
const varianceIn = ({ gauge }, wanted) => gauge.find(({ source }) => source === wanted).variance;
const near = (found, expected) => assert.ok(Math.abs(found / expected - 1) < 1e-4, `${found} is not ${expected}`);

test("a bare paste gets a verdict, and nothing about means", () => {
  const { out } = runsheet(["analyze", FILE, "--tolerance", "0.4", "--show", "all"]);
  assert.match(out.replace(/\s+/g, " "), /^Crossed gauge study.* The gauge is marginal.* 17\.3% of the tolerance/);
  assert.doesNotMatch(out, /Tukey|factorial|letter/);
});

test("operators are tested against their interaction with parts, as random factors are", async () => {
  // R: the mean squares of aov(diameter ~ part * operator), each over that of part:operator.
  const { anova } = await jsonOf(await pasted(CSV), "anova");
  const row = anova.find(({ term }) => term === "operator");
  near(row.f, 40.0327262);
  assert.equal(row.error_df, 18);
  assert.match(await textOf(await pasted(CSV), "anova"), /Expected mean squares/);
});

test("the flag names columns that recognition would not, in either order", () => {
  const printed = (...flags) => JSON.parse(runsheet(["analyze", "-", ...flags, "--json"], headed("b,a,c,y")).out);
  const crossed = printed("--gauge", "b,a");
  assert.equal(crossed.design.kind, "gauge");
  near(varianceIn(crossed, "part"), 7.74910734e-3);
  near(varianceIn(printed("--gauge", "a,b"), "part"), 8.85452069e-5);
  assert.match(runsheet(["analyze", FILE, "--gauge", "part,nobody"]).err, /nobody/);
  assert.match(runsheet(["analyze", FILE, "--gauge", "part,operator", "--blocks", "trial"]).err, /no other treatments/);
  assert.match(runsheet(["analyze", FILE, "--tolerance", "0"]).err, /must be above 0/);
});

test("in the page, a button does what the flag does", async () => {
  const project = await pasted(CSV.replace(/^([^,]*,[^,]*),[^,]*/gm, "$1").replace(/.*/, "bolt,who,y"));
  const gauged = await edited(project, await actionIn(project, "as-gauge", /parts are in bolt/));
  near(varianceIn(await jsonOf(gauged, "gauge"), "part"), 7.74910734e-3);
});

test("it stays a gauge study through renames, a reload and lost readings", async () => {
  let project = await edited(await pasted(CSV), { type: "exclude", rows: [4, 39, 40, 41] });
  project = await edited(await renamed(await renamed(project, "part", "variety"), "operator", "who"));
  project = await reloaded(project);
  assert.equal((await jsonOf(project, "design")).design.kind, "gauge");
  near(varianceIn(await jsonOf(project, "gauge"), "operators"), 9.3011967e-5);
  assert.match(await wordsOf(project, "conclusion"), /The gauge is marginal.*4 runs are set aside/);
});

test("each response has its own tolerance, and its error can go into a plan", async () => {
  const rows = CSV.trim().split("\n");
  const csv = rows.map((row, i) => `${row},${i ? 50 + ((i * i) % 17) / 10 : "length"}`).join("\n");
  const tolerance = { type: "setting", key: "tolerance", value: 0.4 };
  const project = await edited(await pasted(csv), { type: "response", name: "diameter" }, tolerance);
  assert.equal(
    (await edited(project, await actionIn(project, "gauge", /in a plan/))).planSettings["gauge-sd"],
    0.01156,
  );
  const words = await wordsOf(await edited(project, { type: "response", name: "length" }), "conclusion");
  assert.match(words, /not good enough/);
  assert.doesNotMatch(words, /tolerance/);
});
