// A computed column follows its sources through every edit.
import assert from "node:assert/strict";
import { test } from "node:test";
import { plainText } from "../../../../web/language/plain.ts";
import { withComputed } from "../../../../web/project/computed.ts";
import { resolve } from "../../../../web/project/resolve.ts";
import { edited, engine, jsonOf, pasted, reloaded, runsheet, textOf } from "../../support.ts";

const CSV = "kind,grain,straw\na,2,6\na,3,3\nb,1,9\nb,2,8\n";
const INDEX = { type: "compute", name: "index", formula: "100 * grain / (grain + straw)" };
const withIndex = async (...more) => edited(await pasted(CSV), INDEX, { type: "show", column: "index" }, ...more);
const meansOf = async (project) => (await jsonOf(project, "means")).means.map(({ mean }) => Number(mean.toFixed(6)));
const formulaOf = ({ sheet }, name) => sheet.columns.find((column) => column.name === name).formula;

test("it is analysed like any response, and Methods gives its formula", async () => {
  const project = await withIndex();
  assert.deepEqual(await meansOf(project), [37.5, 15]);
  assert.match(
    (await textOf(project, "methods")).replaceAll("\n", " "),
    /index were computed as 100 \* grain \/ \(grain \+ straw\)/,
  );
});

test("a new response leaves the design open to its questions, and the response on show as it was", async () => {
  const before = await pasted(CSV);
  const { model, stated } = await resolve(engine, await edited(before, INDEX));
  assert.deepEqual([model, stated], [(await resolve(engine, before)).model, false]);
});

test("it follows a corrected cell, a rename and a reload", async () => {
  const project = await reloaded(
    await withIndex(
      { type: "rename_column", from: "straw", to: "dry straw" },
      { type: "cells", row: 0, column: 2, cells: [["2"]] },
    ),
  );
  assert.equal(formulaOf(project, "index"), "100 * grain / (grain + `dry straw`)");
  assert.deepEqual(await meansOf(project), [50, 15]);
});

test("it keeps its values when a source is deleted, or its formula cleared", async () => {
  for (const edit of [
    { type: "delete_columns", names: ["straw"] },
    { ...INDEX, formula: "" },
  ]) {
    const project = await withIndex(edit, { type: "cells", row: 0, column: 1, cells: [["7"]] });
    assert.equal(formulaOf(project, "index"), undefined);
    assert.deepEqual(await meansOf(project), [37.5, 15]);
  }
});

test("a bad formula is kept with its reason, and the other responses stand", async () => {
  const project = await edited(await pasted(CSV), { type: "show", column: "grain" }, { ...INDEX, formula: "gran / 2" });
  assert.equal(formulaOf(project, "index"), "gran / 2");
  assert.match(plainText((await resolve(engine, project)).faults.get("index")), /"gran".*grain/);
  assert.deepEqual(await meansOf(project), [2.5, 1.5]);
});

test("it never overwrites what was typed, and a row with no result is named", () => {
  const run = (formula) => runsheet(["analyze", "-", "--compute", formula], CSV);
  assert.match(run("grain = 2 * straw").err, /already a column called "grain"/);
  assert.match(run("ratio = straw / (grain - 3)").err, /no value in row 2/);
});

test("a value that is set aside is in no column that is worked out from it, until it is brought back", async () => {
  const sheet = await pasted("g,a,b\nu,1,10\nu,200,20\nv,3,30\nv,4,40\nw,5,50\nw,6,60");
  const twice = await withComputed(engine, await withComputed(engine, sheet, "total", "a + b"), "half", "total / 2");
  const secondRow = async (project) =>
    (await resolve(engine, project)).table.columns.slice(3).map(({ cells }) => cells[1]);
  const aside = await edited(twice, { type: "exclude", rows: [1], responses: ["a"] });
  assert.deepEqual(await secondRow(aside), ["", ""]);
  assert.deepEqual(await secondRow(await edited(aside, { type: "include", rows: [1], responses: ["a"] })), [
    "220",
    "110",
  ]);
});
