// Chromium, made to lack what an old or faulty browser lacks.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parse } from "@babel/parser";
import type { Page } from "playwright-core";
import { NEW_GLOBALS, NEW_MEMBERS } from "../web/compatibility/in-script.ts";
import {
  analysed,
  assertAccessible,
  button,
  exampleCells,
  goTo,
  openExample,
  pageTest,
  paste,
  SINGLE_FILE,
  saved,
  section,
} from "./harness.ts";

/** Runs a script in the page and at the top of each of its workers. */
const everywhere = (script: string) => `{${script}}
  window.Blob = class extends Blob {
    constructor(parts, options) {
      super(options?.type === "text/javascript" ? [${JSON.stringify(`{${script}}`)}, ...parts] : parts, options);
    }
  };`;

const WITHOUT_WHAT_IS_NEW = `
  for (const path of ${JSON.stringify(NEW_MEMBERS)}) {
    const [owner, name] = path.split(".");
    const made = globalThis[owner] ?? Intl[owner];
    for (const place of [made, made?.prototype, owner === "Window" && globalThis]) if (place) delete place[name];
  }
  for (const name of ${JSON.stringify(NEW_GLOBALS)}) delete globalThis[name];`;

pageTest(
  "with nothing that one of the oldest browsers lacks, data are analysed, edited and reported, and a plan is made",
  async (page) => {
    assert.deepEqual(await page.evaluate("[Object.groupBy, new Set().union, document.body.showPopover].map(Boolean)"), [
      false,
      false,
      false,
    ]);
    await analysed(page, exampleCells("montgomery-vascular-graft-rcbd"));
    // Montgomery, table 4.4.
    assert.match(await section(page, "anova").innerText(), /8\.11/);
    await goTo(page, "Data");
    assert.ok(Number(await page.getByRole("grid", { name: "Data" }).getAttribute("aria-rowcount")) > 24);
    assert.equal(await page.getByRole("columnheader", { name: "pressure" }).count(), 1);
    await assertAccessible(page);
    await goTo(page, "Report");
    assert.ok((await saved(button(page, "Word"))).length > 10_000);

    await goTo(page, "Plan");
    await button(page, "Latin square").click();
    await section(page, "plan").getByText("25 runs").first().waitFor();

    await page.locator(".wordmark").click();
    const workbook = new URL("../web/samples/format-1.xlsx", import.meta.url).pathname;
    await page.locator("input[type=file]").first().setInputFiles(workbook);
    await section(page, "anova").waitFor();
  },
  { before: everywhere(WITHOUT_WHAT_IS_NEW) },
);

pageTest(
  "an engine that computes wrongly shows no results, and gives the cause and the cure",
  async (page) => {
    const warning = page.getByText(/This browser gave a wrong answer.*Update the browser/).first();
    await paste(page, exampleCells("montgomery-vascular-graft-rcbd"));
    await warning.waitFor();
    await button(page, "Dismiss").click();
    await goTo(page, "Plan");
    await warning.waitFor();
    assert.equal(await page.locator("[data-section]").count(), 0);
  },
  {
    // In the engine, which is the one large module, f64x2.mul becomes f64x2.add.
    before: everywhere(`const { compile } = WebAssembly;
      WebAssembly.compile = (source) => {
        const bytes = new Uint8Array(source);
        for (let i = 0; bytes.length > 1e6 && i < bytes.length; i++)
          if (bytes[i] === 0xfd && bytes[i + 1] === 0xf2 && bytes[i + 2] === 1) bytes[i + 1] = 0xf0;
        return compile(bytes);
      };`),
  },
);

/** The language and the words of the message that takes the page's place. */
async function messageWith(page: Page, before: string, locale = "en", html?: string): Promise<string> {
  const tab = await (page.context().browser() ?? assert.fail()).newPage({ locale });
  try {
    await tab.addInitScript(before);
    if (html) await tab.route(SINGLE_FILE, (route) => route.fulfill({ contentType: "text/html", body: html }));
    await tab.goto(SINGLE_FILE);
    const words = await tab.getByRole("alert").innerText();
    assert.equal(await tab.getByRole("navigation").count(), 0);
    return `${await tab.locator("html").getAttribute("lang")}: ${words}`;
  } finally {
    await tab.close();
  }
}

const html = readFileSync(new URL(SINGLE_FILE), "utf8");

pageTest("a browser that is too old says so, in its own language where it can", async (page) => {
  const unsorted = "delete Array.prototype.toSorted";
  assert.match(await messageWith(page, unsorted, "de"), /^en: This browser is too old.*Safari 16\.4/);
  assert.match(await messageWith(page, "delete window.DecompressionStream", "es-MX"), /^es: .*demasiado antiguo/);
  assert.match(await messageWith(page, "WebAssembly.validate = () => false", "pt-BR"), /^pt: .*antigo demais/);
});

pageTest("the message needs only ES5, and shows where no other script can be parsed", async (page) => {
  const gate = /<script>(.*?)<\/script>/s.exec(html)?.[1] ?? "";
  const marks = parse(gate, { tokens: true }).tokens?.map(({ type }) => type.label);
  assert.deepEqual(
    marks?.filter((mark) => ["=>", "`", "const", "class", "...", "?.", "??"].includes(mark)),
    [],
  );
  const unparsed = html.replace('<script id="loader">', "$&@");
  assert.match(await messageWith(page, "delete window.DecompressionStream", "en", unparsed), /too old/);
});

pageTest("with WebAssembly switched off, or a file that was cut short, the page says which", async (page) => {
  assert.match(await messageWith(page, "delete window.WebAssembly"), /WebAssembly, which is switched off/);
  assert.match(await messageWith(page, "", "en", html.slice(0, html.length / 2)), /incomplete or damaged/);
});

pageTest(
  "a table and a range of the grid are copied where copying needs a selection, as in Safari",
  async (page) => {
    await openExample(page, "Vascular grafts");
    await button(section(page, "anova"), "Copy").click();
    await page.evaluate("getSelection().removeAllRanges()");
    await button(page, "As Markdown").press("Enter");
    await page.getByText("The table is copied.").waitFor();
    assert.match(await page.evaluate<string>("navigator.clipboard.readText()"), /\| pressure .*8\.11/);
    assert.equal(await page.locator(":focus").innerText(), "Copy");

    // Safari asks in this way whether the page has something of its own to copy.
    const isClaimed = '!document.body.dispatchEvent(new Event("beforecopy", { bubbles: true, cancelable: true }))';
    await goTo(page, "Data");
    await page.getByLabel("Column name").focus();
    assert.equal(await page.evaluate(isClaimed), false);
    await page.getByRole("grid").focus();
    assert.equal(await page.evaluate(isClaimed), true);
  },
  {
    permissions: ["clipboard-read", "clipboard-write"],
    before: `const execute = document.execCommand.bind(document);
      document.execCommand = (command) => String(getSelection()) !== "" && execute(command);`,
  },
);
