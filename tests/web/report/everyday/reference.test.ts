// The everyday analyses, against what R finds on seeded data. tests/reference/everyday.R makes the cases.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathOf } from "../../support.ts";

const { analyze } = await import(pathOf("lib/index.js"));
const cases = JSON.parse(readFileSync(pathOf("tests/reference/everyday.json"), "utf8"));
const at = (whole, path) => path.split(".").reduce((part, key) => part?.[key], whole);

for (const { name, csv, flags, rows } of cases) {
  test(`${name}: as in R`, async () => {
    const result = await analyze(csv, flags);
    assert.ok(rows.length > 0);
    for (const { list, where, is, tolerance } of rows) {
      const place = `${list} ${JSON.stringify(where)}`;
      const found = at(result, list).filter((row) => Object.entries(where).every(([key, value]) => row[key] === value));
      assert.equal(found.length, 1, place);
      for (const [key, wanted] of Object.entries(is)) {
        const got = at(found[0], key);
        assert.ok(Math.abs(got - wanted) <= tolerance * Math.abs(wanted), `${place} ${key}: ${got}, not ${wanted}`);
      }
    }
  });
}
