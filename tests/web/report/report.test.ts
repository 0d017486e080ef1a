import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { examples } from "../../../web/examples/catalogue.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { plainFigure } from "../../../web/language/numbers.ts";
import { plainFormula } from "../../../web/language/plain.ts";
import { figure, termLabel } from "../../../web/language/say.ts";
import type { Precision } from "../../../web/language/text.ts";
import type { Change } from "../../../web/project/changes.ts";
import { modelOptions } from "../../../web/project/model-options.ts";
import { analysisOptions } from "../../../web/report/analysis.ts";
import { precisionFor } from "../../../web/report/compose.ts";
import type { Section } from "../../../web/report/section.ts";
import { applicable } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { planTopics } from "../../../web/report/topics/plan/list.ts";
import { contextFor, exampleProject, pathOf } from "../support.ts";

async function topicText(id: string, example: string, ...changes: Change[]) {
  const context = await contextFor(await exampleProject(example, ...changes));
  const sections = await analysisTopics.find((topic) => topic.id === id)?.build(context);
  return sectionsAsText(sections ?? []).replace(/\s+/g, " ");
}

test("figures show the digits that they are given, and never a negative zero", () => {
  const cases: [number | null, Precision, string][] = [
    [79.389, precisionFor([4.02]), "79.4"],
    [1234.5678, precisionFor([250]), "1235"],
    [0.012345, precisionFor([0.00041]), "0.01235"],
    [3.21e-11, precisionFor([4e-12]), "3.21e-11"],
    [51.3 / 4, { decimals: 2 }, "12.83"],
    [-1.005, { digits: 3 }, "-1.01"],
    [12.824999, { decimals: 2 }, "12.82"],
    [-0.004, { decimals: 2 }, "0.00"],
    [0.00005, "p", "<\u00a00.0001"],
    [30.23, "df", "30.2"],
    [Infinity, "df", "∞"],
    [0.95, "percent", "95%"],
    [null, "exact", ""],
  ];
  assert.deepEqual(
    cases.map(([value, precision]) => plainFigure(figure(value, precision))),
    cases.map(([, , shown]) => shown),
  );
});

test("terms and formulas read as they are written by hand", () => {
  assert.equal(termLabel({ id: "A:I(dose^2)", factors: ["A", "dose"], powers: [1, 2], negative: false }), "A × dose²");
  const square = { kind: "script", base: ["(", "a", "+", "b", ")"], sup: "2" } as const;
  assert.equal(plainFormula({ kind: "fraction", over: square, under: ["n", "-", "1"] }), "((a + b)^2)/(n - 1)");
});

test("incomplete blocks get the textbook's table and adjusted means", async () => {
  // Montgomery, tables 4.24 and 4.26.
  assert.match(
    await topicText("anova", "montgomery-catalyst-bibd"),
    /batch, unadjusted 3 55\.0+ .* catalyst 3 22\.750+ 7\.583\d* 11\.67 0\.0107 .*Residual 5 3\.250/,
  );
  assert.match(
    await topicText("means", "montgomery-catalyst-bibd"),
    /Plain average Adjusted mean.* 1 3 72\.67 71\.3[78] 0\.49/,
  );
});

test("a stratum whose treatment information no single term claims is not shown as plain blocks", async () => {
  // Without one sub-plot, one of the 5 df between blocks carries a mixture of treatment effects.
  const changes: Change[] = [
    { type: "exclude", rows: [2] },
    { type: "setting", key: "method", value: "anova" },
  ];
  assert.match(
    await topicText("anova", "yates-oats-split-plot", ...changes),
    /Stratum: block Shared by several terms 1 Residual 4 /,
  );
});

test("the conclusion follows the tests, at the user's level", async () => {
  // Yates's potatoes: potash and dung interact. The catalysts have P = 0.0107.
  const told = async (id: string, ...changes: Change[]) =>
    (await contextFor(await exampleProject(id, ...changes))).claims.told.map(({ term, support }) => [term.id, support]);
  assert.deepEqual(await told("yates-potatoes-factorial-rcbd"), [
    ["K:D", "clear"],
    ["N", "clear"],
  ]);
  assert.deepEqual(await told("montgomery-catalyst-bibd"), [["catalyst", "clear"]]);
  assert.deepEqual(await told("montgomery-catalyst-bibd", { type: "setting", key: "confidence", value: 99 }), [
    ["catalyst", "unclear"],
  ]);
  assert.match(
    await topicText("conclusion", "montgomery-vascular-graft-rcbd-missing"),
    /1 run has no result.*other 23/,
  );
});

test("the gallery lists every data set", () => {
  assert.deepEqual(
    examples.map(({ id }) => `${id}.csv`).sort(),
    readdirSync(pathOf("web/examples/data"))
      .filter((file) => file.endsWith(".csv"))
      .sort(),
  );
});

test("every topic of every example is plain data with no hole in its text", async () => {
  for (const { id } of examples) {
    const context = await contextFor(await exampleProject(id, { type: "setting", key: "draws", value: 19 }));
    const sections: Section[] = [];
    for (const topic of await applicable(analysisTopics, context)) sections.push(...(await topic.build(context)));
    assert.equal(new Set(sections.map((section) => section.id)).size, sections.length, id);
    assert.doesNotMatch(sectionsAsText(structuredClone(sections)), /NaN|undefined|Infinity|\[object/, id);
  }
});

test("no two topics share an id, and no two options a key", () => {
  const lists = [
    [analysisTopics, [...analysisOptions, ...modelOptions]],
    [planTopics, []],
  ] as const;
  for (const [topics, others] of lists) {
    const keys = [...new Set([...others, ...topics.flatMap(({ options = [] }) => options)])].map(({ key }) => key);
    for (const names of [topics.map(({ id }) => id), keys]) assert.deepEqual(names, [...new Set(names)]);
  }
});
