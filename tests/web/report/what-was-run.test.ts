import assert from "node:assert/strict";
import { test } from "node:test";
import type { Project } from "../../../web/project/project.ts";
import { edited, exampleProject, jsonOf, pasted, textOf } from "../support.ts";
import { modelled, noise } from "./claims/support.ts";

const wordsOf = async (project: Project, id: string) => (await textOf(project, id)).replace(/\s+/g, " ");

test("a drift is taken along the column that the checks take for the order, whatever its language", async () => {
  const places = [9, 3, 14, 1, 12, 6, 16, 8, 2, 11, 5, 15, 7, 13, 4, 10];
  const rows = places.map((place, i) => {
    const levels = [0, 1, 2, 3].map((bit) => ((i >> bit) & 1 ? 1 : -1));
    return [place, ...levels, 10 + 3 * (levels[0] ?? 0) + place / 2 + noise(i) / 1000].join();
  });
  const sheet = await pasted(["orden,A,B,C,D,y", ...rows].join("\n"));
  const project = await edited(sheet, { type: "model", model: { treatments: "A+B+C+D" } });
  const { trend } = await jsonOf(project, "trend");
  assert.equal(trend.effects[0].adjusted.toFixed(2), "6.00");
  assert.match(await wordsOf(project, "trend"), /along orden/);
  assert.match(
    await wordsOf(await exampleProject("daniel-drill-2x2x2x2"), "trend"),
    /only if the rows are in that order/,
  );
});

test("an empty row of the sheet is not reported in Methods as a missing result", async () => {
  const project = await edited(await modelled("g,y\na,1\na,2\nb,4\nb,6\nb,", { treatments: "g" }), {
    type: "insert_rows",
    at: 5,
    count: 3,
  });
  assert.match(await wordsOf(project, "methods"), /4 observations\. A further 1 was missing/);
});
