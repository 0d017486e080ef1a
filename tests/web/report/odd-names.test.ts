// A column is one column everywhere, whatever is in its name.
import assert from "node:assert/strict";
import { test } from "node:test";
import { rScript } from "../../../web/export/r-script.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { applyChange, type Change } from "../../../web/project/changes.ts";
import type { Project } from "../../../web/project/project.ts";
import { applicable } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { contextFor, engine, exampleProject, renamed, runsheet } from "../support.ts";

/** The first three could be taken for each other's interaction. */
const ODD = ["Water:cement", "Water", "cement", "a`b", "I(cement^2)", "-x\\", "`", "a + b"];

/** Every topic's figures. The working is left out, since it lays out its tables by the lengths of the names. */
async function figuresOf(project: Project) {
  const context = await contextFor(project);
  const figures: Record<string, unknown[]> = {};
  for (const topic of await applicable(analysisTopics, context)) {
    const found: unknown[] = [];
    JSON.stringify(await topic.build(context), (_, value) => {
      if (value?.kind === "figure") found.push(value.value);
      return value;
    });
    figures[topic.id] = topic.id === "working" ? [] : found;
  }
  return figures;
}

const FEW_DRAWS: Change = { type: "setting", key: "draws", value: 19 };

for (const id of [
  "yates-oats-split-plot",
  "daniel-drill-2x2x2x2",
  "daniel-cement-2x2x2-centre",
  "montgomery-catalyst-bibd",
  "natrella-flame-half-fraction",
]) {
  test(`odd names change no figure of ${id}`, async () => {
    const plain = await exampleProject(id, FEW_DRAWS);
    const { treated, grouped } = await contextFor(plain);
    const expected = await figuresOf(plain);
    for (const first of [0, 3]) {
      let odd = plain;
      for (const [i, column] of [...new Set([...treated, ...grouped])].entries())
        odd = await renamed(odd, column, ODD[(first + i) % ODD.length] ?? "");
      assert.deepEqual(await figuresOf(odd), expected);
    }
  });
}

test("a column with a colon is named whole, in the report, the settings and the R script", async () => {
  const oats = await renamed(await exampleProject("yates-oats-split-plot"), "nitrogen", "Water:cement");
  const context = await contextFor(applyChange(oats, { type: "setting", key: "term", value: "Water:cement:variety" }));
  const sections = [];
  for (const topic of await applicable(analysisTopics, context)) sections.push(...(await topic.build(context)));
  const text = sectionsAsText(sections);
  assert.match(text, /^variety × Water:cement +6 /m);
  assert.match(text, /^Means for Water:cement × variety$/m);
  assert.doesNotMatch(text, /Water × cement/);
  assert.match(await rScript(context), /analysed ~ variety \+ column\d \+ variety:column\d \+ Error/);
});

test("a pooled term follows its column's new name", async () => {
  const pooled = await exampleProject("yates-oats-split-plot", {
    type: "model",
    model: { pooled: ["variety:nitrogen"] },
  });
  const project = await renamed(await renamed(pooled, "nitrogen", "variety:a`b"), "variety", "kind");
  const { overview } = await contextFor(project);
  assert.deepEqual(
    overview.terms.map(({ name }) => name.factors),
    [["kind"], ["variety:a`b"]],
  );
});

test("the JSON tells a column from the interaction that it looks like", () => {
  const rows = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => `${i & 1},${(i >> 1) & 1},${i >> 2},${(i * i) % 7}`);
  const terms = (treatments: string) =>
    JSON.parse(
      runsheet(
        ["analyze", "-", "--response", "y", "--treatments", treatments, "--json"],
        `a,b,a:b,y\n${rows.join("\n")}`,
      ).out,
    ).anova.map(({ term }: { term: string }) => term);
  assert.deepEqual(terms("a*b+`a:b`"), ["a", "b", "`a:b`", "a:b", "residual"]);
  assert.deepEqual(terms("b+`a:b`"), ["b", "a:b", "residual"]);
});

test("a plan takes a factor with a backtick in its name", async () => {
  const levels = ["Water:cement", "a`b"].map((name) => ({ name, levels: ["1", "2"] }));
  const plan = await engine.call("plan", { kind: "factorial", factors: { levels }, seed: 1 });
  const { terms } = await engine.call("anova", { model: plan.model }, plan.runs);
  assert.deepEqual(
    terms.map(({ name }) => name.factors),
    [["Water:cement"], ["a`b"], ["Water:cement", "a`b"]],
  );
});
