import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { enter, goTo, openExample, pageTest, paste, section, settled } from "./harness.ts";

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
