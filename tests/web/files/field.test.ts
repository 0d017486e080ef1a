import assert from "node:assert/strict";
import { test } from "node:test";
import { fieldBookPage, labelsPage } from "../../../web/files/field-book.ts";
import { engine, exampleFile, runsheet } from "../support.ts";

test("a search run round by round gives the command's plan", async () => {
  const options = { treatments: "10", "block-size": "3", reps: "3" };
  const request = { kind: "blocks", options, seed: 5 };
  let search = await engine.call("search_plan", request);
  while (search.done < search.rounds) search = await engine.call("search_plan", { ...request, search });
  const plan = await engine.call("plan", { ...request, search });
  const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
  const lines = runsheet(["plan", "blocks", ...flags, "--seed=5"])
    .out.trim()
    .split("\n")
    .slice(1);
  assert.ok(search.done > 1);
  assert.deepEqual(
    lines.map((line) => line.split(",").at(-1)),
    plan.runs.columns.at(-1)?.cells,
  );
});

test("the command describes the associate classes of a lattice", () => {
  const { out } = runsheet(["plan", "lattice", "--treatments=25", "--reps=2", "--show=concurrences"]);
  // Yates (1937), section 17a: the variances are 6/5 and 7/5, and the efficiency factor is 3/4.
  assert.match(out, /partially balanced, with 2 associate classes/);
  assert.match(out, /1 +1 +100 +1\.095\n *2 +0 +200 +1\.183/);
  assert.match(out, /Efficiency factor reached: 0\.75\n/);
});

test("the command compares the blockings of Yates's uniformity trial", () => {
  const file = exampleFile("yates-sugar-beet-uniformity-trial");
  const { out } = runsheet(["analyze", file, "--response=yield", "--treatments=1", "--show=uniformity"]);
  assert.match(out, /Latin squares of side 4 +4 +18 +255\.9/);
});

test("names stay text in the field book and on labels", () => {
  const name = '<img src=x onerror="quit()"> & co';
  const book = fieldBookPage(name, name, { columns: [{ name, cells: [name] }] });
  const labels = labelsPage(name, [{ number: name, treatment: name, place: name }], "a4");
  for (const page of [book, labels]) {
    assert.doesNotMatch(page, /<img/);
    assert.match(page, /&#60;img src=x onerror=&#34;quit\(\)&#34;&#62; &#38; co/);
  }
});
