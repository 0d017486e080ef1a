// The page in Spanish and in Brazilian Portuguese. Words are taken from the catalogues, so they may be improved freely.
import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { catalogues } from "../web/language/locales.ts";
import {
  analysed,
  assertAccessible,
  button,
  cellAt,
  enter,
  exampleCells,
  openTopic,
  pageTest,
  paste,
  saved,
  section,
  settled,
  tableIn,
} from "./harness.ts";

const wordsOf = (language: string) => (english: string) => {
  const words = catalogues.find(({ tag }) => tag === language)?.messages[english];
  assert.ok(words, `${language} lacks "${english}"`);
  return words;
};
const [es, pt] = [wordsOf("es"), wordsOf("pt-BR")];

const step = async (page: Page, name: string) => {
  await page.locator(".masthead nav").getByRole("button", { name }).click();
  await settled(page);
};

async function choose(page: Page, choice: { language: string } | { mark: string }) {
  await page.locator(".language-switch").click();
  const fields = page.locator(".language-switch + .menu-panel select");
  await ("language" in choice ? fields.first().selectOption(choice.language) : fields.last().selectOption(choice.mark));
  if ("language" in choice) await page.locator(`html[lang="${choice.language}"]`).waitFor();
  await page.keyboard.press("Escape");
  await settled(page);
}

const GRAFTS = exampleCells("montgomery-vascular-graft-rcbd");
const OATS = exampleCells("yates-oats-split-plot");

for (const [language, locale, headings, inWord] of [
  ["es", "es-ES", "lote\tpresión\trendimiento", "es-ES"],
  ["pt-BR", "pt-BR", "lote\tpressão\tprodução", "pt-BR"],
] as const) {
  pageTest(
    `a paste with decimal commas becomes a Word report in ${language}`,
    async (page) => {
      const words = wordsOf(language);
      assert.equal(await page.locator("html").getAttribute("lang"), language);
      const [, pressure, response] = headings.split("\t");
      const rows = GRAFTS.split("\n").map((row) => row.split("\t").slice(-3).join("\t"));
      await analysed(page, [headings, ...rows.slice(1)].join("\n").replaceAll(".", ","));
      // Montgomery, table 4.4.
      const anova = await tableIn(section(page, "anova"));
      assert.deepEqual(anova[1], [pressure, "3", "178,171", "59,390", "8,11", "0,0019"]);
      assert.equal(anova[2]?.[0], words("Residual"));
      assert.match(await section(page, "conclusion").innerText(), /P\s=\s0,0019/);
      await assertAccessible(page);

      await step(page, words("Report"));
      const files = unzipSync(await saved(button(page, words("Word"))));
      const part = (name: string) => strFromU8(files[`word/${name}.xml`] ?? new Uint8Array());
      const text = part("document")
        .replace(/<\/w:p>/g, "\n")
        .replace(/<[^>]*>/g, "");
      for (const each of [words("Conclusion"), words("Analysis of variance"), `${response}`, "178,171"])
        assert.ok(text.includes(each), each);
      assert.deepEqual(text.match(/(?<![\d.])\d+\.\d+(?![.\d])|\b(the|and|of|with|is)\b/g), null);
      assert.ok(part("styles").includes(`<w:lang w:val="${inWord}"/>`));
      assert.ok(files["word/media/chart1.png"]);
    },
    { locale },
  );
}

pageTest(
  "a browser in Mexico has Spanish with decimal points",
  async (page) => {
    await analysed(page, GRAFTS);
    assert.equal(await section(page, "conclusion").locator("h2").innerText(), es("Conclusion"));
    assert.match(await section(page, "anova").innerText(), /178\.171/);
  },
  { locale: "es-MX" },
);

pageTest("a switch rewords all that is on show, loses nothing, and is remembered", async (page) => {
  await analysed(page, OATS);
  const topic = await openTopic(page, "comparisons");
  await page.locator("input.title").fill("Oats 1.2");
  await choose(page, { language: "pt-BR" });
  const switched = await page.locator("main").innerText();
  assert.ok(switched.includes(pt("Conclusion")));
  assert.ok(await topic.locator("table").first().isVisible());
  assert.equal(await page.locator("input.title").inputValue(), "Oats 1.2");
  assert.match(await section(page, "anova").innerText(), /\d\.\d/);

  await choose(page, { mark: "comma" });
  const ticks = await page.locator(".chart text").allTextContents();
  assert.ok(ticks.includes("0,2") && !ticks.includes("0.2"));
  const before = await page.locator("main .section").allInnerTexts();
  assert.doesNotMatch(before.join(), /\d\.\d/);

  // A page that opens in the language has made every word afresh.
  await page.reload();
  await section(page, "anova").waitFor();
  await settled(page);
  await openTopic(page, "comparisons");
  assert.deepEqual(await page.locator("main .section").allInnerTexts(), before);

  await page.locator(".language-switch").click();
  const notice = "The translations were made by a language model, and no native speaker has reviewed them.";
  await page.getByText(pt(notice)).waitFor();
  await assertAccessible(page);
});

pageTest(
  "fields and cells take a decimal comma or a point, and the project is the same in English",
  async (page) => {
    await step(page, es("Plan"));
    await button(page, es("Randomized blocks")).click();
    const treatments = page.getByLabel(es("Treatments"), { exact: true });
    await enter(treatments, "0, 0,5, 1,250");
    assert.equal(await treatments.inputValue(), "0\n0,5\n1,250");
    await button(page, es("Make the run sheet")).click();
    await page.locator(".slick-cell.active").waitFor();
    const headings = (await page.getByRole("columnheader").allInnerTexts()).map((each) => each.trim());
    assert.deepEqual(headings.slice(1), ["run", "block", "treatment", "response"].map(es));
    await page.keyboard.type("1,250\n2.5\n");
    await paste(page, "3,5\n4\n6,1\n5\n7\n3\n8,25\n4\n9\n2\n");
    const cells = () =>
      Promise.all([0, 1, 2].map(async (row) => (await cellAt(page, row, es("response"))).innerText()));
    assert.deepEqual(await cells(), ["1,250", "2,5", "3,5"]);

    await step(page, es("Analysis"));
    await page.getByText(es("Formulas and options")).click();
    const confidence = page.getByLabel(es("Confidence, %")).first();
    for (const typed of ["97,5", "99.5"]) {
      await enter(confidence, typed);
      assert.equal(await confidence.inputValue(), typed.replace(".", ","));
    }
    const anova = await tableIn(section(page, "anova"));

    await choose(page, { language: "en" });
    await choose(page, { mark: "point" });
    assert.equal(await page.getByLabel("Confidence, %").first().inputValue(), "99.5");
    const figures = (table: string[][]) => table.map((row) => row.slice(1).join(" ").replaceAll(",", "."));
    assert.deepEqual(figures(await tableIn(section(page, "anova"))), figures(anova));
    await step(page, "Data");
    assert.deepEqual(await cells(), ["1.250", "2.5", "3.5"]);
    await page.getByRole("columnheader", { name: "run", exact: true }).waitFor();
  },
  { locale: "es-ES" },
);
