// What is typed is kept, whatever happens next.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { FIELD_TRIAL, PROCESS } from "../web/made-up.ts";
import {
  analysed,
  assertAccessible,
  button,
  cellAt,
  enter,
  goTo,
  openTopic,
  pageTest,
  paste,
  SINGLE_FILE,
  section,
  settled,
} from "./harness.ts";

const note = (page: Page) => page.getByLabel("Your note", { exact: true });

async function reloaded(page: Page) {
  await page.reload();
  await page.getByRole("navigation", { name: "Steps" }).waitFor();
  await settled(page);
}

pageTest(
  "text in a cell or a note outlasts a reload, and a closed tab, though the field was never left",
  async (page) => {
    await analysed(page, FIELD_TRIAL);
    await goTo(page, "Data");
    await cellAt(page, 2, "Yield").then((cell) => cell.click());
    await page.keyboard.type("77.7");
    await reloaded(page);
    await page.getByRole("gridcell", { name: "77.7", exact: true }).waitFor();

    await goTo(page, "Report");
    await note(page).fill("Hail on 3 June");
    await page.close();
    const tab = await page.context().newPage();
    await tab.goto(SINGLE_FILE);
    await tab.locator(".projects .card-title").click();
    await goTo(tab, "Report");
    await tab.locator(".paper").getByText("Hail on 3 June").waitFor();
  },
);

pageTest("so do a class list, a practice entry, a column's name and lines typed on the first screen", async (page) => {
  await page.getByLabel("Paste your data here").pressSequentially("kind,y\na,1\na,2\nb,4\nb,7");
  await reloaded(page);
  await button(page, "Analyse these lines").click();
  await button(page, "practise on these data").click();
  // By hand: (5.5 - 1.5) / √2.5.
  await page.getByLabel(/, t$/).fill("2.53");
  await reloaded(page);
  await page.getByText("Right so far: 1 of").waitFor();

  await goTo(page, "Data");
  await page.getByLabel("Column name").fill("weight");
  await reloaded(page);
  await page.getByRole("columnheader", { name: "weight" }).waitFor();

  await page.locator(".wordmark").click();
  await button(page, "set an exercise").click();
  await button(page, "Randomized blocks").click();
  await page.getByLabel("Class list").fill("Student A\nStudent B");
  await reloaded(page);
  await page.getByLabel("Student", { exact: true }).selectOption("Student B");
});

pageTest("Escape keeps a note, and in a cell it can be undone", async (page) => {
  await analysed(page, FIELD_TRIAL);
  await goTo(page, "Report");
  await note(page).fill("Sown late");
  await note(page).press("Escape");
  await page.locator(".paper").getByText("Sown late").waitFor();
  await goTo(page, "Data");
  const cell = await cellAt(page, 0, "Yield");
  const before = await cell.innerText();
  await cell.click();
  await page.keyboard.type("12.5");
  await page.keyboard.press("Escape");
  await settled(page);
  assert.equal(await cell.innerText(), before);
  await page.keyboard.press("Control+z");
  await cell.getByText("12.5").waitFor();
});

pageTest("a plan that is clicked straight from a field has what was typed there", async (page) => {
  await goTo(page, "Plan");
  await button(page, "Help me choose").click();
  await enter(page.getByLabel("Factors 1: levels"), "150");
  await page.getByText("150 is only one level").waitFor();
  await assertAccessible(page);
  await enter(page.getByLabel("Factors 1: levels"), "150, 180");
  await page.getByLabel("Factors 1: levels").fill("150, 195");
  await page.locator(".cards .card-title").first().click();
  assert.match(await section(page, "runs").innerText(), /195/);
});

pageTest("the first click on Save the links counts, though a note moves the button", async (page) => {
  await button(page, "set an exercise").click();
  await button(page, "Randomized blocks").click();
  await enter(page.getByLabel("nitrogen", { exact: true }), "2,5");
  assert.equal(await page.getByLabel("nitrogen", { exact: true }).inputValue(), "2.5");
  await page.getByLabel("Class list").fill("Student A\nStudent A\nStudent B");
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Save the links").click({ delay: 400 }),
  ]);
  const names = String(Buffer.concat(await (await file.createReadStream()).toArray())).match(/Student [^,]*/g);
  assert.deepEqual(names, ["Student A", "Student A (2)", "Student B"]);
});

pageTest(
  "a bad constraint, formula or number stays beside its field through a reload, and the report stands",
  async (page) => {
    await analysed(page, PROCESS);
    const anova = await section(page, "anova").innerText();
    await enter((await openTopic(page, "optimum")).getByLabel("Constraints"), "Haet <= 171");
    await page.getByText("Formulas and options").click();
    await enter(page.getByLabel("Treatments", { exact: true }), "Heat*Tmie");
    await enter(page.getByLabel("Confidence, %"), "ninety");
    await page.getByText("Not applied. No column").waitFor();
    await reloaded(page);
    const optimum = await openTopic(page, "optimum");
    assert.equal(await optimum.getByLabel("Constraints").inputValue(), "Haet <= 171");
    assert.match(await optimum.innerText(), /is not applied.*the best setting is/s);
    await page.getByText("Formulas and options").click();
    assert.equal(await page.getByLabel("Treatments", { exact: true }).inputValue(), "Heat*Tmie");
    assert.equal(await page.getByLabel("Confidence, %").inputValue(), "ninety");
    assert.equal(await section(page, "anova").innerText(), anova);
    await assertAccessible(page);
  },
);

pageTest("contrasts keep their field, and their text, when the term changes", async (page) => {
  await analysed(page, FIELD_TRIAL);
  const topic = await openTopic(page, "contrasts");
  const choose = async (term: string) => {
    await topic.getByLabel("Means for").selectOption(term);
    await settled(page);
    return topic.getByLabel("Contrasts, one to a line").inputValue();
  };
  await choose("Variety");
  await enter(topic.getByLabel("Contrasts, one to a line"), "Ajax vs Claire");
  assert.match(await topic.innerText(), /Did you mean "Clare"/);
  assert.deepEqual([await choose("Irrigation"), await choose("Variety")], ["", "Ajax vs Claire"]);
});

pageTest("the statistical tables take a decimal comma", async (page) => {
  await button(page, "statistical tables").click();
  await enter(page.getByLabel(/^Area/), "0,025");
  assert.equal(await page.getByLabel(/^Area/).inputValue(), "0.025");
});

pageTest("a stray paste changes nothing, and a table that is pasted over a project can be undone", async (page) => {
  await analysed(page, FIELD_TRIAL);
  await paste(page, "Dear Sam, here are the results.\nSee you on Monday, I hope.");
  await page.getByText("has no column of numbers").waitFor();
  await paste(page, PROCESS);
  await section(page, "surface").waitFor();
  await page.getByRole("banner").getByRole("button", { name: "Undo" }).click();
  await section(page, "anova").getByText("Variety").first().waitFor();
  await page.locator(".wordmark").click();
  await page.locator(".projects li").nth(1).waitFor({ state: "detached" });
  assert.match(await page.locator(".projects li").innerText(), /24 runs/);
});

pageTest(
  "practice shows the working, keeps its entries when it ends, and its link leads back to them",
  async (page) => {
    await button(page, "set an exercise").click();
    await button(page, "Randomized blocks").click();
    const [student] = await Promise.all([page.context().waitForEvent("page"), button(page, "Open it").click()]);
    await enter(student.getByLabel("nitrogen, F"), "3.21");
    await student.getByText("Show the working").click();
    await section(student, "working").waitFor();
    await button(student, "End practice, and show the answers").click();
    await button(student, "practise on these data").click();
    assert.equal(await student.getByLabel("nitrogen, F").inputValue(), "3.21");

    const [again] = await Promise.all([page.context().waitForEvent("page"), button(page, "Open it").click()]);
    await again.getByText("You have opened this link before").waitFor();
    assert.equal(await again.getByLabel("nitrogen, F").inputValue(), "3.21");
  },
);
