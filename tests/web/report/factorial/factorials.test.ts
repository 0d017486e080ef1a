import assert from "node:assert/strict";
import { test } from "node:test";
import { sectionsAsText } from "../../../../web/export/text.ts";
import { applyChange, type Change } from "../../../../web/project/changes.ts";
import { emptyProject, type Project, projectOf } from "../../../../web/project/project.ts";
import { planContext } from "../../../../web/report/planning.ts";
import { applicable, type Context, type Topic } from "../../../../web/report/topic.ts";
import { nextStageTopic } from "../../../../web/report/topics/factorial/next-stage.ts";
import { analysisTopics } from "../../../../web/report/topics/list.ts";
import { planTopics } from "../../../../web/report/topics/plan/list.ts";
import { contextFor, engine, runsheet } from "../../support.ts";

const TOPICS = [
  "conclusion",
  "anova",
  "effects",
  "screening",
  "effect-charts",
  "curvature",
  "corners",
  "aliases",
  "correlations",
  "next-stage",
  "components",
  "trend",
];

async function reportOf<Given extends Context>(topics: readonly Topic<Given>[], context: Given): Promise<string> {
  const sections = [];
  for (const topic of await applicable(
    topics.filter(({ id }) => TOPICS.includes(id)),
    context,
  ))
    sections.push(...(await topic.build(context)));
  const report = sectionsAsText(sections).replace(/\s+/g, " ");
  assert.doesNotMatch(report, /NaN|undefined|null|\[object/);
  return report;
}

/** Fills in a response that rises by 20 from the first factor's lowest level to its highest. */
function measured(project: Project): Project {
  const [factor] = project.stages[0]?.plan.factors ?? [];
  const { columns } = project.sheet;
  const levels = factor?.levels ?? [];
  const cells = (columns.find(({ name }) => name === factor?.name)?.cells ?? []).map((cell, run) => {
    const share = levels.includes(cell) ? levels.indexOf(cell) / (levels.length - 1) : 0.5;
    return [(20 * share + 0.1 * Math.sin(run * run + 1)).toFixed(3)];
  });
  return applyChange(project, { type: "cells", row: 0, column: columns.findIndex(({ name }) => name === "y"), cells });
}

async function planned(kind: string, options: Record<string, string>): Promise<Project> {
  const plan = await engine.call("plan", { kind, options });
  await reportOf(planTopics, await planContext(engine, emptyProject, plan));
  return measured(applyChange(emptyProject, { type: "use_plan", plan, draft: null, responses: ["y"] }));
}

const analysed = async (project: Project) => reportOf(analysisTopics, await contextFor(project));

/** The whole report can be made, and it claims the rise that was put in. */
async function expectRise(project: Project): Promise<void> {
  await analysed(project);
  const { told } = (await contextFor(project)).claims;
  const sizes = told
    .flatMap(({ views, averages }) => [...views, ...averages.map(({ view }) => view)])
    .filter(({ factor }) => factor === project.stages[0]?.plan.factors[0]?.name)
    .flatMap(({ slices }) => slices.flatMap(({ gaps }) => gaps.map(({ size, clear }) => (clear ? size : 0))));
  assert.ok(sizes.length > 0 && sizes.every((size) => Math.abs((size ?? 0) - 20) < 0.3), String(sizes));
}

/** The best stage of each kind. */
async function offersAfter(project: Project): Promise<Change[]> {
  const context = await contextFor(project);
  const sections = (await nextStageTopic.applies?.(context)) ? await nextStageTopic.build(context) : [];
  const firsts = (sections[0]?.blocks ?? []).flatMap((block) =>
    block.kind === "actions" ? block.actions.slice(0, 1) : [],
  );
  return firsts.flatMap((action) => ("change" in action ? [action.change] : []));
}

const PLANS: [string, Record<string, string>][] = [
  ["factorial", { levels: "2,2" }],
  ["factorial", { levels: "2,2,2,2", "block-size": "8", centre: "2" }],
  ["factorial", { levels: "3,3,2", reps: "2", "block-size": "6" }],
  [
    "fraction",
    { factors: "Oven heat=150,180; Flour=wheat,rye; Time (min)=20,30; Salt; Yeast", runs: "8", centre: "1" },
  ],
  ["fraction", { factors: "31", runs: "32" }],
  ["fraction", { factors: "4", levels: "3", runs: "27" }],
  ["fraction", { factors: "6", estimate: "AB, CD", "block-size": "8" }],
  ["split-plot-fraction", { whole: "3", sub: "4", runs: "32" }],
  ["plackett-burman", {}],
  ["plackett-burman", { factors: "7", runs: "12" }],
  ["definitive", { factors: "A; B; C; D; E=x,y" }],
  ["array", {}],
  ["trend-robust", {}],
  ["quasi-latin", {}],
  ["interlaced", {}],
  ["small-blocks", {}],
];

for (const [kind, options] of PLANS) {
  test(`${kind} ${Object.values(options).join(" ")} is analysed, and every stage that it offers can be added`, async () => {
    const project = await planned(kind, options);
    await expectRise(project);
    for (const change of await offersAfter(project)) {
      const staged = applyChange(project, change);
      await analysed(staged);
      await expectRise(measured(staged));
    }
  });
}

test("a fold-over pasted with its first stage has a block for the stage", async () => {
  const project = await planned("fraction", { factors: "7", runs: "8" });
  const [foldOver] = await offersAfter(project);
  assert.ok(foldOver);
  const { sheet } = measured(applyChange(project, foldOver));
  const { model } = await contextFor(projectOf(sheet, { response: "y" }));
  assert.equal(model.blocks, "stage");
});

test("worded levels keep the signs of the generators, whatever the order of the runs", async () => {
  for (let seed = 1; seed <= 6; seed++) {
    const plan = await engine.call("plan", {
      kind: "fraction",
      options: { factors: "A=wheat,rye; B; C", generators: "C=-AB" },
      seed,
    });
    assert.match(await reportOf(planTopics, await planContext(engine, emptyProject, plan)), /I = −ABC/);
  }
});

test("the conclusion and the effects say which worded level is high", async () => {
  const report = await analysed(await planned("factorial", { levels: "A=wheat,rye; 2; 2; 2" }));
  assert.match(report, /rye gave a higher y than wheat, by (19|20).*high level is rye/);
});

test("a fraction is listed in standard order, with Natrella's labels and the runs that are each combination", () => {
  const args = ["plan", "fraction", "--factors", "4", "--runs", "8", "--seed", "1"];
  const listed = runsheet([...args, "--show", "standard-order"]).out.split("Standard order\n")[1] ?? "";
  const lines = listed.split("\n").flatMap((line) => (/ -?1 +\d$/.test(line) ? [line.split(/ +/)] : []));
  // Table 12-5.
  assert.equal(lines.map(([label]) => label).join(" "), "(1) ad bd ab cd ac bc abcd");
  const sheet = runsheet(args).out.split(/\r?\n/);
  for (const [, ...cells] of lines)
    assert.equal(sheet[Number(cells.at(-1))], [cells.at(-1), ...cells.slice(0, -1)].join());
  assert.match(listed, /8 combinations that are run are shaded, among all 16/);
});
