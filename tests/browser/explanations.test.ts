import assert from "node:assert/strict";
import { assertAccessible, openExample, pageTest, section, settled } from "./harness.ts";

pageTest("a number explains itself when clicked, with this experiment's arithmetic", async (page) => {
  await openExample(page, "Vascular grafts");
  await section(page, "anova").getByText("8.11", { exact: true }).click();
  // Montgomery, table 4.4: 59.39 / 7.33.
  assert.match(await page.getByRole("tooltip").innerText(), /For pressure, it is 59\.390 ÷ 7\.326 = 8\.11/);
  await assertAccessible(page);
  await page.keyboard.press("Escape");
  await page.getByRole("tooltip").waitFor({ state: "detached" });
});

pageTest("the arrow keys go from number to number in a table, which is one stop for Tab", async (page) => {
  await openExample(page, "Vascular grafts");
  const table = section(page, "anova").locator(".scroller");
  assert.equal(await table.locator('[tabindex="0"]').count(), 0);
  await table.focus();
  for (const key of ["Enter", "ArrowRight", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await page.getByRole("tooltip").getByText("For pressure, 178.171 is 37.1% of the total").waitFor();
  assert.equal(await page.locator(":focus").getAttribute("aria-describedby"), "explanation");
  await page.keyboard.press("Tab");
  await page.getByRole("tooltip").waitFor({ state: "detached" });
});

pageTest("an explanation closes when its number changes", async (page) => {
  await openExample(page, "Vascular grafts");
  await page.getByLabel("batch", { exact: true }).selectOption("label");
  await settled(page);
  await section(page, "anova").getByText("3.93", { exact: true }).click();
  await page.getByRole("tooltip").waitFor();
  await page.keyboard.press("Control+z");
  await page.getByRole("tooltip").waitFor({ state: "detached" });
});

pageTest("projector mode enlarges type and charts, fits the screen and is remembered", async (page) => {
  await openExample(page, "Oats and nitrogen");
  const heights = async () => {
    await settled(page);
    const parts = [section(page, "anova").locator("tbody tr").last(), page.locator(".picture text").first()];
    return Promise.all(parts.map(async (part) => (await part.boundingBox())?.height ?? 0));
  };
  const before = await heights();
  await page.getByRole("button", { name: "Projector mode" }).click();
  await page.reload();
  await section(page, "anova").waitFor();
  for (const [i, height] of (await heights()).entries())
    assert.ok(height > 1.35 * Number(before[i]), `${height}, ${before[i]}`);
  assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
  await assertAccessible(page);
});

pageTest("the gallery is searched by method, and an example says what to notice", async (page) => {
  await page.getByRole("button", { name: "All examples" }).click();
  await page.getByRole("searchbox").fill("youden misprint");
  assert.deepEqual(
    await page
      .locator(".card-title")
      .allInnerTexts()
      .then((titles) => titles.includes("Thermometers in a drifting bath") && !titles.includes("Vascular grafts")),
    true,
  );
  await assertAccessible(page);
  await page.getByRole("button", { name: "Thermometers in a drifting bath" }).click();
  await page.getByText("What to notice, and a misprint").click();
  await page.getByText("which gives 6.13").waitFor();
});
