import assert from "node:assert/strict";
import { test } from "node:test";
import { packCatalogue } from "../../../web/language/catalogue.ts";
import { languageFor, markOf } from "../../../web/language/locale.ts";
import { tickNumber } from "../../../web/language/numbers.ts";
import { inWords, plainFormula, plainText } from "../../../web/language/plain.ts";
import { code, commaList, figure, listed, name, pValue, say } from "../../../web/language/say.ts";
import { shownCell, shownNumbers, storedCell, storedNumbers } from "../../../web/project/typed-numbers.ts";
import { localeOf, withCommas, within } from "./locales.ts";

const spaced = (text: string) => text.replaceAll("\u00a0", " ");

test("the first wish that can be served chooses the language, in any variety of it", () => {
  const known = ["en", "es", "pt-BR"];
  const wishes = [["es-AR"], ["pt"], ["PT-pt"], ["fr", "es", "en"], ["en-US", "es"], ["fr"], [""]];
  assert.deepEqual(
    wishes.map((each) => languageFor(each, known)),
    ["es", "pt-BR", "pt-BR", "es", "en", undefined, undefined],
  );
});

test("the decimal mark is that of the country, not of the language", () => {
  const tags = ["es-ES", "es-MX", "es", "pt-BR", "en-GB", "de", "not a tag"];
  assert.deepEqual(tags.map(markOf), ["comma", "point", "comma", "comma", "point", "comma", "point"]);
});

test("plurals and lists follow the language, and what a catalogue lacks stays in English", () => {
  const english = "{count, plural, one {# run} other {# runs}}";
  const runs = (count: number) => inWords(english, { count });
  within(localeOf("pt-BR", { [english]: "{count, plural, one {# ensaio} other {# ensaios}}" }), () => {
    assert.deepEqual([0, 1, 1200].map(runs).map(spaced), ["0 ensaio", "1 ensaio", "1 200 ensaios"]);
    assert.equal(plainText(listed(["a", "b", "c"])), "a, b e c");
    assert.equal(inWords("No run is lost."), "No run is lost.");
  });
  within(localeOf("es", {}), () => assert.equal(plainText(listed(["agua", "hilo"])), "agua e hilo"));
  assert.equal(runs(0), "0 runs");
});

test("a packed catalogue holds no English, and two templates with one hash are refused", () => {
  assert.doesNotMatch(
    JSON.stringify(packCatalogue({ messages: { Blocks: "Bloques", Total: "Total" } })),
    /Blocks|Total/,
  );
  // A known collision of FNV-1a.
  assert.throws(() => packCatalogue({ messages: { costarring: "a", liquid: "b" } }), /"liquid" and "costarring"/);
});

test("a template's own numbers take the marks, but not in code, lists for flags or formulas to type", () => {
  withCommas(() => {
    assert.equal(
      spaced(inWords("Below 0.05, in 1 of 10,000 runs, or 2.5%.")),
      "Below 0,05, in 1 of 10 000 runs, or 2,5%.",
    );
    assert.equal(inWords("Such as 0.1, 0.6, or {n}.", { n: 0.5 }), "Such as 0,1; 0,6, or 0,5.");
    assert.equal(
      inWords("<code>0.5</code>, 0.5*x, Heat=150,180, 4,4,3, v1.2"),
      "0.5, 0.5*x, Heat=150,180, 4,4,3, v1.2",
    );
    assert.equal(inWords("{df, plural, one {One} other {{df} df}}", { df: 12.5 }), "12,5 df");
  });
});

test("the number of a book's table keeps its point, in a translation too", () => {
  const english = "Table 4.5 prints 3.95.";
  within(localeOf("es", { [english]: "La tabla 4.5 da 3.95." }), () =>
    assert.equal(inWords(english), "La tabla 4.5 da 3,95."),
  );
});

test("levels that are joined in one label take the mark, and prose does not", () => {
  const labels = [
    "0.2 − 0.4",
    "early, 0.5",
    "0, 0.2, 1",
    "dose = 0.5, block = 2",
    "dose [0.2]",
    "See table 4.3, twice",
  ];
  assert.deepEqual(
    withCommas(() => labels.map(plainText)),
    ["0,2 − 0,4", "early, 0,5", "0; 0,2; 1", "dose = 0,5, block = 2", "dose [0,2]", "See table 4.3, twice"],
  );
});

test("figures, ticks, formulas and levels that are numbers take the mark, and other names do not", () => {
  withCommas(() => {
    assert.equal(spaced(plainText([figure(-1.5e-12, { digits: 2 }), " ", pValue(0.00001)])), "-1,5e-12 P < 0,0001");
    assert.equal(tickNumber(-0.25), "−0,25");
    assert.equal(plainFormula(["0.5", "×", figure(1.25, "exact")]), "0,5 × 1,25");
    assert.equal(inWords("At {level}.", { level: "0.2" }), "At 0,2.");
    const names = [name("0.2"), name("pH 6.5"), "trial 1.2.csv", code("0.5")];
    assert.deepEqual(names.map(plainText), ["0,2", "pH 6.5", "trial 1.2.csv", "0.5"]);
  });
});

test("semicolons part a list that has decimal commas, and no other", () => {
  const levels = ["0", "0.2", "0.4"];
  assert.equal(plainText(listed(levels)), "0, 0.2 and 0.4");
  withCommas(() => {
    assert.equal(plainText(say("At {levels}.", { levels: listed(levels) })), "At 0; 0,2 and 0,4.");
    assert.equal(plainText(commaList(levels)), "0; 0,2; 0,4");
    assert.equal(plainText(commaList(["1", "2"])), "1, 2");
  });
});

test("a field shows the user's mark and stores points, and takes a point too", () => {
  const pairs = [
    ["-1.25", "-1,25"],
    ["1.250", "1,250"],
    ["150, 180", "150, 180"],
    ["0; 0.5; 1", "0; 0,5; 1"],
    ["x1 + 2.5*x2 <= 10.5; x1 >= 0.1", "x1 + 2,5*x2 <= 10,5; x1 >= 0,1"],
    ["0.2, 0.4 vs 0", "0,2, 0,4 vs 0"],
    ["4,4,3", "4,4,3"],
  ];
  for (const [stored = "", shown = ""] of pairs) {
    assert.deepEqual(
      withCommas(() => [shownNumbers(stored), storedNumbers(shown), storedNumbers(stored)]),
      [shown, stored, stored],
    );
    assert.deepEqual([shownNumbers(stored), storedNumbers(shown)], [stored, shown]);
  }
  withCommas(() => {
    assert.equal(shownNumbers("0.1,0.6"), "0,1; 0,6");
    assert.equal(shownNumbers("0.5, 0.5, -1", true), "0,5, 0,5, -1");
    assert.deepEqual(["12,5", "12.5", "a,5", "1,2,3"].map(storedCell), ["12.5", "12.5", "a,5", "1,2,3"]);
    // The point may part thousands, so that number is left for the engine to weigh against its column.
    assert.deepEqual(["1,250", "1.250", "0.250"].map(storedCell), ["1.250", "1,250", "0.250"]);
    assert.deepEqual(["1.250", "1,250"].map(shownCell), ["1,250", "1.250"]);
  });
});
