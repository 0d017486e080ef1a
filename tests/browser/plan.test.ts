import assert from "node:assert/strict";
import { assertAccessible, enter, goTo, pageTest, section, settled, tableIn } from "./harness.ts";

pageTest("a plan becomes a run sheet, and the results typed into it are analysed with no question", async (page) => {
  await goTo(page, "Plan");
  await page.getByRole("button", { name: "Randomized blocks", exact: true }).click();
  await enter(page.getByLabel("Treatments", { exact: true }), "8500, 8700, 8900, 9100");
  await enter(page.getByLabel("Their column's name"), "pressure");
  await enter(page.getByLabel("Unit", { exact: true }), "psi");
  await enter(page.getByLabel(/^(Blocks|Replicates)$/), "6");
  await enter(page.getByLabel("What you will measure"), "yield");
  assert.deepEqual((await tableIn(section(page, "skeleton"))).map(String), [
    "block,5",
    "pressure,3",
    "Residual,15",
    "Total,23",
  ]);
  const headings = await section(page, "runs").locator("thead th").allInnerTexts();
  const runs = await tableIn(section(page, "runs"));
  await page.getByRole("button", { name: "Make the run sheet" }).click();
  await page.locator(".grid").getByRole("columnheader", { name: "pressure (psi)" }).waitFor();

  // Montgomery, table 4.3: a row for each pressure, and a column for each batch.
  const yields: Record<string, number[]> = {
    8500: [90.3, 89.2, 98.2, 93.9, 87.4, 97.9],
    8700: [92.5, 89.5, 90.6, 94.7, 87.0, 95.8],
    8900: [85.5, 90.8, 89.6, 86.2, 88.0, 93.4],
    9100: [82.5, 89.5, 85.6, 87.4, 78.9, 90.7],
  };
  for (const run of runs) {
    const [block, pressure = ""] = ["block", "pressure (psi)"].map((heading) => run[headings.indexOf(heading)]);
    await page.keyboard.type(`${yields[pressure]?.[Number(block) - 1]}\n`);
  }
  await page.getByRole("button", { name: "Analyse" }).click();
  await section(page, "anova").waitFor();
  await settled(page);
  const anova = await tableIn(section(page, "anova"));
  assert.deepEqual(anova[1], ["pressure", "3", "178.171", "59.390", "8.11", "0.0019"]);
});

pageTest("an impossible plan says why, and the form keeps what was typed", async (page) => {
  await goTo(page, "Plan");
  await page.getByRole("button", { name: "Latin square", exact: true }).click();
  await enter(page.getByLabel("Treatments", { exact: true }), "a, b, a");
  assert.match(await page.getByRole("alert").innerText(), /"a" is listed more than once\. Remove or rename one/);
  assert.equal(await page.getByLabel("Treatments", { exact: true }).inputValue(), "a\nb\na");
  assert.ok(await page.getByRole("button", { name: "Make the run sheet" }).isDisabled());
});

pageTest("typed factors come along to another kind of plan, which says what it could not take", async (page) => {
  const choose = async (kind: string) => {
    await page.getByRole("button", { name: "All kinds of plan" }).click();
    await page.getByRole("button", { name: kind, exact: true }).click();
    await settled(page);
  };
  await goTo(page, "Plan");
  await page.getByRole("button", { name: "Full factorial", exact: true }).click();
  await enter(page.getByLabel("Factors 1: name"), "Heat");
  await enter(page.getByLabel("Factors 1: levels"), "150, 165, 180");
  await choose("Fractional factorial");
  assert.equal(await page.getByLabel("Factors 1: name").inputValue(), "Heat");
  assert.equal(await page.getByLabel("Factors 1: levels").inputValue(), "150, 180");
  const message = page.locator(".message");
  assert.match(await message.innerText(), /takes only two levels for Heat/);
  await message.getByRole("button", { name: "Undo" }).click();
  await settled(page);
  await choose("Latin square");
  assert.equal(await page.getByLabel("Treatments", { exact: true }).inputValue(), "150\n165\n180");
  assert.match(await message.innerText(), /no place for 2 of your factors/);
});

pageTest("a long alias string shows its shortest words, and the rest on demand", async (page) => {
  await goTo(page, "Plan");
  await page.getByRole("button", { name: "Fractional factorial", exact: true }).click();
  await page.getByRole("button", { name: "15 factors in 32 runs" }).click();
  await settled(page);
  const relation = section(page, "aliases").locator("p", { hasText: "Defining relation" });
  const words = async () => (await relation.innerText()).split(" = ").length;
  assert.equal(await words(), 8);
  await relation.getByRole("button", { name: /show \d+ more/ }).click();
  assert.ok((await words()) > 60);
  await assertAccessible(page);
});
