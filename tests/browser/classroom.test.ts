import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import Papa from "papaparse";
import type { Page } from "playwright-core";
import {
  assertAccessible,
  button,
  enter,
  exampleCells,
  goTo,
  openTopic,
  pageTest,
  paste,
  section,
  settled,
  tableIn,
} from "./harness.ts";

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

async function saved(page: Page, button: string): Promise<Buffer> {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await file.path());
}

const rowsOf = (csv: Buffer) =>
  Papa.parse<Record<string, string>>(csv.toString(), { header: true, skipEmptyLines: true }).data;

async function openGrafts(page: Page) {
  await paste(page, exampleCells("montgomery-vascular-graft-rcbd"));
  await section(page, "anova").waitFor();
  await settled(page);
}

pageTest("a class set of 40 is made from a blank page, and one student's analysis equals the key", async (page) => {
  await press(page, "set an exercise");
  await press(page, "Randomized blocks");
  const names = Array.from({ length: 40 }, (_, i) => `Pupil ${String.fromCharCode(65 + (i % 26))}. ${i}`);
  await enter(page.getByLabel("Class list"), names.join("\n"));
  await enter(page.getByLabel("Seed"), "2024");
  await enter(page.getByLabel("nitrogen", { exact: true }), "0, 3, 5, 5");
  await section(page, "outlook").getByText("0, 3, 5, 5").waitFor();
  await assertAccessible(page);

  const key = rowsOf(await saved(page, "Save the key as CSV"));
  const tests = key.filter(({ analysis, term }) => analysis === "answer" && term === "nitrogen");
  assert.equal(new Set(tests.map(({ f }) => f)).size, 40);
  const found = tests.filter(({ p }) => Number(p) < 0.05).length;
  assert.equal((await tableIn(section(page, "outlook")))[0]?.[2], String(found));

  const name = names[26] ?? "";
  await page.getByLabel("Student", { exact: true }).selectOption(name);
  await settled(page);
  const onScreen = await tableIn(section(page, "student"));
  const files = unzipSync(await saved(page, "Save the files"));
  const links = rowsOf(await saved(page, "Save the links"));
  assert.deepEqual([Object.keys(files).length, links.length], [41, 40]);
  await press(page, "Print the sheets");
  await page.frameLocator("#printed").locator("section").nth(39).waitFor({ state: "attached" });
  await press(page, "Print the key");
  await page.frameLocator("#printed").getByText("Seed 2024").waitFor({ state: "attached" });
  await page.reload();
  assert.equal(await page.getByLabel("Seed").inputValue(), "2024");

  const student = await page.context().newPage();
  await student.goto(links.find((row) => row.student === name)?.link ?? "");
  const own = (analysis: string) =>
    Number(key.find((row) => row.student === name && row.analysis === analysis && row.term === "nitrogen")?.f);
  const entry = student.getByLabel("nitrogen, F");
  await enter(entry, own("Blocks ignored").toFixed(3));
  await student.getByText("Blocks ignored").waitFor();
  await enter(entry, own("answer").toFixed(2));
  await student.getByText("Right so far: 1 of 13").waitFor();
  await press(student, "End practice, and show the answers");
  await section(student, "anova").waitFor();
  const table = await tableIn(section(student, "anova"));
  assert.deepEqual(table, onScreen);
  assert.equal(table[1]?.[4], own("answer").toFixed(2));

  await student.locator(".wordmark").click();
  await paste(student, new TextDecoder().decode(files["Pupil-A-26.csv"]));
  await section(student, "anova").waitFor();
  assert.deepEqual(await tableIn(section(student, "anova")), onScreen);
});

pageTest("an exercise takes the layout of the data on show, and can have a bad value planted", async (page) => {
  await openGrafts(page);
  await press(page, "set an exercise");
  await press(page, "Use the open project's layout");
  assert.equal(await page.getByLabel("pressure", { exact: true }).inputValue(), "3, 1.9, -0.9, -4");
  await page.getByLabel("Plant").selectOption("bad_value");
  await page.getByText(/checks point to the bad value for \d+ of 30/).waitFor();
  await section(page, "student").getByText("Bad value kept").waitFor();
  await enter(page.getByLabel("pressure", { exact: true }), "1, 2");
  await page.getByRole("alert").getByText("or 4 numbers").waitFor();
  await goTo(page, "Analysis");
  await section(page, "anova").getByText("8.11").waitFor();
});

pageTest("practice shows no result in any step, checks each entry, and keeps them over a reload", async (page) => {
  await openGrafts(page);
  await press(page, "practise on these data");
  for (const step of ["Report", "Data", "Analysis"] as const) {
    await goTo(page, step);
    await page.getByText("90.3").first().waitFor();
    assert.doesNotMatch(await page.locator("main").innerHTML(), /8\.11|178\.|59\.39|0\.0019|92\.8|affects/);
  }
  // Montgomery, table 4.4, typed across the line.
  await page.getByLabel("pressure, df").focus();
  for (const entry of ["3", "178.2", "59.39", "3.93", "<0.01"]) {
    await page.keyboard.type(entry);
    await page.keyboard.press("Tab");
  }
  await page.getByText("Right so far: 4 of 13").waitFor();
  await page.getByText("Blocks ignored").waitFor();
  await assertAccessible(page);
  await page.reload();
  await page.getByText("Right so far: 4 of 13").waitFor();
});

pageTest("seeing why splits the data, builds up the F curve, and moves a point without changing it", async (page) => {
  await openGrafts(page);
  const topic = await openTopic(page, "seeing-why");
  const opened = async (summary: string) => {
    await topic.getByText(summary).click();
    await settled(page);
    return topic.locator("details.fold", { hasText: summary });
  };
  const split = await tableIn(await opened("The data as mean + batch + treatments + residual"));
  assert.deepEqual(split[0]?.slice(3), ["90.30", "89.80", "−2.10", "3.02", "−0.42"]);
  assert.deepEqual(split.at(-2)?.slice(-3), ["192.25", "178.17", "109.89"]);
  assert.match(await (await opened("with and without blocks")).innerText(), /from 7\.33 to 15\.11.*8\.11.*3\.93/s);
  await (await opened("beside pure noise")).getByText("Pure noise 5").waitFor();

  const curve = await opened("Where the F curve comes from");
  await press(page, "Draw one");
  await curve.getByText("of 1 allotment gave").waitFor();
  await press(page, "Play");
  await curve.getByText("of 999 allotments gave").waitFor();
  const bars = await curve
    .locator('[data-mark="rect"] rect')
    .evaluateAll((all) => all.map((bar) => Number(bar.getAttribute("x"))));
  assert.ok(Math.min(...bars) < 65, "the first bar stands at 0");

  const moving = await opened("Move a point");
  const f = async () => (await tableIn(moving))[1]?.[4];
  await moving.getByRole("slider").focus();
  await page.keyboard.press("End");
  await settled(page);
  assert.notEqual(await f(), "8.11");
  await press(page, "Put them back");
  await settled(page);
  assert.equal(await f(), "8.11");
  await moving.locator('[data-rows="23"]').hover();
  await page.mouse.down();
  const { x = 0, y = 0 } = (await moving.locator('[data-rows="23"]').boundingBox()) ?? {};
  await page.mouse.move(x, y - 60, { steps: 3 });
  await page.mouse.up();
  await settled(page);
  assert.ok(Number(await moving.getByRole("slider").inputValue()) > 95, "90.7 was dragged upward");
  assert.notEqual(await f(), "8.11");
  assert.equal((await tableIn(section(page, "anova")))[1]?.[4], "8.11");
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
  await assertAccessible(page);
});

pageTest(
  "with reduced motion the F curve is filled in steps, and never played",
  async (page) => {
    await openGrafts(page);
    await (await openTopic(page, "seeing-why")).getByText("Where the F curve comes from").click();
    await press(page, "Draw all");
    await page.getByText("of 999 allotments gave").waitFor();
    assert.equal(await page.getByRole("button", { name: "Play", exact: true }).count(), 0);
  },
  { reducedMotion: "reduce" },
);

pageTest("the tables open from the first screen, and go both ways", async (page) => {
  await press(page, "statistical tables");
  await page.getByLabel("Distribution").selectOption("dunnett");
  await enter(page.getByLabel("Treatments"), "3");
  // Dunnett (1964): 2.61.
  await page.locator(".lead", { hasText: /two-sided d for 3 .* 15 df lies above 2\.61/ }).waitFor();
  await page.getByLabel("Distribution").selectOption("f");
  await page.getByLabel("Find", { exact: true }).selectOption("area");
  await enter(page.getByLabel("Value", { exact: true }), "8.107");
  await page.locator(".lead", { hasText: "is 0.001916" }).waitFor();
  await page.getByRole("img", { name: /F, with the area shaded/ }).waitFor();
  await assertAccessible(page);
  await enter(page.getByLabel("Value", { exact: true }), "-1");
  await page.getByRole("alert").getByText("no negative values").waitFor();
});

pageTest("a plan of one's own becomes an exercise, as a draft or from its run sheet", async (page) => {
  await goTo(page, "Plan");
  await press(page, "Latin square");
  await page.getByRole("button", { name: "Make the run sheet" }).waitFor();
  await page.locator(".wordmark").click();
  await press(page, "set an exercise");
  await press(page, "Use the open project's layout");
  await section(page, "student").getByText("Blocks ignored: row").waitFor();
  await enter(page.getByLabel("What is measured"), "height");
  await page.getByText("Analysis of variance of height").waitFor();
  await goTo(page, "Data");
  await press(page, "Save or print");
  await press(page, "An exercise, with data for each student");
  await page.getByText("Analysis of variance of height").waitFor();
});

pageTest("a link copied straight after typing the class list is for a student on it", async (page) => {
  await press(page, "set an exercise");
  await press(page, "Randomized blocks");
  await page.getByLabel("Class list").fill("Ana Ruiz\nWei Chen");
  await press(page, "Copy their link");
  await page.getByText("The link for Ana Ruiz is copied.").waitFor();
});

pageTest("the steps of a teacher's project lead back to its exercise", async (page) => {
  await button(page, "set an exercise").click();
  await button(page, "Pairs").click();
  await page.getByLabel("Class list").waitFor();
  await goTo(page, "Analysis");
  await button(page, "go on with your exercise").click();
  await page.getByLabel("Class list").waitFor();
});
