import assert from "node:assert/strict";
import { assertAccessible, enter, goTo, openTopic, pageTest, section, settled, tableIn } from "./harness.ts";

pageTest("the advisor's answers can be undone, and reach the plan's power and planning sheet", async (page) => {
  await goTo(page, "Plan");
  await page.getByRole("button", { name: "Help me choose" }).click();
  await page.getByLabel("What you want to do").selectOption("optimize");
  await page.getByRole("button", { name: "Remove Factors 4" }).click();
  await enter(page.getByLabel("What you will measure"), "yield, cost");
  await enter(page.getByLabel("Difference that matters"), "1.5");
  await enter(page.getByLabel("Most runs"), "12");
  await page.getByRole("button", { name: "Undo" }).click();
  await settled(page);
  assert.equal(await page.getByLabel("Most runs").inputValue(), "");

  const card = page.locator(".cards li").filter({ hasText: "Rotatable" });
  const [, advised] = /power ([\d.]+%)/.exec(await card.innerText()) ?? [];
  await card.getByRole("button").click();
  await settled(page);
  assert.equal((await tableIn(await openTopic(page, "power")))[0]?.[3], advised);

  const sheet = await openTopic(page, "planning-sheet");
  await enter(sheet.getByLabel("B on cost"), "+");
  await sheet.getByText(/cost will depart from its middle/).waitFor();
  await openTopic(page, "economy");
  await assertAccessible(page);
});

pageTest("a weighing design is analysed as weights", async (page) => {
  await goTo(page, "Plan");
  await page.getByText("Classical plans").click();
  await page.getByRole("button", { name: "Weighing design" }).click();
  await page.getByRole("button", { name: "Make the run sheet" }).click();
  await page.getByRole("grid").waitFor();
  await settled(page);
  const cells = page.locator('.slick-row[data-row="0"] .slick-cell');
  const headings = await page.getByRole("columnheader").allInnerTexts();
  const cell = (name: string) => cells.nth(headings.findIndex((heading) => heading.trim().startsWith(name)));
  const readings = (await cell("B").innerText()) === "1" ? "10\n4\n" : "4\n10\n";
  await cell("response").click();
  await page.keyboard.type(readings);
  await goTo(page, "Analysis");
  const weights = (await tableIn(section(page, "weights"))).map(([object, weight]) => [object, Number(weight)]);
  assert.deepEqual(weights, [
    ["A", 7],
    ["B", 3],
  ]);
});
