import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after } from "node:test";
import { gallery } from "../../web/examples/gallery.ts";
import { plainText } from "../../web/language/plain.ts";
import { exampleCells, goTo, openExample, pageTest, paste, section, settled } from "./harness.ts";

const SUB_PATH = "/some/where/";
const server = createServer(({ url = "" }, response) => {
  const name = url.slice(SUB_PATH.length) || "index.html";
  const file = new URL(`../../dist/${name}`, import.meta.url);
  if (!url.startsWith(SUB_PATH) || !existsSync(file)) response.writeHead(404).end();
  else
    response
      .writeHead(200, { "Content-Type": name.endsWith(".js") ? "text/javascript" : "text/html" })
      .end(readFileSync(file));
}).listen(0, "127.0.0.1");
await once(server, "listening");
after(() => server.close());

pageTest(
  "dist/ works from a static host under a sub-path, and carries its notices",
  async (page) => {
    await page.getByText("Licence and notices").click();
    assert.match(await page.locator("pre").innerText(), /The Runsheet authors.*Eigen.*preact/s);
    await openExample(page, "Vascular grafts");
    assert.match(await section(page, "anova").innerText(), /8\.11/);
  },
  { address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}` },
);

pageTest(
  "a worker that crashes is replaced, and nothing is lost",
  async (page) => {
    await openExample(page, "Vascular grafts");
    assert.match(await section(page, "anova").innerText(), /8\.11/);
    assert.equal(await page.evaluate("workers"), 2);
  },
  {
    before: `window.workers = 0;
      window.Worker = class extends Worker {
        number = ++window.workers;
        postMessage(message) {
          if (this.number > 1 || message.name !== "conclusions") super.postMessage(message);
          else this.dispatchEvent(new ErrorEvent("error", { message: "out of bounds" }));
        }
      };`,
  },
);

pageTest("the featured examples draw every chart of a full report", async (page) => {
  for (const title of gallery.filter(({ featured }) => featured).map((example) => plainText(example.title))) {
    await openExample(page, title);
    await goTo(page, "Report");
    for (const box of await page.locator(".contents input").all()) await box.check();
    await settled(page);
    const charts = await page.locator(".chart").count();
    assert.ok(charts >= 5, title);
    assert.equal(await page.locator('.chart [role="img"][aria-label]').count(), charts, title);
    assert.doesNotMatch(await page.locator("main").innerHTML(), /NaN/, title);
  }
});

pageTest("the page holds the data of the gallery's examples, and no others", async (page) => {
  const held = Object.keys(JSON.parse((await page.locator("#examples").textContent()) ?? ""));
  assert.deepEqual(
    held,
    gallery.map(({ id }) => id),
  );
});

pageTest(
  "the first view does not wait to hear which topics on demand apply",
  async (page) => {
    await paste(page, exampleCells("daniel-drill-2x2x2x2"));
    await page.locator('[data-topics~="halves"]').waitFor();
    assert.deepEqual(await page.evaluate("drawnBefore"), [true]);
  },
  {
    before: `window.drawnBefore = [];
      window.Worker = class extends Worker {
        postMessage(message) {
          if (message.name === "halves") drawnBefore.push(document.querySelector('[data-section="anova"]') !== null);
          super.postMessage(message);
        }
      };`,
  },
);
