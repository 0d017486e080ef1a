// A conclusion that rests on a doubted value says so first, and keeps to itself what dropping the run would win.
import assert from "node:assert/strict";
import { test } from "node:test";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { chapterSections } from "../../../../web/report/chapter.ts";
import { sectionsOnPaper } from "../../../../web/report/paper.ts";
import { conclusionTopic } from "../../../../web/report/topics/overview/conclusion.ts";
import { contextFor, edited, exampleProject, runsheet, textOf } from "../../support.ts";
import { claimsOf, crossed, modelled, noise } from "../claims/support.ts";

const DOUBT = /Conclusion\W+Warning: The checks doubt row 5\. Settle that from your records first/;
const flat = (text: string) => text.replace(/\s+/g, " ");

/** Row 5 is ten times too large. */
const slipped = (step: number) =>
  crossed({ feed: ["a", "b", "c"] }, 6, ([feed = 0], run) => (4 + step * feed + noise(run) / 5) * (run === 4 ? 10 : 1));

test("a slip that hides an effect leads the conclusion in the command, on paper and in the chapter", async () => {
  const project = await modelled(slipped(1), { treatments: "feed" });
  const context = await contextFor(project);
  const { out } = runsheet(["analyze", "-", "--response", "y", "--treatments", "feed"], slipped(1));
  assert.match(flat(out), DOUBT);
  assert.match(flat(out), /feed made no clear difference/);
  assert.match(flat(sectionsAsText(sectionsOnPaper(await conclusionTopic.build(context)))), DOUBT);
  assert.match(flat(sectionsAsText(await chapterSections(context))), /The checks doubt row 5\..*no clear difference/);
  assert.doesNotMatch(await textOf(await edited(project, { type: "exclude", rows: [4] }), "conclusion"), /doubt/);
});

test("the conclusion's doubt is the same whether or not the run hides an effect", async () => {
  const [hiding, idle] = await Promise.all([1, 0].map((step) => modelled(slipped(step), { treatments: "feed" })));
  const isClearWithout = async (project) =>
    (await claimsOf(await edited(project, { type: "exclude", rows: [4] }))).told[0].p < 0.05;
  assert.deepEqual([await isClearWithout(hiding), await isClearWithout(idle)], [true, false]);
  const wordsOf = async (project) => flat(await textOf(project, "conclusion")).replace(/P = [\d.]+/, "");
  assert.match(await wordsOf(idle), DOUBT);
  assert.equal(await wordsOf(hiding), await wordsOf(idle));
});

test("both rows of an interchanged pair are named", async () => {
  const feedOf = (run: number) => [2, 1, 0][run] ?? run % 3;
  const csv = crossed({ feed: ["a", "b", "c"] }, 8, (_, run) => 10 + 5 * feedOf(run) + noise(run) / 5);
  const words = flat(await textOf(await modelled(csv, { treatments: "feed" }), "conclusion"));
  assert.match(words, /The checks doubt rows 1 and 3\./);
});

test("neither a hint about a value nor a warning about the scale enters the conclusion", async () => {
  for (const id of ["daniel-barley-6x5x2", "daniel-drill-2x2x2x2"])
    assert.doesNotMatch(flat(await textOf(await exampleProject(id), "conclusion")), /checks doubt/, id);
});

test("the page for a manager, which can be a whole report, has the doubt too", async () => {
  const y = ([heat = 0, time = 0]: number[], run: number) => (4 + heat + time + noise(run) / 5) * (run === 4 ? 10 : 1);
  const project = await modelled(crossed({ heat: [150, 180], time: [2, 4] }, 4, y), { treatments: "heat*time" });
  assert.match(flat(await textOf(project, "brief")), /The checks doubt row 5\..*What matters/);
});
