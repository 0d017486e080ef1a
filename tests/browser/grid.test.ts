import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import {
  analysed,
  button,
  cellAt,
  enter,
  exampleCells,
  goTo,
  openExample,
  openWarnings,
  pageTest,
  paste,
  section,
  settled,
} from "./harness.ts";

const rowOf = async (page: Page, row: number) => {
  await settled(page);
  return (await page.locator(`.slick-row[data-row="${row}"] .slick-cell`).allInnerTexts()).slice(1);
};

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

pageTest(
  "the grid has a spreadsheet's keys, range paste, copy and undo",
  async (page) => {
    await page.getByRole("button", { name: "Type into an empty sheet" }).click();
    await page.getByRole("grid").waitFor();
    await press(page, "a", "Tab", "1", "Tab", "5", ".", "5", "Tab", "b", "Enter");
    assert.deepEqual(
      [await rowOf(page, 0), await rowOf(page, 1)],
      [
        ["a", "1", "5.5"],
        ["b", "", ""],
      ],
    );

    await press(page, "ArrowUp", "F2", "ArrowLeft", "x", "Enter", "y", "Escape");
    assert.deepEqual([(await rowOf(page, 1))[0], (await rowOf(page, 2))[0]], ["xb", ""]);

    await press(page, "ArrowRight");
    await paste(page, "2\t6\t<b>7</b>\r\n3\t8\t9\r\n");
    assert.deepEqual(await rowOf(page, 2), ["", "2", "6", "<b>7</b>"]);

    await press(page, "Shift+ArrowDown", "Shift+ArrowRight", "Control+c");
    assert.equal(await page.evaluate("navigator.clipboard.readText()"), "2\t6\n3\t8\n");
    await press(page, "Delete");
    assert.deepEqual(await rowOf(page, 3), ["", "", "", "9"]);
    await press(page, "Control+z");
    assert.deepEqual(await rowOf(page, 3), ["", "3", "8", "9"]);
    await press(page, "Control+z");
    assert.deepEqual(await rowOf(page, 3), ["", "", ""]);
    await press(page, "Control+y");
    assert.deepEqual(await rowOf(page, 3), ["", "3", "8", "9"]);

    await press(page, "Control+Home", "Control+v");
    assert.deepEqual(await rowOf(page, 1), ["3", "8", "", ""]);
    await press(page, "Shift+Tab");
    assert.notEqual(await page.evaluate("document.activeElement.role"), "grid");
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

pageTest("a renamed column keeps its place in the model", async (page) => {
  await openExample(page, "Vascular grafts");
  await goTo(page, "Data");
  await page.getByRole("columnheader", { name: "pressure" }).click();
  await enter(page.getByLabel("Column name"), "batch");
  assert.match(await page.locator(".message").innerText(), /already a column called "batch"/);
  await enter(page.getByLabel("Column name"), "Pressure, psi");
  await goTo(page, "Analysis");
  assert.match(await section(page, "anova").innerText(), /Pressure, psi\s+3\s+178\.171/);
});

pageTest("100,000 rows are analysed, and the grid draws only those in view", async (page) => {
  const rows = Array.from({ length: 100_000 }, (_, i) => `t${i % 5}\t${((i * 7919) % 1000) / 10}`);
  await paste(page, `treatment\tyield\n${rows.join("\n")}`);
  await section(page, "anova").getByText("99999").waitFor();
  await goTo(page, "Data");
  await press(page, "Control+End", "ArrowUp", "ArrowUp", "ArrowUp");
  await page.keyboard.type("12.5\n");
  assert.deepEqual(await rowOf(page, 99_999), ["t4", "12.5"]);
  assert.ok((await page.locator(".slick-row").count()) < 100);
});

pageTest("what is being typed into a new row survives a change in the grid's size", async (page) => {
  await paste(page, "kind\ty\na\t1\na\t2\nb\t4\nb\t7");
  await section(page, "anova").waitFor();
  await goTo(page, "Data");
  await page.locator('.slick-row[data-row="4"] .slick-cell').nth(2).click();
  await page.keyboard.type("12\n13");
  await page.getByText("is empty, but the row has a result").first().waitFor();
  await page.setViewportSize({ width: 1280, height: 800 });
  await settled(page);
  await page.keyboard.type(".5\n");
  assert.deepEqual([(await rowOf(page, 4))[1], (await rowOf(page, 5))[1]], ["12", "13.5"]);
});

/** Whether the middle of an element is what the user sees there. */
const isInSight = (page: Page, selector: string) =>
  page.locator(selector).evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(element.ownerDocument.elementFromPoint(x + width / 2, y + height / 2));
  });

pageTest(
  "a run that a warning leads to is in sight, though a note takes room from the sheet",
  async (page) => {
    const rows = exampleCells("yates-oats-split-plot").trim().split("\n");
    const height = (i: number) => (i === 0 ? "height" : i === 3 ? "9O" : 80 + ((i * 7) % 23) / 2);
    const slipped = rows.map((row, i) => `${row}${i === 20 ? "0" : ""}\t${height(i)}`);
    await analysed(page, slipped.join("\n"));
    await button(await openWarnings(page), "Check it in the data").click();
    await page.locator(".problem").waitFor();
    await settled(page);
    assert.ok(await isInSight(page, '.slick-row[data-row="19"] .slick-cell.active'));
    assert.ok(await isInSight(page, '.slick-row[data-row="21"] .row-number'));
    // One cell that is no number leaves the column's figures at the right.
    assert.match((await (await cellAt(page, 19, "height")).getAttribute("class")) ?? "", /\bnumber\b/);
  },
  { viewport: { width: 1366, height: 768 } },
);

pageTest(
  "on a phone the rows' numbers stay in sight, and never cover the cursor",
  async (page) => {
    await analysed(page, exampleCells("yates-oats-split-plot"));
    await goTo(page, "Data");
    assert.ok(await page.getByRole("grid").evaluate((grid) => grid.scrollLeft > 0));
    assert.ok(await isInSight(page, '.slick-row[data-row="0"] .row-number'));
    for (let step = 0; step < 7; step++) {
      await press(page, "ArrowLeft");
      assert.ok(await isInSight(page, ".slick-cell.active"));
    }
  },
  { viewport: { width: 390, height: 800 } },
);
