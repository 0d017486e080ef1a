import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { xlsx } from "../web/files/support.ts";
import { analysed, assertAccessible, exampleCells, openTopic, pageTest, paste, section, settled } from "./harness.ts";

async function design(page: Page): Promise<string> {
  await section(page, "design").waitFor();
  await settled(page);
  return section(page, "design").innerText();
}

const FACTORIAL = [
  "Irrigation\tVariety\tBlock 1\tBlock 2\tBlock 3",
  "dry\tAjax\t23.4\t25.1\t22.8",
  "\tBond\t28.1\t27.9\t29.3",
  "wet\tAjax\t21.0\t20.2\t22.5",
  "\tBond\t30.2\t31.5\t29.9",
].join("\n");

pageTest("a textbook table is analysed as pasted, and one click makes it a split plot", async (page) => {
  await paste(page, FACTORIAL);
  assert.match(await design(page), /^2 × 2 factorial: Irrigation and Variety.*3 complete blocks/);
  await page.getByLabel("Irrigation was applied to whole plots").check();
  assert.match(await design(page), /^Split plot: Irrigation \(2 levels\) on 6 whole plots/);
  await page.getByText("How the data were read: 2 repairs").click();
  await assertAccessible(page);
  await page.getByLabel(/hold numbers side by side/).selectOption("replicates");
  await section(page, "design").getByText("factorial").waitFor();
  assert.doesNotMatch(await design(page), /blocks/);
});

const openFile = (page: Page, name: string, bytes: Uint8Array) =>
  page.locator("input[type=file]").setInputFiles({ name, mimeType: "", buffer: Buffer.from(bytes) });

for (const name of ["libreoffice.xlsx", "libreoffice.xls", "libreoffice.ods"]) {
  pageTest(`${name} opens, and so does another of its sheets`, async (page) => {
    await openFile(page, name, readFileSync(new URL(`../web/files/samples/${name}`, import.meta.url)));
    await page.getByText("Ωmega & co").first().waitFor({ state: "attached" });
    await page.getByLabel("Read “Laps”").check();
    await section(page, "design").getByText("Runner").first().waitFor();
  });
}

pageTest("a formula that was never calculated is warned of in plain view", async (page) => {
  const runs = [1.5, 2.5, 3.25, 4.5].map((y, at) => [at < 2 ? "a" : "b", y, { xml: `><f>2*B${at + 2}</f>` }]);
  await openFile(page, "trial.xlsx", xlsx({ Data: [["Variety", "Weight", "Yield"], ...runs] }));
  await page.locator(".doubts .warning").getByText("were never calculated").waitFor();
});

pageTest("a file's encoding can be chosen", async (page) => {
  await openFile(page, "trial.csv", Buffer.from("\xd1\xee\xf0\xf2,y\na,1.5\na,2.5\nb,3.25\nb,4.5\n", "latin1"));
  await page.getByText("How the data were read: 1 repair").click();
  await page.getByLabel("The file is not in UTF-8.").selectOption("windows-1251");
  await section(page, "design").getByText("Сорт").first().waitFor();
});

pageTest("a mistyped number stops the analysis until it is corrected", async (page) => {
  await paste(page, exampleCells("montgomery-vascular-graft-rcbd").replace("90.6", "9O.6"));
  const row = exampleCells("montgomery-vascular-graft-rcbd")
    .split("\n")
    .findIndex((line) => line.includes("90.6"));
  // Both the problem and the refusal name the row that the grid shows.
  for (const told of [page.locator(".problem"), page.locator("p.warning[role=alert]")]) {
    assert.match(await told.innerText(), new RegExp(`^Row ${row}, column`));
  }
  await page.getByRole("button", { name: "Change it to 90.6" }).click();
  assert.match(await design(page), /^Randomized complete blocks: 4 levels of pressure in 6 blocks/);
  assert.equal(await page.locator(".problem").count(), 0);
});

pageTest("a changed role gives a new model, and the structure is drawn", async (page) => {
  await paste(page, exampleCells("yates-oats-split-plot"));
  assert.match(await design(page), /^Split plot/);
  const structure = await openTopic(page, "structure");
  assert.equal(await structure.locator("rect[data-rows]").count(), 72);
  await structure.getByText("18 classes, 12 df").waitFor();
  await assertAccessible(page);
  await page.getByLabel("nitrogen", { exact: true }).selectOption("label");
  // The design is still the one that was run, though less of it is fitted.
  assert.match(await design(page), /^Split plot/);
  const anova = await section(page, "anova").innerText();
  assert.match(anova, /variety/);
  assert.doesNotMatch(anova, /nitrogen/);
});

pageTest("a large file is split in a worker, whose repairs and refusals reach the page", async (page) => {
  // Each mix has 20,000 runs, which lie 1 above and 1 below its mean of 10 or 12.
  const runs = Array.from({ length: 40_000 }, (_, i) => `"mix ${"ＡB"[i % 2]}",${9 + 2 * (i % 2) + (i & 2)}\n`);
  const choose = (text: string) =>
    page
      .locator("input[type=file]")
      .setInputFiles({ name: "runs.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await choose(`%PDF${runs.join("")}`);
  await page.getByText("This is a PDF.").waitFor();
  await choose(`mix,y\n${runs.join("")}`);
  await section(page, "anova").waitFor();
  assert.match(await section(page, "anova").innerText(), /mix\s+1\s+40000\.0+\s.*Residual\s+39998\s+40000\.0+\s/s);
  assert.match(await section(page, "means").innerText(), /mix A\s+20000\s+10\.0/);
});

pageTest("a question says what each answer would change, and the evidence follows the answer", async (page) => {
  const rows = Array.from({ length: 24 }, (_, i) => [
    Math.floor(i / 6) + 1,
    i % 6 < 3 ? "dry" : "wet",
    "abc"[i % 3],
    20 + ((i * i) % 17),
  ]);
  await analysed(page, [["block", "water", "variety", "yield"], ...rows].map((row) => row.join("\t")).join("\n"));
  await page.getByRole("radio", { name: /water was applied.*water would be judged on 8 units, not 24/ }).check();
  await page.getByText("Split plot").first().waitFor();
  await page.getByText("Why this design?").click();
  await page.getByText("Each block has every treatment.").waitFor();
  await assertAccessible(page);
});

pageTest(
  "a file that the browser cannot read is refused in Runsheet's words",
  async (page) => {
    await page
      .locator('input[type="file"]')
      .setInputFiles({ name: "trial.csv", mimeType: "text/csv", buffer: Buffer.from("a,b") });
    assert.match(
      await page.locator(".message.warning span").innerText(),
      /^“trial\.csv” could not be read\..*again\.$/,
    );
  },
  { before: 'Blob.prototype.arrayBuffer = () => Promise.reject(new DOMException("Bad I/O", "NotReadableError"))' },
);
