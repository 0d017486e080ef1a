import assert from "node:assert/strict";
import type { Locator, Page } from "playwright-core";
import {
  assertAccessible,
  enter,
  figureFrom,
  goTo,
  openTopic,
  pageTest,
  paste,
  section,
  settled,
  tableIn,
} from "./harness.ts";

/** The true response. C × F is aliased with three other interactions in 16 runs. */
function resultsFor(headings: string[], runs: string[][], drift: number): string {
  const results = runs.map((run) => {
    const x = (factor: string) => Number(run[headings.indexOf(factor)]?.replace("−", "-"));
    const corner = [..."ABCDEFGH"].reduce((number, factor) => 2 * number + Number(x(factor) > 0), 0);
    const noise = 0.2 * Math.sin(corner * corner + 1);
    return (50 + drift + 6 * x("F") + 4 * x("C") * x("F") + noise).toFixed(2);
  });
  return results.join("\n");
}

async function analyse(page: Page): Promise<void> {
  await page.getByRole("button", { name: "Analyse" }).click();
  await section(page, "conclusion").waitFor();
  await settled(page);
}

async function eightInSixteen(page: Page): Promise<void> {
  await goTo(page, "Plan");
  await page.getByRole("button", { name: "Fractional factorial", exact: true }).click();
  await page.getByRole("button", { name: "8 factors in 16 runs: resolution IV" }).click();
  await page.getByRole("button", { name: "8 factors in 16 runs", pressed: true }).waitFor();
  await enter(page.getByLabel("What you will measure"), "yield");
  assert.match(await section(page, "aliases").innerText(), /Resolution IV\. Defining words: 14 with 4 letters/);
  const headings = await section(page, "runs").locator("thead th").allInnerTexts();
  const runs = await tableIn(section(page, "runs"));
  assert.equal(runs.length, 16);
  await page.getByRole("button", { name: "Make the run sheet" }).click();
  await page.locator(".grid").getByRole("columnheader", { name: "yield" }).waitFor();
  await paste(page, resultsFor(headings, runs, 0));
  await analyse(page);
}

pageTest("eight factors in 16 runs go through a fold-over to the combined analysis", async (page) => {
  await eightInSixteen(page);
  const first = await section(page, "conclusion").innerText();
  assert.match(first, /As F went from -1 to 1, yield rose.*depended on C.*4\.\d for C -1 and 20\.\d for C 1/);
  assert.match(first, /This plan cannot tell C × F from/);
  assert.match(first, /Lenth's simultaneous margin/);

  const next = await openTopic(page, "next-stage");
  assert.match(await next.innerText(), /Reversing every sign would only repeat these runs/);
  assert.deepEqual((await tableIn(next))[0]?.slice(0, 2), ["F", "IV"]);
  await assertAccessible(page);
  const added = next.locator("details", { hasText: "The runs of the fold-over on F" });
  await added.locator("summary").click();
  const runs = await tableIn(added);
  const headings = await added.locator("thead th").allInnerTexts();
  await next.getByRole("button", { name: "Add the fold-over on F", exact: true }).click();
  await page.locator(".grid").getByRole("columnheader", { name: "stage" }).waitFor();
  await paste(page, resultsFor(headings, runs, 20));
  await analyse(page);

  const anova = await tableIn(section(page, "anova"));
  assert.equal(anova.find(([source]) => source?.includes("stage"))?.[1], "1");
  assert.equal(anova.at(-1)?.[1], "31");
  const effects = await tableIn(await openTopic(page, "effects"));
  const large = effects.filter(([, effect]) => Math.abs(Number(effect?.replace("−", "-"))) > 1);
  assert.deepEqual(
    large.map(([string, effect]) => [string?.split(" ")[0], Math.round(Number(effect))]),
    [
      ["F", 12],
      ["CF", 8],
    ],
  );
  assert.match(await section(page, "conclusion").innerText(), /As F went.*depended on C|As C went.*depended on F/);
});

pageTest("a click on the chart changes the model, and P values are then called optimistic", async (page) => {
  await eightInSixteen(page);
  const verdict = await section(page, "conclusion").innerText();
  await page.getByRole("button", { name: "Keep only the clear effects" }).click();
  await section(page, "anova").getByText("optimistic").waitFor();
  const sources = async () => (await tableIn(section(page, "anova"))).map(([source]) => source);
  const kept = await sources();
  const absent = [..."ABCDEFGH"].find((factor) => !kept.includes(factor)) ?? "";
  assert.ok(kept.includes("F") && absent);

  await figureFrom(page, "screening")
    .locator("circle", { hasText: new RegExp(`^${absent}$`) })
    .dispatchEvent("click");
  await section(page, "anova").getByText(absent, { exact: true }).waitFor();
  assert.equal((await sources()).length, kept.length + 1);
  assert.equal(await section(page, "conclusion").innerText(), verdict);

  await page.getByRole("button", { name: "Put every term back" }).click();
  await section(page, "anova").getByText("optimistic").waitFor({ state: "detached" });
});

pageTest("a successive fit is adopted, and its aliases and its subsets' residuals are looked at", async (page) => {
  await eightInSixteen(page);
  const opened = async (place: Locator, summary: string) => {
    await place.locator("summary", { hasText: summary }).click();
    return place.locator("details", { hasText: summary }).last();
  };
  const fits = await opened(section(page, "screening"), "Successive fits");
  assert.deepEqual((await tableIn(fits))[1]?.slice(0, 2), ["CF", "C"]);
  await fits.getByRole("button", { name: "Fit down to CF" }).click();
  await section(page, "anova").getByText("optimistic").waitFor();
  assert.deepEqual(
    (await tableIn(section(page, "anova"))).slice(0, 3).map(([source]) => source),
    ["C", "F", "C × F"],
  );

  const matrix = await opened(await openTopic(page, "aliases"), "The alias matrix of any model");
  await enter(matrix.getByLabel("Terms left out"), "(A+B+C+D+E+F+G+H)^2");
  const [term, aliases] = (await tableIn(matrix))[2] ?? [];
  assert.equal(term, "CF");
  assert.match(aliases ?? "", /^([+−] [A-H]{2} ?){3}$/);

  const subsets = await opened(await openTopic(page, "residuals"), "Normal plots by subset");
  await subsets.getByLabel("A plot for each value of").selectOption("A");
  await subsets.getByText("A = 1").first().waitFor();
  await assertAccessible(page);
});
