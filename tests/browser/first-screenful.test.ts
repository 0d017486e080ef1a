// What is in view at once, and the ways to the rest: the contents, the tabs and the search.
import assert from "node:assert/strict";
import { analysed, assertAccessible, button, exampleCells, pageTest, section, settled, tableIn } from "./harness.ts";

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const PHONE = { viewport: { width: 360, height: 740 } };

async function assertInView(part, what = String(part)) {
  const { x, y, width, height } = await part.boundingBox();
  const room = part.page().viewportSize();
  assert.ok(
    x >= 0 && y >= 0 && x + width <= room.width && y + height <= room.height,
    `${what} is at ${[x, y, width, height]}`,
  );
}

async function search(page, query) {
  await button(page, "Find a method").click();
  await page.getByRole("searchbox", { name: "Find a method" }).fill(query);
  await page.locator(".hits li").first().waitFor();
  await settled(page);
  return page.locator(".hits li").first();
}

pageTest(
  "a laptop's first screenful holds the design, its doubts, the conclusion and the figure beside it",
  async (page) => {
    for (const id of [
      "yates-oats-split-plot",
      "daniel-drill-2x2x2x2",
      "made-up-shaft-gauge",
      "made-up-reaction-surface",
      "made-up-germination",
      "made-up-weld-aliased",
    ]) {
      await page.locator(".wordmark").click();
      await analysed(page, exampleCells(id));
      const [conclusion, figure] = [section(page, "conclusion"), page.locator("[data-figure-of] .picture")];
      const doubts = await page.locator(".question:visible, .folded-question, .warns").all();
      for (const part of [section(page, "design"), ...doubts, conclusion, figure])
        await assertInView(part, `${part} of ${id}`);
      assert.ok((await figure.boundingBox()).x > (await conclusion.boundingBox()).x + 300);
    }
    await assertAccessible(page);
  },
  LAPTOP,
);

pageTest(
  "a warning takes one line until it is opened",
  async (page) => {
    await analysed(page, exampleCells("daniel-drill-2x2x2x2"));
    const warning = page.locator(".warns");
    assert.match(await warning.innerText(), /^warning\s+Logs fit better\.$/i);
    await warning.locator("> summary").click();
    await warning.locator(".picture svg").waitFor();
    await assertAccessible(page);
  },
  LAPTOP,
);

pageTest(
  "the contents stay in view, and open a question",
  async (page) => {
    await analysed(page, exampleCells("yates-oats-split-plot"));
    const contents = page.getByRole("navigation", { name: "Contents" });
    await contents.getByRole("link", { name: "Does the model fit?" }).click();
    await page.locator("#topic-residuals .picture svg").first().waitFor();
    await assertInView(contents);
    await assertInView(page.getByRole("tab", { name: "Residuals", exact: true }));
    await page.getByRole("tab", { name: "Residuals", exact: true }).press("ArrowRight");
    await page.keyboard.press("Enter");
    await page.locator("#topic-data .section").waitFor();
    await settled(page);
    await assertAccessible(page);
  },
  LAPTOP,
);

pageTest(
  "many columns fold into a summary, and each trait has a tab",
  async (page) => {
    const traits = ["height", "grain", "straw", "protein", "oil", "moisture", "lodging", "tillers", "vigour", "weight"];
    const rows = [1, 2, 3].flatMap((block) =>
      ["Alba", "Bruna", "Clara", "Dora"].map((variety, v) =>
        [
          block,
          variety,
          ...traits.map((_, t) => (20 + 3 * t + v + 2 * Math.sin(1 + block * (v + 2) + 7 * t * v + t)).toFixed(2)),
        ].join("\t"),
      ),
    );
    await analysed(page, [["block", "variety", ...traits].join("\t"), ...rows].join("\n"));
    assert.match(
      await page.locator(".many-roles").innerText(),
      /12 columns[\s\S]*Treatment: variety[\s\S]*Block: block/,
    );
    await page.getByRole("tab", { name: "straw" }).click();
    await section(page, "conclusion").getByText("straw").first().waitFor();
    await page.getByLabel("Other responses").selectOption("vigour");
    await page.getByRole("tab", { name: "vigour", selected: true }).waitFor();
    await settled(page);
    await button(page, "All in one table").click();
    await page.locator("#topic-responses table").first().waitFor();
    await settled(page);
    await assertAccessible(page);
  },
  LAPTOP,
);

pageTest(
  "on a phone the letters are in view with their means",
  async (page) => {
    await analysed(page, exampleCells("made-up-germination"));
    await button(page, "Contents").click();
    await page.getByRole("link", { name: "Means for treatment" }).click();
    await settled(page);
    const means = section(page, "means");
    for (const heading of ["treatment", "Adjusted mean", "Group"])
      await assertInView(means.getByRole("columnheader", { name: heading, exact: true }));
    assert.deepEqual((await tableIn(means))[0].slice(3, 5), ["0.289", "b"]);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    await assertAccessible(page);
  },
  PHONE,
);

pageTest(
  "the search opens a topic by another name, and says what one that does not apply needs",
  async (page) => {
    await analysed(page, exampleCells("yates-oats-split-plot"));
    await search(page, "desdobramento");
    await assertAccessible(page);
    await page.keyboard.press("Enter");
    await page.locator("#topic-slices table").first().waitFor();
    await assertInView(page.getByRole("tab", { name: "Slices of an interaction" }));

    const gauge = await search(page, "Gage R&R");
    assert.match(await gauge.innerText(), /does not apply to these data\. It needs parts/);
    await button(gauge, "See it in an example").click();
    await section(page, "gauge").waitFor();
    await button(page, "Go back").click();
    await section(page, "design").getByText("Split plot").waitFor();

    await (await search(page, "type III")).getByRole("button").first().click();
    await page.getByLabel("Sums of squares").waitFor();
  },
  LAPTOP,
);

pageTest("the search leads to a plan and to the manual", async (page) => {
  await (await search(page, "RCBD")).getByRole("button").first().click();
  await page.getByRole("heading", { name: "Randomized blocks", level: 1 }).waitFor();
  await (await search(page, "sample size")).getByRole("button").first().click();
  await page.locator("#topic-power .section").first().waitFor();
  await search(page, "Finding a method");
  await button(page, "Finding a method").click();
  await page.getByRole("dialog", { name: "Help" }).getByRole("heading", { name: "Finding a method" }).waitFor();
});
