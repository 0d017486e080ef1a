import assert from "node:assert/strict";
import { test } from "node:test";
import { fieldChart } from "../../../../web/charts/field.ts";

test("one long name leaves the other names on the map", () => {
  const names = Array.from({ length: 24 }, (_, i) => (i === 5 ? "An-entry-with-a-very-long-pedigree" : `G${i}`));
  const points = names.map((shows, i) => ({
    row: i,
    x: (i % 12) + 1,
    y: 1 + Math.floor(i / 12),
    plot: `${101 + i}`,
    shows,
    label: shows,
  }));
  const { marks = [] } = fieldChart(
    { x: "", y: "", points, tints: [], tinting: "series", outlines: [] },
    { width: 640 },
  );
  const { channels } = marks[2] as unknown as { channels: { text: { value(point: unknown, i: number): string } } };
  assert.deepEqual(
    points.map((point, i) => channels.text.value(point, i)),
    names.with(5, "106"),
  );
});
