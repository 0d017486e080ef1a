// Edits in the Data and Plan steps do what they seem to, and no more.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { linkTo } from "../../web/project/link.ts";
import { projectOf } from "../../web/project/project.ts";
import { FIELD_TRIAL, WRONG_MARGINS } from "../web/made-up.ts";
import {
  analysed,
  assertAccessible,
  button,
  cellAt,
  enter,
  exampleCells,
  goTo,
  openTopic,
  openWarnings,
  pageTest,
  paste,
  SINGLE_FILE,
  section,
  settled,
} from "./harness.ts";

const rowOf = async (page: Page, row: number) => {
  await settled(page);
  return (await page.locator(`.slick-row[data-row="${row}"] .slick-cell`).allInnerTexts()).slice(1);
};

pageTest("Set aside is for the response whose cell is selected", async (page) => {
  await analysed(page, FIELD_TRIAL);
  await goTo(page, "Data");
  await (await cellAt(page, 3, "Height")).click();
  await button(page, "Set aside").click();
  assert.deepEqual(await page.locator(".slick-cell.aside").allInnerTexts(), [
    await (await cellAt(page, 3, "Height")).innerText(),
  ]);
  await goTo(page, "Analysis");
  assert.doesNotMatch(await section(page, "conclusion").innerText(), /set aside/);
  await page.getByLabel("Height", { exact: true }).selectOption("Response");
  await section(page, "conclusion").getByText("1 run is set aside (row 4)").waitFor();
});

pageTest("Check it in the data puts the cursor on the result", async (page) => {
  await analysed(page, exampleCells("montgomery-vascular-graft-rcbd").replace("90.6", "9.06"));
  await button(await openWarnings(page), "Check it in the data").click();
  await page.getByRole("grid").waitFor();
  assert.equal(await page.locator(".slick-cell.active").innerText(), "9.06");
  await page.keyboard.type("90.6\n");
  await goTo(page, "Analysis");
  assert.match(await section(page, "anova").innerText(), /8\.11/);
});

pageTest(
  "after a reload the layout can still be changed, and the margins are checked until they agree",
  async (page) => {
    await analysed(page, WRONG_MARGINS);
    await page.reload();
    await page.getByText("How the data were read").first().click();
    await page.getByLabel(/hold numbers side by side/).waitFor();
    await button(page, "Show the row").click();
    await page.getByRole("grid").waitFor();
    assert.equal(await page.locator(".slick-cell.active").innerText(), "29.7");
    await page.getByText("The margins disagree").waitFor();
    await page.keyboard.type("27.9\n");
    await page.getByText("The margins disagree").waitFor({ state: "detached" });
  },
);

pageTest("a level is renamed in one step, and correcting one of its cells offers to correct the rest", async (page) => {
  await analysed(page, FIELD_TRIAL.replaceAll("Clare", "Clrae"));
  await goTo(page, "Data");
  await (await cellAt(page, 1, "Variety")).click();
  await enter(page.getByLabel("Level name"), "Baron");
  await (await cellAt(page, 4, "Variety")).getByText("Baron").waitFor();
  await (await cellAt(page, 2, "Variety")).click();
  await page.keyboard.type("Clare\n");
  await button(page, "Change every Clrae to Clare").waitFor();
  assert.equal(await button(page, "Change it to Clrae").count(), 0);
  await assertAccessible(page);
  await button(page, "Change every Clrae to Clare").click();
  await (await cellAt(page, 5, "Variety")).getByText("Clare").waitFor();
});

pageTest("Enter returns to where the Tabs began, and cells pasted into an open cell are a range", async (page) => {
  await button(page, "Type into an empty sheet").click();
  await page.getByRole("grid").waitFor();
  for (const key of ["a", "Tab", "1", "Tab", "5", "Enter", "b", "Tab", "2", "Enter", "x"])
    await page.keyboard.press(key);
  await paste(page, 'c\t"\t7\nd\t"\t8\n');
  assert.deepEqual(await Promise.all([0, 1, 2, 3].map((row) => rowOf(page, row))), [
    ["a", "1", "5"],
    ["b", "2", ""],
    ["c", '"', "7"],
    ["d", '"', "8"],
  ]);
});

pageTest(
  "a table that is pasted into the empty sheet keeps its headings, and a link pasted there opens",
  async (page) => {
    await button(page, "Type into an empty sheet").click();
    await page.getByRole("grid").waitFor();
    await paste(page, FIELD_TRIAL);
    await page.getByRole("columnheader", { name: "Protein" }).waitFor();
    const first = await rowOf(page, 0);
    assert.deepEqual(first.slice(0, 3), ["1", "dry", "Ajax"]);
    const other = projectOf({
      columns: [
        { name: "kind", cells: [..."aabb"] },
        { name: "y", cells: [..."1247"] },
      ],
    });
    await paste(page, linkTo(other, SINGLE_FILE).replace(/.{60}/g, "$&\n"));
    await section(page, "anova").getByText("kind").waitFor();
    await button(page, "Go back").click();
    await page.getByRole("grid").waitFor();
    assert.deepEqual(await rowOf(page, 0), first);
  },
);

pageTest(
  "Tab past the last column goes no further than Enter, and a column pasted with its name keeps its rows",
  async (page) => {
    await analysed(page, FIELD_TRIAL);
    await goTo(page, "Data");
    await (await cellAt(page, 0, "Yield")).click();
    for (const key of ["1", "Tab", "2", "Tab", "3", "Tab", "Enter", "4", "Tab", "5", "Enter"])
      await page.keyboard.press(key);
    assert.deepEqual((await rowOf(page, 1)).slice(0, 5), ["1", "dry", "Bond", "4", "5"]);
    await (await cellAt(page, 0, "Protein")).click();
    await paste(page, ["Height", ...Array.from({ length: 24 }, (_, i) => i + 100)].join("\n"));
    assert.equal((await rowOf(page, 0))[5], "100");
    await (await cellAt(page, 1, "Height")).click({ modifiers: ["Shift"] });
    assert.equal(await page.locator(".slick-cell.selected").count(), 4);
  },
);

pageTest("with results typed in, a new plan is plainly a draft, and starts a project of its own", async (page) => {
  await goTo(page, "Plan");
  await button(page, "Latin square").click();
  await button(page, "Make the run sheet").click();
  await page.getByRole("grid").waitFor();
  await page.keyboard.type("5\n6\n");
  await goTo(page, "Plan");
  const runs = await section(page, "runs").innerText();
  await button(page, "Randomize again").click();
  await page.getByText("This is not the plan of the runs in your sheet").waitFor();
  await page.reload();
  assert.equal(await (await openTopic(page, "field-book")).getByRole("button").count(), 0);
  await assertAccessible(page);
  await button(page, "Back to the plan in use").click();
  await button(page, "Print the labels").waitFor();
  assert.equal(await section(page, "runs").innerText(), runs);

  await button(page, "Randomize again").click();
  await button(page, "Make the run sheet").click();
  await page.getByText("is as you left it").waitFor();
  await page.locator(".wordmark").click();
  await page.locator(".projects li").nth(1).waitFor();
  assert.equal(new Set(await page.locator(".projects .card-title").allInnerTexts()).size, 2);
});
