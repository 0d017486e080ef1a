// Opens the built page in Chromium. A test fails if the page throws, logs an error or asks the network for anything.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { after, test } from "node:test";
import type { AxeResults } from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { browserPath } from "../../scripts/browsers.mjs";

export const SINGLE_FILE = new URL("../../dist/runsheet.html", import.meta.url).href;

let launched: Promise<Browser> | undefined;
after(async () => (await launched)?.close());

export interface PageOptions extends BrowserContextOptions {
  /** The single file by default, opened from disk with the network off. */
  address?: string;
  /** A script that runs before the page's own. */
  before?: string;
}

export function pageTest(name: string, body: (page: Page) => Promise<void>, options: PageOptions = {}): void {
  test(name, async () => {
    const { address = SINGLE_FILE, before, ...rest } = options;
    launched ??= chromium.launch({ executablePath: browserPath("Chromium") });
    const settings = { viewport: { width: 1280, height: 900 }, offline: address === SINGLE_FILE, ...rest };
    const context = await (await launched).newContext(settings);
    const faults: string[] = [];
    context.setDefaultTimeout(Number(process.env.RUNSHEET_PATIENCE ?? 30_000));
    context.on("weberror", (fault) => faults.push(String(fault.error().stack)));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      const isOwn = /^(blob|data):/.test(request.url()) || request.url().startsWith(address);
      if (!isOwn) faults.push(`Requested ${request.url()}`);
    });
    try {
      // Nobody is there to answer a dialog, so files are downloaded.
      await context.addInitScript("window.showSaveFilePicker = undefined");
      if (before) await context.addInitScript(before);
      const page = await context.newPage();
      await page.goto(address);
      await page.locator(".masthead nav").waitFor();
      await body(page);
      // What a message looks like when it is printed without being put into words.
      if (!page.isClosed()) assert.doesNotMatch(await page.locator("#app").innerHTML(), /\[object Object/);
    } finally {
      await context.close();
      assert.deepEqual(faults, []);
    }
  });
}

/** An example's data as a spreadsheet would put them on the clipboard. */
export const exampleCells = (id: string) =>
  readFileSync(new URL(`../../web/examples/data/${id}.csv`, import.meta.url), "utf8").replaceAll(",", "\t");

/** Pastes wherever the focus is. */
export const paste = (page: Page, text: string) =>
  page.evaluate((given) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", given);
    const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
    (document.activeElement ?? document.body).dispatchEvent(event);
  }, text);

/** Waits until every result on show is up to date. */
export async function settled(page: Page): Promise<void> {
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
  await page.locator('[aria-busy="true"], .working').first().waitFor({ state: "detached" });
}

export async function goTo(page: Page, step: "Plan" | "Data" | "Analysis" | "Report"): Promise<void> {
  await page.getByRole("navigation", { name: "Steps" }).getByRole("button", { name: step }).click();
  await settled(page);
}

export async function openExample(page: Page, title: string): Promise<void> {
  await page.locator(".wordmark").click();
  await page.getByRole("button", { name: "All examples" }).click();
  await page.getByRole("button", { name: title, exact: true }).click();
  await section(page, "conclusion").waitFor();
  await settled(page);
}

export const section = (page: Page, id: string) => page.locator(`[data-section="${id}"]`);

/** The chart beside the conclusion, which must come from this section. */
export const figureFrom = (page: Page, id: string) => page.locator(`[data-figure-of="${id}"]`);

/** Opens the warnings of the checks of the data. */
export async function openWarnings(page: Page): Promise<Locator> {
  await page.locator(".warns").first().waitFor();
  for (const warning of await page.locator(".warns").all()) {
    await warning.locator("> summary").click();
    await warning.locator(".note").first().waitFor();
  }
  return page.locator(".warnings");
}

export const button = (place: Page | Locator, name: string) => place.getByRole("button", { name, exact: true });

/** Pastes a table, and waits for its analysis. */
export async function analysed(page: Page, cells: string): Promise<void> {
  await paste(page, cells);
  await section(page, "anova").waitFor();
  await settled(page);
}

export async function cellAt(page: Page, row: number, heading: string): Promise<Locator> {
  const headings = await page.getByRole("columnheader").allInnerTexts();
  return page
    .locator(`.slick-row[data-row="${row}"] .slick-cell`)
    .nth(headings.findIndex((each) => each.trim() === heading));
}

/** The file that a click hands over. */
export async function saved(control: Locator): Promise<Buffer> {
  const [file] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return readFileSync(await file.path());
}

/** Opens a topic that is shown on demand. */
export async function openTopic(page: Page, id: string): Promise<Locator> {
  const holder = page.locator(`details:has(> summary [data-topics~="${id}"]), details#topic-${id}`);
  if ((await holder.getAttribute("open")) === null) await holder.locator("> summary").click();
  await holder.locator("> .folded").waitFor();
  for (const tab of await holder.locator(`[data-tab="${id}"]`).all()) await tab.click();
  await page.locator(`#topic-${id} .section`).first().waitFor();
  await settled(page);
  return page.locator(`#topic-${id}`);
}

/** Opens every fold, and looks at the page once for each tab of the topics. */
export async function lookAtEverything(page: Page, look: () => Promise<void>): Promise<void> {
  const closed = page.locator("main details:not([open])");
  const next = page.locator('.topic-tabs [aria-selected="true"] + button');
  for (let turned = 1; turned > 0; ) {
    await settled(page);
    while (await closed.count()) {
      await closed.evaluateAll((folds) => {
        for (const fold of folds) fold.setAttribute("open", "");
      });
      await page.waitForTimeout(100);
      await settled(page);
    }
    await look();
    turned = await next.evaluateAll((tabs) => tabs.map((tab) => tab.click()).length);
  }
}

/** Types into a field and leaves it, as a user would. */
export async function enter(field: Locator, text: string): Promise<void> {
  await field.fill(text);
  await field.blur();
  await settled(field.page());
}

/** The text of each cell in the body of the first table here. */
export const tableIn = (place: Locator) =>
  place
    .locator("tbody")
    .first()
    .evaluate((body) =>
      [...body.children].map((row) => [...row.children].map((cell) => cell.textContent?.replace(/\s/g, " ") ?? "")),
    );

/** Fails on anything that axe-core finds at WCAG 2.2 AA. */
export async function assertAccessible(page: Page): Promise<void> {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  // Whatever happens to be half under the sticky masthead would count as too small a target.
  await page.evaluate("scrollTo(0, 0)");
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await page.evaluate<AxeResults>(`axe.run({ runOnly: ${JSON.stringify(tags)} })`);
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html.slice(0, 200)} ${nodes[0]?.failureSummary}`),
    [],
  );
}
