// The page in a pseudo-language, which is added to it as one more catalogue: no text bypasses it, and none overflows.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { startingPoints } from "../../web/app/classroom/starting-points.ts";
import { denseText } from "../../web/engine/dense-text.ts";
import { gallery } from "../../web/examples/gallery.ts";
import { packCatalogue } from "../../web/language/catalogue.ts";
import { plainText } from "../../web/language/plain.ts";
import { bypassing, IN_DATA, PSEUDO, pseudo, pseudoMessages } from "../web/language/pseudo.ts";
import { exampleCells, lookAtEverything, pageTest, paste, SINGLE_FILE, section, settled } from "./harness.ts";

const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
after(() => rmSync(folder, { recursive: true }));
const file = join(folder, "pseudo.html");
const packed = denseText(gzipSync(JSON.stringify(packCatalogue({ messages: pseudoMessages }))));
const element = `<script type="text/plain" data-language="${PSEUDO}" data-name="Pšééúúðóó">${packed}</script>`;
writeFileSync(
  file,
  readFileSync(new URL(SINGLE_FILE), "utf8").replace("<body>", () => `<body>${element}`),
);

/** The number of a book's table or section, which keeps its point. */
const CITED = new RegExp(`(${["table", "section"].map(pseudo).join("|")}) [\\d.-]+`, "gi");

/** All that a reader is shown or told, but for code, and for names that are marked as being in a language of their own. */
const SHOWN = `(() => {
  const isLeftOut = (element) => element.closest("script, style, noscript, code, pre, .code, #app [lang]");
  const lines = [document.title];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) if (!isLeftOut(walker.currentNode.parentElement)) lines.push(walker.currentNode.data);
  for (const element of document.body.querySelectorAll("*")) {
    // Inside a chart, which is one image to a screen reader, these are the names of its marks.
    if (isLeftOut(element) || element.ownerSVGElement) continue;
    for (const name of ["title", "aria-label", "placeholder", "alt"]) lines.push(element.getAttribute(name) ?? "");
  }
  return [...new Set(lines)];
})()`;

/** What sticks out of the window, and text that sticks out of its control. What scrolls by itself is passed over. */
const OVERFLOWING = `(() => {
  const { clientWidth, scrollWidth } = document.documentElement;
  const scrolls = (element) =>
    element !== document.body && (/auto|scroll|hidden/.test(getComputedStyle(element).overflowX) || scrolls(element.parentElement));
  const found = [...document.querySelectorAll("#app :is(button, a, label, legend, summary, select, input, h1, h2, h3, p, li, small)")]
    .filter((element) => element.checkVisibility() && element.clientWidth > 1 && !scrolls(element.parentElement))
    .filter((element) => {
      const { left, right } = element.getBoundingClientRect();
      const spills = element.scrollWidth > element.clientWidth + 1 || (element.matches("button") && element.scrollHeight > element.clientHeight + 2);
      return left < 0 || right > clientWidth + 0.5 || (spills && !element.matches("input, select") && !scrolls(element));
    })
    // What is clipped away is there only for screen readers.
    .filter((element) => getComputedStyle(element).clipPath === "none")
    .map((element) => element.outerHTML.slice(0, 120));
  if (scrollWidth <= clientWidth) return found;
  const isOut = (element) => element.getBoundingClientRect().right > clientWidth && !scrolls(element.parentElement);
  return [...found, "the page, at " + [...document.querySelectorAll("#app *")].find(isOut)?.outerHTML.slice(0, 200)];
})()`;

/** A walk through the page, which gathers every fault so that one run shows them all. */
function tourOf(page: Page) {
  const faults = new Map<string, string>();
  const tour = {
    usersText: "",
    async look(where: string) {
      await settled(page);
      const known = `${IN_DATA} ES ${tour.usersText}`;
      for (const line of await page.evaluate<string[]>(SHOWN)) {
        if (SOURCES.includes(line)) continue;
        for (const word of bypassing(line.replace(CITED, ""), known))
          faults.set(word, `${where}: "${word}" in ${line.slice(0, 90)}`);
      }
      for (const each of await page.evaluate<string[]>(OVERFLOWING))
        faults.set(each, faults.get(each) ?? `${where}: ${each} overflows`);
    },
    async press(english: string) {
      await page
        .getByRole("button", { name: pseudo(english), exact: true })
        .first()
        .click();
      await tour.look(english);
    },
    openEverything: (where: string) => lookAtEverything(page, () => tour.look(where)),
    async openMenus(where: string) {
      for (const opener of await page.locator(".masthead .menu > button").all()) {
        await opener.click();
        await tour.look(where);
        await page.keyboard.press("Escape");
      }
    },
    home: () => page.locator(".wordmark").click(),
    end: () => assert.deepEqual([...faults.values()], []),
  };
  return tour;
}

/** Citations are given as they were published. */
const SOURCES = gallery.map(({ source }) => plainText(source ?? ""));

/** The data of the ready-made exercises, and the name that seeds each student's. */
const EXERCISES = `Student ${JSON.stringify(startingPoints.map(({ options, response }) => [response, Object.values(options)]))}`;

const ANALYSES = [
  "yates-oats-split-plot",
  "daniel-drill-2x2x2x2",
  "made-up-germination",
  "made-up-juice-mixture",
  "made-up-lambs-repeated",
];

for (const width of [1366, 360]) {
  const options = {
    address: pathToFileURL(file).href,
    offline: true,
    locale: PSEUDO,
    viewport: { width, height: 768 },
  };

  pageTest(
    `the first screen, the gallery, plans and the sheet are whole in a pseudo-language at ${width} px`,
    async (page) => {
      const tour = tourOf(page);
      assert.equal(await page.locator("html").getAttribute("lang"), PSEUDO);
      await tour.look("The first screen");
      await tour.openMenus("The masthead");
      await tour.press("All examples");
      await tour.openEverything("The gallery");
      for (const kind of ["Randomized blocks", "Central composite", "Split plot"]) {
        await tour.press("Plan");
        const back = page.locator("button.back");
        if (await back.count()) await back.first().click();
        await tour.openEverything("The kinds of plan");
        await tour.press(kind);
        await tour.openEverything(kind);
      }
      await tour.press("Make the run sheet");
      await tour.press("Save or print");
      tour.end();
    },
    options,
  );

  pageTest(
    `analyses with every topic, and their reports, are whole in a pseudo-language at ${width} px`,
    async (page) => {
      const tour = tourOf(page);
      for (const id of ANALYSES) {
        tour.usersText += ` ${exampleCells(id)}`;
        await tour.home();
        await paste(page, exampleCells(id));
        await section(page, "anova").waitFor();
        await tour.openEverything(id);
        await section(page, "anova").locator("td .figure").first().click();
        await tour.look(`An explanation in ${id}`);
        await page.keyboard.press("Escape");
        await tour.press("Report");
      }
      await tour.press("Data");
      // The search suggests names that are the same in every language.
      tour.usersText += " ANCOVA RCBD Tukey LS-means Gage Box-Cox ED50";
      await tour.press("Find a method");
      tour.end();
    },
    options,
  );

  pageTest(
    `exercises, practice and the statistical tables are whole in a pseudo-language at ${width} px`,
    async (page) => {
      const tour = tourOf(page);
      await tour.press("statistical tables");
      await tour.openEverything("The tables");
      await tour.home();
      await tour.press("set an exercise");
      tour.usersText = `${EXERCISES} ${exampleCells("yates-oats-split-plot")}`;
      await tour.press("Split plot");
      await tour.openEverything("An exercise");
      await tour.press("Mark the class");
      await tour.home();
      await paste(page, exampleCells("yates-oats-split-plot"));
      await tour.press("practise on these data");
      tour.end();
    },
    options,
  );
}
