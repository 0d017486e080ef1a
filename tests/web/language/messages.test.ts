import assert from "node:assert/strict";
import { test } from "node:test";
import { plainFigure } from "../../../web/language/numbers.ts";
import { inlinesOf, plainText } from "../../../web/language/plain.ts";
import { eitherOf, figure, listed, name, pValue, say, sentences } from "../../../web/language/say.ts";

test("a template chooses its plural, groups a count, and leaves a row's number alone", () => {
  const lost = (count: number) =>
    say("{count, plural, one {# run is} other {# runs are}} missing from row {row}.", { count, row: 12345 });
  assert.equal(plainText(lost(1)), "1 run is missing from row 12345.");
  assert.equal(plainText(lost(1200)), "1,200 runs are missing from row 12345.");
});

test("figures, names and explained words keep their kind inside a sentence", () => {
  const sed = figure(1.234, { decimals: 1 }, "sed");
  assert.deepEqual(inlinesOf(say("<sed>SE</sed> of {factor}: {sed}", { factor: name("dose"), sed })), [
    { kind: "term", text: "SE", explain: "sed" },
    " of ",
    { kind: "name", text: "dose" },
    ": ",
    sed,
  ]);
});

test("the user's text is never read as a template", () => {
  for (const column of ["{column}", "<b>x</b>", "it's '#'", "{"]) {
    assert.equal(plainText(say("No {column}.", { column })), `No ${column}.`);
  }
});

test("a line break in the source is one space of the key", () => {
  const wrapped = say(`One
    sentence.`);
  assert.equal(wrapped.key, "One sentence.");
});

test("lists are joined by the language, and leave out what is empty", () => {
  assert.equal(plainText(listed(["a", "", "b", "c"])), "a, b and c");
  assert.equal(plainText(eitherOf(["a", "b", "c", "d"], 3)), "a, b or 2 more");
  assert.equal(sentences("", ""), "");
});

test("a P value in a sentence is short, and never crosses a usual level by rounding", () => {
  const shown = [0.27, 0.0219, 0.0496, 0.04996, 0.0504, 0.00032, 0.00001].map((p) =>
    plainText(pValue(p)).replaceAll("\u00a0", " "),
  );
  assert.deepEqual(shown, [
    "P = 0.27",
    "P = 0.022",
    "P = 0.0496",
    "P = 0.04996",
    "P = 0.050",
    "P = 0.0003",
    "P < 0.0001",
  ]);
});

test("a number of at most so many digits drops its zeros, but none before the point", () => {
  const shown = [2, 2.5, 1200, 0.10203, 100.04, 1.5e-9].map((value) => plainFigure({ value, precision: { most: 3 } }));
  assert.deepEqual(shown, ["2", "2.5", "1200", "0.102", "100", "1.5e-9"]);
});
