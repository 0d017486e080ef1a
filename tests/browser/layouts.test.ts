// Each kind of table as a new user pastes it. All the data are made up.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { analysed, assertAccessible, pageTest, section, settled } from "./harness.ts";

const cells = (...lines: string[]) => lines.join("\n").replaceAll("|", "\t");

const isDesign = (page: Page, words: RegExp) => section(page, "design").filter({ hasText: words }).waitFor();

const hasAnova = (page: Page, figures: RegExp) =>
  section(page, "anova").locator("tr").filter({ hasText: figures }).first().waitFor();

const openReading = (page: Page) => page.locator(".how-read > summary").click();

const WEEKS = cells(
  "Diet|Week 1|Week 2|Week 3|Notes",
  "Chow|201|210|222|",
  "Chow|215|221|236|off feed",
  "Chow|190|203|209|",
  "Oats|207|220|241|",
  "Oats|198|216|230|",
  "Oats|220|233|255|",
);

pageTest("a wide sheet keeps its rows as units, and its layout can be changed back after a reload", async (page) => {
  await analysed(page, WEEKS);
  await isDesign(page, /^Repeated measures.*6 whole plots/);
  await page.getByLabel("Replicates, in no particular order").check();
  await isDesign(page, /2 levels of Diet, with 9 runs of each/);
  await settled(page);
  await page.reload();
  await isDesign(page, /2 levels of Diet, with 9 runs of each/);
  await page.getByLabel("Each row is one unit").check();
  await isDesign(page, /^Repeated measures.*6 whole plots/);
  await openReading(page);
  await page.getByText('Column "Notes" holds remarks').waitFor();
});

pageTest(
  "the questions and guesses fit a phone",
  async (page) => {
    await analysed(page, WEEKS);
    await openReading(page);
    await page.getByLabel("Each line holds the cells of a row.").waitFor();
    assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
    await assertAccessible(page);
  },
  { viewport: { width: 360, height: 740 } },
);

pageTest("stacked traits become responses, or stay a factor", async (page) => {
  const plots = ["a", "b", "c"].flatMap((entry, at) =>
    [1, 2].flatMap((block) => [
      `${block}|${entry}|height|${90 + 3 * at + block * block * at}`,
      `${block}|${entry}|yield|${4 + at + 0.3 * block * at}`,
    ]),
  );
  await analysed(page, cells("Block|Entry|Trait|Value", ...plots));
  assert.equal(await page.getByLabel("height", { exact: true }).inputValue(), "response");
  await openReading(page);
  await page.getByLabel(/may name the traits/).selectOption("keep");
  await page.getByLabel("Trait", { exact: true }).waitFor();
});

pageTest("two factors as Excel wants them are a replicated factorial", async (page) => {
  const lines = ["|Low|Medium|High", "dry|4.1|5.2|6.9", "|4.4|5.6|6.1", "wet|6.3|7.7|9.4", "|6.8|7.2|9.9"];
  await analysed(page, cells(...lines));
  await isDesign(page, /^2 × 3 factorial/);
  await openReading(page);
  await page.getByText("Column 1 has a label only on the first row").waitFor();
});

pageTest("a table that R printed keeps labels of two words whole", async (page) => {
  const lines = [
    "    variety yield",
    "1 Red Baron  20.5",
    "2 Red Baron  22.5",
    "3     Setto  30.0",
    "4     Setto  34.0",
  ];
  await analysed(page, lines.join("\n"));
  assert.match(await section(page, "means").innerText(), /Red Baron\s+2\s+21\.5/);
});

pageTest("units join the headings, and a row with no label is named and left out", async (page) => {
  const lines = ["Dose|Height", "|cm", "0,5 L|12,1", "1,5 L|14,1", "|13", "0,5 L|12,7", "1,5 L|15,1"];
  await analysed(page, cells(...lines));
  await isDesign(page, /2 levels of Dose \(L\), with 2 runs of each/);
  await page.getByLabel("Height (cm)", { exact: true }).waitFor();
  assert.match(await page.locator(".problem").innerText(), /^Row 3, column "Dose \(L\)"/);
});

pageTest("margins are checked against the cells and left out", async (page) => {
  const lines = ["Variety|Block 1|Block 2|Total", "a|20|22|42", "b|25|28|53", "c|31|30|61", "Total|76|80|156"];
  await analysed(page, cells(...lines));
  await isDesign(page, /3 levels of Variety in 2 blocks/);
  await openReading(page);
  await page.getByText("All 5 agree with the cells.").waitFor();
});

pageTest("a table of means shows what its n and its spread are used for", async (page) => {
  await analysed(page, cells("Diet|n|Mean|SD", "a|4|10|3", "b|4|14|3"));
  const role = (column: string) => page.getByLabel(column, { exact: true }).locator("option:checked").textContent();
  assert.deepEqual([await role("n"), await role("SD")], ["Number of runs", "Standard deviation"]);
  // Each group has 3 df and a variance of 9. If 3 is a standard error, the variance is 4 × 9.
  await hasAnova(page, /Residual\s*6\s*54\./);
  await openReading(page);
  await page.getByLabel(/sum up the runs of each row/).selectOption("se");
  await hasAnova(page, /Residual\s*6\s*216\./);
  assert.equal(await role("SD"), "Standard error");
});

pageTest("a code of 9999 is missing until the user keeps it, and undo takes that back", async (page) => {
  await analysed(page, cells("Variety|Height", "a|91", "a|93", "a|9999", "b|85", "b|88", "b|86"));
  await hasAnova(page, /Residual\s*3\s*6\.6/);
  await page.getByLabel("Keep them as typed").check();
  await hasAnova(page, /Residual\s*4\s*65/);
  await page.getByRole("button", { name: /^Undo/ }).click();
  await hasAnova(page, /Residual\s*3\s*6\.6/);
  assert.ok(await page.getByLabel("Take them as missing").isChecked());
});

pageTest("a dropped workbook asks for its sheet, and keeps the answer after a reload", async (page) => {
  const bytes = [...readFileSync(new URL("../web/files/samples/libreoffice.ods", import.meta.url))];
  await page.evaluate((given) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(given)], "trial.ods"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, bytes);
  await page.getByLabel("Read “Laps”").check();
  await isDesign(page, /Runner/);
  await settled(page);
  await page.reload();
  await isDesign(page, /Runner/);
  await page.getByLabel("Read “Trial”").check();
  await isDesign(page, /Variety/);
});
