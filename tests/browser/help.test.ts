// The manual inside the page.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import {
  assertAccessible,
  button,
  exampleCells,
  goTo,
  openExample,
  pageTest,
  paste,
  SINGLE_FILE,
  section,
} from "./harness.ts";

const helpIn = (page: Page) => page.getByRole("dialog", { name: "Help" });
const focused = (page: Page) => page.locator(":focus").innerText();

async function follow(page: Page, name: string, title = name) {
  await helpIn(page).getByRole("link", { name, exact: true }).first().click();
  await helpIn(page).getByRole("heading", { name: title, level: 1 }).waitFor();
}

pageTest("a link leads to its heading on another page, and Back returns to where it was", async (page) => {
  await button(page, "Help").click();
  await follow(page, "Your first ten minutes");
  const link = helpIn(page).getByRole("link", { name: "it can lose it" });
  await link.scrollIntoViewIfNeeded();
  const before = await link.boundingBox();
  await link.click();
  const heading = await helpIn(page).getByRole("heading", { name: "How the browser can lose work" }).boundingBox();
  assert.ok(heading && heading.y > 50 && heading.y < 120);
  assert.equal(await focused(page), "How the browser can lose work");
  await button(helpIn(page), "Back").click();
  assert.deepEqual(await link.boundingBox(), before);

  await page.keyboard.press("Escape");
  await helpIn(page).waitFor({ state: "detached" });
  await button(page, "Help").click();
  assert.deepEqual(await link.boundingBox(), before);
  assert.equal(page.url(), SINGLE_FILE);
});

pageTest("the manual is read by keyboard, and the work behind it stays as it was", async (page) => {
  await openExample(page, "Vascular grafts");
  await goTo(page, "Data");
  await button(page, "Add column").click();
  const before = await page.locator(".data > .footnote").innerText();
  await button(page, "Help").press("Enter");
  await helpIn(page).waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await helpIn(page).getByRole("heading", { name: "Your first ten minutes" }).waitFor();
  assert.equal(await focused(page), "Your first ten minutes");
  await page.keyboard.press("End");
  await page.waitForFunction('document.querySelector(".help-body").scrollTop > 0');
  await page.keyboard.press("Control+z");
  await paste(page, exampleCells("daniel-drill-2x2x2x2"));
  await page.keyboard.press("Escape");
  await helpIn(page).waitFor({ state: "detached" });
  assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Help");
  assert.equal(await page.locator(".data > .footnote").innerText(), before);
  await goTo(page, "Analysis");
  assert.match(await section(page, "anova").innerText(), /8\.11/);
});

pageTest(
  "the manual is unpacked only when it is asked for",
  async (page) => {
    await openExample(page, "Vascular grafts");
    assert.equal(await page.evaluate('asked.has("manual")'), false);
    await button(page, "Help").click();
    await helpIn(page).waitFor();
    assert.equal(await page.evaluate('asked.has("manual")'), true);
  },
  {
    before: `window.asked = new Set();
      const find = document.getElementById.bind(document);
      document.getElementById = (id) => (asked.add(id), find(id));`,
  },
);

pageTest("a link of the manual opens in a new tab too", async (page) => {
  const tab = await page.context().newPage();
  await tab.goto(`${SINGLE_FILE}#help/saving/offline`);
  await helpIn(tab).waitFor();
  assert.equal(await focused(tab), "Offline");
});

pageTest("in another language, the page says that the manual is in English, and marks it so", async (page) => {
  await button(page, "Help").click();
  await helpIn(page).waitFor();
  assert.equal(await helpIn(page).locator(".note").count(), 0);
  await page.evaluate('document.documentElement.lang = "es"');
  await follow(page, "Limits");
  assert.equal(await helpIn(page).locator(".note:lang(es)").count(), 1);
  assert.equal(await helpIn(page).locator(":is(h1, .help-text):lang(en)").count(), 2);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  pageTest(
    `axe-core finds nothing in the manual, and no page overflows, in ${colorScheme} at ${width} px`,
    async (page) => {
      assert.equal(await page.evaluate("document.documentElement.scrollWidth > innerWidth"), false);
      await button(page, "Help").click();
      await helpIn(page).waitFor();
      await assertAccessible(page);
      const titles = await helpIn(page).getByRole("link").allInnerTexts();
      assert.ok(titles.length >= 30);
      for (const title of titles) {
        await follow(page, title);
        const body = page.locator(".help-body");
        assert.equal(await body.evaluate((each) => each.scrollWidth - each.clientWidth), 0, title);
        if (["Your first ten minutes", "Using the page", "Saving and sharing", "Limits"].includes(title))
          await assertAccessible(page);
        await button(helpIn(page), "All pages").click();
      }
    },
    { colorScheme, viewport: { width, height: 800 } },
  );
}
