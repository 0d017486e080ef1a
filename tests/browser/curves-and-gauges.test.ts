import assert from "node:assert/strict";
import {
  analysed,
  assertAccessible,
  button,
  enter,
  exampleCells,
  goTo,
  openExample,
  openTopic,
  pageTest,
  paste,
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

pageTest("a planned gauge study hands its error on to the choice of the next plan", async (page) => {
  await goTo(page, "Plan");
  await button(page, "Gauge study").click();
  await button(page, "Make the run sheet").click();
  await page.getByRole("grid").waitFor();
  await paste(page, Array.from({ length: 90 }, (_, run) => 70 + ((run * 7) % 11) / 10).join("\n"));
  await goTo(page, "Analysis");
  await button(page, "Use this gauge's error in a plan").click();
  await button(page, "Randomized blocks").click();
  assert.ok(Number(await (await openTopic(page, "power")).getByLabel("SD of the gauge").inputValue()) > 0);

  // The form stays beside the power, at the foot of a long plan.
  await page.evaluate("scrollTo(0, document.body.scrollHeight)");
  const box = await button(page, "Make the run sheet").boundingBox();
  assert.ok(box && box.y > 0 && box.y + box.height < 900);
});
