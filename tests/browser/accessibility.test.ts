// Every screen, on a phone, a tablet and a desk, in light and dark: axe-core finds nothing, and nothing sticks out.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { assertAccessible, goTo, lookAtEverything, openExample, pageTest, settled } from "./harness.ts";

async function assertSound(page: Page, where: string) {
  await settled(page);
  const width = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  assert.ok(width <= 0, `${where} is ${width} px too wide`);
  const undescribed = await page.locator('.picture svg:not([aria-label*=". "], [aria-label] svg)').count();
  assert.equal(undescribed, 0, `${where} has a chart with no text`);
  await assertAccessible(page);
}

async function press(page: Page, name: string) {
  await page.getByRole("button", { name, exact: true }).click();
  await assertSound(page, name);
}

const screen = (width: number, colorScheme: "light" | "dark") => ({ viewport: { width, height: 800 }, colorScheme });

for (const width of [360, 768, 1440]) {
  for (const scheme of ["light", "dark"] as const) {
    pageTest(
      `each step is sound at ${width} px in ${scheme}`,
      async (page) => {
        await assertSound(page, "The first screen");
        for (const name of ["Plan an experiment", "Split plot", "Make the run sheet"]) await press(page, name);
        await openExample(page, "A stone drill");
        await assertSound(page, "The analysis");
        await goTo(page, "Report");
        await assertSound(page, "The report");
      },
      screen(width, scheme),
    );
  }
}

for (const [title, width, scheme] of [
  ["Four catalysts, three to a batch", 360, "light"],
  ["Flame tests of cloth", 360, "dark"],
  ["Oats and nitrogen", 768, "dark"],
] as const) {
  pageTest(
    `every topic of "${title}" is sound at ${width} px in ${scheme}`,
    async (page) => {
      await openExample(page, title);
      await lookAtEverything(page, () => assertSound(page, title));
    },
    screen(width, scheme),
  );
}

pageTest("the keyboard alone leads from the first screen to a saved report", async (page) => {
  const reach = async (name: string | RegExp, key = "Tab") => {
    for (let presses = 0; presses < 80; presses++) {
      await page.keyboard.press(key);
      const label = await page.evaluate(() => document.activeElement?.textContent?.slice(0, 80) ?? "");
      if (typeof name === "string" ? label === name : name.test(label)) {
        await page.keyboard.press("Enter");
        return settled(page);
      }
    }
    assert.fail(`${name} cannot be reached.`);
  };
  await reach("Plan an experiment");
  await reach("Completely randomized");
  await reach("Make the run sheet");
  await page.locator(".slick-cell.active").waitFor();
  for (let run = 0; run < 12; run++) await page.keyboard.type(`${run % 5}\n`);
  await reach("Analyse", "Shift+Tab");
  await reach(/^Does the model fit\? Residuals/);
  await page.locator("#topic-residuals svg").first().waitFor();
  await reach("Report", "Shift+Tab");
  const saved = page.waitForEvent("download");
  await reach(/Word/);
  assert.match((await saved).suggestedFilename(), /\.docx$/);
});

for (const [width, scheme] of [
  [360, "dark"],
  [1440, "light"],
] as const) {
  pageTest(
    `the classroom is sound at ${width} px in ${scheme}`,
    async (page) => {
      await press(page, "statistical tables");
      await page.locator(".wordmark").click();
      for (const name of ["set an exercise", "Split plot"]) await press(page, name);
      await page.getByLabel("Class list").waitFor();
      await lookAtEverything(page, () => assertSound(page, "An exercise"));
      await openExample(page, "Oats and nitrogen");
      await press(page, "practise on these data");
    },
    screen(width, scheme),
  );
}
