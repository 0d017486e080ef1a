import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import { assertAccessible, enter, exampleCells, openTopic, pageTest, paste, section } from "./harness.ts";

const lit = (working: Locator, sign: "plus" | "minus") => working.locator(`td[data-lit="${sign}"]`).allInnerTexts();

pageTest("pointing at a total in the working, or focusing it, lights the values that make it", async (page) => {
  await paste(page, exampleCells("montgomery-vascular-graft-rcbd"));
  await section(page, "means").waitFor();
  const working = await openTopic(page, "working");
  await working.locator("mfrac mn").getByText("556.9").hover();
  assert.deepEqual(await lit(working, "plus"), ["90.3", "89.2", "98.2", "93.9", "87.4", "97.9"]);
  const data = await working.locator(".worked-data table").boundingBox();
  assert.ok(data && data.y >= 0 && data.y + data.height < 900, "the data stay in view");
  await page.mouse.move(0, 0);
  assert.deepEqual(await lit(working, "plus"), []);

  await working.locator(".worked-steps .scroller").first().focus();
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowDown");
  assert.deepEqual(await lit(working, "plus"), ["89.2", "89.5", "90.8", "89.5"]);
  await page.keyboard.press("Escape");
  await assertAccessible(page);

  await enter(working.getByLabel("Subtract from every value"), "90");
  await working.getByText("90 has been subtracted").waitFor();
  await working.locator("mfrac mn").getByText("16.9").waitFor();
});

pageTest(
  "a difference in Yates's columns shows what it takes off, and a phone needs no sideways scrolling of the page",
  async (page) => {
    await paste(page, exampleCells("natrella-flame-factorial"));
    await section(page, "conclusion").waitFor();
    const working = await openTopic(page, "working");
    await working.locator(".worked-steps td").getByText("−1.6", { exact: true }).focus();
    // Natrella, section 12-2.2.1: 2.9 − 4.5.
    assert.deepEqual([await lit(working, "plus"), await lit(working, "minus")], [["2.9"], ["4.5"]]);
    assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
    await page.keyboard.press("Escape");
    await assertAccessible(page);
  },
  { viewport: { width: 380, height: 800 } },
);
