// The tables of all responses, and the chapter that is made from them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { plainText } from "../../../../web/language/plain.ts";
import { chapterSections } from "../../../../web/report/chapter.ts";
import { contextFor, edited, jsonOf, pasted, textOf } from "../../support.ts";
import { modelled, noise, tablesOf } from "../claims/support.ts";

/** Three varieties at four doses in three blocks, with a column for each of `traits`. Each cell's errors add to 0. */
function trial(traits) {
  const rows = Array.from({ length: 36 }, (_, run) => {
    const [block, variety, dose] = [Math.floor(run / 12), Math.floor(run / 4) % 3, run % 4];
    const errorOf = (k) => (block - 1) * noise((run % 12) + 40 * k);
    const values = Object.values(traits).map((of, k) => (20 + block + of(variety, dose) + errorOf(k)).toFixed(2));
    return [block + 1, "ABC"[variety], 50 * dose, ...values].join();
  });
  return [["block", "variety", "dose", ...Object.keys(traits)].join(), ...rows].join("\n");
}

const CSV = trial({ height: (variety, dose) => 3 * variety + 2 * dose, yield: (variety, dose) => 3 * variety * dose });
const numberedIn = (section, kind) => section.blocks.filter((block) => block.kind === kind);
const chapterOf = async (project) => chapterSections(await contextFor(project));

test("a trait gets main effects or slices as its interaction dictates, and doses get their trend", async () => {
  const sections = await chapterOf(await pasted(CSV));
  const [height, grain] = ["height", "yield"].map((name) => sections.find(({ title }) => title === name));
  const captions = (section) => numberedIn(section, "table").map(({ caption }) => plainText(caption));
  assert.deepEqual(captions(height), ["Mean height by variety", "Mean height by dose"]);
  assert.deepEqual(captions(grain), [
    "Mean yield by variety × dose",
    "Each factor of variety × dose within the levels of the other, for yield",
  ]);
  // The true slopes are 2 and 6 for each 50 of the dose.
  assert.match(sectionsAsText([height]), /y = [\d.]+ \+ 0\.040*x/);
  assert.match(sectionsAsText([grain]).replaceAll("\n", " "), /At variety C, .* y = [\d.]+ \+ 0\.120*x/);
  for (const kind of ["table", "chart"]) {
    const numbers = sections.flatMap((section) => numberedIn(section, kind)).map(({ number }) => number);
    assert.deepEqual(
      numbers,
      numbers.map((_, i) => i + 1),
    );
  }
});

test("Methods says once what all traits share, and says of one what is its own", async () => {
  const project = await edited(
    await pasted(CSV),
    { type: "compute", name: "ratio", formula: "yield / height" },
    { type: "exclude", rows: [4], responses: ["height"] },
  );
  const [common, ...own] = (await chapterOf(project))[0].blocks.map(({ text }) => plainText(text));
  assert.match(common, /responses were height, yield and ratio.*ratio were computed as yield \/ height/);
  assert.match(
    own.find((text) => text.startsWith("For height.")),
    /1 run \(row 5\) was excluded/,
  );
});

test("the chapter covers the traits that were chosen, through a rename", async () => {
  const project = await edited(
    await pasted(CSV),
    { type: "setting", key: "chapter-traits", value: ["height"] },
    { type: "rename_column", from: "height", to: "stature" },
  );
  const titles = (await chapterOf(project)).map(({ title }) => plainText(title));
  assert.deepEqual(titles.slice(0, 2), ["Methods", "stature"]);
  assert.ok(!titles.includes("yield"));
});

test("SEm and CD are those of the textbook, and NS stands for a CD with no significant F", async () => {
  const csv = "trt,y,z\na,1,5\na,2,1\na,6,3\nb,7,2\nb,9,4\nb,11,4\nc,12,1\nc,14,5\nc,19,2";
  const project = await edited(await modelled(csv, { treatments: "trt" }, { "means-style": "cd" }), {
    type: "role",
    column: "z",
    role: "response",
  });
  // The error of y is 8 on 6 df: √(8/3) = 1.63, and 2.447 × √(16/3) = 5.65.
  const said = await textOf(project, "responses");
  assert.match(said, /SEm ± +1\.6\b/);
  assert.match(said, /CD \(5%\) +5\.7 +NS/);
});

test("three hundred traits go into one table of mean squares", async () => {
  const traits = Object.fromEntries(Array.from({ length: 300 }, (_, k) => [`peak ${k + 1} area`, (v) => (k % 3) * v]));
  const project = await pasted(trial(traits));
  const { responses, trait_correlations } = await jsonOf(project, "responses");
  assert.equal(new Set(responses.map(({ response }) => response)).size, 300);
  assert.equal(trait_correlations.length, (300 * 299) / 2);
  assert.match(JSON.stringify((await tablesOf(project, "responses"))[0]), /peak 300 area/);
});

test("a procedure that the design rules out gives way to Tukey's, and says why", async () => {
  const project = await edited(await pasted(CSV), { type: "setting", key: "compare", value: "games-howell" });
  assert.equal((await jsonOf(project, "comparisons")).comparisons.procedure, "tukey");
  assert.match((await textOf(project, "comparisons")).replace(/\s+/g, " "), /It would ignore the blocks/);
});

test("a chapter sets its P values against the table's only where it has that table", async () => {
  const lost = CSV.split("\n")
    .filter((_, row) => row !== 3 && row !== 15)
    .join("\n");
  const weak = lost
    .replace(/^(\d,.*)$/gm, (line, _, at) => `${line},${(9 + noise(at)).toFixed(2)}`)
    .replace("yield", "yield,tillers");
  const project = await edited(await pasted(weak), { type: "response", name: "tillers" });
  const alone = await edited(project, { type: "setting", key: "chapter-traits", value: ["tillers"] });
  const wordsOf = async (each) => sectionsAsText(await chapterOf(each)).replace(/\s+/g, " ");
  assert.match(await wordsOf(alone), /differ from the table's.*Analysis of variance of tillers/);
  assert.doesNotMatch(await wordsOf(project), /differ from the table's/);
});

test("a table of all responses that holds only F ratios is not called mean squares", async () => {
  const captionOf = async (project) => plainText(numberedIn((await chapterOf(project))[1], "table")[0].caption);
  const project = await pasted(CSV);
  assert.equal(await captionOf(project), "Mean squares");
  assert.equal(await captionOf(await edited(project, { type: "setting", key: "method", value: "reml" })), "F ratios");
});
