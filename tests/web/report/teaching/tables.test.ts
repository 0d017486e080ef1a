import assert from "node:assert/strict";
import { test } from "node:test";
import { engine } from "../../support.ts";

test("F on 6 and 1 df has critical values far out in its tail", async () => {
  // tests/reference/classroom.R.
  for (const [area, value] of [
    [1e-7, 5.859375e13],
    [1e-8, 5.859375e15],
    [1e-9, 5.859375e17],
    [1e-10, 5.859375e19],
  ] as const) {
    const { point } = await engine.call("tail_area", { distribution: "f", df: 6, error_df: 1, area });
    assert.ok(Math.abs(point.value / value - 1) < 1e-6, `${area}: ${point.value}`);
  }
});

test("every area that the tables allow has a critical value, whose area it is", async () => {
  const dfs = [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 30, 1000, 1e6];
  const questions = [
    ...dfs.flatMap((df) => [...dfs, null].map((error_df) => ({ distribution: "f", df, error_df }) as const)),
    ...dfs.map((df) => ({ distribution: "chi_square", df }) as const),
    ...dfs.map((error_df) => ({ distribution: "t", error_df }) as const),
  ];
  for (const question of questions) {
    for (const tail of ["upper", "lower"] as const) {
      for (const area of [1e-10, 1e-9, 1e-8, 1e-6, 0.5]) {
        const place = JSON.stringify({ ...question, tail, area });
        const { value } = (await engine.call("tail_area", { ...question, tail, area })).point;
        assert.ok(Number.isFinite(value), place);
        // A value that may be typed is below 1e15.
        if (Math.abs(value) > 1e15) continue;
        const back = await engine.call("tail_area", { ...question, tail, value });
        assert.ok(Math.abs(back.point.area / area - 1) < 1e-4, `${place}: ${back.point.area}`);
      }
    }
  }
});
