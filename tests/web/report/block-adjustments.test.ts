// With no noise, the adjustments must undo exactly the block effects that were planted.
import assert from "node:assert/strict";
import { test } from "node:test";
import { exampleFile, runsheet } from "../support.ts";

const adjustments = (args, input) =>
  JSON.parse(runsheet(["analyze", ...args, "--method", "anova", "--show", "block-adjustments", "--json"], input).out)
    .block_adjustments;

function assertUndone(found, effects) {
  const mean = effects.reduce((sum, each) => sum + each) / effects.length;
  assert.equal(found.length, effects.length);
  for (const [i, { adjustment }] of found.entries())
    assert.ok(Math.abs(adjustment + effects[i] - mean) < 1e-6, `${i}: ${adjustment}`);
}

test("a long chain, the worst connected of designs, gets its blocks' effects back", () => {
  const effects = Array.from({ length: 150 }, (_, i) => ((i * 37) % 23) - 5);
  const rows = effects.flatMap((effect, i) =>
    [i, i + 1, i + 1].map((entry) => `${i + 1},e${entry},${effect + ((entry * entry) % 17)}`),
  );
  assertUndone(
    adjustments(
      ["-", "--response", "y", "--treatments", "entry", "--blocks", "block"],
      `block,entry,y\n${rows.join("\n")}`,
    ),
    effects,
  );
});

test("so do 3,000 subjects, beside periods and a covariate", () => {
  const effects = Array.from({ length: 3000 }, (_, i) => (i * 37) % 101);
  const rows = effects.flatMap((effect, i) =>
    [i % 5, (i + 1 + (i % 3)) % 5].map((drug, period) => {
      const x = (i * (period + 3)) % 7;
      return `${i + 1},${period + 1},d${drug},${x},${effect + 3 * period + drug * drug + 2 * x}`;
    }),
  );
  const model = ["--response", "y", "--treatments", "drug", "--blocks", "subject+period", "--covariates", "x"];
  const found = adjustments(["-", ...model], `subject,period,drug,x,y\n${rows.join("\n")}`);
  assertUndone(
    found.filter(({ term }) => term === "subject"),
    effects,
  );
  assertUndone(
    found.filter(({ term }) => term === "period"),
    [0, 3],
  );
});

test("rows and columns that wholly confound an interaction get none", () => {
  const found = adjustments([
    exampleFile("yates-sugar-beet-quasi-latin"),
    "--treatments",
    "N*P*K",
    "--blocks",
    "square/(row+column)",
  ]);
  assert.deepEqual(
    found.map(({ adjustment }) => adjustment),
    Array(16).fill(null),
  );
});
