import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import {
  assertAccessible,
  button,
  enter,
  goTo,
  openTopic,
  openWarnings,
  pageTest,
  paste,
  section,
  settled,
  tableIn,
} from "./harness.ts";

async function choose(page: Page, kind: string) {
  await goTo(page, "Plan");
  await page.getByRole("button", { name: kind, exact: true }).click();
  await settled(page);
}

pageTest("a list of entries becomes a field, a book and labels, and its harvest is mapped", async (page) => {
  const entries = Array.from({ length: 25 }, (_, i) => `Line ${i + 1}`);
  await choose(page, "Rows and columns");
  await enter(page.getByLabel("Treatments", { exact: true }), entries.join("\n"));
  await enter(page.getByLabel("Field width"), "10");
  assert.match(await section(page, "plan").innerText(), /reached: 0\.66667[\s\S]*Field: 10 rows of 10 plots/);
  assert.equal(await section(page, "map").locator("rect").count(), 75);
  assert.match((await section(page, "map").locator("rect").first().textContent()) ?? "", /^Plot 101: Line \d+$/);

  await page.getByRole("button", { name: "Make the run sheet" }).click();
  await page.getByRole("grid").waitFor();
  await goTo(page, "Plan");
  const book = await openTopic(page, "field-book");
  await assertAccessible(page);
  const printed = page.frameLocator("#printed");
  await book.getByRole("button", { name: "Print the labels" }).click();
  assert.equal(await printed.locator("b").last().textContent(), "Plot 175");
  await book.getByRole("button", { name: "Print the field book" }).click();
  assert.equal(await printed.locator("th.empty").first().textContent(), "result");
  assert.equal(await printed.locator("tbody tr").count(), 75);

  await page.getByRole("button", { name: "Go to the run sheet" }).click();
  await page.locator(".grid").getByRole("columnheader", { name: "response" }).waitFor();
  await paste(page, Array.from({ length: 75 }, (_, i) => 40 + ((i * i * 7) % 23)).join("\n"));
  await page.getByRole("button", { name: "Analyse" }).click();
  await section(page, "anova").waitFor();
  await settled(page);
  const maps = await openTopic(page, "field");
  assert.equal(await maps.locator("rect").count(), 150);
  assert.match((await maps.locator("rect").nth(1).textContent()) ?? "", /^Plot 102: Line \d+: 47\.0$/);
});

pageTest("a planned trial on patchy ground is taken to a spatial analysis, and on to its report", async (page) => {
  await choose(page, "Randomized blocks");
  await enter(page.getByLabel("Treatments", { exact: true }), "24");
  await page.getByText("More options").click();
  await enter(page.getByLabel("Field width"), "8");
  await page.getByRole("button", { name: "Make the run sheet" }).click();
  await page.locator(".grid").getByRole("columnheader", { name: "response" }).waitFor();
  await goTo(page, "Plan");
  const plots = await section(page, "map")
    .locator("rect")
    .evaluateAll((all) => all.map((each) => each.getBBox()).map(({ x, y, width, height }) => [x / width, y / height]));
  await page.getByRole("button", { name: "Go to the run sheet" }).click();
  await page.locator(".grid").getByRole("columnheader", { name: "response" }).waitFor();
  const harvest = plots.map(([x, y], i) => 40 + 4 * Math.sin(0.6 * x + 0.5 * y) + ((i * i * 7) % 23) / 12);
  await paste(page, harvest.map((value) => value.toFixed(1)).join("\n"));
  await page.getByRole("button", { name: "Analyse" }).click();
  const warning = await openWarnings(page);
  await warning.getByText(/is worth \d+% more plots/).waitFor();

  await button(warning, "Allow for the ground of the field").click();
  await page.getByRole("heading", { name: "Tests by REML" }).waitFor();
  assert.match(await section(page, "errors").innerText(), /autoregression along field_row and field_column/);
  const ground = await openTopic(page, "ground");
  assert.equal(await ground.locator("rect").count(), 2 * plots.length);
  assert.match(await ground.innerText(), /Semivariance/);
  assert.equal((await tableIn(await openTopic(page, "selection")))[0][0], "1");
  await assertAccessible(page);

  await page.reload();
  await section(page, "errors").waitFor();
  await goTo(page, "Report");
  await page
    .getByText(/Errors were correlated across the field/)
    .first()
    .waitFor();
});

pageTest("a plan that cannot be balanced says why, and one click takes a size that can", async (page) => {
  await choose(page, "Incomplete blocks");
  await enter(page.getByLabel("Treatments", { exact: true }), "8");
  assert.match(await section(page, "plan").innerText(), /No balanced plan has 8 treatments in blocks of 3/);
  const topic = await openTopic(page, "concurrences");
  await topic.getByRole("button", { name: "Balance with 9 treatments, blocks of 3, 4 replicates" }).click();
  await page.getByRole("heading", { name: "Balanced incomplete blocks" }).waitFor();
});

pageTest("a search can be stopped with its best so far, and taken further", async (page) => {
  await choose(page, "Incomplete blocks");
  await enter(page.getByLabel("Treatments", { exact: true }), "7");
  await page.getByText("More options").click();
  await enter(page.getByLabel("Search effort"), "200");
  await page.getByLabel("Treatments", { exact: true }).fill("40");
  await page.getByLabel("Treatments", { exact: true }).blur();
  const reached = async () => {
    await page.getByRole("button", { name: "Stop and keep the best" }).click();
    await page.getByRole("button", { name: "Search longer" }).waitFor();
    await settled(page);
    const [, efficiency, rounds] =
      /reached: ([\d.]+)[\s\S]*stopped after (\d+)/.exec(await section(page, "plan").innerText()) ?? [];
    return { efficiency: Number(efficiency), rounds: Number(rounds) };
  };
  const first = await reached();
  await page.getByRole("button", { name: "Search longer" }).click();
  const second = await reached();
  assert.ok(second.rounds > first.rounds && second.efficiency >= first.efficiency);
  assert.equal(await page.getByLabel("Search effort").inputValue(), "400");
});

pageTest("carry-over is added to a pasted crossover", async (page) => {
  const lines = ["ABDC", "BCAD", "CDBA", "DACB"].flatMap((sequence, cow) =>
    [...sequence].map((diet, period) =>
      [cow + 1, period + 1, diet, 20 + ((cow * 7 + period * period * 5) % 11) + diet.charCodeAt(0) / 10].join("\t"),
    ),
  );
  await paste(page, ["subject\tperiod\ttreatment\tmilk", ...lines].join("\n"));
  await section(page, "anova").waitFor();
  await settled(page);
  await (await openTopic(page, "carry-over")).getByRole("button", { name: "Fit carry-over" }).click();
  await section(page, "anova").getByText("carry_over").first().waitFor();
  await settled(page);
  const rows = (await tableIn(section(page, "anova"))).map((cells) => cells.slice(0, 2).join());
  assert.deepEqual(rows.slice(-4), ["treatment,3", "carry_over,3", "Residual,3", "Total,15"]);
});
