import assert from "node:assert/strict";
import { test } from "node:test";
import { engine } from "../support.ts";

test("text crosses to the engine and back unchanged", async () => {
  const levels = ["", "\ufeffmark", "Señor", "𝒳 😀", "a\0b", "x".repeat(200_000)];
  const table = { columns: [{ name: "__proto__", cells: [...levels, ...levels] }] };
  const [column] = await engine.call("columns", {}, table);
  assert.deepEqual(column, { name: "__proto__", numeric: false, missing: 2, distinct: 5, levels: levels.slice(1) });
});

test("per-run numbers outlive the call, and any name can be a key", async () => {
  const columns = [
    { name: "__proto__", cells: ["a", "a", "b", "b", "b"] },
    { name: "y", cells: ["1", "3", "5", "9", ""] },
  ];
  const model = { response: "y", treatments: "__proto__" };
  const { fitted } = await engine.call("cases", { model }, { columns });
  const { lower_p } = await engine.call("fit_summary", { model }, { columns });
  assert.deepEqual([...fitted], [2, 2, 7, 7, Number.NaN]);
  assert.deepEqual(Object.keys(lower_p), ["__proto__"]);
});
