// Where the work is kept: among tabs, in browsers that may lose it, and in one file.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { projectFromText } from "../../web/project/file.ts";
import { FIELD_TRIAL } from "../web/made-up.ts";
import {
  analysed,
  assertAccessible,
  button,
  cellAt,
  enter,
  goTo,
  pageTest,
  SINGLE_FILE,
  saved,
  section,
} from "./harness.ts";

const title = (page: Page) => page.getByLabel("Title of the experiment");

async function inAnotherTab(page: Page, name: string): Promise<Page> {
  const tab = await page.context().newPage();
  await tab.goto(SINGLE_FILE);
  await button(tab, name).click();
  await section(tab, "anova").waitFor();
  return tab;
}

pageTest("tabs follow each other, save what is current, and notice a deletion", async (page) => {
  await analysed(page, FIELD_TRIAL);
  await enter(title(page), "Shared");
  const tab = await inAnotherTab(page, "Shared");
  await enter(title(tab), "Renamed");
  await tab.getByLabel("Block", { exact: true }).selectOption("label");
  await section(page, "design").filter({ hasText: "blocks leave that out" }).waitFor();
  await button(page, "Save").click();
  assert.equal(projectFromText(String(await saved(button(page, "Save the project file")))).title, "Renamed");

  await tab.locator(".wordmark").click();
  assert.deepEqual(await tab.locator(".projects .card-title").first().innerText(), "Renamed");
  assert.equal(await tab.locator(".projects li").count(), 1);
  await button(tab, "Delete").click();
  await button(tab, "Delete this project?").click();
  await page.getByRole("alert").getByText("deleted in another tab").waitFor();
  await button(page, "Save").click();
  assert.doesNotMatch(await page.locator(".menu-panel").innerText(), /Every change is kept/);
  await tab.locator(".message").getByRole("button", { name: "Undo" }).click();
  await page.locator(".storage-warning").waitFor({ state: "detached" });
});

pageTest("what is being typed goes to its own run, though another tab deletes a row above it", async (page) => {
  await analysed(page, FIELD_TRIAL);
  await enter(title(page), "Shared");
  const tab = await inAnotherTab(page, "Shared");
  for (const each of [tab, page]) await goTo(each, "Data");
  await (await cellAt(page, 5, "Yield")).click();
  await page.keyboard.type("99");
  await button(tab, "Delete row").click();
  await page.getByText("23 rows").waitFor();
  await page.keyboard.press("Enter");
  await (await cellAt(tab, 4, "Yield")).getByText("99", { exact: true }).waitFor();
});

pageTest(
  "a change is no copy when all that the other tab has since written is the model that it found",
  async (page) => {
    await analysed(page, FIELD_TRIAL);
    await enter(title(page), "Shared");
    const tab = await inAnotherTab(page, "Shared");
    for (const each of [tab, page]) await goTo(each, "Data");
    await (await cellAt(page, 5, "Yield")).click();
    await page.keyboard.type("99");
    // The other tab's engine answers late, and this tab hears nothing of what it then stores.
    await tab.evaluate(`{
    const post = Worker.prototype.postMessage;
    const released = new Promise((release) => (window.release = release));
    Worker.prototype.postMessage = function (...sent) { released.then(() => post.apply(this, sent)); };
  }`);
    await button(tab, "Delete row").click();
    await page.getByText("23 rows").waitFor();
    await tab.evaluate("new Promise((stored) => { BroadcastChannel.prototype.postMessage = stored; release(); })");
    await page.keyboard.press("Enter");
    await (await cellAt(tab, 4, "Yield")).getByText("99", { exact: true }).waitFor();
    assert.equal(await title(page).inputValue(), "Shared");
  },
);

pageTest(
  "two tabs that change a project before either has heard keep both versions, under different titles",
  async (page) => {
    await analysed(page, FIELD_TRIAL);
    await enter(title(page), "Shared");
    const tab = await inAnotherTab(page, "Shared");
    await tab.getByLabel("Block", { exact: true }).selectOption("label");
    await section(tab, "design").filter({ hasText: "blocks leave that out" }).waitFor();
    await page.getByLabel("Height", { exact: true }).selectOption("covariate");
    await page.getByText("Another tab changed this project").waitFor();
    await page.locator(".wordmark").click();
    await page.getByRole("button", { name: /^Shared \(copy of/ }).waitFor();
    assert.equal((await page.locator(".projects .card-title").allInnerTexts()).at(1), "Shared");
  },
  {
    before: `BroadcastChannel.prototype.postMessage = () => {};
      for (const type of ["focus", "visibilitychange"]) addEventListener(type, (event) => event.stopImmediatePropagation(), true);`,
  },
);

pageTest(
  "in Safari the page asks for lasting storage, and reminds the user until the results are in a file",
  async (page) => {
    await analysed(page, FIELD_TRIAL);
    const reminder = page.locator(".storage-warning");
    assert.match(await reminder.innerText(), /not yet in a file\. Safari deletes your work after seven days/);
    assert.equal(await page.evaluate("asked"), 1);
    await assertAccessible(page);
    await saved(button(page, "Save the project file"));
    await reminder.waitFor({ state: "detached" });
    await enter(title(page), "Changed");
    await reminder.waitFor();
  },
  {
    before: `Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
      window.asked = 0;
      if (navigator.storage) navigator.storage.persist = async () => ++asked < 0;`,
  },
);

pageTest(
  "Save writes to the same file again, unless something else has changed it",
  async (page) => {
    await analysed(page, FIELD_TRIAL);
    const save = async (name: string) => {
      await title(page).fill(name);
      await page.keyboard.press("Control+s");
      await page.waitForFunction((wanted) => Reflect.get(window, "disk").text.includes(wanted), name);
      await page.getByText("The project is saved in mine.runsheet").waitFor();
      return page.evaluate("disk.asked");
    };
    assert.deepEqual([await save("First"), await save("Second")], [1, 1]);
    await page.evaluate("disk.lastModified++");
    assert.equal(await save("Third"), 2);
  },
  {
    before: `window.disk = { asked: 0, text: "", lastModified: 0 };
      const stream = { write: async (text) => Object.assign(disk, { text }), close: async () => disk.lastModified++ };
      const handle = { name: "mine.runsheet", getFile: async () => ({ ...disk }), createWritable: async () => stream };
      window.showSaveFilePicker = async () => (disk.asked++, handle);`,
  },
);

pageTest("a project that format 1 stored opens, is recognised, and says so only once", async (page) => {
  const text = readFileSync(new URL("../web/samples/format-1-no-model.runsheet", import.meta.url), "utf8");
  await page.evaluate(`new Promise((done) => {
    const opening = indexedDB.open("runsheet", 1);
    opening.onupgradeneeded = () => ["summaries", "files"].map((name) => opening.result.createObjectStore(name));
    opening.onsuccess = () => {
      const writing = opening.result.transaction(["summaries", "files"], "readwrite");
      writing.objectStore("summaries").put({ id: "1-2-3", title: "Oats", about: "", changed: 1, revision: 4 }, "1-2-3");
      writing.objectStore("files").put(${JSON.stringify(text)}, "1-2-3");
      writing.oncomplete = done;
    };
  })`);
  await page.reload();
  await button(page, "Oats").click();
  await page.getByText("saved without its model").waitFor();
  await section(page, "design").getByText("Split plot").waitFor();
  await page.reload();
  await section(page, "design").getByText("Split plot").waitFor();
  assert.equal(await page.locator(".message").count(), 0);
});
