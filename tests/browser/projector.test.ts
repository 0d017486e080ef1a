// What a teacher projects, at the size of the commonest projector.

import assert from "node:assert/strict";
import type { Locator, Page } from "playwright-core";
import {
  assertAccessible,
  button,
  enter,
  goTo,
  openExample,
  openTopic,
  pageTest,
  section,
  settled,
} from "./harness.ts";

const PROJECTOR = { viewport: { width: 1280, height: 720 } };

/** Fails unless all of it can be in sight at once under the masthead, with nothing cut off at the side. */
async function assertFits(place: Locator, name: string): Promise<void> {
  await settled(place.page());
  const faults = await place.evaluate((element) => {
    const room = innerHeight - (document.querySelector(".masthead")?.getBoundingClientRect().bottom ?? 0);
    const { height } = element.getBoundingClientRect();
    const cut = [document.documentElement, ...element.querySelectorAll(".scroller")].filter(
      ({ scrollWidth, clientWidth }) => scrollWidth > clientWidth + 1,
    );
    return [
      ...(height > room ? [`${Math.round(height - room)} px too tall`] : []),
      ...cut.map(({ scrollWidth, clientWidth }) => `${scrollWidth - clientWidth} px too wide`),
    ];
  });
  assert.deepEqual(faults, [], name);
}

/** The first student's page for a ready exercise. */
async function projected(page: Page, exercise: string): Promise<Page> {
  await button(page, "Projector mode").click();
  await button(page, "set an exercise").click();
  await button(page, exercise).click();
  await enter(page.getByLabel("Seed"), "2024");
  const [student] = await Promise.all([page.context().waitForEvent("page"), button(page, "Open it").click()]);
  await section(student, "practice").first().waitFor();
  return student;
}

for (const exercise of ["Pairs", "Randomized blocks", "Latin square", "Two-level factorial", "Split plot"]) {
  pageTest(
    `the practice table and every demonstration fit a projector: ${exercise}`,
    async (page) => {
      const student = await projected(page, exercise);
      await enter(student.locator(".entries-table input").first(), "99");
      await assertFits(section(student, "practice"), "practice");
      await assertAccessible(student);

      await button(student, "End practice, and show the answers").click();
      const topic = await openTopic(student, "seeing-why");
      const folds = await topic.locator("details.fold").all();
      assert.equal(folds.length, 5);
      for (const fold of folds) {
        await fold.locator("summary").click();
        await fold.locator(".picture svg, table").first().waitFor();
        await fold.locator(".folded").scrollIntoViewIfNeeded();
        // The parts of a split plot's results take the whole width, so their chart has a screen of its own.
        const isTwoScreens = exercise === "Split plot" && fold === folds[0];
        const places = await fold.locator(isTwoScreens ? ".beside > div" : ".folded").all();
        assert.equal(places.length, isTwoScreens ? 2 : 1);
        for (const place of places) await assertFits(place, await fold.locator("summary").innerText());
      }
      await assertAccessible(student);
    },
    PROJECTOR,
  );
}

pageTest(
  "a point can be dragged on a projector, and its table follows",
  async (page) => {
    const student = await projected(page, "Randomized blocks");
    await button(student, "End practice, and show the answers").click();
    const topic = await openTopic(student, "seeing-why");
    await topic.getByText("Move a point").click();
    const point = topic.locator('.movable [data-rows="0"]');
    await point.hover();
    await student.mouse.down();
    const { x = 0, y = 0, height = 0 } = (await point.boundingBox()) ?? {};
    await student.mouse.move(x, y - 60, { steps: 3 });
    await student.mouse.up();
    await topic.getByText("With the points moved").waitFor();
    const moved = ((await point.boundingBox())?.y ?? 0) + height / 2;
    assert.ok(Math.abs(moved - (y - 60)) < 8, `${moved} for ${y - 60}`);
  },
  PROJECTOR,
);

pageTest(
  "each statistical table fits a projector, with its chart",
  async (page) => {
    await button(page, "Projector mode").click();
    await button(page, "statistical tables").click();
    for (const distribution of ["normal", "t", "chi_square", "f", "range", "dunnett"]) {
      await page.getByLabel("Distribution").selectOption(distribution);
      await page.locator(".picture svg").waitFor();
      await assertFits(page.locator("article.tables"), distribution);
    }
    await assertAccessible(page);
  },
  PROJECTOR,
);

pageTest(
  "on a projector, practice shows the results and its own title, and the working whole formulas",
  async (page) => {
    await openExample(page, "Oats and nitrogen");
    await button(page, "Projector mode").click();
    await goTo(page, "Data");
    await button(page, "Practise").click();
    await section(page, "practice").waitFor();
    const [masthead, title] = [await page.locator(".masthead").boundingBox(), await page.locator("h1").boundingBox()];
    assert.ok(masthead && title && title.y >= masthead.y + masthead.height);
    const cutShort = (selector: string) =>
      page.locator(selector).evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth + 1).length);
    assert.equal(await cutShort(".practice .scroller"), 0);
    await button(page, "End practice, and show the answers").click();
    await openTopic(page, "working");
    await page.locator(".worked-steps .formula").nth(3).waitFor();
    assert.equal(await cutShort(".worked-steps .formula"), 0);
  },
  PROJECTOR,
);
