// What the figure of the means draws, and what its legend says.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { getDocumentProxy } from "unpdf";
import { examples } from "../../../../web/examples/catalogue.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { edited, exampleFile, exampleProject, reloaded, runsheet } from "../../support.ts";
import { blocksOf, crossed, modelled, noise, tablesOf } from "../claims/support.ts";

const set = (settings) => Object.entries(settings).map(([key, value]) => ({ type: "setting", key, value }));

async function figureIn(project, topic = "means") {
  const block = (await blocksOf(project, topic)).find(({ chart }) => chart?.type === "figure");
  return block && { ...block.chart.data, legend: plainText(block.caption), printed: block.printed };
}

const THREE = "trt,y\na,1\na,2\na,6\nb,7\nb,9\nb,11\nc,12\nc,14\nc,19";
const near = (found, wanted) => assert.ok(Math.abs(found - wanted) < 1e-4, `${found}, not ${wanted}`);

test("each kind of error bar has its own length, and the legend names it", async () => {
  // By hand: the variances are 7, 4 and 13, so the error is 8 on 6 df, where t is 2.44691.
  for (const [kind, half, words] of [
    ["auto", 2.44691 * Math.sqrt(8 / 3), /95% confidence intervals/],
    ["se", Math.sqrt(8 / 3), /± 1 SE of the mean, from the analysis/],
    ["sem", Math.sqrt(7 / 3), /± 1 SEM of each group/],
    ["sd", Math.sqrt(7), /± 1 SD of each group/],
  ]) {
    const { points, legend } = await figureIn(await modelled(THREE, { treatments: "trt" }, { "figure-errors": kind }));
    near(points[0].upper - 3, half);
    near(3 - points[0].lower, half);
    assert.match(legend, words);
    assert.match(legend, /n = 3.*Tukey's test/);
  }
  const { lsds, points } = await figureIn(await modelled(THREE, { treatments: "trt" }, { "figure-errors": "lsd" }));
  near(lsds[0], 2.44691 * Math.sqrt(16 / 3));
  assert.equal(points[0].upper, null);
});

test("repeats within a unit are told from the units, which alone count in n", async () => {
  const { points, legend } = await figureIn(await exampleProject("made-up-seedlings-in-pots"));
  for (const { units } of points) assert.ok(units.every(({ repeats }) => repeats.length === 4));
  assert.match(legend, new RegExp(`n = ${points[0].units.length}, counting each pot once`));
});

test("doses stand on their real spacing, with an equation for each cultivar", async () => {
  const { isSpaced, levels, series, curves } = await figureIn(await exampleProject("made-up-nitrogen-doses"));
  assert.ok(isSpaced);
  assert.deepEqual(levels, ["0", "40", "80", "120", "200"]);
  assert.deepEqual(
    curves.map((curve) => curve.series),
    series,
  );
  for (const { label } of curves) assert.match(plainText(label), /^y = .*R²\s=\s0\.\d+$/);
});

test("pairs are joined, under one bracket with their P", async () => {
  const { arePaired, brackets, legend } = await figureIn(await exampleProject("made-up-blood-pressure-paired"));
  assert.ok(arePaired);
  assert.equal(brackets.length, 1);
  assert.match(legend, /two-sided, by the t test/);
});

test("the settings are kept through a rename and a reload, and values off the axis are counted", async () => {
  const settings = { "figure-style": "bars", "figure-width": 60, "figure-height": 50, "figure-order": "highest" };
  const more = { "figure-colours": "grey", "figure-high": 18, "figure-x-title:trt": "Diet", "figure-type-size": 7 };
  const project = await edited(await modelled(THREE, { treatments: "trt" }), ...set({ ...settings, ...more }), {
    type: "rename_column",
    from: "trt",
    to: "feed",
  });
  const { style, levels, x, look, printed, legend } = await figureIn(await reloaded(project));
  assert.deepEqual([style, levels, x, printed], ["bars", ["c", "b", "a"], "Diet", { width: 60, height: 50 }]);
  assert.deepEqual([look.inks, look.high, look.typeSize], ["grey", 18, 7]);
  assert.match(legend, /1 value lies beyond the axis/);
});

test("one mean has the same letters in the table, the slices, the figure and the table of all responses", async () => {
  const csv = crossed(
    { sex: ["f", "m"], diet: ["lean", "rich", "mixed"] },
    4,
    ([sex, diet], run) => 20 + 3 * diet * sex + sex + noise(run),
  )
    .split("\n")
    .map((line, i) => `${line},${i ? noise(3 * i).toFixed(2) : "z"}`)
    .join("\n");
  const role = { type: "role", column: "z", role: "response" };
  for (const settings of [{}, { within: "sex" }, { compare: "scott-knott" }]) {
    const given = { term: "sex:diet", ...settings };
    const project = await edited(await modelled(csv, { treatments: "sex*diet" }, given), role);
    const { points } = await figureIn(project);
    assert.equal(points.length, 6);
    for (const topic of ["means", "slices", "responses"]) {
      const rows = (await tablesOf(project, topic)).flatMap((table) => table.rows);
      const lines = rows.map(({ cells }) => cells.map((cell) => plainText(cell ?? "")).join(" "));
      for (const { mean, letters } of points) {
        const beside = new RegExp(`${mean.toFixed(2)} (?:[\\d.]+ )*${letters}\\b`);
        assert.ok(
          lines.some((line) => beside.test(line)),
          `${topic}: ${beside}\n${lines.join("\n")}`,
        );
      }
    }
  }
});

test("every example has a figure in every style, with finite numbers only", async () => {
  for (const { id } of examples) {
    for (const style of ["auto", "bars", "boxes", "trend"]) {
      const figure = await figureIn(await exampleProject(id, ...set({ "figure-style": style })));
      JSON.stringify(figure, (key, value) => {
        assert.ok(typeof value !== "number" || Number.isFinite(value), `${id}, ${style}: ${key}`);
        return value;
      });
      assert.doesNotMatch(figure?.legend ?? "", /NaN|undefined|Infinity/, id);
    }
  }
});

test("the command saves it at the size and resolution that were asked for", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const saved = (name) => {
    const size = ["--figure-width", "127", "--figure-height", "50.8", "--dpi", "200"];
    const { status, err } = runsheet([
      "analyze",
      exampleFile("made-up-bean-lines"),
      ...size,
      "--out",
      join(folder, name),
    ]);
    assert.equal(status, 0, err);
    return readFileSync(join(folder, name));
  };
  assert.match(String(saved("a.svg")), /width="127mm" height="50.8mm"/);
  const { view } = await (await getDocumentProxy(new Uint8Array(saved("a.pdf")))).getPage(1);
  assert.deepEqual(view.map(Math.round), [0, 0, 360, 144]);
  const png = saved("a.png");
  assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(20)], [1000, 400]);
});
