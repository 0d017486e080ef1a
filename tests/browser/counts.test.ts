import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import {
  analysed,
  assertAccessible,
  button,
  cellAt,
  exampleCells,
  goTo,
  openTopic,
  pageTest,
  saved,
  section,
  settled,
  tableIn,
} from "./harness.ts";

pageTest("a pasted germination trial is analysed as proportions, all the way to its report", async (page) => {
  await analysed(page, exampleCells("made-up-germination"));
  assert.match(await section(page, "conclusion").innerText(), /odds ratio of 6\.7/);
  // R: car::Anova(glm(cbind(germinated, sown - germinated) ~ factor(shelf) + treatment, quasibinomial), test = "F").
  assert.deepEqual((await tableIn(section(page, "anova")))[0].slice(0, 4), ["treatment", "3", "136.33", "40.28"]);
  assert.match(await (await openTopic(page, "textbook")).innerText(), /agree on every term/);
  await assertAccessible(page);

  await button(section(page, "checks"), "Use the textbook's analysis").click();
  await page.getByRole("heading", { name: "Analysis of variance of arcsin √(germinated/sown)" }).waitFor();
  await page.getByRole("button", { name: "Undo" }).click();
  await page.getByRole("heading", { name: "Analysis of deviance" }).waitFor();
  await settled(page);

  await page.reload();
  await section(page, "anova").waitFor();
  await goTo(page, "Report");
  const words = strFromU8(unzipSync(await saved(button(page, "Word")))["word/document.xml"]).replace(/<[^>]+>/g, "");
  assert.match(words, /Analysis of deviance.*136\.33.*binomial errors and a logit link/);
});

pageTest("a count above its total is refused with its row", async (page) => {
  await analysed(page, exampleCells("made-up-germination"));
  await goTo(page, "Data");
  await (await cellAt(page, 2, "germinated")).click();
  await page.keyboard.type("99\n");
  await goTo(page, "Analysis");
  await page
    .getByRole("alert")
    .getByText(/Row 3, column "germinated": 99 is more than its \d+ trials/)
    .waitFor();
});

pageTest("a count is chosen as the kind of response", async (page) => {
  await analysed(page, exampleCells("made-up-weeds-split-plot"));
  await page.getByText("Formulas and options").click();
  await page.getByLabel("Kind of response").selectOption("poisson");
  await page.getByRole("heading", { name: "Tests by pseudo-likelihood" }).waitFor();
  assert.deepEqual((await tableIn(section(page, "anova")))[0].slice(0, 3), ["tillage", "2", "6"]);
  await assertAccessible(page);
});
