import assert from "node:assert/strict";
import {
  analysed,
  assertAccessible,
  enter,
  exampleCells,
  goTo,
  openExample,
  openTopic,
  pageTest,
  section,
} from "./harness.ts";

pageTest("a pasted nitrogen trial gets a plateau and its economic optimum, which reach the report", async (page) => {
  await analysed(page, exampleCells("made-up-nitrogen-plateau"));
  await (await openTopic(page, "choose-curve")).getByLabel("Curve").selectOption({ label: "Quadratic plateau" });
  await enter(section(page, "curve").getByLabel("Price ratio"), "0.006");
  // nls, in tests/reference/curves.R: 148.27.
  await section(page, "conclusion")
    .getByText(/pays best is 148\.3/)
    .waitFor();
  await assertAccessible(page);
  await goTo(page, "Report");
  await section(page, "curve").getByText("Economic optimum").waitFor();
});

pageTest("the gallery's gauge study opens with its tolerance, its verdict and its charts", async (page) => {
  await openExample(page, "Can the micrometer be trusted?");
  assert.match(await section(page, "conclusion").innerText(), /marginal.*17\.3% of the tolerance/s);
  assert.equal(await section(page, "gauge-charts").locator("figure").count(), 5);
  assert.equal(await section(page, "means").count(), 0);
  await assertAccessible(page);
});
