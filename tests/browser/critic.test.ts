import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import {
  assertAccessible,
  exampleCells,
  goTo,
  openTopic,
  openWarnings,
  pageTest,
  paste,
  section,
  settled,
  tableIn,
} from "./harness.ts";

async function pasted(page: Page, id: string) {
  await paste(page, exampleCells(id));
  await section(page, "checks").waitFor();
  await settled(page);
  return section(page, "checks");
}

pageTest("the drill data are advised to take logs, and the model is then simpler", async (page) => {
  const checks = await pasted(page, "daniel-drill-2x2x2x2");
  const warning = await openWarnings(page);
  assert.match(await warning.innerText(), /Logs fit better/);
  assert.match(await warning.innerText(), /P now\s+P after/);
  await warning.locator(".chart svg").first().waitFor();
  await assertAccessible(page);

  await warning.getByRole("button", { name: "Take logs and drop the interactions" }).click();
  await checks.getByText("Nothing was found").waitFor();
  await settled(page);
  const conclusion = await section(page, "conclusion").innerText();
  for (const factor of "ABCD") assert.match(conclusion, new RegExp(`rose as ${factor} went`));
  const sources = (await tableIn(section(page, "anova"))).map(([source]) => source);
  assert.deepEqual(sources, ["A", "B", "C", "D", "Residual", "Total"]);
  assert.doesNotMatch(conclusion, /depended on|×/);
  assert.match(await (await openTopic(page, "scales")).innerText(), /best Box-Cox power between −2 and 2 is −0\.05/);
  await (await openTopic(page, "halves")).locator(".chart svg").first().waitFor();

  await goTo(page, "Report");
  await page.getByText("The response is analysed as").waitFor();
  await goTo(page, "Analysis");
  await page.getByRole("button", { name: "Undo" }).click();
  await (await openWarnings(page)).getByRole("button", { name: "Take logs", exact: true }).waitFor();
});

pageTest("a wild cell is set aside only when asked, and can be brought back", async (page) => {
  await pasted(page, "daniel-cotton-7x4");
  assert.doesNotMatch(await section(page, "conclusion").innerText(), /set aside/);
  assert.match(await section(page, "conclusion").innerText(), /The checks doubt row 16\./);
  await (await openWarnings(page)).getByRole("button", { name: "Set row 16 aside" }).click();
  await section(page, "conclusion").getByText("1 run is set aside (row 16)").waitFor();
  assert.doesNotMatch(await section(page, "conclusion").innerText(), /doubt row 16/);
  await page.getByRole("button", { name: "Bring back" }).click();
  await page.locator(".warns").getByText("A value does not fit the others").waitFor();
  assert.match(await (await openTopic(page, "residual-table")).innerText(), /11\.9\s*\*/);
});

pageTest("the plastic batches show their ranges, and the tests behind the review", async (page) => {
  await pasted(page, "daniel-plastic-batches-nested");
  const ranges = await openTopic(page, "ranges");
  assert.match(await ranges.innerText(), /mean range is 8\.77.*2\.059.*4\.26/s);
  await ranges.locator(".chart svg").nth(3).waitFor();
  assert.match(await (await openTopic(page, "residual-tests")).innerText(), /Maximum normed residual/);
  await assertAccessible(page);
});

pageTest("a finding leads to its cell, and correcting it leaves no run marked", async (page) => {
  await pasted(page, "daniel-cotton-7x4");
  await (await openWarnings(page)).getByRole("button", { name: "Check it in the data" }).first().click();
  assert.equal(await page.locator(".slick-row:has(.slick-cell.active) .row-number").innerText(), "16");
  await page.keyboard.type("30");
  await page.keyboard.press("Enter");
  await goTo(page, "Analysis");
  await section(page, "anova").waitFor();
  assert.equal(await page.locator(".picked-runs").count(), 0);
});
