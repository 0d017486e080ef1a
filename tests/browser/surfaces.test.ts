import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import {
  analysed,
  assertAccessible,
  button,
  enter,
  exampleCells,
  figureFrom,
  goTo,
  openTopic,
  pageTest,
  section,
  settled,
  tableIn,
} from "./harness.ts";

/** The process: its yield is highest, at 90, with Heat 180 and Time 45. Stir and Feed do nothing. */
const trueYield = (heat: number, time: number) => 90 - 0.01 * (heat - 180) ** 2 - 0.03 * (time - 45) ** 2;

/** Types a result into each of the rows from `first` on. The noise depends on the settings, not on their order. */
async function makeRuns(page: Page, first: number, count: number): Promise<void> {
  await page.getByRole("grid").waitFor();
  await settled(page);
  const headings = await page.getByRole("columnheader").allInnerTexts();
  const repeats = new Map<string, number>();
  for (let row = first; row < first + count; row++) {
    const cells = page.locator(`.slick-row[data-row="${row}"] .slick-cell`);
    const cell = (name: string) => cells.nth(headings.findIndex((heading) => heading.trim().startsWith(name)));
    const [heat, time] = [Number(await cell("Heat").innerText()), Number(await cell("Time").innerText())];
    const repeat = repeats.get(`${heat} ${time}`) ?? 0;
    repeats.set(`${heat} ${time}`, repeat + 1);
    if (row === first) await cell("yield").click();
    await page.keyboard.type(`${(trueYield(heat, time) + ([0.1, -0.2, 0.2, -0.1][repeat % 4] ?? 0)).toFixed(2)}\n`);
  }
  await goTo(page, "Analysis");
}

pageTest(
  "one project goes from the advisor through screening, ascent and a composite plan to a confirmed optimum",
  async (page) => {
    await goTo(page, "Plan");
    await page.getByRole("button", { name: "Help me choose" }).click();
    const factors = { Heat: "140, 160", Time: "25, 35", Stir: "100, 200", Feed: "1, 2" };
    for (const [i, [name, levels]] of Object.entries(factors).entries()) {
      await enter(page.getByLabel(`Factors ${i + 1}: name`), name);
      await enter(page.getByLabel(`Factors ${i + 1}: levels`), levels);
    }
    await enter(page.getByLabel("Most runs"), "14");
    await assertAccessible(page);
    await page.getByRole("button", { name: /fraction/i }).click();
    await enter(page.getByLabel("What you will measure"), "yield");
    await page.getByRole("button", { name: "Make the run sheet" }).click();
    await makeRuns(page, 0, 12);
    const conclusion = await section(page, "conclusion").innerText();
    assert.match(conclusion, /rose as Heat went from 140 to 160, by 12\.0.*so the surface is curved/s);

    await (await openTopic(page, "ascent")).getByRole("button", { name: "Add these runs" }).click();
    await makeRuns(page, 12, 6);
    const climb = await openTopic(page, "ascent");
    assert.match(await climb.innerText(), /composite plan of 13 runs/);
    await climb.getByRole("button", { name: "Add a composite plan there" }).click();
    await makeRuns(page, 18, 13);

    await section(page, "surface").waitFor();
    const [, heat, time] =
      /maximum at Heat = ([\d.]+) and Time = ([\d.]+\d)/.exec(await section(page, "surface").innerText()) ?? [];
    assert.ok(Math.abs(Number(heat) - 180) < 1 && Math.abs(Number(time) - 45) < 0.5, `${heat}, ${time}`);

    const profiler = await openTopic(page, "profiler");
    const before = await profiler.locator(".footnote").innerText();
    await profiler.getByRole("slider", { name: "Heat" }).press("Home");
    await profiler.locator(".footnote").filter({ hasNotText: before }).waitFor();

    const optimum = await openTopic(page, "optimum");
    await enter(optimum.getByLabel("Lower limit"), "88");
    assert.equal((await tableIn(optimum))[0]?.[4], "100%");
    await assertAccessible(page);
    await optimum.getByRole("button", { name: "Add 3 confirmation runs" }).click();
    await makeRuns(page, 31, 3);
    assert.match(await section(page, "confirmation").innerText(), /agree with the prediction/);
  },
  { viewport: { width: 1280, height: 1600 } },
);

pageTest("a pasted mixture shows its triangle, and its profiler keeps the total", async (page) => {
  await analysed(page, exampleCells("made-up-juice-mixture"));
  await figureFrom(page, "mixture").getByText("orange = 100").waitFor();
  const profiler = await openTopic(page, "profiler");
  await profiler.getByRole("slider", { name: "lime" }).press("Home");
  // With no lime the other two have half each: (5.868 + 4.444) / 2 + 6.915 / 4.
  await profiler.locator(".footnote").filter({ hasText: "is 6.88" }).waitFor();
  await settled(page);
  await assertAccessible(page);
});

pageTest(
  "an inner and outer array goes from the role of noise to a setting on target, and a page for a manager",
  async (page) => {
    await analysed(page, exampleCells("made-up-moulding-robust"));
    for (const noise of ["resin", "room"]) {
      await page.locator(".roles").getByLabel(noise).selectOption({ label: "Noise factor" });
      await settled(page);
    }
    await section(page, "robust").getByText("Response table for S/N nominal of length").waitFor();
    const optimum = await openTopic(page, "optimum");
    await optimum.getByLabel("Aim for length").selectOption({ label: "On target" });
    await enter(optimum.getByLabel("Target", { exact: true }), "50");
    await optimum.getByText("heat = 220, pressure = 50").waitFor();
    const brief = await openTopic(page, "brief");
    await brief.getByLabel("heat").selectOption("180");
    await brief.getByText("should rise from").waitFor();
    await assertAccessible(page);
    await button(section(page, "robust"), "Analyse this summary as a response").click();
    await section(page, "conclusion").getByText("S/N nominal of length rose with heat").waitFor();
  },
);

pageTest("steepest ascent goes on from a plan with no centre runs, whose factors are not slopes", async (page) => {
  const corners = [140, 160].flatMap((heat) => [25, 35].map((time) => [heat, time, trueYield(heat, time)] as const));
  const runs = [-0.1, 0.1].flatMap((noise) =>
    corners.map(([heat, time, value]) => `${heat}\t${time}\t${value + noise}`),
  );
  await analysed(page, ["Heat\tTime\tyield", ...runs].join("\n"));
  await button(await openTopic(page, "ascent"), "Add these runs").click();
  await makeRuns(page, 8, 6);
  await button(await openTopic(page, "ascent"), "Add a composite plan there").waitFor();
  assert.equal(await page.locator('[data-topics~="selection"], [data-topics~="choose-curve"]').count(), 0);
});
