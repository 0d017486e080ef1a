import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { plainText } from "../../../web/language/plain.ts";
import { applyChange } from "../../../web/project/changes.ts";
import type { Project } from "../../../web/project/project.ts";
import { emptyProject } from "../../../web/project/project.ts";
import { actionIn, edited, engine, exampleFile, exampleProject, jsonOf, pasted, textOf } from "../support.ts";
import { blocksOf, crossed, modelled, noise } from "./claims/support.ts";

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
    /No column gives the order in which the runs were made/,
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

test("terms that are dropped for their P values are said to have been chosen, until they are brought back", async () => {
  for (const id of ["made-up-weld-aliased", "daniel-cement-2x2x2-centre"]) {
    const whole = await exampleProject(id);
    const reduced = await edited(whole, await actionIn(whole, "reduction", /Drop/));
    assert.match(await wordsOf(reduced, "anova"), /P values are optimistic/, id);
    assert.match(await wordsOf(reduced, "methods"), /chosen after the data were seen/, id);
    const restored = await edited(reduced, await actionIn(reduced, "reduction", /Bring/));
    assert.doesNotMatch(await wordsOf(restored, "methods"), /chosen after/, id);
  }
});

test("earlier stages and confirmation runs are not reported as runs that were excluded", async () => {
  let project = emptyProject;
  for (const type of ["use_plan", "add_stage"] as const) {
    const plan = await engine.call("plan", { kind: "composite", options: { factors: "2" } });
    project = applyChange(project, { type, plan, draft: null, responses: ["y"] });
  }
  const [a, b] = ["A", "B"].map((name) => project.sheet.columns.find((column) => column.name === name)?.cells);
  const cells = a.map((x, row) => [(90 - 4 * x * x - 3 * b[row] ** 2 + noise(row) / 10).toFixed(2)]);
  const column = project.sheet.columns.findIndex(({ name }) => name === "y");
  const earlier = Array.from({ length: 13 }, (_, row) => row);
  project = await edited(
    project,
    { type: "cells", row: 0, column, cells },
    { type: "exclude", rows: [...earlier, 20] },
  );
  project = await edited(project, await actionIn(project, "optimum", /confirmation runs/));
  const conclusion = await wordsOf(project, "conclusion");
  assert.match(conclusion, /was curved/);
  assert.equal(/± gives/.test(conclusion), / ± \d/.test(conclusion));
  assert.match(conclusion, /3 confirmation runs are kept.*13 runs of earlier stages.*1 run is set aside \(row 21\)/);
  assert.match(
    await wordsOf(project, "methods"),
    /13 runs of earlier stages.*3 runs that were made.*1 run \(row 21\) was excl/,
  );
});

test("a series says whether its sites are fixed or random, and counts an entry once at each random site", async () => {
  const fixed = await pasted(readFileSync(exampleFile("made-up-maize-series")));
  assert.match(await wordsOf(fixed, "sites"), /This analysis takes site as fixed/);
  const random = await edited(fixed, await actionIn(fixed, "sites", /random/));
  assert.match(await wordsOf(random, "sites"), /This analysis takes site as random/);
  const chart = (await blocksOf(random, "figure")).find((block) => block.kind === "chart");
  assert.match(plainText(chart?.caption ?? ""), /n = 6, counting each (site × \w+|\w+ × site) once/);
});

test("Methods say that each site has its own errors once the fields are modelled", async () => {
  const plots = crossed(
    { site: ["North", "South"], row: [1, 2, 3, 4, 5, 6], column: [1, 2, 3, 4] },
    1,
    ([site = 0, row = 0, column = 0], run) => 10 + site + Math.sin(row + column / 2) + noise(run) / 2,
  );
  const csv = plots
    .replace("rep", "variety")
    .replace(/^(\w+,(\d),(\d)),1,/gm, (_, place, row, column) => `${place},V${(+row + +column) % 4},`);
  const model = { treatments: "site*variety", spatial: ["row", "column"] };
  assert.match(
    await wordsOf(await modelled(csv, model), "methods"),
    /Each site had its own field and its own variances/,
  );
});
