// npm run bench:page [-- --repeats N]: times the single file in Chromium, and fails when a target is missed.
import { readFileSync, statSync } from "node:fs";
import { parseArgs } from "node:util";
import { chromium, type Page } from "playwright-core";
import { browserPath } from "../../scripts/browsers.mjs";
import { median } from "./measure.ts";

const FILE = new URL("../../dist/runsheet.html", import.meta.url);
const { values } = parseArgs({ options: { repeats: { type: "string", default: "5" } } });

const example = (id: string) => readFileSync(new URL(`../../web/examples/data/${id}.csv`, import.meta.url), "utf8");

function large(rows: number): string {
  const line = (i: number) => `${Math.floor(i / 20) % 50},v${i % 20},${(50 + 9 * Math.sin(i * i)).toFixed(2)}\n`;
  return `block,variety,yield\n${Array.from({ length: rows }, (_, i) => line(i)).join("")}`;
}

/** Notes when the first screen is drawn, and the longest task of the main thread. */
const WATCH = `
  window.longest = 0;
  new PerformanceObserver((list) => list.getEntries().forEach((task) => (longest = Math.max(longest, task.duration))))
    .observe({ type: "longtask" });
  window.painted = (selector) => new Promise((done) => {
    const watcher = new MutationObserver(() => {
      if (!document.querySelector(selector)) return;
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now())));
    });
    watcher.observe(document, { childList: true, subtree: true });
  });
  window.drawn = painted(".doors");`;

/** From the paste to the frame that shows the analysis of variance. Nobody pastes within a second of opening a page. */
async function timePaste(page: Page, text: string): Promise<number> {
  await page.evaluate((given) => Object.assign(window, { given }) && 0, text);
  return page.evaluate(`(async () => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", given);
    await new Promise((done) => setTimeout(done, 1000));
    longest = 0;
    const shown = painted('[data-section="anova"] table');
    const start = performance.now();
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    return (await shown) - start;
  })()`);
}

const browser = await chromium.launch({ executablePath: browserPath("Chromium") });
let missed = false;

/** Each time is taken in a page that has just been opened, in a new profile. */
async function measure(rows: [what: string, target?: number][], time: (page: Page) => Promise<number[]>) {
  const runs: number[][] = [];
  for (let i = 0; i < Number(values.repeats); i++) {
    const page = await browser.newPage();
    await page.addInitScript(WATCH);
    // A new window spends a while drawing its own toolbars, which is no part of the page.
    await page.waitForTimeout(2000);
    await page.goto(FILE.href);
    await page.evaluate("drawn");
    runs.push(await time(page));
    await page.close();
  }
  for (const [i, [what, target]] of rows.entries()) {
    const middle = median(runs.map((run) => run[i] ?? Number.NaN));
    console.log(`| ${what} | ${middle.toFixed(0)} | ${target ?? ""} |`);
    missed ||= middle > (target ?? Number.POSITIVE_INFINITY);
  }
}

console.log(`Chromium ${browser.version()}. The single file has ${statSync(FILE).size.toLocaleString("en")} bytes.\n`);
console.log("| What | Time, ms | Target |\n| --- | --- | --- |");
await measure([["Opening, to the first screen", 500]], (page) => page.evaluate("Promise.all([drawn])"));
for (const [name, id] of Object.entries({
  "Montgomery's grafts": "montgomery-vascular-graft-rcbd",
  "Yates's oats": "yates-oats-split-plot",
  "Daniel's drill": "daniel-drill-2x2x2x2",
})) {
  await measure([[`Pasting ${name}`, 200]], async (page) => [await timePaste(page, example(id))]);
}
for (const rows of [100_000, 1_000_000]) {
  await measure(
    [[`Pasting ${rows.toLocaleString("en")} rows`], ["The page's longest pause meanwhile"]],
    async (page) => {
      const time = await timePaste(page, large(rows));
      await page.locator(".working").first().waitFor({ state: "detached", timeout: 120_000 });
      return [time, await page.evaluate<number>("longest")];
    },
  );
}
await browser.close();
process.exitCode = missed ? 1 : 0;
