import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { runsheet } from "../support.ts";

for (const ending of ["csv", "xlsx", "runsheet"]) {
  test(`a plan replaces an empty run sheet in ${ending}, and never one with results`, (context) => {
    const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
    context.after(() => rmSync(folder, { recursive: true }));
    const [path, typed] = [join(folder, `trial.${ending}`), join(folder, "typed.csv")];
    const factors = ["--levels", "gas=argon,air; heat=150,180", "--reps", "2"];
    const plan = (seed) => runsheet(["plan", "factorial", ...factors, "--seed", seed, "--out", path]);
    assert.equal(plan("1").status, 0);
    assert.equal(plan("2").status, 0);

    const lines = runsheet(["plan", "factorial", ...factors, "--seed", "2"])
      .out.trim()
      .split("\n");
    writeFileSync(typed, lines.map((line, i) => `${line},${i ? 10 + ((i * i) % 7) : "yield"}`).join("\n"));
    assert.equal(runsheet(["analyze", typed, "--out", path]).status, 0);
    const filled = readFileSync(path);
    assert.match(plan("3").err, /column "yield", which a new plan would wipe/);
    assert.deepEqual(readFileSync(path), filled);
  });
}
