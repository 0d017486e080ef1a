// A figure says what it is measured in, and at what level, wherever it is shown.

import assert from "node:assert/strict";
import { test } from "node:test";
import { figuresIn, plainText } from "../../../web/language/plain.ts";
import { plainModel } from "../../../web/project/design.ts";
import type { Project } from "../../../web/project/project.ts";
import { resultsPerUnit } from "../../../web/report/blocks/units.ts";
import { explanationOf } from "../../../web/report/explain/explain.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { UNCONVERTED } from "../../../web/report/topics/units-said.ts";
import { edited, exampleProject, textOf } from "../support.ts";
import { blocksOf, crossed, modelled, noise, tablesOf } from "./claims/support.ts";

const LOGS = { ...plainModel.scale, kind: "log" } as const;

const wordsOf = async (project: Project, id: string) => (await textOf(project, id)).replace(/\s+/g, " ");
const chartsOf = async (project: Project, id: string) =>
  (await blocksOf(project, id)).filter((block) => block.kind === "chart");

/** The geometric means are 20, 25 and 200, and the plain ones 23.33, 29.17 and 233.33. */
const THREE = "g,y\na,10\na,20\na,40\nb,12.5\nb,25\nb,50\nc,100\nc,200\nc,400";

test("a confidence of 99.99% is not rounded to 100%, nor its level to 0%", async () => {
  const words = await wordsOf(await modelled(THREE, { treatments: "g" }, { confidence: 99.99 }), "means");
  assert.match(words, /99\.99% interval.*at the 0\.01% level/);
});

test("a chart of means that are carried back is described by those, and not by their logs", async () => {
  const [chart] = await chartsOf(await modelled(THREE, { treatments: "g", scale: LOGS }), "means");
  assert.match(plainText(chart?.description ?? ""), /from 20(\.0)? at a to 200(\.0)? at c/);
});

test("converted means say so on their axis, and the bars among the raw data are not converted", async () => {
  const project = await modelled(THREE, { treatments: "g" }, { "unit-factor": 3 });
  const [means] = await chartsOf(project, "means");
  assert.equal(plainText(means?.title ?? ""), "Mean y × 3 by g");
  assert.match(await wordsOf(project, "groups"), /y × 3 as recorded/);
  assert.match(await wordsOf(project, "comparisons"), /multiplied by 3/);
  assert.match(await wordsOf(project, "contrasts"), /not multiplied by 3/);
  const [data] = await chartsOf(project, "data");
  const centres = data?.chart.type === "strip" ? data.chart.data.centres : [];
  assert.deepEqual(
    centres?.map((centre) => centre?.toFixed(2)),
    ["23.33", "29.17", "233.33"],
  );
});

test("tables on a transformed scale name it", async () => {
  const logged = (id: string) => exampleProject(id, { type: "model", model: { scale: LOGS } });
  for (const [example, ids] of [
    ["montgomery-catalyst-bibd", ["recovery", "block-adjustments", "fit-summary", "comparisons"]],
    ["made-up-maize-series", ["sites", "stability", "selection"]],
  ] as const) {
    for (const id of ids) assert.match(await wordsOf(await logged(example), id), /are in log10\(/, id);
  }
  const margins = (await tablesOf(await logged("yates-oats-split-plot"), "all-means")).at(-1);
  assert.match(plainText(margins?.notes ?? []), /are in log10\(yield\)/);
  for (const id of UNCONVERTED)
    assert.ok(
      analysisTopics.some((topic) => topic.id === id),
      id,
    );
});

test("the limits of a ratio are explained against 1, and a lone limit is not joined to another's", async () => {
  const explained = async (project: Project, id: string, line: number) => {
    const [table] = await tablesOf(project, id);
    const row = table?.rows[line];
    const limit = figuresIn(row?.cells ?? []).findLast(({ explain }) => explain === "interval");
    assert.ok(limit);
    return plainText(explanationOf(limit, { text: limit, table, row }, { confidence: 0.95 })?.sentences ?? []);
  };
  const model = { treatments: "g", scale: LOGS };
  assert.match(await explained(await modelled(THREE, model), "comparisons", 0), /takes in 1/);
  assert.match(await explained(await modelled(THREE, model), "comparisons", 1), /leaves out 1/);
  const oneSided = await modelled(THREE, model, { compare: "dunnett", control: "a", alternative: "greater" });
  assert.doesNotMatch(await explained(oneSided, "comparisons", 0), /runs from|leaves out|takes in \d/);
  const two = await modelled(THREE.replace(/\nc.*/g, ""), { treatments: "g" });
  const [{ rows = [] } = {}] = await tablesOf(two, "t-tests");
  const ratio = rows.findIndex(({ cells }) => plainText(cells).includes("Variance ratio"));
  assert.match(await explained(two, "t-tests", ratio), /takes in 1/);
});

test("a result is set against its limits as a proportion, a rate or a value for each plot", () => {
  const columns = Object.entries({ y: ["30", ""], n: ["120", "5"], plots: ["2", "2"] }).map(([name, cells]) => ({
    name,
    cells,
  }));
  const first = (distribution: object, more = {}) =>
    resultsPerUnit(
      { columns },
      { ...plainModel, response: "y", distribution: { ...plainModel.distribution, ...distribution }, ...more },
    )[0];
  const totals = { totals: true, replication: "plots" };
  assert.deepEqual(
    [first({}), first({ out_of: "n" }), first({ out_of: "50" }), first({ failures: "n" }), first({ exposure: "n" })],
    [30, 0.25, 0.6, 0.2, 0.25],
  );
  assert.deepEqual(
    [first({}, totals), first({ out_of: "50" }, totals), first({ out_of: "n" }, totals)],
    [15, 0.3, 0.25],
  );
});

test("40 good parts of 50 are within an upper limit of 0.95", async () => {
  const plan = crossed({ A: [-1, 0, 1], B: [-1, 0, 1] }, 2, ([a, b], run) =>
    Math.round(24 + 9 * Number(a === 1) + 7 * Number(b === 1) + 2 * noise(run)),
  );
  const csv = `${plan.replaceAll("\n", ",plan\n").replace(",plan", ",purpose")},plan\n0,0,3,40,confirmation`;
  const distribution = { ...plainModel.distribution, kind: "binomial", out_of: "50" } as const;
  const model = { treatments: "A+B+I(A^2)+I(B^2)", numeric: ["A", "B"], distribution };
  const limited = await modelled(csv, model, { "aim:y": "maximize", "upper:y": 0.95 });
  const words = await wordsOf(await edited(limited, { type: "exclude", rows: [18] }), "brief");
  assert.match(words, /Every result for y is within its limits/);
});

const BINOMIAL = { ...plainModel.distribution, kind: "binomial", out_of: "sown" } as const;

test("the saved ranking has no differences on the scale of a link, beside means that are not", async () => {
  const levels = Array.from({ length: 30 }, (_, i) => `L${i}`);
  const csv = crossed({ variety: levels }, 3, ([i = 0], run) => Math.round(10 + i + 3 * noise(run)));
  const headingsOf = async (kind: "normal" | "poisson") => {
    const distribution = { ...plainModel.distribution, kind };
    const blocks = await blocksOf(await modelled(csv, { treatments: "variety", distribution }), "selection");
    const saving = blocks
      .flatMap((block) => (block.kind === "actions" ? block.actions : []))
      .find((each) => "file" in each);
    return String(saving?.file.content).split(/\r?\n/)[0] ?? "";
  };
  assert.match(await headingsOf("normal"), /Mean,.*Difference,SED,P$/);
  assert.match(await headingsOf("poisson"), /Mean,.*,P$/);
  assert.doesNotMatch(await headingsOf("poisson"), /Difference|SED/);
});

test("the profiler's axis for a proportion spans the proportions, and not the counts", async () => {
  const csv =
    "heat,wet,sown,y\n10,1,50,10\n20,1,50,20\n10,2,40,20\n20,2,40,30\n10,1,50,12\n20,1,50,22\n10,2,40,18\n20,2,40,28";
  const project = await modelled(csv, { treatments: "heat+wet", numeric: ["heat", "wet"], distribution: BINOMIAL });
  const [profiler] = await chartsOf(project, "profiler");
  assert.deepEqual(profiler?.chart.type === "profiler" && profiler.chart.data.span, [10 / 50, 30 / 40]);
});
