// Holds `analyze` to figures that a script in tests/reference/ has found in R.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathOf } from "../support.ts";

const { analyze } = await import(pathOf("lib/index.js"));
const at = (whole, path) => path.split(".").reduce((part, key) => part?.[key], whole);

/** One test for each case in a file. */
export function testAgainstR(file: string) {
  for (const { name, csv, flags, rows } of JSON.parse(readFileSync(pathOf(file), "utf8"))) {
    test(`${name}: as in R`, async () => {
      const result = await analyze(csv, flags);
      assert.ok(rows.length > 0);
      for (const { list, where, is, tolerance } of rows) {
        const place = `${list} ${JSON.stringify(where)}`;
        const found = at(result, list).filter((row) =>
          Object.entries(where).every(([key, value]) => row[key] === value),
        );
        assert.equal(found.length, 1, place);
        for (const [key, wanted] of Object.entries(is)) {
          const got = at(found[0], key);
          assert.ok(Math.abs(got - wanted) <= tolerance * Math.abs(wanted), `${place} ${key}: ${got}, not ${wanted}`);
        }
      }
    });
  }
}
