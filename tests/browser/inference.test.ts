import assert from "node:assert/strict";
import {
  assertAccessible,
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

pageTest("means are compared by the chosen procedure, and a contrast is picked with no typing", async (page) => {
  await paste(page, exampleCells("montgomery-vascular-graft-rcbd"));
  await section(page, "means").waitFor();
  const comparisons = await openTopic(page, "comparisons");
  await comparisons.getByLabel("Compare by").selectOption("lsd");
  await comparisons.getByText("By the least significant difference").waitFor();
  // Montgomery, figure 4.2.
  assert.deepEqual((await tableIn(comparisons))[3]?.slice(0, 6), ["8700 − 8900", "2.8", "1.6", "15", "1.77", "0.0970"]);

  const contrasts = await openTopic(page, "contrasts");
  await contrasts.getByRole("group", { name: "Compare the average of" }).getByLabel("8500").check();
  await settled(page);
  await contrasts.getByRole("group", { name: "with the average of" }).getByLabel("9100").check();
  await settled(page);
  await contrasts.getByRole("button", { name: "Add this contrast" }).click();
  await contrasts.locator("tbody").first().waitFor();
  const [row = []] = await tableIn(contrasts);
  assert.deepEqual([row[0], row[4]], ["8500 vs 9100", "4.51"]);
  await assertAccessible(page);
});

pageTest("a plan's power follows the difference and the noise", async (page) => {
  await goTo(page, "Plan");
  await page.getByRole("button", { name: "Randomized blocks", exact: true }).click();
  await enter(page.getByLabel("Treatments", { exact: true }), "a, b, c, d");
  await enter(page.getByLabel(/^(Blocks|Replicates)$/), "6");
  const power = await openTopic(page, "power");
  await enter(power.getByLabel("Difference worth finding"), "6");
  await enter(power.getByLabel("Standard deviation"), "3");
  // Montgomery, example 4.2, by the noncentral F.
  await power.getByText(/72\.4% chance/).waitFor();
  assert.match(await power.innerText(), /80% takes 7 replicates, or 28 runs/);

  await power.getByLabel("Each run gives").selectOption("binomial");
  await enter(power.getByLabel("Control, %"), "60");
  await enter(power.getByLabel("Trials in each run"), "50");
  await enter(power.getByLabel("Treated, %"), "60");
  await power.getByText(/no change to find/).waitFor();
  await enter(power.getByLabel("Treated, %"), "75");
  await power.getByText(/chance of finding a change from 60% to 75%/).waitFor();
  assert.match(
    await power.innerText(),
    /80% takes 10 replicates, or 40 runs. With the runs as they are, it takes \d+ trials/,
  );
  await assertAccessible(page);
});
