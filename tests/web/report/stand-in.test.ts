// The whole report, from a fit that has no strata and limits of its own: tests/cpp/support/stand_in_fit.hpp.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { svgOf } from "../../../web/cli/pictures.ts";
import type { Engine } from "../../../web/engine/engine.ts";
import { localEngine } from "../../../web/engine/local.ts";
import { queued } from "../../../web/engine/queue.ts";
import { gallery } from "../../../web/examples/gallery.ts";
import { reportAsHtml } from "../../../web/export/html.ts";
import { rScript } from "../../../web/export/r-script.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { resolve } from "../../../web/project/resolve.ts";
import { analysisContext } from "../../../web/report/analysis.ts";
import { applicable } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { exampleProject, pathOf } from "../support.ts";

const standIn = queued(await localEngine(readFileSync(pathOf("build/wasm/stand_in_engine.wasm"))));

/** Topics pass over some refusals, so the calls that asked for what the fit lacks are noted as they fail. */
async function reportOf(id: string) {
  const overreaching: string[] = [];
  const engine: Engine = {
    call: (name, request, table) =>
      standIn.call(name, request, table).catch((fault) => {
        if (/from a fit by|no fault in your data/.test(fault.message)) overreaching.push(name);
        throw fault;
      }),
  };
  const project = await exampleProject(id);
  const context = await analysisContext(engine, project, await resolve(engine, project));
  const topics = await applicable(analysisTopics, context);
  const sections = [];
  for (const topic of topics) {
    sections.push(...(await topic.build(context)));
    await topic.json?.(context);
  }
  return { context, topics, sections, overreaching };
}

test("every example's report is built, with no topic that needs more of the fit", async () => {
  const shown = new Set<string>();
  for (const { id } of gallery) {
    const { topics, sections, overreaching } = await reportOf(id);
    assert.deepEqual(overreaching, [], id);
    assert.deepEqual(
      topics.flatMap(({ needs }) => needs),
      [],
      id,
    );
    assert.doesNotMatch(sectionsAsText(sections), /undefined|NaN|REML|[Ss]um of squares/, id);
    for (const topic of topics) shown.add(topic.id);
  }
  for (const id of [
    "conclusion",
    "anova",
    "means",
    "comparisons",
    "contrasts",
    "effects",
    "residuals",
    "profiler",
    "methods",
  ])
    assert.ok(shown.has(id), id);
});

test("the tests, the limits and the words are the fit's own", async () => {
  const { context, sections } = await reportOf("yates-oats-split-plot");
  const text = sectionsAsText(sections).replace(/\s+/g, " ");
  assert.match(text, /Tests by the stand-in/);
  assert.match(text, /was fitted by the stand-in/);
  // Yates (1937), table 75: with a variance of 1, F is the mean square for varieties.
  assert.match(text, /variety 2 ∞ 893\.18/);
  const [mean] = (await context.call("means", { ...context.fit, term: "variety", unit_factor: 10 })).means;
  const se = 10 / Math.sqrt(24);
  assert.ok(Math.abs((mean?.mean ?? 0) - (mean?.lower ?? 0) - se) < 1e-9);
  assert.ok(Math.abs((mean?.upper ?? 0) - (mean?.mean ?? 0) - 3 * se) < 1e-9);
  assert.match(text, /These data allow no checks/);
  assert.match(reportAsHtml({ title: "Oats", notes: "", sections }, svgOf), /<svg/);
  await assert.rejects(rScript(context), /does not cover a fit by the stand-in/);
  await assert.rejects(context.call("working", context.fit), /cannot be worked out from a fit by the stand-in/);
});
