// Every topic of every example and of every kind of plan, charts included, in the pseudo-language.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parseHTML } from "linkedom";
import { gallery } from "../../../web/examples/gallery.ts";
import { pictureOf } from "../../../web/export/picture.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { setLocale } from "../../../web/language/locale.ts";
import { withOwnNames } from "../../../web/project/own-names.ts";
import { emptyProject } from "../../../web/project/project.ts";
import { planContext } from "../../../web/report/planning.ts";
import type { Block, ChartBlock } from "../../../web/report/section.ts";
import { builtSections } from "../../../web/report/standing.ts";
import { applicable, type Context, type Topic } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { planTopics } from "../../../web/report/topics/plan/list.ts";
import { contextFor, engine, exampleFile, exampleProject } from "../support.ts";
import { localeOf } from "./locales.ts";
import { bypassing, IN_DATA, PSEUDO, pseudo, pseudoMessages } from "./pseudo.ts";

setLocale(localeOf(PSEUDO, pseudoMessages));

const { document } = parseHTML("<html></html>");

const chartsIn = (block: Block): ChartBlock[] =>
  block.kind === "chart" ? [block] : "blocks" in block ? (block.blocks ?? []).flatMap(chartsIn) : [];

const wordsOf = (chart: ChartBlock) => pictureOf(chart, document).svg.replace(/<[^>]*>|&#?\w+;/g, "\n");

async function bypassingIn<Given extends Context>(topics: readonly Topic<Given>[], context: Given, usersText: string) {
  const found: string[] = [];
  for (const topic of await applicable(topics, context)) {
    const sections = await builtSections(topic, context);
    const charts = sections.flatMap(({ blocks }) => blocks.flatMap(chartsIn));
    const text = [sectionsAsText(sections), ...charts.map(wordsOf)].join("\n");
    found.push(...[...new Set(bypassing(text, `${IN_DATA} ${usersText}`))].map((word) => `${topic.id}: ${word}`));
  }
  return found;
}

test("the pseudo-language keeps a template's arguments, and is about 40% longer", () => {
  assert.equal(
    pseudo("{n, plural, one {# <b>run</b>} other {{n} df}}"),
    "{n, plural, one {# <b>rúúñ</b>} other {{n} ðf}}",
  );
  const length = (texts: string[]) => texts.join("").replace(/\{\w+[,}]/g, "").length;
  const growth = length(Object.values(pseudoMessages)) / length(Object.keys(pseudoMessages));
  assert.ok(growth > 1.35 && growth < 1.5, String(growth));
});

test("the search finds plain words and decimal points, and passes over the user's words and symbols", () => {
  assert.deepEqual(bypassing("Rúúñ of yield, SS 0.5 0,5 NK acd abAB IV", "yield N K"), ["of", "SS", "0.5"]);
});

test("no word or decimal point in the analysis of an example bypasses the catalogue", async () => {
  const found: string[] = [];
  for (const { id, settings = {} } of gallery) {
    const changes = Object.entries(settings).map(([key, value]) => ({ type: "setting", key, value }) as const);
    const context = await contextFor(await exampleProject(id, ...changes));
    const own = await bypassingIn(analysisTopics, context, readFileSync(exampleFile(id), "utf8"));
    found.push(...own.map((fault) => `${id}, ${fault}`));
  }
  assert.deepEqual(found, []);
});

test("no word or decimal point in the description of a plan bypasses the catalogue", async () => {
  const found: string[] = [];
  for (const { kind } of await engine.call("families", {})) {
    const draft = { kind, options: {}, factors: {}, seed: 1 };
    const plan = await withOwnNames(engine, await engine.call("plan", draft), draft);
    const context = await planContext(engine, { ...emptyProject, draft }, plan);
    const own = await bypassingIn(planTopics, context, [plan.model.treatments, ...plan.model.covariates].join());
    found.push(...own.map((fault) => `${kind}, ${fault}`));
  }
  assert.deepEqual(found, []);
});
