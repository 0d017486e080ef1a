import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { projectAsText, projectFromText } from "../../web/project/file.ts";
import { projectInLink } from "../../web/project/link.ts";
import { AWKWARD, awkwardProject } from "../web/awkward.ts";
import {
  assertAccessible,
  button,
  enter,
  figureFrom,
  goTo,
  openExample,
  openTopic,
  pageTest,
  paste,
  SINGLE_FILE,
  saved,
  section,
  settled,
  tableIn,
} from "./harness.ts";

const SAMPLE = readFileSync(new URL("../web/samples/format-1.runsheet", import.meta.url), "utf8");

const title = (page: Page) => page.getByLabel("Title of the experiment");

const choose = (page: Page, name: string, content: string | Buffer) =>
  page
    .locator("input[type=file]")
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

async function openFile(page: Page, content: string | Buffer = SAMPLE, name = "a.runsheet") {
  await page.locator(".wordmark").click();
  await choose(page, name, content);
  await section(page, "anova").waitFor();
  await settled(page);
}

async function assertGrafts(page: Page, expected: string) {
  assert.match(await section(page, "anova").innerText(), /8\.11/);
  assert.equal(await title(page).inputValue(), expected);
}

/** Gives the project a title, and waits for the moment that the browser takes to store it. */
async function retitle(page: Page, text: string) {
  await enter(title(page), text);
  await page.evaluate(`(async () => {
    const resultOf = (request) => new Promise((done) => { request.onsuccess = () => done(request.result); });
    const store = await resultOf(indexedDB.open("runsheet"));
    for (let look = 0; look < 2000; look++) {
      const summaries = await resultOf(store.transaction("summaries").objectStore("summaries").getAll());
      if (summaries.some(({ title }) => title === ${JSON.stringify(text)})) break;
    }
    store.close();
  })()`);
}

/** Catches what the page puts on the clipboard. */
const WATCH_COPIES = `window.copied = {};
  const { setData } = DataTransfer.prototype;
  DataTransfer.prototype.setData = function (type, text) { copied[type] = text; setData.call(this, type, text); };`;

async function anotherTab(page: Page, address = SINGLE_FILE): Promise<Page> {
  const tab = await page.context().newPage();
  await tab.goto(address);
  return tab;
}

pageTest("an edit survives a reload and a killed tab, and projects are listed until deleted", async (page) => {
  await openExample(page, "Vascular grafts");
  await page.reload();
  await assertGrafts(page, "Vascular grafts");
  await retitle(page, "Mine");
  await page.reload();
  await assertGrafts(page, "Mine");
  await openFile(page);
  await retitle(page, "Last words");
  const crashed = page.waitForEvent("crash");
  (await page.context().newCDPSession(page)).send("Page.crash").catch(() => {});
  await crashed;
  await page.close();

  const tab = await anotherTab(page);
  await button(tab, "Mine").waitFor();
  assert.deepEqual(await tab.locator(".projects .card-title").allInnerTexts(), ["Last words", "Mine"]);
  await assertAccessible(tab);
  await button(tab, "Delete").last().click();
  await button(tab, "Delete this project?").click();
  await button(tab, "Mine").waitFor({ state: "detached" });
  await button(tab, "Last words").click();
  await assertGrafts(tab, "Last words");
});

pageTest(
  "when storage is full the page says so, goes on, offers the file, and catches up later",
  async (page) => {
    await openFile(page);
    await page.getByText("storage is full").waitFor();
    await openExample(page, "Vascular grafts");
    await page.locator(".wordmark").click();
    await page.locator(".projects li", { hasText: "Not saved" }).locator(".card-title").click();
    await enter(title(page), "Still here");
    assert.equal(projectFromText(String(await saved(button(page, "Save the project file")))).title, "Still here");
    await page.evaluate("isFull = false");
    await enter(title(page), "Stored");
    await page.locator(".storage-warning").waitFor({ state: "detached" });
    await page.reload();
    await assertGrafts(page, "Stored");
  },
  {
    before: `window.isFull = true;
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (...given) {
        if (isFull) throw new DOMException("", "QuotaExceededError");
        return put.apply(this, given);
      };`,
  },
);

pageTest(
  "when storage is forbidden the page says so, and works",
  async (page) => {
    await openFile(page);
    await page.getByText("does not let Runsheet store").waitFor();
    await assertGrafts(page, "Vascular grafts");
  },
  { before: `IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError"); };` },
);

pageTest(
  "a file, a link and a workbook come back whole, and a bad file touches nothing",
  async (page) => {
    await openFile(page);
    await page.locator(".wordmark").click();
    await choose(page, "newer.runsheet", SAMPLE.replace('"version":1', '"version":9'));
    await page.getByText("Open it in a newer Runsheet").waitFor();
    await goTo(page, "Data");
    await button(page, "Save or print").click();
    await page.getByLabel("With my notes").check();
    await openFile(page, await saved(button(page, "Excel workbook, with the design")), "runs.xlsx");
    await button(page, "Save").click();
    await page.getByLabel("With my notes").check();
    await button(page, "Copy a link to share").click();
    await page.getByText("The link is copied").waitFor();

    const tab = await anotherTab(page, await page.evaluate<string>('copied["text/plain"]'));
    await assertGrafts(tab, "Vascular grafts");
    assert.equal(tab.url(), SINGLE_FILE);
    await button(tab, "Save").click();
    assert.deepEqual(
      projectFromText(String(await saved(button(tab, "Save the project file")))),
      projectFromText(SAMPLE),
    );
  },
  { before: WATCH_COPIES },
);

pageTest(
  "users' names stay text in the page, on the clipboard, in charts and in saved reports",
  async (page) => {
    await openFile(page, projectAsText(awkwardProject));
    const means = section(page, "means");
    assert.deepEqual((await tableIn(means)).map(([level]) => level).sort(), [...AWKWARD].sort());
    await button(means, "Copy").click();
    await button(page, "For Word or a spreadsheet").click();
    assert.match(await page.evaluate<string>('copied["text/plain"]'), /^'=1\+1\t3\t15\.17/m);

    const figure = await openTopic(page, "figure");
    await enter(figure.getByLabel("Vertical title"), "<b>Weight</b> & more");
    await enter(figure.getByLabel("Width, mm"), "127");
    await button(figureFrom(page, "means"), "Save chart").click();
    await assertAccessible(page);
    const svg = String(await saved(button(page, "Save as SVG")));
    const texts = await page.evaluate(
      (given) =>
        [...new DOMParser().parseFromString(given, "image/svg+xml").querySelectorAll("text")].map(
          (each) => each.textContent,
        ),
      svg,
    );
    assert.ok(texts.includes("<b>Weight</b> & more") && texts.includes("=1+1"));
    await button(figureFrom(page, "means"), "Save chart").click();
    assert.equal((await saved(button(page, "Save as PNG"))).readUInt32BE(16), 5 * 300);

    // Any other chart takes its titles as it is saved.
    await button(await openTopic(page, "residuals"), "Save chart")
      .first()
      .click();
    await page.getByLabel("Vertical axis").fill("<i>Left</i> over");
    assert.match(String(await saved(button(page, "Save as SVG"))), />(&lt;|&#60;)i(&gt;|&#62;)Left/);

    await goTo(page, "Report");
    await enter(page.getByLabel("Your note", { exact: true }), "Sown <late>.");
    assert.equal(await page.locator("img").count(), 0);
    assert.match(String(await saved(button(page, "HTML"))), /Sown &#60;late&#62;\..*<svg.*All responses.*Methods/s);
    const word = unzipSync(await saved(button(page, "Word")));
    assert.ok(word["word/media/chart1.png"]);
    for (const [name, bytes] of Object.entries(word).filter(([path]) => !path.endsWith(".png"))) {
      const isWellFormed = (xml: string) =>
        !new DOMParser().parseFromString(xml, "text/xml").querySelector("parsererror");
      assert.ok(await page.evaluate(isWellFormed, strFromU8(bytes)), name);
    }
    assert.match(String(await saved(button(page, "R script"))), /emmeans::emmeans/);
  },
  { before: WATCH_COPIES },
);

const TYPES: Record<string, string> = { js: "text/javascript", html: "text/html", svg: "image/svg+xml" };
const host = { isUp: true, stalls: false, description: "Plan experiments" };
const server = createServer(({ url = "" }, response) => {
  const name = url.replace("/app/", "") || "index.html";
  const file = new URL(`../../dist/${name}`, import.meta.url);
  if (!host.isUp) return response.destroy();
  if (!existsSync(file)) return response.writeHead(404).end();
  response.writeHead(200, { "Content-Type": TYPES[name.replace(/.*\./, "")] ?? "application/json" });
  if (host.stalls && name === "index.html") return response.write(readFileSync(file).subarray(0, 100_000));
  response.end(readFileSync(file, "utf8").replace('content="Plan experiments', `content="${host.description}`));
}).listen(0, "127.0.0.1");
await once(server, "listening");
const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/app/`;
const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
after(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

pageTest(
  "the hosted page starts with no network, saves itself as one file, and updates with the work intact",
  async (page) => {
    await openFile(page);
    await retitle(page, "Vascular grafts");
    await page.evaluate("navigator.serviceWorker.ready.then(() => {})");
    const { errors } = await (await page.context().newCDPSession(page)).send("Page.getAppManifest");
    assert.deepEqual(errors, []);
    host.isUp = false;
    await page.reload();
    await assertGrafts(page, "Vascular grafts");

    await button(page, "Save").click();
    const path = join(folder, "runsheet.html");
    writeFileSync(path, await saved(button(page, "Save Runsheet itself, as one file")));
    const single = await page.context().browser()?.newPage({ offline: true });
    assert.ok(single);
    await single.goto(pathToFileURL(path).href);
    await openFile(single);
    await assertGrafts(single, "Vascular grafts");
    await single.close();

    Object.assign(host, { isUp: true, description: "A newer one" });
    await page.reload();
    await assertGrafts(page, "Vascular grafts");
    assert.match((await page.locator("meta[name=description]").getAttribute("content")) ?? "", /^A newer one/);

    // A page of its own, since the harness fails on the error that the policy logs.
    const guarded = await page.context().browser()?.newPage();
    assert.ok(guarded);
    await guarded.goto(address);
    assert.equal(await guarded.evaluate('fetch("icon.svg").then(() => "sent", () => "forbidden")'), "forbidden");
    await guarded.close();
  },
  { address },
);

pageTest(
  "the hosted page starts from its kept copy when the connection stalls after the headers",
  async (page) => {
    await openExample(page, "Vascular grafts");
    await page.waitForFunction("navigator.serviceWorker.controller");
    host.stalls = true;
    await page.reload().finally(() => (host.stalls = false));
    await assertGrafts(page, "Vascular grafts");
  },
  { address },
);

pageTest("a large paste, which is stored a moment after it opens, survives a reload", async (page) => {
  const rows = Array.from({ length: 40_000 }, (_, i) => `${i % 4},v${i % 5},${(i * i) % 97}.5`);
  await paste(page, ["block,variety,yield", ...rows].join("\n"));
  await section(page, "anova").waitFor();
  await settled(page);
  const before = await section(page, "anova").innerText();
  await page.reload();
  await section(page, "anova").waitFor();
  assert.equal(await section(page, "anova").innerText(), before);
});

pageTest(
  "the source and the unused columns are handed on only when their boxes are ticked",
  async (page) => {
    await choose(page, "diets.csv", "Ward seven\n\nRemark,Diet,Weight\nAnn,a,61\nBo,a,63\nCy,b,70\nDee,b,74\n");
    const linked = async () => {
      await button(page, "Copy a link to share").click();
      const { sheet } = projectInLink(await page.evaluate<string>('copied["text/plain"]'));
      return sheet.columns.map(({ name }) => name);
    };
    const filed = async () => projectFromText(String(await saved(button(page, "Save the project file")))).source;
    await section(page, "anova").waitFor();
    await button(page, "Save").click();
    assert.deepEqual(await linked(), ["Diet", "Weight"]);
    await page.getByText("The unused column Remark is left out.").waitFor();
    await button(page, "Save").click();
    await page.getByLabel("With the unused columns").check();
    assert.deepEqual(await linked(), ["Remark", "Diet", "Weight"]);
    await button(page, "Save").click();
    assert.equal(await filed(), null);
    await button(page, "Save").click();
    await page.getByLabel("With the original paste or file").check();
    assert.ok(await filed());
  },
  { before: WATCH_COPIES },
);
