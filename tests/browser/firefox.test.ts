// The main path, in a second browser. Playwright cannot drive Mozilla's own build, so this file uses Puppeteer.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, type Page } from "puppeteer-core";
import { browserPath } from "../../scripts/browsers.mjs";
import { exampleCells, SINGLE_FILE } from "./harness.ts";

const browser = await launch({ browser: "firefox", executablePath: browserPath("Firefox"), timeout: 120_000 });
after(() => browser.close());

function firefoxTest(name: string, body: (page: Page) => Promise<void>) {
  test(`Firefox: ${name}`, async () => {
    const page = await browser.newPage();
    const faults: string[] = [];
    page.on("pageerror", (fault) => faults.push(String(fault)));
    await page.setViewport({ width: 1280, height: 900 });
    await page.goto(SINGLE_FILE);
    await body(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

/** Waits for the first element that matches and has such a text, while nothing is being worked out. */
async function shown(page: Page, selector: string, text: RegExp) {
  const find = `!document.querySelector('[aria-busy="true"], .working') &&
    [...document.querySelectorAll(${JSON.stringify(selector)})].find((each) => ${text}.test(each.innerText ?? ""))`;
  const element = (await page.waitForFunction(find, { polling: 100 })).asElement();
  assert.ok(element);
  return element as unknown as { click(): Promise<void> };
}

const click = async (page: Page, selector: string, text: RegExp) => (await shown(page, selector, text)).click();

async function paste(page: Page, id: string) {
  await page.waitForSelector(".data-box textarea");
  await page.$eval(
    ".data-box textarea",
    (box, cells) => {
      box.value = cells;
      box.dispatchEvent(new Event("input"));
    },
    exampleCells(id),
  );
}

firefoxTest("pasted data give the analysis, its explanations and a report, and outlast a reload", async (page) => {
  await paste(page, "montgomery-vascular-graft-rcbd");
  // Montgomery, table 4.4.
  const row = /pressure\s+3\s+178\.171\s+59\.390\s+8\.11\s+0\.0019/;
  await shown(page, '[data-section="anova"] tr', row);
  // The figure has the 4 means, and the 24 runs behind them.
  assert.equal((await page.$$('[data-figure-of="means"] svg [data-rows]')).length, 4 + 24);
  await click(page, '[data-section="anova"] .figure', /^8\.11$/);
  await shown(page, "[role=tooltip]", /59\.390 ÷ 7\.326/);
  await click(page, "nav button", /Report/);
  await shown(page, ".paper tr", row);
  await page.reload();
  await shown(page, ".paper tr", row);
  await shown(
    page,
    ".storage-warning",
    /not yet in a file\. Firefox keeps your work with this page's place on the disk/,
  );
});

firefoxTest("a plan becomes a run sheet, and the results typed into it are analysed", async (page) => {
  await click(page, "nav button", /Plan/);
  await click(page, "button", /^Latin square$/);
  await shown(page, '[data-section="plan"]', /25 runs/);
  await click(page, "button", /^Make the run sheet$/);
  await page.waitForSelector(".slick-cell.active");
  for (let i = 0; i < 25; i++) await page.keyboard.type(`${10 + (i % 2)}\n`);
  await click(page, "button", /^Analyse$/);
  // Twelve of the 25 results are 11 and the rest 10, so the total sum of squares is 12 - 12² / 25.
  await shown(page, '[data-section="anova"] tr', /Total\s+24\s+6\.240*\s*$/);
});

firefoxTest("the critic's advice can be taken", async (page) => {
  await paste(page, "daniel-drill-2x2x2x2");
  await click(page, ".warns summary", /Logs fit better/);
  await click(page, ".note.warning button", /log/i);
  await shown(page, '[data-section="anova"] h2', /log10\(advance\)/);
});
