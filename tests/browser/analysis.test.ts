import assert from "node:assert/strict";
import {
  assertAccessible,
  enter,
  exampleCells,
  figureFrom,
  goTo,
  openExample,
  openTopic,
  pageTest,
  paste,
  section,
  settled,
  tableIn,
} from "./harness.ts";

const OATS = "Oats and nitrogen";

pageTest("the oats, pasted into the single file with the network off, give Yates's split-plot table", async (page) => {
  await paste(page, exampleCells("yates-oats-split-plot"));
  await page.getByText("Formulas and options").click();
  await enter(page.getByLabel("Treatments", { exact: true }), "variety*nitrogen");
  await enter(page.getByLabel("Blocks", { exact: true }), "block/whole_plot");
  const rows = await tableIn(section(page, "anova"));
  // Yates (1937), table 75. The pooled error would give varieties an F of 3.5.
  assert.deepEqual(
    rows.filter((row) => row.length > 1).map((row) => row.slice(0, 5).join(" | ")),
    [
      "block | 5 | 15875.3 | 3175.1 | 5.28",
      "variety | 2 | 1786.4 | 893.2 | 1.49",
      "Residual | 10 | 6013.3 | 601.3 | ",
      "nitrogen | 3 | 20020.5 | 6673.5 | 37.69",
      "variety × nitrogen | 6 | 321.8 | 53.6 | 0.30",
      "Residual | 45 | 7968.8 | 177.1 | ",
      "Total | 71 | 51985.9 |  | ",
    ],
  );
  assert.match(await section(page, "conclusion").innerText(), /yield rose with nitrogen from 0 to 0\.6, by 44\.0/);
  // The figure has the 4 means, and the 72 plots behind them.
  assert.equal(await figureFrom(page, "means").locator("svg [data-rows]").count(), 4 + 72);
});

pageTest("a column's role is a control", async (page) => {
  await openExample(page, "Vascular grafts");
  const pressure = async () => (await tableIn(section(page, "anova"))).find(([term]) => term === "pressure")?.[4];
  // Montgomery, tables 4.4 and 4.5: 59.39 / 7.33, and then 59.39 / 15.11 (which he prints as 3.95).
  assert.equal(await pressure(), "8.11");
  await page.getByLabel("batch", { exact: true }).selectOption({ label: "Not used" });
  await settled(page);
  assert.equal(await pressure(), "3.93");
  await page.getByRole("button", { name: "Undo" }).click();
  await settled(page);
  assert.equal(await pressure(), "8.11");
});

pageTest("swapping two worded levels turns the sign of their effect", async (page) => {
  const runs = ["dried rye 1", "dried wheat 5", "fresh rye 4", "fresh wheat 8"];
  const again = ["dried rye 2", "dried wheat 6", "fresh rye 5", "fresh wheat 9.4"];
  await paste(page, ["yeast flour rise", ...runs, ...again].join("\n").replaceAll(" ", "\t"));
  const effects = await openTopic(page, "effects");
  const effect = async () => (await tableIn(effects)).find(([term]) => term === "yeast")?.[1];
  assert.match((await effect()) ?? "", /^3\.1/);
  await page.getByText("Formulas and options").click();
  await page.getByRole("button", { name: "Swap dried and fresh" }).click();
  await settled(page);
  assert.match((await effect()) ?? "", /^−3\.1/);
  await assertAccessible(page);
});

pageTest("picking a point marks its row, and picking a row marks its points", async (page) => {
  await openExample(page, OATS);
  await page.getByRole("button", { name: "Data beside" }).click();
  const residuals = await openTopic(page, "residuals");
  await residuals.locator('svg [data-rows="59"]').first().dispatchEvent("click");
  await page.locator('.slick-row.picked[data-row="59"]').waitFor();
  assert.equal(await residuals.locator("svg .picked").count(), 3);

  await page.locator('.slick-row[data-row="57"] .slick-cell').nth(2).click();
  await residuals.locator('svg .picked[data-rows="57"]').first().waitFor();
  await page.getByRole("button", { name: "Set aside" }).click();
  await settled(page);
  assert.match(await section(page, "conclusion").innerText(), /1 run is set aside \(row 58\)/);
});

pageTest("bad input gets a message with the cure, and leaves the data as they were", async (page) => {
  await openExample(page, OATS);
  await paste(page, " \n");
  assert.match(await page.locator(".message.warning").innerText(), /Paste|Give|Copy/);
  await page.getByText("Formulas and options").click();
  for (const [formula, message] of [
    ["varity", /"varity".*variety/],
    ["variety*(nitrogen", /parenthes|"\)"/i],
  ] as const) {
    await enter(page.getByLabel("Treatments", { exact: true }), formula);
    assert.match(await page.getByRole("alert").innerText(), message);
  }
  await enter(page.getByLabel("Treatments", { exact: true }), "variety*nitrogen");
  assert.match(await section(page, "anova").innerText(), /51985\.9/);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  pageTest(
    `axe-core finds nothing, and nothing overflows, in ${colorScheme} at ${width} px`,
    async (page) => {
      const check = async () => {
        await settled(page);
        await assertAccessible(page);
        assert.ok(
          await page.evaluate("document.documentElement.scrollWidth <= innerWidth"),
          "The page scrolls sideways.",
        );
      };
      await check();
      await goTo(page, "Plan");
      await check();
      await page.getByRole("button", { name: "Split plot", exact: true }).click();
      await section(page, "skeleton").waitFor();
      await check();
      await openExample(page, OATS);
      await page.getByText("Formulas and options").click();
      for (const topic of ["interactions", "residuals", "data"]) await openTopic(page, topic);
      await check();
      await goTo(page, "Data");
      await check();
      await goTo(page, "Report");
      await check();
    },
    { colorScheme, viewport: { width, height: 800 } },
  );
}
