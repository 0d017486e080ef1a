// Printed reports, saved pictures and copied cells.
import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { extractText } from "unpdf";
import { analysed, button, cellAt, goTo, openTopic, pageTest, paste, saved, section, settled } from "./harness.ts";

const counting = (count: number) => Array.from({ length: count }, (_, i) => i);

/** Six varieties in four blocks, with 24 made-up traits of several sizes. */
function trial(): string {
  const value = (run: number, trait: number) =>
    (
      (50 + 3 * trait + (run % 6) * (1 + (trait % 4)) + 3 * Math.sin(run * run + 7 * trait)) *
      10 ** (trait % 3)
    ).toFixed(2);
  const rows = counting(24).map((run) => [
    `B${Math.floor(run / 6) + 1}`,
    `Variety ${"ABCDEF"[run % 6]}`,
    ...counting(24).map((trait) => value(run, trait)),
  ]);
  return [["Block", "Variety", ...counting(24).map((i) => `Weight_${i + 1}`)], ...rows]
    .map((row) => row.join("\t"))
    .join("\n");
}

const numbersIn = (text: string) => text.match(/−?\d+(\.\d+)?/g) ?? [];

/** Every figure in the tables on the page is in its PDF, as often as it stands in them. */
async function assertPrintsWhole(page: Page, within: string): Promise<void> {
  const cells = await page.locator(`${within} tbody :is(th, td)`).allInnerTexts();
  const wanted = cells.flatMap(numbersIn);
  assert.ok(wanted.length >= 6 * 24);
  const { text } = await extractText(new Uint8Array(await page.pdf({ format: "A4" })));
  const left = new Map<string, number>();
  for (const number of numbersIn(text.join("\n"))) left.set(number, (left.get(number) ?? 0) + 1);
  const isMissing = (number: string) => (left.set(number, (left.get(number) ?? 0) - 1).get(number) ?? 0) < 0;
  assert.deepEqual(wanted.filter(isMissing), []);
}

pageTest("every figure in the tables of a 24-trait report is in its PDF, and in that of its HTML", async (page) => {
  await analysed(page, trial());
  await openTopic(page, "responses");
  await page.locator("#topic-responses table").first().waitFor();
  await settled(page);
  await assertPrintsWhole(page, "#topic-responses");

  await goTo(page, "Report");
  await page.locator(".paper table", { hasText: "Weight_24" }).first().waitFor();
  await assertPrintsWhole(page, ".paper");
  assert.doesNotMatch(await page.locator(".paper").innerText(), /Looked for/);

  const html = await page.context().newPage();
  await html.setContent(String(await saved(button(page, "HTML"))));
  await assertPrintsWhole(html, "body");
});

const SMALL = "Variety\tYield\nΦ\t1.5\nΦ\t1.75\nउपज\t2.25\nउपज\t2.75\n=1+1\t4.25\n=1+1\t4.5";

pageTest("a chart saves as PDF in any script and as PNG at a stated resolution, and LaTeX has it", async (page) => {
  await analysed(page, SMALL);
  const open = () => button(page, "Save chart").first().click();
  await open();
  const pdf = await saved(button(page, "Save as PDF"));
  assert.match(pdf.toString("latin1"), /\/SMask/);
  assert.match((await extractText(new Uint8Array(pdf))).text.join(), /Φ/);
  await open();
  await page.getByLabel("Resolution of PNG").fill("600");
  const png = await saved(button(page, "Save as PNG"));
  // 85 mm at 600 dots per inch.
  assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(png.indexOf("pHYs") + 4)], [2008, 23_622]);

  await goTo(page, "Report");
  const files = unzipSync(await saved(button(page, "LaTeX")));
  assert.match(strFromU8(files["report.tex"] ?? new Uint8Array()), /\{report-figure-1\.pdf\}/);
  assert.ok(files["report-figure-1.pdf"]);
});

pageTest(
  "copies have the user's decimal mark and no formula, and paste back as they were",
  async (page) => {
    const copied = () => page.evaluate<string>("navigator.clipboard.readText()");
    await analysed(page, SMALL);
    await button(section(page, "anova"), "Copy").first().click();
    await button(page, "For Word or a spreadsheet").click();
    assert.match(await copied(), /\t\d+,\d+\t/);

    await goTo(page, "Data");
    await (await cellAt(page, 4, "Variety")).click();
    await page.keyboard.press("Shift+ArrowRight");
    await page.keyboard.press("Control+c");
    assert.equal(await copied(), "'=1+1\t4,25\n");
    await (await cellAt(page, 0, "Variety")).click();
    await paste(page, await copied());
    await settled(page);
    assert.equal(await (await cellAt(page, 0, "Variety")).innerText(), "=1+1");
    assert.equal(await (await cellAt(page, 0, "Yield")).innerText(), "4,25");
  },
  { locale: "de-DE", permissions: ["clipboard-read", "clipboard-write"] },
);
