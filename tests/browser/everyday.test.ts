import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import {
  analysed,
  assertAccessible,
  button,
  cellAt,
  enter,
  exampleCells,
  figureFrom,
  goTo,
  openExample,
  openTopic,
  pageTest,
  saved,
  section,
  settled,
  tableIn,
} from "./harness.ts";

pageTest("a single column is tested against a value, on one side", async (page) => {
  await analysed(page, "fill\n502\n504\n501\n505\n503");
  const test = section(page, "t-tests");
  await enter(test.getByLabel("Test against"), "500");
  await test.getByRole("combobox").selectOption("greater");
  await section(page, "conclusion")
    .getByText(/clearly above 500/)
    .waitFor();
  // By hand: 3 / √(2.5/5) on 4 df.
  assert.deepEqual((await tableIn(test))[0].slice(-3), ["t = 4.24", "4", "0.0066"]);
  await assertAccessible(page);
});

pageTest("the figure's settings change it, and are there after a reload", async (page) => {
  await analysed(page, exampleCells("made-up-seedlings-in-pots"));
  const figure = await openTopic(page, "figure");
  await figure.getByLabel("Draw as").selectOption("bars");
  await figure.getByLabel("Error bars").selectOption("sd");
  await enter(figure.getByLabel("Vertical title"), "Height (mm)");
  await assertAccessible(page);
  await page.reload();
  await figureFrom(page, "means").locator("svg").getByText("Height (mm)").waitFor();
  assert.match(await figureFrom(page, "means").innerText(), /Bars are means.*± 1 SD of each group/s);
});

pageTest("a computed column follows a correction, and goes into the chapter", async (page) => {
  await analysed(page, exampleCells("made-up-nitrogen-doses"));
  await goTo(page, "Data");
  await enter(page.getByLabel("New computed column"), "index = 100 * grain / biomass");
  await (await cellAt(page, 0, "grain")).click();
  await page.keyboard.type("3446.5\n");
  await settled(page);
  await (await cellAt(page, 0, "index")).getByText("50", { exact: true }).waitFor();
  await page.keyboard.press("Control+z");
  await (await cellAt(page, 0, "index")).getByText(/^41\.5/).waitFor();

  await goTo(page, "Report");
  const files = unzipSync(await saved(button(page, "Save the chapter for Word")));
  const words = strFromU8(files["word/document.xml"]).replace(/<[^>]+>/g, "");
  assert.match(words, /Methods.*computed as 100 \* grain \/ biomass.*Mean index by/);
  assert.ok(Object.keys(files).filter((name) => name.endsWith(".png")).length >= 3);
});

pageTest("the Report step chooses the response, names its file by it, and gives the chapter as LaTeX", async (page) => {
  await openExample(page, "Three cultivars at five doses of nitrogen");
  await goTo(page, "Report");
  await page.getByLabel("Report on").selectOption("biomass");
  await section(page, "conclusion").getByText("biomass").first().waitFor();
  await settled(page);
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, "Markdown").click()]);
  assert.match(file.suggestedFilename(), /nitrogen-biomass\.md$/);
  const files = unzipSync(await saved(button(page, "Save the chapter for LaTeX")));
  const text = new TextDecoder().decode(files["report.tex"]);
  assert.match(text, /section\*?\{grain\}.*section\*?\{biomass\}/s);
  assert.ok(Object.keys(files).some((name) => name.endsWith(".pdf")));
});
