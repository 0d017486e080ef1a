// Curves, from the flags to the words of the report. R's figures are from tests/reference/curves.R.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { doseColumns } from "../../../web/report/blocks/curves.ts";
import {
  contextFor,
  edited,
  exampleFile,
  exampleProject,
  jsonOf,
  pasted,
  reloaded,
  renamed,
  runsheet,
  textOf,
} from "../support.ts";

const [WEEDS, MAIZE] = ["made-up-herbicide-curves", "made-up-nitrogen-plateau"].map(exampleFile);
const wordsOf = async (project, topic) => (await textOf(project, topic)).replace(/\s+/g, " ");
const setting = (key, value) => ({ type: "setting", key, value });
const near = (found, expected) => assert.ok(Math.abs(found / expected - 1) < 1e-5, `${found} is not ${expected}`);

test("the command gives each level's parameters, typed effective doses and the potency", () => {
  const flags = ["--dose", "dose", "--curve", "log-logistic", "--ed", "25,95", "--json"];
  const { curve, effective_doses, relative_potency } = JSON.parse(runsheet(["analyze", WEEDS, ...flags]).out);
  near(curve.find(({ parameter, level }) => parameter === "ed50" && level === "field").se, 15.9927091617);
  assert.deepEqual(
    effective_doses.slice(0, 5).map(({ percent }) => percent),
    [10, 25, 50, 90, 95],
  );
  near(relative_potency[0].estimate, 0.249746422);
});

test("with one row for each dose, the curve alone is the conclusion", () => {
  const csv = "conc,signal\n0,0.1\n1,0.9\n2,2.1\n4,4.9\n8,8.1\n16,9.4\n32,9.9\n64,10.1\n";
  const { out, status } = runsheet(["analyze", "-", "--dose", "conc", "--curve", "log-logistic"], csv);
  assert.equal(status, 0);
  assert.match(
    out.replace(/\s+/g, " "),
    /Conclusion =+ The curve of signal rises [^=]* halfway at conc 4\.\d[^=]*\)\. Dose-r/,
  );
});

test("the command refuses with the cause, and the page keeps the controls that hold the cure", async () => {
  const csv = "dose,y\n0,1\n0,1.2\n1,2\n1,2.1\n2,3.1\n2,2.9\n3,4\n3,4.2\n4,5.2\n4,5\n";
  const { status, err, out } = runsheet(["analyze", "-", "--dose", "dose", "--curve", "mitscherlich", "--json"], csv);
  assert.deepEqual([status, out], [2, ""]);
  assert.match(err, /has not levelled off by the highest dose, 4/);
  assert.match(runsheet(["analyze", MAIZE, "--dose", "nitrogen"]).err, /Give --curve/);
  assert.match(runsheet(["analyze", MAIZE, "--curve", "probit", "--ed", "half"]).err, /"half" is not a percentage/);

  const project = await edited(await pasted(csv), setting("curve", "mitscherlich"));
  assert.doesNotMatch(await wordsOf(project, "curve"), /Estimate/);
  assert.doesNotMatch(await wordsOf(project, "conclusion"), /curve/);
  assert.match(await wordsOf(await edited(project, setting("curve-upper", 20)), "curve"), /Limit 20 fixed/);
});

test("a curve belongs to one response, and survives a lost run, a rename and a reload", async () => {
  const rows = readFileSync(MAIZE, "utf8").trim().split("\n");
  const csv = rows.map((row, i) => `${row},${i ? 8 + ((i * i) % 13) / 10 : "protein"}`).join("\n");
  const chosen = [setting("dose", "nitrogen"), setting("curve", "quadratic-plateau"), setting("price-ratio", 0.006)];
  const project = await edited(await pasted(csv), { type: "response", name: "yield" }, ...chosen);
  const again = await reloaded(await renamed(project, "nitrogen", "N rate"));
  near((await jsonOf(again, "curve")).economic_optimum[0].estimate, 148.2685480651);
  assert.match(await wordsOf(again, "conclusion"), /reaches at N rate 162\.5 .* pays best is 148\.3/);
  assert.match(
    await wordsOf(again, "methods"),
    /quadratic-plateau curve in N rate was fitted by nonlinear least squares/,
  );
  assert.equal((await jsonOf(await edited(again, { type: "exclude", rows: [3] }), "curve")).curve_fit.df, 21);
  const other = await edited(again, { type: "response", name: "protein" });
  assert.equal((await contextFor(other)).settings.curve, undefined);
});

test("a curve that misses the means is said to", async () => {
  const project = await edited(await pasted(readFileSync(WEEDS, "utf8")), setting("curve", "linear-plateau"));
  assert.match(await wordsOf(project, "conclusion"), /The curve misses the means/);
});

test("the conclusion gives the optima of other shapes that fit, where they lie beyond its limits", async () => {
  const shaped = (curve: string) =>
    exampleProject("made-up-nitrogen-plateau", setting("curve", curve), setting("price-ratio", 0.006));
  const optimumOf = async (curve: string) => (await jsonOf(await shaped(curve), "curve")).economic_optimum[0].estimate;
  const words = await wordsOf(await shaped("quadratic-plateau"), "conclusion");
  const [, linear, mitscherlich] =
    /that dose at ([\d.]+) \(Linear plateau\) and ([\d.]+) \(Mitscherlich\)/.exec(words) ?? [];
  assert.ok(Math.abs(Number(linear) - (await optimumOf("linear-plateau"))) < 0.5);
  assert.ok(Math.abs(Number(mitscherlich) - (await optimumOf("mitscherlich"))) < 0.5);
  assert.doesNotMatch(
    await textOf(await exampleProject("made-up-herbicide-curves", setting("curve", "probit")), "conclusion"),
    /Other shapes/,
  );
});

test("an ingredient of a mixture is no dose", async () => {
  assert.deepEqual(doseColumns(await contextFor(await exampleProject("made-up-juice-mixture"))), []);
});
